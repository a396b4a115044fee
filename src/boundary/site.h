/* Points held to twice the usual precision. A tiny panel far from the origin needs its targets as offsets
 * from itself, which one double cannot give. */
#ifndef STIR_BOUNDARY_SITE_H
#define STIR_BOUNDARY_SITE_H

#include "base/number.h"

typedef long double complex wide_cplx;

/* The point at + rest, where rest is what rounding took from at. */
typedef struct {
    cplx at, rest;
} stir_site;

static inline stir_site stir_site_at(cplx base, wide_cplx offset) {
    const cplx at = (cplx)(base + offset);
    return (stir_site){at, (cplx)(((wide_cplx)base - at) + offset)};
}

static inline stir_site stir_site_moved(stir_site site, cplx offset) {
    return stir_site_at(site.at, (wide_cplx)site.rest + offset);
}

static inline cplx stir_site_offset(stir_site to, stir_site from) {
    return (to.at - from.at) + (to.rest - from.rest);
}

static inline stir_site stir_site_mirrored(stir_site site) {
    return (stir_site){conj(site.at), conj(site.rest)};
}

#endif
