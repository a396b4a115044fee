/* One pass of a Cooley-Tukey transform, by decimation in time. It joins each run of radix transforms X_j, of
 * length span, into one:
 *
 *     Y[k + span q] = sum over j of X_j[k] w^(j k) exp(-2 pi i j q / radix),  w = exp(-2 pi i / (radix
 * span)). */
#ifndef STIR_BASE_FFT_PASS_H
#define STIR_BASE_FFT_PASS_H

#include "base/isa.h"
#include "base/number.h"

/* A butterfly costs its radix squared. Rader's method is faster for larger primes. */
enum { STIR_LARGEST_BUTTERFLY = 31 };

typedef struct {
    int64_t radix, span;
    const cplx *twiddles; /* w^(j k) at (j - 1) span + k */
    const cplx *roots;    /* exp(-2 pi i j / radix) */
} stir_fft_pass;

typedef struct {
    int64_t lanes; /* complex numbers in a vector */
    /* The pass of span 1, which also moves in[i] to out[places[i]]. It needs at least lanes butterflies. */
    void (*first_pass)(const stir_fft_pass *pass, int64_t length, const int64_t *places, const cplx *in,
                       cplx *out);
    /* In place. With several lanes, they must divide the span and the stride must be 1. */
    void (*pass)(const stir_fft_pass *pass, int64_t length, int64_t stride, cplx *values);
} stir_fft_kernels;

STIR_DECLARE_KERNELS(stir_fft_kernels, stir_fft_kernels);

#endif
