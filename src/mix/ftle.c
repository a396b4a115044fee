/* The finite-time Lyapunov exponent is the logarithm of the largest stretching, over the time. An offset d
 * becomes a d + b conj(d), and areas are kept, so |a|^2 - |b|^2 = 1 and that stretching is |a| + |b| =
 * exp(asinh |b|). */
#include "base/memory.h"
#include "mix/run.h"
#include "stirflow/limits.h"

#include <inttypes.h>

static double stretching_of(stir_deformation deformation) {
    return deformation.log_scale > 0 ? deformation.log_scale + log(2 * magnitude(deformation.b))
                                     : asinh(magnitude(deformation.b));
}

static stir_status find_exponents(stir_store *store, bool backward, stir_cloud *cloud, double *exponents,
                                  stir_error *error) {
    cloud->deformations = STIR_NEW(stir_deformation, cloud->count);
    if (!cloud->deformations)
        return STIR_NO_MEMORY;
    for (int64_t i = 0; i < cloud->count; i++)
        cloud->deformations[i] = (stir_deformation){.a = 1};
    STIR_TRY(stir_carry(store, backward ? store->duration : 0, backward ? 0 : store->duration, cloud, error));
    for (int64_t i = 0; i < cloud->count; i++) {
        const bool is_known = is_finite_point(cloud->particles[i].z) && !cloud->particles[i].lost;
        exponents[i] = is_known ? stretching_of(cloud->deformations[i]) / store->duration : NAN;
    }
    return STIR_OK;
}

static stir_status seed_and_find(stir_store *store, bool backward, int64_t count, const cplx *points,
                                 double *exponents, stir_error *error) {
    stir_scene *posed;
    STIR_TRY(stir_scene_copy(store->scene, &posed));
    stir_cloud cloud = {0};
    stir_status status = backward ? stir_store_place(store, store->duration, posed, error) : STIR_OK;
    if (status == STIR_OK)
        status = stir_cloud_init(&cloud, posed, count, points);
    if (status == STIR_OK)
        status = find_exponents(store, backward, &cloud, exponents, error);
    free(cloud.particles);
    free(cloud.deformations);
    stir_scene_free(posed);
    return status;
}

stir_status stir_mix_ftle(stir_mix *mix, int backward, int64_t count, const stir_complex *points,
                          double *exponents, stir_error *error) {
    if (!mix || (count > 0 && (!points || !exponents)))
        return STIR_REFUSE(error, "the mix, the points or the exponents are NULL");
    if (count < 0 || count > STIR_MAX_TRACERS)
        return STIR_REFUSE(error, "the exponents must number from 0 to %d, not %" PRId64, STIR_MAX_TRACERS,
                           count);
    if (mix->store.duration == 0)
        return STIR_REFUSE(error, "a Lyapunov exponent needs a time above 0");
    for (int64_t i = 0; i < count; i++)
        exponents[i] = NAN;
    const double fraction = mix->store.fraction;
    mix->store.fraction = 0;
    const stir_status status =
        seed_and_find(&mix->store, backward, count, (const cplx *)points, exponents, error);
    mix->store.fraction = fraction;
    return status == STIR_OK ? stir_mix_verdict(mix, error) : stir_explained(status, error);
}
