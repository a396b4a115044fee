#include "base/dense.h"

#include "base/number.h"

STIR_DECLARE_KERNELS(stir_dense_kernels, stir_dense_kernels);

/* Columns eliminated one by one before the rest is updated by a matrix product. */
enum { NARROW = 8, WIDE = 64 };

const stir_dense_kernels *stir_dense_for(stir_isa isa) {
    static const stir_dense_kernels *const kernels[] = STIR_KERNEL_LIST(stir_dense_kernels);
    return kernels[isa];
}

void stir_matrix_apply(int64_t rows, int64_t columns, const double *a, const double *x, double *y) {
    stir_dense()->apply(rows, columns, a, x, y);
}

static void swap_rows(stir_matrix a, int64_t columns, int64_t i, int64_t k) {
    for (int64_t j = 0; j < columns && i != k; j++) {
        const double held = a.at[i * a.stride + j];
        a.at[i * a.stride + j] = a.at[k * a.stride + j];
        a.at[k * a.stride + j] = held;
    }
}

/* x becomes the inverse of the unit lower triangle times x. */
static void forward_substitute(int64_t order, stir_matrix lower, int64_t columns, stir_matrix x) {
    const stir_dense_kernels *dense = stir_dense();
    for (int64_t first = 0; first < order; first += NARROW) {
        const int64_t end = min_count(first + NARROW, order);
        dense->add_product(end - first, columns, first, -1, stir_block(lower, first, 0), x,
                           stir_block(x, first, 0));
        for (int64_t i = first + 1; i < end; i++)
            dense->add_product(1, columns, i - first, -1, stir_block(lower, i, first),
                               stir_block(x, first, 0), stir_block(x, i, 0));
    }
}

static bool eliminate_columns(int64_t order, stir_matrix a, int64_t *pivots, int64_t first, int64_t end) {
    for (int64_t k = first; k < end; k++) {
        pivots[k] = k;
        for (int64_t i = k + 1; i < order; i++)
            if (fabs(a.at[i * a.stride + k]) > fabs(a.at[pivots[k] * a.stride + k]))
                pivots[k] = i;
        swap_rows(a, order, k, pivots[k]);
        const double *pivot_row = a.at + k * a.stride;
        if (!(fabs(pivot_row[k]) > 0))
            return false;
        const double inverse = 1 / pivot_row[k];
        for (int64_t i = k + 1; i < order; i++) {
            double *row = a.at + i * a.stride;
            row[k] *= inverse;
            for (int64_t j = k + 1; j < end; j++)
                row[j] -= row[k] * pivot_row[j];
        }
    }
    return true;
}

/* Carries the elimination of columns first to end over to the columns from end to last. */
static void update_columns(int64_t order, stir_matrix a, int64_t first, int64_t end, int64_t last) {
    if (end == last)
        return;
    forward_substitute(end - first, stir_block(a, first, first), last - end, stir_block(a, first, end));
    stir_dense()->add_product(order - end, last - end, end - first, -1, stir_block(a, end, first),
                              stir_block(a, first, end), stir_block(a, end, end));
}

bool stir_lu_factor(int64_t order, stir_matrix a, int64_t *pivots) {
    for (int64_t outer = 0; outer < order; outer += WIDE) {
        const int64_t outer_end = min_count(outer + WIDE, order);
        for (int64_t first = outer; first < outer_end; first += NARROW) {
            const int64_t end = min_count(first + NARROW, outer_end);
            if (!eliminate_columns(order, a, pivots, first, end))
                return false;
            update_columns(order, a, first, end, outer_end);
        }
        update_columns(order, a, outer, outer_end, order);
    }
    return true;
}

void stir_lu_solve(int64_t order, stir_matrix lu, const int64_t *pivots, double *x) {
    const stir_dense_kernels *dense = stir_dense();
    for (int64_t i = 0; i < order; i++)
        swap_rows((stir_matrix){x, 1}, 1, i, pivots[i]);
    for (int64_t i = 0; i < order; i++)
        x[i] -= dense->dot(i, lu.at + i * lu.stride, x);
    for (int64_t i = order - 1; i >= 0; i--) {
        const double *diagonal = stir_block(lu, i, i).at;
        x[i] = (x[i] - dense->dot(order - 1 - i, diagonal + 1, x + i + 1)) / *diagonal;
    }
}

void stir_lu_solve_many(int64_t order, stir_matrix lu, const int64_t *pivots, int64_t columns,
                        stir_matrix x) {
    const stir_dense_kernels *dense = stir_dense();
    for (int64_t i = 0; i < order; i++)
        swap_rows(x, columns, i, pivots[i]);
    forward_substitute(order, lu, columns, x);
    for (int64_t end = order; end > 0; end -= NARROW) {
        const int64_t first = max_count(end - NARROW, 0);
        if (end < order)
            dense->add_product(end - first, columns, order - end, -1, stir_block(lu, first, end),
                               stir_block(x, end, 0), stir_block(x, first, 0));
        for (int64_t i = end - 1; i >= first; i--) {
            if (i + 1 < end)
                dense->add_product(1, columns, end - 1 - i, -1, stir_block(lu, i, i + 1),
                                   stir_block(x, i + 1, 0), stir_block(x, i, 0));
            const double inverse = 1 / lu.at[i * lu.stride + i];
            for (int64_t j = 0; j < columns; j++)
                x.at[i * x.stride + j] *= inverse;
        }
    }
}
