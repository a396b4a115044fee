#include "maps/circular/exponential.h"

#include "base/memory.h"
#include "base/status.h"
#include "flow/field/angles.h"

static double round_first_body(const stir_problem *problem, int64_t body) {
    (void)problem;
    return body == 0 ? 2 * STIR_PI : 0;
}

static cplx against_vortex(const stir_problem *problem, const stir_field *field, int64_t boundary, cplx z) {
    (void)boundary;
    return -times_i(conj(reciprocal(z - (((const stir_exponential *)problem->data)->alpha - field->origin))));
}

/* The first mesh heeds the scene's own vortices and circulations. */
static stir_status mark_singularity(const stir_exponential *map) {
    if (map->is_annulus)
        return stir_scene_set_circulation(map->scene, 0, 2 * STIR_PI, NULL);
    return map->scene->vortex_count > 0
               ? STIR_OK
               : stir_scene_add_vortex(map->scene, to_public(map->alpha), 2 * STIR_PI, NULL);
}

stir_status stir_exponential_solve(stir_exponential *map, stir_settings settings, stir_error *error) {
    STIR_TRY(mark_singularity(map));
    const stir_problem problem = {.circulation = map->is_annulus ? round_first_body : NULL,
                                  .velocity = map->is_annulus ? NULL : against_vortex,
                                  .speed = stir_driving_speed(map->scene),
                                  .data = map};
    stir_solver_clear(&map->solver);
    map->solver = stir_solver_with(settings);
    map->c = 0;
    STIR_TRY(stir_solver_start(&map->solver, map->scene, &problem, error));
    const stir_status status = stir_solver_converge(&map->solver, map->scene, &problem, error);
    if (stir_has_result(status))
        map->solver.system.field = stir_system_release(&map->solver.system);
    return status;
}

stir_status stir_exponential_evaluate(const stir_exponential *map, int64_t count, const cplx *z, cplx *images,
                                      cplx *slopes) {
    const stir_field *field = map->solver.system.field;
    const stir_targets targets = {count, NULL, z};
    double *angles = STIR_ZEROS(double, count);
    const stir_status status =
        angles ? stir_field_sum(field, targets, (stir_field_request){.velocity = slopes, .potential = images})
               : STIR_NO_MEMORY;
    if (status == STIR_OK && map->is_annulus)
        stir_add_phi_logs(field, targets, angles);
    for (int64_t k = 0; k < count && status == STIR_OK; k++) {
        const cplx power = cexp(times_i(images[k] + angles[k]) + map->c);
        images[k] = map->is_annulus ? power : (z[k] - map->alpha) * power;
        if (slopes)
            slopes[k] = times_i(conj(slopes[k])) * images[k] + (map->is_annulus ? 0 : power);
    }
    free(angles);
    return status;
}
