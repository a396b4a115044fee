#include "flow/preimage/vortex_set.h"

#include "base/memory.h"
#include "stirflow/limits.h"
#include "stirflow/sum.h"

void stir_vortex_set_clear(stir_vortex_set *set) {
    free(set->points);
    free(set->strengths);
    *set = (stir_vortex_set){0};
}

stir_status stir_vortex_set_reserve(stir_vortex_set *set, int64_t count) {
    stir_vortex_set_clear(set);
    set->points = STIR_NEW(cplx, count);
    set->strengths = STIR_NEW(double, count);
    return set->points && set->strengths ? STIR_OK : STIR_NO_MEMORY;
}

void stir_vortex_set_add(stir_vortex_set *set, cplx point, double circulation, bool mirrored) {
    for (int copy = 0; copy <= mirrored && circulation != 0; copy++) {
        set->points[set->count] = copy ? conj(point) : point;
        set->strengths[set->count++] = (copy ? 1 : -1) * circulation / (2 * STIR_PI);
    }
}

stir_status stir_vortex_set_apply(const stir_vortex_set *set, int64_t count, const cplx *targets, double *psi,
                                  cplx *slopes) {
    if (set->count == 0 || count == 0)
        return STIR_OK;
    cplx *charges = STIR_NEW(cplx, set->count + count);
    if (!charges)
        return STIR_NO_MEMORY;
    cplx *sums = charges + set->count;
    stir_sum *sum = NULL;
    stir_status status = stir_sum_create(set->count, (const stir_complex *)set->points, count,
                                         (const stir_complex *)targets, STIR_MIN_TOLERANCE, &sum, NULL);
    if (status == STIR_OK && psi)
        status = stir_sum_log(sum, set->strengths, (double *)sums, NULL);
    for (int64_t k = 0; k < count && psi && status == STIR_OK; k++)
        psi[k] += ((double *)sums)[k];
    for (int64_t k = 0; k < set->count; k++)
        charges[k] = complex_of(0, set->strengths[k]);
    if (status == STIR_OK && slopes)
        status = stir_sum_cauchy(sum, (stir_complex *)charges, (stir_complex *)sums, NULL, NULL);
    for (int64_t k = 0; k < count && slopes && status == STIR_OK; k++)
        slopes[k] += sums[k];
    stir_sum_free(sum);
    free(charges);
    return status;
}
