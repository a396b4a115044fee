/* Small dense linear algebra on row-major matrices. These routines run inside parallel regions, one matrix a
 * thread, where a BLAS's own thread pool would fight ours. */
#ifndef STIR_BASE_DENSE_H
#define STIR_BASE_DENSE_H

#include "base/isa.h"

#include <stdint.h>

/* A block of a matrix: entry (i, j) is at[i * stride + j]. */
typedef struct {
    double *at;
    int64_t stride;
} stir_matrix;

static inline stir_matrix stir_block(stir_matrix a, int64_t row, int64_t column) {
    return (stir_matrix){a.at + row * a.stride + column, a.stride};
}

typedef struct {
    double (*dot)(int64_t count, const double *x, const double *y);
    /* y += scale x */
    void (*add_scaled)(int64_t count, double scale, const double *x, double *y);
    /* y = a x */
    void (*apply)(int64_t rows, int64_t columns, const double *a, const double *x, double *y);
    /* c += scale a b, where a is rows by inner and b inner by columns */
    void (*add_product)(int64_t rows, int64_t columns, int64_t inner, double scale, stir_matrix a,
                        stir_matrix b, stir_matrix c);
} stir_dense_kernels;

const stir_dense_kernels *stir_dense_for(stir_isa isa);

static inline const stir_dense_kernels *stir_dense(void) {
    return stir_dense_for(stir_best_isa());
}

/* y = a x */
void stir_matrix_apply(int64_t rows, int64_t columns, const double *a, const double *x, double *y);

/* LU with partial pivoting, in place. Returns false if the matrix is singular. */
bool stir_lu_factor(int64_t order, stir_matrix a, int64_t *pivots);
/* Overwrite the right-hand sides with the solutions. */
void stir_lu_solve(int64_t order, stir_matrix lu, const int64_t *pivots, double *x);
void stir_lu_solve_many(int64_t order, stir_matrix lu, const int64_t *pivots, int64_t columns, stir_matrix x);

#endif
