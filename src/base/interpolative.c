/* Pivoted Cholesky on the vectors' Gram matrix, G = U^T U, of which only the pivots' rows are ever formed.
 * The weights are U with its pivots' columns reduced to the identity. Squaring costs half the digits. */
#include "base/interpolative.h"

#include "base/dense.h"
#include "base/memory.h"
#include "base/number.h"

#include <string.h>

/* Of the largest squared norm: what is left below this is rounding. */
#define LEAST_SQUARE 1e-14

typedef struct {
    stir_vectors vectors;
    const stir_dense_kernels *dense;
    int64_t rank, *pivots;
    double *upper;
    double *left;   /* each vector's squared distance from the span of the pivots */
    double *buffer; /* as long as a vector, and as the most pivots */
} factoring;

static double find_norms(const factoring *f) {
    const stir_vectors v = f->vectors;
    memset(f->left, 0, (size_t)v.count * sizeof *f->left);
    for (int64_t j = 0; v.are_rows && j < v.count; j++)
        f->left[j] = f->dense->dot(v.length, v.matrix + j * v.length, v.matrix + j * v.length);
    for (const double *row = v.matrix; !v.are_rows && row < v.matrix + v.length * v.count; row += v.count)
        for (int64_t j = 0; j < v.count; j++)
            f->left[j] += row[j] * row[j];
    double most = 0;
    for (int64_t j = 0; j < v.count; j++)
        most = larger(f->left[j], most);
    return most;
}

/* row += scale times the combination of a matrix's rows that the buffer gives */
static void combine(const factoring *f, int64_t rows, double scale, double *matrix, double *row) {
    const int64_t count = f->vectors.count;
    f->dense->add_product(1, count, rows, scale, (stir_matrix){f->buffer, rows}, (stir_matrix){matrix, count},
                          (stir_matrix){row, count});
}

static void fill_gram_row(const factoring *f, int64_t pivot, double *row) {
    const stir_vectors v = f->vectors;
    if (v.are_rows) {
        f->dense->apply(v.count, v.length, v.matrix, v.matrix + pivot * v.length, row);
        return;
    }
    for (int64_t i = 0; i < v.length; i++)
        f->buffer[i] = v.matrix[i * v.count + pivot];
    memset(row, 0, (size_t)v.count * sizeof *row);
    combine(f, v.length, 1, v.matrix, row);
}

static void add_pivot(factoring *f, int64_t pivot) {
    const int64_t count = f->vectors.count;
    double *row = f->upper + f->rank * count;
    fill_gram_row(f, pivot, row);
    for (int64_t i = 0; i < f->rank; i++)
        f->buffer[i] = f->upper[i * count + pivot];
    combine(f, f->rank, -1, f->upper, row);
    const double length = sqrt(f->left[pivot]), scale = 1 / length;
    for (int64_t j = 0; j < count; j++) {
        row[j] *= scale;
        f->left[j] -= row[j] * row[j];
    }
    for (int64_t i = 0; i < f->rank; i++)
        row[f->pivots[i]] = 0;
    row[pivot] = length;
    f->left[pivot] = 0;
    f->pivots[f->rank++] = pivot;
}

static void choose_pivots(factoring *f, double tolerance) {
    const double enough = larger(tolerance * tolerance, LEAST_SQUARE * find_norms(f));
    while (f->rank < min_count(f->vectors.count, f->vectors.length)) {
        int64_t pivot = 0;
        for (int64_t j = 1; j < f->vectors.count; j++)
            pivot = f->left[j] > f->left[pivot] ? j : pivot;
        if (!(f->left[pivot] > enough))
            return;
        add_pivot(f, pivot);
    }
}

static void substitute_back(const factoring *f) {
    const int64_t count = f->vectors.count;
    for (int64_t i = f->rank - 1; i >= 0; i--) {
        double *row = f->upper + i * count;
        const double scale = 1 / row[f->pivots[i]];
        for (int64_t k = i + 1; k < f->rank; k++)
            f->buffer[k - i - 1] = row[f->pivots[k]];
        combine(f, f->rank - i - 1, -1, row + count, row);
        for (int64_t j = 0; j < count; j++)
            row[j] *= scale;
    }
}

static bool list_in_order(const factoring *f, stir_skeleton *skeleton) {
    const int64_t count = f->vectors.count;
    *skeleton = (stir_skeleton){f->rank, STIR_NEW(int64_t, f->rank), STIR_NEW(double, f->rank *count)};
    if (!skeleton->chosen || !skeleton->weights)
        return false;
    for (int64_t i = 0; i < f->rank; i++) {
        int64_t place = 0;
        for (int64_t k = 0; k < f->rank; k++)
            place += f->pivots[k] < f->pivots[i];
        skeleton->chosen[place] = f->pivots[i];
        memcpy(skeleton->weights + place * count, f->upper + i * count, (size_t)count * sizeof *f->upper);
    }
    return true;
}

bool stir_find_skeleton(stir_vectors vectors, double tolerance, stir_skeleton *skeleton) {
    const int64_t most = min_count(vectors.count, vectors.length);
    *skeleton = (stir_skeleton){0};
    factoring f = {.vectors = vectors,
                   .dense = stir_dense(),
                   .pivots = STIR_NEW(int64_t, most),
                   .upper = STIR_NEW(double, (most + 1) * vectors.count + vectors.length)};
    bool ok = f.pivots && f.upper;
    if (ok) {
        f.left = f.upper + most * vectors.count;
        f.buffer = f.left + vectors.count;
        choose_pivots(&f, tolerance);
        substitute_back(&f);
        ok = list_in_order(&f, skeleton);
    }
    free(f.pivots);
    free(f.upper);
    return ok;
}

void stir_skeleton_clear(stir_skeleton *skeleton) {
    free(skeleton->chosen);
    free(skeleton->weights);
    *skeleton = (stir_skeleton){0};
}
