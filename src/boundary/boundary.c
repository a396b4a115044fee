#include "boundary/boundary.h"

#include "fmm/sum.h"

stir_patch stir_whole_patch(const stir_boundary *boundary, int64_t patch) {
    (void)patch;
    return (stir_patch){.count = boundary->node_count, .block_count = boundary->node_count};
}

void stir_remove_plain_sum(int64_t count, const cplx *points, const cplx *normals, const cplx *charges,
                           double *residual, cplx *scratch) {
    stir_direct_cauchy(count, points, charges, count, points, scratch);
    for (int64_t i = 0; i < count; i++)
        residual[i] -= creal(normals[i] * scratch[i]);
}

double stir_worst_misfit(int64_t count, const double *misfits) {
    double worst = 0;
    for (int64_t i = 0; i < count; i++)
        worst = isnan(misfits[i]) ? INFINITY : larger(misfits[i], worst);
    return worst;
}
