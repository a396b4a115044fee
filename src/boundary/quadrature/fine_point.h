/* Points held to twice the usual precision. A tiny panel far from the origin needs its targets as offsets
 * from itself, which one double cannot give. */
#ifndef STIR_BOUNDARY_QUADRATURE_FINE_POINT_H
#define STIR_BOUNDARY_QUADRATURE_FINE_POINT_H

#include "base/wide.h"

/* The point at + rest, where rest is what rounding took from at. */
typedef struct {
    cplx at, rest;
} stir_fine_point;

static inline stir_fine_point stir_fine_point_of(stir_wide_complex z) {
    return (stir_fine_point){complex_of(z.re.at, z.im.at), complex_of(z.re.rest, z.im.rest)};
}

static inline stir_wide_complex stir_fine_parts(stir_fine_point z) {
    return (stir_wide_complex){{creal(z.at), creal(z.rest)}, {cimag(z.at), cimag(z.rest)}};
}

static inline stir_fine_point stir_fine_point_at(cplx base, cplx offset) {
    return stir_fine_point_of(
        (stir_wide_complex){exact_sum(creal(base), creal(offset)), exact_sum(cimag(base), cimag(offset))});
}

static inline stir_fine_point stir_fine_sum(stir_fine_point z, stir_wide_complex offset) {
    return stir_fine_point_of(wide_complex_sum(stir_fine_parts(z), offset));
}

static inline stir_fine_point stir_fine_moved(stir_fine_point z, cplx offset) {
    return stir_fine_sum(z, wide_complex_of(offset));
}

static inline cplx stir_fine_offset(stir_fine_point to, stir_fine_point from) {
    return (to.at - from.at) + (to.rest - from.rest);
}

static inline stir_fine_point stir_fine_mirrored(stir_fine_point z) {
    return (stir_fine_point){conj(z.at), conj(z.rest)};
}

#endif
