/* The effective conductivity of an array of insulators (Rayleigh, Phil. Mag. 34, 1892).
 *
 * With the bodies at rest, phi is also a temperature and the velocity its flux. A stream U, the mean flux,
 * needs the mean gradient R U = U + 2 pi p / area, where p is the bodies' dipole. The conductivity is the
 * inverse of R. */
#include "base/status.h"
#include "flow/field/evaluate.h"
#include "flow/solve/family.h"
#include "stirflow/flow.h"

static stir_problem pose(const void *context, int64_t index) {
    (void)context;
    return (stir_problem){.stream = complex_of(index == 0, index == 1), .speed = 1};
}

static stir_status take(void *gradients, int64_t index, const stir_field *field) {
    ((cplx *)gradients)[index] = field->stream + stir_mean_slope(field);
    return STIR_OK;
}

stir_status stir_conductivity(const stir_scene *scene, const stir_settings *settings, double *tensor,
                              double *error_estimate, stir_error *error) {
    double unwanted, *worst = error_estimate ? error_estimate : &unwanted;
    *worst = 0;
    if (!scene || !tensor)
        return STIR_REFUSE(error, "the scene or the tensor is NULL");
    STIR_TRY(stir_scene_check(scene, error));
    if (scene->domain.periods.count < 2)
        return STIR_REFUSE(error, "an effective conductivity needs two periods, and the scene has %s",
                           scene->domain.periods.count > 0 ? "one" : "none");
    cplx gradients[2];
    const stir_family family = {"conductivity", 2, pose, take, gradients};
    const stir_status status = stir_solve_family(scene, settings, &family, worst, error);
    if (!stir_has_result(status))
        return stir_explained(status, error);
    const double xx = creal(gradients[0]), yy = cimag(gradients[1]),
                 xy = (cimag(gradients[0]) + creal(gradients[1])) / 2;
    const double determinant = xx * yy - xy * xy;
    tensor[0] = yy / determinant;
    tensor[1] = tensor[2] = (0 - xy) / determinant;
    tensor[3] = xx / determinant;
    return status;
}
