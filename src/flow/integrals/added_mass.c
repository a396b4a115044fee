/* Each column of the added-mass matrix is the impulse of the flow from one unit motion. All columns share one
 * discretisation and its plan, which is refined only if a column fails its check. */
#include "base/memory.h"
#include "base/status.h"
#include "flow/integrals/energy.h"
#include "flow/solve/solver.h"
#include "stirflow/flow.h"
#include "stirflow/limits.h"

#include <inttypes.h>
#include <string.h>

static void bring_to_rest(stir_scene *scene) {
    scene->stream = 0;
    scene->vortex_count = 0;
    for (int64_t b = 0; b < scene->body_count; b++) {
        stir_body *body = &scene->bodies[b];
        body->velocity = body->angular_velocity = body->circulation = 0;
    }
}

static stir_status solve_column(stir_solver *solver, stir_scene *scene, int64_t column, double *impulses,
                                stir_error *error) {
    stir_body *body = &scene->bodies[column / 3];
    body->velocity = complex_of(column % 3 == 0, column % 3 == 1);
    body->angular_velocity = column % 3 == 2;
    memset(solver->system.x, 0, (size_t)solver->system.field->node_count * sizeof *solver->system.x);
    const stir_status status = stir_solver_converge(solver, scene, error);
    body->velocity = body->angular_velocity = 0;
    if (stir_has_result(status))
        STIR_TRY(stir_field_impulses(solver->system.field, scene, impulses));
    return status;
}

static stir_status fill_matrix(stir_solver *solver, stir_scene *scene, const stir_settings *settings,
                               double *matrix, double *worst, stir_error *error) {
    const int64_t order = 3 * scene->body_count;

    stir_error shortfall;
    STIR_TRY(stir_solver_start(solver, scene, error));
    for (int64_t column = 0; column < order; column++) {
        STIR_TRY(stir_report(settings, "added mass", (double)column / order));
        const stir_status status = solve_column(solver, scene, column, matrix + column * order, &shortfall);
        if (!stir_has_result(status))
            return status;
        if (status == STIR_INACCURATE && solver->error_estimate > *worst)
            stir_explain(error, "added mass: %s", shortfall.message);
        *worst = larger(solver->error_estimate, *worst);
    }
    for (int64_t i = 0; i < order; i++)
        for (int64_t j = 0; j < i; j++)
            matrix[i * order + j] = matrix[j * order + i] =
                (matrix[i * order + j] + matrix[j * order + i]) / 2;
    return *worst > solver->settings.tolerance ? STIR_INACCURATE : STIR_OK;
}

stir_status stir_added_mass(const stir_scene *scene, const stir_settings *settings, double *matrix,
                            double *error_estimate, stir_error *error) {
    double unwanted, *worst = error_estimate ? error_estimate : &unwanted;
    *worst = 0;
    if (!scene || (!matrix && scene->body_count > 0))
        return STIR_REFUSE(error, "the scene or the matrix is NULL");
    if (!matrix)
        return stir_scene_check(scene, error);
    if (scene->body_count > STIR_MAX_ADDED_MASS_BODIES)
        return STIR_REFUSE(error, "the added mass of %" PRId64 " bodies is past the limit of %d",
                           scene->body_count, STIR_MAX_ADDED_MASS_BODIES);
    STIR_TRY(stir_scene_check(scene, error));
    stir_solver solver = stir_solver_with(stir_settings_resolve(settings, STIR_DEFAULT_TOLERANCE));
    /* Progress is reported by column. */
    solver.settings.progress = NULL;
    stir_scene *resting = NULL;
    stir_status status = stir_scene_copy(scene, &resting);
    if (status == STIR_OK) {
        bring_to_rest(resting);
        status = fill_matrix(&solver, resting, settings, matrix, worst, error);
    }
    stir_solver_clear(&solver);
    stir_scene_free(resting);
    return stir_explained(status, error);
}
