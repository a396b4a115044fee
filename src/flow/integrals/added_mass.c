#include "flow/integrals/added_mass.h"

#include "base/status.h"
#include "flow/integrals/energy.h"
#include "flow/solve/family.h"
#include "stirflow/flow.h"
#include "stirflow/limits.h"

#include <inttypes.h>
#include <string.h>

typedef struct {
    const stir_scene *scene;
    double *impulses;
} columns;

/* An attached body cannot move, so its columns are not solved for. */
static int64_t column_of(const stir_scene *scene, int64_t index) {
    int64_t body = 0;
    for (int64_t before = index / 3; scene->bodies[body].attached || before-- > 0;)
        body++;
    return 3 * body + index % 3;
}

static stir_problem pose_column(const void *context, int64_t index) {
    const stir_scene *scene = ((const columns *)context)->scene;
    return stir_unit_motion_problem(scene, column_of(scene, index));
}

static stir_status take_column(void *context, int64_t index, const stir_field *field) {
    const columns *all = context;
    const stir_problem problem = pose_column(context, index);
    return stir_field_impulses(field, all->scene, &problem,
                               all->impulses + column_of(all->scene, index) * 3 * all->scene->body_count);
}

/* So that the mesh spends no nodes on them. */
static void remove_singularities(stir_scene *scene) {
    scene->vortex_count = scene->source_count = 0;
    for (int64_t b = 0; b < scene->body_count; b++) {
        scene->bodies[b].circulation = 0;
        scene->bodies[b].has_kutta = false;
    }
}

stir_status stir_unit_impulses(const stir_scene *scene, const stir_settings *settings, double *impulses,
                               double *worst, stir_error *error) {
    stir_scene *bare;
    STIR_TRY(stir_scene_copy(scene, &bare));
    remove_singularities(bare);
    columns all = {.scene = bare};
    all.impulses = impulses;
    const int64_t order = 3 * scene->body_count;
    int64_t count = order;
    for (int64_t b = 0; b < scene->body_count; b++)
        if (scene->bodies[b].attached) {
            memset(impulses + 3 * b * order, 0, (size_t)(3 * order) * sizeof *impulses);
            count -= 3;
        }
    const stir_family family = {"added mass", count, pose_column, take_column, &all};
    const stir_status status = stir_solve_family(bare, settings, &family, worst, error);
    stir_scene_free(bare);
    return status;
}

/* Takes the mean of the two triangles, times the density. */
static void symmetrise(int64_t order, double density, double *matrix) {
    for (int64_t i = 0; i < order; i++)
        for (int64_t j = 0; j <= i; j++)
            matrix[i * order + j] = matrix[j * order + i] =
                density * (matrix[i * order + j] + matrix[j * order + i]) / 2;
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
    const stir_status status = stir_unit_impulses(scene, settings, matrix, worst, error);
    if (stir_has_result(status))
        symmetrise(3 * scene->body_count, scene->density, matrix);
    return stir_explained(status, error);
}
