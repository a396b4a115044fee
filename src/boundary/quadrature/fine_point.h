/* Points held to twice the usual precision. A tiny panel far from the origin needs its targets as offsets
 * from itself, which one double cannot give. */
#ifndef STIR_BOUNDARY_QUADRATURE_FINE_POINT_H
#define STIR_BOUNDARY_QUADRATURE_FINE_POINT_H

#include "base/number.h"

typedef long double complex wide_cplx;

/* The point at + rest, where rest is what rounding took from at. */
typedef struct {
    cplx at, rest;
} stir_fine_point;

static inline stir_fine_point stir_fine_point_at(cplx base, wide_cplx offset) {
    const cplx at = (cplx)(base + offset);
    return (stir_fine_point){at, (cplx)(((wide_cplx)base - at) + offset)};
}

static inline stir_fine_point stir_fine_moved(stir_fine_point fine_point, cplx offset) {
    return stir_fine_point_at(fine_point.at, (wide_cplx)fine_point.rest + offset);
}

static inline cplx stir_fine_offset(stir_fine_point to, stir_fine_point from) {
    return (to.at - from.at) + (to.rest - from.rest);
}

static inline stir_fine_point stir_fine_mirrored(stir_fine_point fine_point) {
    return (stir_fine_point){conj(fine_point.at), conj(fine_point.rest)};
}

#endif
