/* The public face of the slit maps. */
#include "stirflow/map.h"

#include "base/memory.h"
#include "conformal/search/preimage.h"
#include "conformal/search/slits.h"
#include "geometry/bounds/input.h"
#include "stirflow/limits.h"

#include <inttypes.h>

#define NO_MAP "the map is NULL"

struct stir_map {
    stir_slit_map *slit_map;
};

static stir_status check_call(const stir_scene *scene, stir_map **map, stir_error *error) {
    if (!map)
        return STIR_REFUSE(error, "the place for the new map is NULL");
    *map = NULL;
    return stir_scene_check(scene, error);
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

static stir_status deliver(stir_status status, stir_slit_map *made, const stir_scene *asked, double tolerance,
                           stir_map **map, stir_error *error) {
    if (status == STIR_OK)
        status = stir_slit_map_finish(made, asked, error);
    if (status == STIR_OK && !(*map = STIR_NEW(stir_map, 1)))
        status = STIR_NO_MEMORY;
    if (status != STIR_OK) {
        stir_slit_map_free(made);
        return stir_explained(status, error);
    }
    (*map)->slit_map = made;
    return stir_verdict_on_errors(made->closed, made->errors, tolerance, error);
}

void stir_map_free(stir_map *map) {
    if (map)
        stir_slit_map_free(map->slit_map);
    free(map);
}

stir_status stir_map_onto_slits(const stir_scene *scene, int64_t angle_count, const double *angles,
                                const stir_settings *settings, stir_map **map, stir_error *error) {
    STIR_TRY(check_call(scene, map, error));
    STIR_TRY(check_closed_scene(scene, angle_count, angles, error));
    const stir_settings resolved = stir_settings_resolve(settings, STIR_DEFAULT_TOLERANCE);
    stir_slit_map *made;
    stir_status status = stir_slit_map_begin(scene, &resolved, &made, error);
    if (status == STIR_OK) {
        for (int64_t j = 0; j < scene->body_count; j++)
            made->domain.axes[j] = unit_at(angles[angle_count > 1 ? j : 0]);
        status = stir_find_slits(made, &resolved);
    }
    return deliver(status, made, NULL, resolved.tolerance, map, error);
}

stir_status stir_map_preimage(const stir_scene *scene, const stir_settings *settings, stir_map **map,
                              stir_error *error) {
    STIR_TRY(check_call(scene, map, error));
    STIR_TRY(stir_check_slit_scene(scene, error));
    const stir_settings resolved = stir_settings_resolve(settings, STIR_DEFAULT_TOLERANCE);
    stir_slit_map *made;
    stir_status status = stir_slit_map_begin(scene, &resolved, &made, error);
    if (status == STIR_OK)
        status = stir_find_preimage(made, &resolved, error);
    return deliver(status, made, scene, resolved.tolerance, map, error);
}

static stir_status check_points(int64_t count, const stir_complex *from, const stir_complex *to,
                                stir_error *error) {
    if (count < 0 || count > STIR_MAX_POINTS)
        return STIR_REFUSE(error, "there must be from 0 to %d points, not %" PRId64, STIR_MAX_POINTS, count);
    if (count > 0 && (!from || !to))
        return STIR_REFUSE(error, "an array of points is NULL");
    for (int64_t k = 0; k < count; k++)
        STIR_TRY(stir_check_range(from_public(from[k]), "each point", error));
    return STIR_OK;
}

/* Maps the first count entries of inside, in place; work has room for as many. */
typedef stir_status (*direction)(const stir_slit_map *map, int64_t count, cplx *inside, cplx *work);

typedef struct {
    const stir_locator *locator;
    const stir_complex *points;
    bool *is_inside;
} locating;

static void locate(void *context, int64_t begin, int64_t end, int thread) {
    (void)thread;
    const locating *job = context;
    for (int64_t k = begin; k < end; k++)
        job->is_inside[k] = stir_in_fluid(job->locator, from_public(job->points[k]));
}

static stir_status carry(const stir_map *map, direction go, const stir_locator *locator, int64_t count,
                         const stir_complex *from, stir_complex *to) {
    bool *is_inside = STIR_NEW(bool, count);
    cplx *inside = STIR_NEW(cplx, 2 * count);
    stir_status status = STIR_NO_MEMORY;
    if (is_inside && inside) {
        stir_for_nodes(count, locate, &(locating){locator, from, is_inside});
        int64_t kept = 0;
        for (int64_t k = 0; k < count; k++)
            if (is_inside[k])
                inside[kept++] = from_public(from[k]);
        status = go(map->slit_map, kept, inside, inside + count);
    }
    for (int64_t k = 0, next = 0; k < count && stir_has_result(status); k++)
        to[k] = is_inside[k] ? to_public(inside[next++]) : (stir_complex){NAN, NAN};
    free(is_inside);
    free(inside);
    return status;
}

stir_status stir_map_forward(const stir_map *map, int64_t count, const stir_complex *points,
                             stir_complex *images, stir_error *error) {
    if (!map)
        return STIR_REFUSE(error, NO_MAP);
    STIR_TRY(check_points(count, points, images, error));
    return stir_explained(carry(map, stir_slit_map_forward, map->slit_map->in_closed, count, points, images),
                          error);
}

stir_status stir_map_inverse(const stir_map *map, int64_t count, const stir_complex *images,
                             stir_complex *points, stir_error *error) {
    if (!map)
        return STIR_REFUSE(error, NO_MAP);
    STIR_TRY(check_points(count, images, points, error));
    const stir_status status =
        carry(map, stir_slit_map_inverse, map->slit_map->in_slits, count, images, points);
    if (status == STIR_INACCURATE)
        stir_explain(error, "the map is too coarse to be inverted at some points, which are left as NaN");
    return stir_explained(status, error);
}

const stir_scene *stir_map_domain(const stir_map *map) {
    return map ? map->slit_map->closed : NULL;
}

const stir_scene *stir_map_image(const stir_map *map) {
    return map ? map->slit_map->slits : NULL;
}

static stir_status check_body(const stir_map *map, int64_t body, stir_error *error) {
    if (!map)
        return STIR_REFUSE(error, NO_MAP);
    if (body < 0 || body >= map->slit_map->closed->body_count)
        return STIR_REFUSE(error, "the map has %" PRId64 " bodies, numbered from 0, and no body %" PRId64,
                           map->slit_map->closed->body_count, body);
    return STIR_OK;
}

stir_status stir_map_slit(const stir_map *map, int64_t body, stir_complex *from, stir_complex *to,
                          stir_error *error) {
    STIR_TRY(check_body(map, body, error));
    if (!from || !to)
        return STIR_REFUSE(error, "a place for the slit's ends is NULL");
    *from = to_public(map->slit_map->slits->bodies[body].shape.from);
    *to = to_public(map->slit_map->slits->bodies[body].shape.to);
    return STIR_OK;
}

stir_status stir_map_ellipse(const stir_map *map, int64_t body, stir_complex *center, double *a, double *b,
                             double *angle, stir_error *error) {
    STIR_TRY(check_body(map, body, error));
    if (!center || !a || !b || !angle)
        return STIR_REFUSE(error, "a place for the ellipse is NULL");
    const stir_shape *shape = &map->slit_map->closed->bodies[body].shape;
    if (shape->kind != STIR_ELLIPSE)
        return STIR_REFUSE(error, "%s is no ellipse", stir_scene_label(map->slit_map->closed, body).text);
    *center = to_public(shape->center);
    *a = shape->a;
    *b = shape->b;
    *angle = carg(shape->axis);
    return STIR_OK;
}

stir_status stir_map_anchors(const stir_map *map, stir_complex *to_i, stir_complex *to_infinity,
                             stir_error *error) {
    if (!map || !to_i || !to_infinity)
        return STIR_REFUSE(error, map ? "a place for the anchors is NULL" : NO_MAP);
    if (!map->slit_map->closed->has_vessel)
        return STIR_REFUSE(error, "only the map of a vessel has anchors");
    *to_i = to_public(map->slit_map->domain.origin + map->slit_map->domain.to_i);
    *to_infinity = to_public(map->slit_map->domain.origin + map->slit_map->domain.pole);
    return STIR_OK;
}

int64_t stir_map_nodes(const stir_map *map) {
    return map ? stir_own_nodes(&map->slit_map->discrete) : 0;
}

int64_t stir_map_iterations(const stir_map *map) {
    return map ? map->slit_map->solves : 0;
}

int64_t stir_map_gmres_steps(const stir_map *map) {
    return map ? map->slit_map->steps : 0;
}

double stir_map_error_estimate(const stir_map *map) {
    return map ? stir_largest(stir_curve_domain_size(&map->slit_map->domain), map->slit_map->errors) : NAN;
}
