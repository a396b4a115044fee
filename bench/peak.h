/* The most arithmetic that one core does, on the kernels' own instructions. */
#ifndef STIR_BENCH_PEAK_H
#define STIR_BENCH_PEAK_H

#include <stdint.h>

typedef struct {
    /* Runs independent chains of multiply-adds on *x, and returns the number of operations. */
    double (*spin)(int64_t rounds, double *x);
} peak_kernels;

#endif
