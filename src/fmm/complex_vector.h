/* Vectors of complex numbers, for the kernels. */
#ifndef STIR_FMM_COMPLEX_VECTOR_H
#define STIR_FMM_COMPLEX_VECTOR_H

#include "base/simd.h"
#include "fmm/kernels.h"

typedef struct {
    vec re, im;
} cvec;

SPECIALISED cvec cvec_load(stir_split from, int64_t i) {
    return (cvec){vec_load(from.re + i), vec_load(from.im + i)};
}

SPECIALISED void cvec_store(stir_split to, int64_t i, cvec z) {
    vec_store(to.re + i, z.re);
    vec_store(to.im + i, z.im);
}

SPECIALISED cvec cvec_splat(cplx z) {
    return (cvec){vec_splat(creal(z)), vec_splat(cimag(z))};
}

SPECIALISED cvec cvec_plus(cvec a, cvec b) {
    return (cvec){a.re + b.re, a.im + b.im};
}

SPECIALISED cvec cvec_minus(cvec a, cvec b) {
    return (cvec){a.re - b.re, a.im - b.im};
}

SPECIALISED cvec cvec_scaled(cvec z, vec scale) {
    return (cvec){z.re * scale, z.im * scale};
}

SPECIALISED cvec cvec_times(cvec a, cvec b) {
    return (cvec){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}

SPECIALISED cvec cvec_plus_product(cvec sum, cvec a, cvec b) {
    return (cvec){sum.re + a.re * b.re - a.im * b.im, sum.im + a.re * b.im + a.im * b.re};
}

/* The constant costs nothing in a fused product, and makes the reciprocal of a zero offset zero. */
SPECIALISED vec guarded_square(cvec z) {
    return (1e-300 + z.re * z.re) + z.im * z.im;
}

SPECIALISED cvec cvec_reciprocal(cvec z) {
    const vec scale = 1 / guarded_square(z);
    return (cvec){z.re * scale, -(z.im * scale)};
}

SPECIALISED cvec cvec_where(lane_mask mask, cvec z) {
    return (cvec){vec_where(mask, z.re), vec_where(mask, z.im)};
}

typedef double two_lanes __attribute__((vector_size(2 * sizeof(double))));

SPECIALISED two_lanes folded(vec v) {
    two_lanes sum = {v[0], v[1]};
    for (int lane = 2; lane < STIR_WIDTH; lane += 2)
        sum += (two_lanes){v[lane], v[lane + 1]};
    return sum;
}

/* Adds the sum of the lanes to entry i. */
SPECIALISED void add_lanes(stir_split to, int64_t i, cvec z) {
    const two_lanes re = folded(z.re), im = folded(z.im);
    to.re[i] += re[0] + re[1];
    to.im[i] += im[0] + im[1];
}

/* Adds z to the entries from i that lie below count. */
SPECIALISED void add_below(stir_split to, int64_t i, int64_t count, cvec z) {
    cvec_store(to, i, cvec_plus(cvec_load(to, i), cvec_where(first_lanes(count - i), z)));
}

#endif
