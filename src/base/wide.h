/* Numbers held as the sum of two doubles (Dekker, 1971), which serve where long double would, but are as wide
 * on every processor. A result errs by about 1e-32 of its operands. */
#ifndef STIR_BASE_WIDE_H
#define STIR_BASE_WIDE_H

#include "base/number.h"

/* The number at + rest, where rest is what rounding took from at. */
typedef struct {
    double at, rest;
} stir_wide;

typedef struct {
    stir_wide re, im;
} stir_wide_complex;

static inline stir_wide wide_of(double a) {
    return (stir_wide){a, 0};
}

static inline stir_wide exact_sum(double a, double b) {
    const double sum = a + b, b_part = sum - a;
    return (stir_wide){sum, (a - (sum - b_part)) + (b - b_part)};
}

/* Without a fused instruction, each factor is cut into halves whose products are exact. */
static inline stir_wide exact_product(double a, double b) {
    const double product = a * b;
#ifdef FP_FAST_FMA
    return (stir_wide){product, fma(a, b, -product)};
#else
    const double a_shifted = (0x1p27 + 1) * a, a_high = a_shifted - (a_shifted - a), a_low = a - a_high;
    const double b_shifted = (0x1p27 + 1) * b, b_high = b_shifted - (b_shifted - b), b_low = b - b_high;
    return (stir_wide){product,
                       ((a_high * b_high - product) + a_high * b_low + a_low * b_high) + a_low * b_low};
#endif
}

/* Adds a correction that is small beside a, or beside what a was formed from. */
static inline stir_wide wide_corrected(stir_wide a, double correction) {
    const double rest = a.rest + correction, at = a.at + rest;
    return (stir_wide){at, rest - (at - a.at)};
}

static inline stir_wide wide_negated(stir_wide a) {
    return (stir_wide){-a.at, -a.rest};
}

static inline stir_wide wide_sum(stir_wide a, stir_wide b) {
    return wide_corrected(exact_sum(a.at, b.at), a.rest + b.rest);
}

static inline stir_wide wide_difference(stir_wide a, stir_wide b) {
    return wide_sum(a, wide_negated(b));
}

static inline stir_wide wide_product(stir_wide a, stir_wide b) {
    return wide_corrected(exact_product(a.at, b.at), a.at * b.rest + a.rest * b.at);
}

static inline stir_wide wide_scaled(stir_wide a, double factor) {
    return wide_corrected(exact_product(a.at, factor), a.rest * factor);
}

static inline stir_wide wide_quotient(stir_wide a, stir_wide b) {
    const double rough = a.at / b.at;
    return wide_corrected(wide_of(rough), wide_difference(a, wide_scaled(b, rough)).at / b.at);
}

static inline stir_wide_complex wide_complex_of(cplx z) {
    return (stir_wide_complex){wide_of(creal(z)), wide_of(cimag(z))};
}

static inline cplx wide_complex_rounded(stir_wide_complex z) {
    return complex_of(z.re.at, z.im.at);
}

static inline stir_wide_complex wide_complex_sum(stir_wide_complex a, stir_wide_complex b) {
    return (stir_wide_complex){wide_sum(a.re, b.re), wide_sum(a.im, b.im)};
}

static inline stir_wide_complex wide_complex_scaled(stir_wide_complex z, stir_wide factor) {
    return (stir_wide_complex){wide_product(z.re, factor), wide_product(z.im, factor)};
}

static inline stir_wide_complex wide_complex_product(stir_wide_complex z, cplx factor) {
    const double x = creal(factor), y = cimag(factor);
    return (stir_wide_complex){wide_difference(wide_scaled(z.re, x), wide_scaled(z.im, y)),
                               wide_sum(wide_scaled(z.re, y), wide_scaled(z.im, x))};
}

/* exp(2 pi i turns) and exp(i angle), to 1e-20. */
stir_wide_complex stir_wide_turn(stir_wide turns);
stir_wide_complex stir_wide_unit_at(stir_wide angle);

#endif
