/* The public functions that serve every kind of map. */
#include "maps/map.h"

#include "base/memory.h"
#include "base/parallel.h"
#include "base/status.h"
#include "geometry/bounds/input.h"
#include "stirflow/limits.h"

#include <inttypes.h>

#define NO_MAP "the map is NULL"

enum { LOCATED_TOGETHER = 2048 };

stir_status stir_map_check_call(const stir_scene *scene, stir_map **map, stir_error *error) {
    if (!map)
        return STIR_REFUSE(error, "the place for the new map is NULL");
    *map = NULL;
    return stir_scene_check(scene, error);
}

stir_status stir_map_deliver(stir_status status, stir_map *made, stir_map **map, stir_error *error) {
    if (stir_has_result(status))
        *map = made;
    else
        stir_map_free(made);
    return stir_explained(status, error);
}

stir_status stir_unit_disk_scene(stir_scene **scene) {
    stir_shape *circle = NULL;
    STIR_TRY(stir_scene_create(scene, NULL));
    STIR_TRY(stir_shape_circle((stir_complex){0, 0}, 1, &circle, NULL));
    const stir_status status = stir_scene_set_vessel(*scene, circle, NULL);
    stir_shape_free(circle);
    return status;
}

void stir_map_free(stir_map *map) {
    if (map)
        map->free(map);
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

static stir_status carry(const stir_map *map, stir_map_direction go, const stir_locator *locator,
                         int64_t count, const stir_complex *from, stir_complex *to) {
    bool *is_inside = STIR_NEW(bool, count);
    cplx *inside = STIR_NEW(cplx, 2 * count);
    stir_status status = STIR_NO_MEMORY;
    if (is_inside && inside) {
        stir_parallel_for(stir_thread_limit(), count, LOCATED_TOGETHER, locate,
                          &(locating){locator, from, is_inside});
        int64_t kept = 0;
        for (int64_t k = 0; k < count; k++)
            if (is_inside[k])
                inside[kept++] = from_public(from[k]);
        status = go(map, kept, inside, inside + count);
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
    return stir_explained(carry(map, map->forward, map->in_domain, count, points, images), error);
}

stir_status stir_map_inverse(const stir_map *map, int64_t count, const stir_complex *images,
                             stir_complex *points, stir_error *error) {
    if (!map)
        return STIR_REFUSE(error, NO_MAP);
    STIR_TRY(check_points(count, images, points, error));
    const stir_status status = carry(map, map->inverse, map->in_image, count, images, points);
    if (status == STIR_INACCURATE)
        stir_explain(error, "the map is too coarse to be inverted at some points, which are left as NaN");
    return stir_explained(status, error);
}

const stir_scene *stir_map_domain(const stir_map *map) {
    return map ? map->domain : NULL;
}

const stir_scene *stir_map_image(const stir_map *map) {
    return map ? map->image : NULL;
}

static stir_status check_body(const stir_map *map, int64_t body, stir_error *error) {
    if (!map)
        return STIR_REFUSE(error, NO_MAP);
    if (body < 0 || body >= map->domain->body_count)
        return STIR_REFUSE(error, "the map has %" PRId64 " bodies, numbered from 0, and no body %" PRId64,
                           map->domain->body_count, body);
    return STIR_OK;
}

stir_status stir_map_slit(const stir_map *map, int64_t body, stir_complex *from, stir_complex *to,
                          stir_error *error) {
    STIR_TRY(check_body(map, body, error));
    if (!from || !to)
        return STIR_REFUSE(error, "a place for the slit's ends is NULL");
    const int64_t place = map->arcs ? map->arcs[body].body : body;
    if (place < 0 || !map->image->bodies[place].shape.is_open)
        return STIR_REFUSE(error, "%s goes to the %s circle, not to a slit",
                           stir_scene_label(map->domain, body).text, place < 0 ? "unit" : "inner");
    *from = to_public(map->image->bodies[place].shape.from);
    *to = to_public(map->image->bodies[place].shape.to);
    return STIR_OK;
}

stir_status stir_map_arc(const stir_map *map, int64_t body, double *radius, double *from, double *to,
                         stir_error *error) {
    STIR_TRY(check_body(map, body, error));
    if (!radius || !from || !to)
        return STIR_REFUSE(error, "a place for the arc is NULL");
    if (!map->arcs)
        return STIR_REFUSE(error, "only a map onto the disk or the annulus has circular slits");
    *radius = map->arcs[body].radius;
    *from = map->arcs[body].from;
    *to = map->arcs[body].to;
    return STIR_OK;
}

stir_status stir_map_ellipse(const stir_map *map, int64_t body, stir_complex *center, double *a, double *b,
                             double *angle, stir_error *error) {
    STIR_TRY(check_body(map, body, error));
    if (!center || !a || !b || !angle)
        return STIR_REFUSE(error, "a place for the ellipse is NULL");
    const stir_shape *shape = &map->ellipses->bodies[body].shape;
    if (shape->kind != STIR_ELLIPSE)
        return STIR_REFUSE(error, "%s is no ellipse", stir_scene_label(map->domain, body).text);
    *center = to_public(shape->center);
    *a = shape->a;
    *b = shape->b;
    *angle = carg(shape->axis);
    return STIR_OK;
}

stir_status stir_map_boundary(const stir_map *map, int64_t body, int64_t count, stir_complex *points,
                              stir_error *error) {
    STIR_TRY(check_body(map, body, error));
    if (count < 0 || count > STIR_MAX_POINTS || (count > 0 && !points))
        return STIR_REFUSE(error, "there must be an array for 0 to %d points", STIR_MAX_POINTS);
    for (int64_t k = 0; k < count; k++) {
        const cplx z = stir_shape_point(&map->ellipses->bodies[body].shape, 2 * STIR_PI * k / count, NULL);
        points[k] = to_public(map->kind == STIR_FROM_DISK ? stir_into_disk(map, z) : z);
    }
    return STIR_OK;
}

stir_status stir_map_anchors(const stir_map *map, stir_complex *to_i, stir_complex *to_infinity,
                             stir_error *error) {
    if (!map || !to_i || !to_infinity)
        return STIR_REFUSE(error, map ? "a place for the anchors is NULL" : NO_MAP);
    if (!map->has_anchors)
        return STIR_REFUSE(error, "only the map of a vessel onto straight slits has anchors");
    *to_i = to_public(map->to_i);
    *to_infinity = to_public(map->to_infinity);
    return STIR_OK;
}

stir_status stir_map_center(const stir_map *map, stir_complex *point, stir_complex *image,
                            stir_error *error) {
    if (!map || !point || !image)
        return STIR_REFUSE(error, map ? "a place for the centre is NULL" : NO_MAP);
    if (!map->has_center)
        return STIR_REFUSE(error, "only a map onto the disk, or from it, has a centre");
    *point = to_public(map->center);
    *image = to_public(map->center_image);
    return STIR_OK;
}

int64_t stir_map_nodes(const stir_map *map) {
    return map ? map->nodes : 0;
}

int64_t stir_map_iterations(const stir_map *map) {
    return map ? map->iterations : 0;
}

int64_t stir_map_gmres_steps(const stir_map *map) {
    return map ? map->gmres_steps : 0;
}

double stir_map_error_estimate(const stir_map *map) {
    return map ? map->error_estimate : NAN;
}
