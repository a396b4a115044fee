/* The flow round a corner, apart from all the rest.
 *
 * Where the fluid fills an angle pi / lambda, that flow has the speed r^(lambda - 1). So its data are an
 * eigenvector e of corner_step.c's T for straight arms, with the eigenvalue 2^(1 - lambda). The left
 * eigenvector v gives its share of any data, v . x / v . e. Both come from inverse iteration. */
#include "base/dense.h"
#include "base/memory.h"
#include "boundary/quadrature/compression.h"

#include <string.h>

enum { ITERATIONS = 4 };

/* Keeps the shifted matrix from being singular. */
#define DETUNING 1e-9

static void find_eigenvector(int64_t size, const double *t, bool left, double value, double *work,
                             double *x) {
    int64_t pivots[STIR_MAX_CORNER_DATA];
    for (int64_t i = 0; i < size; i++) {
        for (int64_t j = 0; j < size; j++)
            work[i * size + j] = left ? t[j * size + i] : t[i * size + j];
        work[i * size + i] -= value * (1 + DETUNING);
        x[i] = sin((double)(i * i + 1)); /* any start with no symmetry */
    }
    const stir_matrix lu = {work, size};
    const bool factored = stir_lu_factor(size, lu, pivots);
    for (int step = 0; step < ITERATIONS && factored; step++) {
        stir_lu_solve(size, lu, pivots, x);
        const double norm = sqrt(stir_dense()->dot(size, x, x));
        for (int64_t i = 0; i < size; i++)
            x[i] /= norm;
    }
}

/* The mode's speed, counter-clockwise, halfway along the first arm's outer panel. On a sheet that is its
 * density. A layer of sources also makes a flow inside the body, whose normal velocity is twice the density.
 */
static double speed_of(const stir_corner *corner, const double *descent, const double *mode, double opening,
                       double lambda) {
    const int64_t data = corner->sizes.data;
    const stir_arm *arm = &corner->wedge.arms[0];
    const double density = stir_dense()->dot(data, descent + corner->sizes.order / 2 * data, mode);
    return arm->is_sheet ? density : -arm->direction * 2 * tan(lambda * opening / 2) * density;
}

bool stir_corner_weigh_mode(const stir_corner *corner, double distance, double *weights) {
    const int64_t data = corner->sizes.data;
    const double opening = corner->wedge.count > 1 ? stir_wedge_opening(&corner->wedge) : 0;
    const double lambda = STIR_PI / (2 * STIR_PI - opening), growth = pow(2, 1 - lambda);
    double *work = STIR_NEW(double, data *data + stir_descent_length(corner->sizes)),
           left[STIR_MAX_CORNER_DATA], right[STIR_MAX_CORNER_DATA];
    if (!work)
        return false;
    double *descent = work + data * data, *transfer = descent + corner->sizes.unknowns * data;
    stir_corner_descent(corner, corner->curved_levels, descent);
    find_eigenvector(data, transfer, true, growth, work, left);
    find_eigenvector(data, transfer, false, growth, work, right);
    const double factor = speed_of(corner, descent, right, opening, lambda) *
                          pow(1.5 / distance, 1 - lambda) / stir_dense()->dot(data, left, right);
    for (int64_t level = corner->curved_levels - 1; level >= 0; level--) {
        stir_corner_descent(corner, level, descent);
        memset(work, 0, (size_t)data * sizeof *work);
        for (int64_t i = 0; i < data; i++)
            stir_dense()->add_scaled(data, left[i] / growth, transfer + i * data, work);
        memcpy(left, work, (size_t)data * sizeof *work);
    }
    for (int64_t i = 0; i < data; i++)
        weights[stir_corner_place(corner, corner->sizes.nodes / corner->sizes.ring, i)] = factor * left[i];
    free(work);
    return true;
}
