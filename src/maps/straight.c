/* The maps of conformal/slit_map.h, as public maps. */
#include "maps/straight.h"

#include "base/memory.h"
#include "base/status.h"
#include "conformal/search/preimage.h"
#include "conformal/search/slits.h"
#include "geometry/bounds/input.h"

#include <inttypes.h>

static stir_status go_forward(const stir_map *map, int64_t count, cplx *points, cplx *work) {
    return stir_slit_map_forward(((const stir_straight_slit_map *)map)->slits, count, points, work);
}

static stir_status go_back(const stir_map *map, int64_t count, cplx *points, cplx *work) {
    return stir_slit_map_inverse(((const stir_straight_slit_map *)map)->slits, count, points, work);
}

static void free_map(stir_map *map) {
    stir_slit_map_free(((stir_straight_slit_map *)map)->slits);
    free(map);
}

static stir_status finish(stir_straight_slit_map *map, const stir_scene *asked, stir_error *error) {
    stir_slit_map *slits = map->slits;
    STIR_TRY(stir_slit_map_finish(slits, asked, error));
    map->base =
        (stir_map){.kind = STIR_ONTO_STRAIGHT_SLITS,
                   .forward = go_forward,
                   .inverse = go_back,
                   .free = map->base.free,
                   .domain = slits->closed,
                   .image = slits->slits,
                   .in_domain = slits->in_closed,
                   .in_image = slits->in_slits,
                   .nodes = stir_own_nodes(&slits->discrete),
                   .iterations = slits->solves,
                   .gmres_steps = slits->steps,
                   .error_estimate = stir_largest(stir_curve_domain_size(&slits->domain), slits->errors),
                   .has_anchors = slits->closed->has_vessel,
                   .to_i = slits->domain.origin + slits->domain.to_i,
                   .to_infinity = slits->domain.origin + slits->domain.pole,
                   .ellipses = slits->closed};
    return STIR_OK;
}

stir_status stir_straight_preimage(const stir_scene *scene, const stir_settings *settings,
                                   stir_straight_slit_map *map, stir_error *error) {
    STIR_TRY(stir_check_slit_scene(scene, error));
    STIR_TRY(stir_slit_map_begin(scene, settings, &map->slits, error));
    STIR_TRY(stir_find_preimage(map->slits, settings, error));
    return finish(map, scene, error);
}

static stir_straight_slit_map *create_map(void) {
    stir_straight_slit_map *map = STIR_ZEROS(stir_straight_slit_map, 1);
    if (map)
        map->base.free = free_map;
    return map;
}

static stir_status deliver(stir_status status, stir_straight_slit_map *made, double tolerance, stir_map **map,
                           stir_error *error) {
    if (status == STIR_OK)
        status = stir_verdict_on_errors(made->slits->closed, made->slits->errors, tolerance, error);
    return stir_map_deliver(status, (stir_map *)made, map, error);
}

stir_status stir_map_preimage(const stir_scene *scene, const stir_settings *settings, stir_map **map,
                              stir_error *error) {
    STIR_TRY(stir_map_check_call(scene, map, error));
    const stir_settings resolved = stir_settings_resolve(settings, STIR_DEFAULT_TOLERANCE);
    stir_straight_slit_map *made = create_map();
    const stir_status status = made ? stir_straight_preimage(scene, &resolved, made, error) : STIR_NO_MEMORY;
    return deliver(status, made, resolved.tolerance, map, error);
}

static stir_status check_closed_scene(const stir_scene *scene, int64_t angle_count, const double *angles,
                                      stir_error *error) {
    for (int64_t j = 0; j < scene->body_count; j++)
        if (scene->bodies[j].shape.is_open)
            return STIR_REFUSE(error, "a map onto slits starts from closed bodies, but %s is a slit",
                               stir_scene_label(scene, j).text);
    if (angle_count != 1 && angle_count != scene->body_count)
        return STIR_REFUSE(
            error, "give one slit angle for all bodies or one for each, which is %" PRId64 ", not %" PRId64,
            scene->body_count, angle_count);
    if (!angles && angle_count > 0)
        return STIR_REFUSE(error, "the slit angles are NULL");
    for (int64_t j = 0; j < angle_count; j++)
        STIR_TRY(stir_check_range(angles[j], "each slit angle", error));
    return STIR_OK;
}

static stir_status find_slits(const stir_scene *scene, int64_t angle_count, const double *angles,
                              const stir_settings *settings, stir_straight_slit_map *map, stir_error *error) {
    STIR_TRY(stir_slit_map_begin(scene, settings, &map->slits, error));
    for (int64_t j = 0; j < scene->body_count; j++)
        map->slits->domain.axes[j] = unit_at(angles[angle_count > 1 ? j : 0]);
    STIR_TRY(stir_find_slits(map->slits, settings));
    return finish(map, NULL, error);
}

stir_status stir_map_onto_slits(const stir_scene *scene, int64_t angle_count, const double *angles,
                                const stir_settings *settings, stir_map **map, stir_error *error) {
    STIR_TRY(stir_map_check_call(scene, map, error));
    STIR_TRY(check_closed_scene(scene, angle_count, angles, error));
    const stir_settings resolved = stir_settings_resolve(settings, STIR_DEFAULT_TOLERANCE);
    stir_straight_slit_map *made = create_map();
    const stir_status status =
        made ? find_slits(scene, angle_count, angles, &resolved, made, error) : STIR_NO_MEMORY;
    return deliver(status, made, resolved.tolerance, map, error);
}
