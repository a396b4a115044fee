/* With the differences dx and df of the last few iterates, the step is f - (dx + df) c, where c minimises
 * |f - df c| (Anderson, 1965; Walker and Ni, SIAM J. Numer. Anal. 49 (2011) 1715-1735). Gram-Schmidt takes
 * the newest difference first, and drops an older one that adds little, for that little is mostly out of
 * date. */
#include "conformal/search/anderson.h"

#include "base/dense.h"
#include "base/memory.h"

#include <string.h>

enum { RING = STIR_ANDERSON_MEMORY + 1 };

/* A difference is dropped if less than this share of it is orthogonal to the newer ones. */
static const double least_novelty = 1e-2;

stir_status stir_anderson_create(int64_t size, stir_anderson *anderson) {
    double *block = STIR_NEW(double, size * 4 * RING);
    *anderson = (stir_anderson){.size = size, .points = block};
    if (!block)
        return STIR_NO_MEMORY;
    anderson->steps = block + RING * size;
    anderson->basis = anderson->steps + RING * size;
    anderson->moves = anderson->basis + RING * size;
    return STIR_OK;
}

void stir_anderson_clear(stir_anderson *anderson) {
    free(anderson->points);
    *anderson = (stir_anderson){0};
}

/* Makes the difference of the given age the next unit vector of the basis, and does the same to its dx + df
 * in moves. Returns false if it is dropped. */
static bool extend_basis(const stir_anderson *a, int age, int rank) {
    const stir_dense_kernels *dense = stir_dense();
    const int64_t n = a->size, later = (a->newest + RING - age) % RING * n;
    const int64_t earlier = (a->newest + RING - age - 1) % RING * n;
    double *df = a->basis + rank * n, *move = a->moves + rank * n;
    for (int64_t i = 0; i < n; i++) {
        df[i] = a->steps[later + i] - a->steps[earlier + i];
        move[i] = a->points[later + i] - a->points[earlier + i] + df[i];
    }
    const double whole = sqrt(dense->dot(n, df, df));
    for (int k = 0; k < rank; k++) {
        const double overlap = dense->dot(n, a->basis + k * n, df);
        dense->add_scaled(n, -overlap, a->basis + k * n, df);
        dense->add_scaled(n, -overlap, a->moves + k * n, move);
    }
    const double rest = sqrt(dense->dot(n, df, df));
    if (!(rest > least_novelty * whole))
        return false;
    for (int64_t i = 0; i < n; i++) {
        df[i] /= rest;
        move[i] /= rest;
    }
    return true;
}

void stir_anderson_step(stir_anderson *anderson, const double *x, double *f) {
    const stir_dense_kernels *dense = stir_dense();
    const int64_t n = anderson->size;
    anderson->newest = (anderson->newest + 1) % RING;
    anderson->kept += anderson->kept < RING;
    double *plain = anderson->steps + anderson->newest * n;
    memcpy(anderson->points + anderson->newest * n, x, (size_t)n * sizeof *x);
    memcpy(plain, f, (size_t)n * sizeof *f);
    for (int age = 0, rank = 0; age + 1 < anderson->kept; age++) {
        if (!extend_basis(anderson, age, rank))
            continue;
        dense->add_scaled(n, -dense->dot(n, anderson->basis + rank * n, plain), anderson->moves + rank * n,
                          f);
        rank++;
    }
}
