/* Complex numbers as the library holds them, and small arithmetic helpers. */
#ifndef STIR_BASE_NUMBER_H
#define STIR_BASE_NUMBER_H

#include "stirflow/base.h"

#include <complex.h>
#include <math.h>
#include <stdbool.h>
#include <stddef.h>

typedef double complex cplx;

#define STIR_PI 3.14159265358979323846264338327950288

/* glibc hides CMPLX from clang. */
static inline cplx complex_of(double re, double im) {
    return __builtin_complex(re, im);
}

static inline cplx from_public(stir_complex z) {
    return complex_of(z.re, z.im);
}

static inline stir_complex to_public(cplx z) {
    return (stir_complex){creal(z), cimag(z)};
}

static inline double abs_squared(cplx z) {
    return creal(z) * creal(z) + cimag(z) * cimag(z);
}

/* Faster than cabs; the limits on input keep the squares in range. */
static inline double magnitude(cplx z) {
    return sqrt(abs_squared(z));
}

static inline cplx reciprocal(cplx z) {
    return conj(z) * (1 / abs_squared(z));
}

static inline cplx times_i(cplx z) {
    return complex_of(-cimag(z), creal(z));
}

static inline cplx unit_at(double angle) {
    return complex_of(cos(angle), sin(angle));
}

static inline double dot(cplx a, cplx b) {
    return creal(a) * creal(b) + cimag(a) * cimag(b);
}

static inline double cross(cplx a, cplx b) {
    return creal(a) * cimag(b) - cimag(a) * creal(b);
}

static inline bool is_finite_point(cplx z) {
    return isfinite(creal(z)) && isfinite(cimag(z));
}

/* Unlike fmin and fmax these inline; they return b if either is NaN. */
static inline double smaller(double a, double b) {
    return a < b ? a : b;
}

static inline double larger(double a, double b) {
    return a > b ? a : b;
}

static inline int64_t min_count(int64_t a, int64_t b) {
    return a < b ? a : b;
}

static inline int64_t max_count(int64_t a, int64_t b) {
    return a > b ? a : b;
}

#endif
