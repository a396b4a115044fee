/* Least squares by a complex polynomial in s, on up to STIR_BATCH points of about the unit disk. */
#ifndef STIR_MIX_STORE_FIT_H
#define STIR_MIX_STORE_FIT_H

#include "base/isa.h"
#include "boundary/boundary.h"

enum { STIR_MAX_FIT_TERMS = 28 };

typedef struct {
    _Alignas(64) double re[STIR_BATCH], im[STIR_BATCH];
} stir_fit_column;

/* The powers of s are Q R. */
typedef struct {
    int count, terms;
    stir_fit_column q[STIR_MAX_FIT_TERMS];
    cplx r[STIR_MAX_FIT_TERMS][STIR_MAX_FIT_TERMS];
} stir_fit;

typedef struct {
    int terms;
    cplx c[STIR_MAX_FIT_TERMS];
    double misfit; /* the worst, over the larger of the value's size and the least size */
} stir_fitted;

typedef struct {
    /* Keeps fewer terms if the points cannot tell more apart. */
    void (*factor)(int count, const cplx *s, int terms, stir_fit *fit);
    /* Takes only as many terms as bring the misfit down to aim. The rest of c is 0. */
    void (*solve)(const stir_fit *fit, const cplx *values, double least_size, double aim,
                  stir_fitted *fitted);
} stir_fit_kernels;

STIR_DECLARE_KERNELS(stir_fit_kernels, stir_fit_kernels);

static inline const stir_fit_kernels *stir_fit_for(stir_isa isa) {
    static const stir_fit_kernels *const kernels[] = STIR_KERNEL_LIST(stir_fit_kernels);
    return kernels[isa];
}

#endif
