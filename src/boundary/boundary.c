#include "boundary/boundary.h"

stir_patch stir_whole_patch(const stir_boundary *boundary, int64_t patch) {
    (void)patch;
    return (stir_patch){.count = boundary->node_count, .block_count = boundary->node_count};
}

double stir_worst_misfit(int64_t count, const double *misfits) {
    double worst = 0;
    for (int64_t i = 0; i < count; i++)
        worst = isnan(misfits[i]) ? INFINITY : larger(misfits[i], worst);
    return worst;
}
