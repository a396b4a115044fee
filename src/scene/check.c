/* Whether a scene leaves a well-defined fluid. */
#include "base/memory.h"
#include "geometry/bounds/input.h"
#include "scene/attached.h"
#include "scene/check_domain.h"
#include "scene/trailing_edge.h"
#include "scene/unfolded.h"
#include "stirflow/limits.h"

#include <float.h>
#include <inttypes.h>

static cplx some_point(const stir_shape *shape) {
    return shape->kind == STIR_CHAIN ? shape->pieces[0].start : shape->center + shape->a * shape->axis;
}

/* For boundaries that do not meet. */
static bool encloses(const stir_shape *outer, const stir_shape *inner) {
    return stir_shape_side(outer, some_point(inner)) == STIR_INSIDE;
}

static stir_point_text show_on(cplx z, const stir_shape *shape) {
    return stir_show_point(z, stir_box_diagonal(shape->bounds));
}

static stir_status check_in_vessel(const stir_scene *scene, int64_t body, stir_error *error) {
    const stir_shape *shape = &scene->bodies[body].shape;
    cplx where;
    if (stir_shapes_meet(shape, &scene->vessel, &where))
        return STIR_REFUSE(error,
                           "%s touches or crosses the vessel near %s: it must lie wholly inside; for a "
                           "fixed baffle, write \"attached\": true",
                           stir_scene_label(scene, body).text, show_on(where, shape).text);
    if (encloses(&scene->vessel, shape))
        return STIR_OK;
    return STIR_REFUSE(error, "%s %s the vessel", stir_scene_label(scene, body).text,
                       encloses(shape, &scene->vessel) ? "surrounds, and so lies outside," : "lies outside");
}

static stir_status check_against_wall(const stir_scene *scene, int64_t body, stir_wall wall,
                                      stir_error *error) {
    const stir_shape *shape = &scene->bodies[body].shape;
    const double gap = stir_wall_gap(wall, shape->bounds);
    if (gap > shape->rounding)
        return STIR_OK;
    const char *cause = gap > shape->bounds.y0 - shape->bounds.y1 ? "crosses"
                        : wall.up > 0                             ? "lies under"
                                                                  : "lies over";
    const bool is_beyond = gap <= shape->bounds.y0 - shape->bounds.y1 && gap < -shape->rounding;
    return STIR_REFUSE(error, "%s %s the wall: it must lie wholly %s y = %.15g%s",
                       stir_scene_label(scene, body).text, gap >= -shape->rounding ? "touches" : cause,
                       wall.up > 0 ? "above" : "below", wall.y,
                       is_beyond ? "" : "; for a bump or a fence, write \"attached\": true");
}

static stir_status check_body(const stir_scene *scene, const stir_fixed_boundary *fixed, int64_t body,
                              stir_error *error) {
    /* An orbit's speed depends on the pivot too, so no setter can judge it. */
    if (stir_check_range(scene->bodies[body].velocity, "the velocity", error) != STIR_OK) {
        stir_prefix(error, "%s: ", stir_scene_label(scene, body).text);
        return STIR_BAD_INPUT;
    }
    STIR_TRY(stir_check_slit_detail(scene, body, error));
    if (scene->bodies[body].attached)
        STIR_TRY(stir_check_attached(scene, fixed, body, error));
    if (scene->bodies[body].has_kutta)
        STIR_TRY(stir_find_trailing_edge(scene, body, &(stir_trailing_edge){0}, error));
    if (stir_is_joined(fixed, body))
        return STIR_OK;
    for (int k = 0; k < scene->domain.wall_count; k++)
        STIR_TRY(check_against_wall(scene, body, scene->domain.walls[k], error));
    return scene->has_vessel ? check_in_vessel(scene, body, error) : STIR_OK;
}

static stir_status check_pair(const stir_scene *scene, int64_t first, int64_t second, stir_error *error) {
    const stir_shape *a = &scene->bodies[first].shape, *b = &scene->bodies[second].shape;
    cplx where;
    const bool meet = stir_shapes_meet(a, b, &where);
    const int64_t original = stir_copy_at(&scene->copies.bodies, first).item;
    if (meet && original == stir_copy_at(&scene->copies.bodies, second).item)
        return STIR_REFUSE(error, "%s meets its own copy near %s: make it smaller, or the periods longer",
                           stir_label_of_original(scene, first).text, show_on(where, a).text);
    if (meet)
        return STIR_REFUSE(error, "%s and %s %s or touch near %s: leave a gap between them%s",
                           stir_scene_label(scene, first).text, stir_scene_label(scene, second).text,
                           a->is_open && b->is_open ? "cross" : "overlap", show_on(where, a).text,
                           a->is_open || b->is_open || scene->copies.periods.count > 0
                               ? ""
                               : ", or write them as the \"parts\" of one \"union\"");
    const bool first_is_inner = encloses(b, a);
    if (!first_is_inner && !encloses(a, b))
        return STIR_OK;
    return STIR_REFUSE(error, "%s lies inside %s: bodies may not overlap",
                       stir_scene_label(scene, first_is_inner ? first : second).text,
                       stir_scene_label(scene, first_is_inner ? second : first).text);
}

/* The context of a search that ends at its first refusal. */
typedef struct {
    const stir_scene *scene;
    const stir_fixed_boundary *fixed;
    stir_error *error;
    int64_t singularity;
} inspection;

static stir_status outcome(const stir_search *search) {
    return search->reach < 0 ? STIR_BAD_INPUT : STIR_OK;
}

static void visit_bodies(stir_search *search, int64_t index, int64_t other) {
    const inspection *inspect = search->context;
    if (stir_is_joined(inspect->fixed, index) && stir_is_joined(inspect->fixed, other))
        return;
    if (check_pair(inspect->scene, min_count(index, other), max_count(index, other), inspect->error) !=
        STIR_OK)
        search->reach = -1;
}

static stir_status refuse_singularity(const inspection *inspect, const char *place, const char *boundary) {
    const stir_scene *scene = inspect->scene;
    const int64_t source = inspect->singularity - scene->vortex_count;
    const stir_copy copy = source < 0 ? stir_copy_at(&scene->copies.vortices, inspect->singularity)
                                      : stir_copy_at(&scene->copies.sources, source);
    const cplx z = stir_singularity_at(scene, inspect->singularity).position -
                   stir_cell_shift(&scene->copies.periods, copy.cell);
    return STIR_REFUSE(inspect->error,
                       "%s %" PRId64 " at (%.15g, %.15g) lies %s %s%s: it must be in the fluid",
                       source < 0 ? "vortex" : "source", copy.item, creal(z), cimag(z), place,
                       scene->copies.periods.count > 0 ? "a copy of " : "", boundary);
}

static void visit_body_at_singularity(stir_search *search, int64_t body, int64_t other) {
    (void)other;
    const inspection *inspect = search->context;
    const stir_scene *scene = inspect->scene;
    const stir_side side = stir_shape_side(&scene->bodies[body].shape,
                                           stir_singularity_at(scene, inspect->singularity).position);
    if (side == STIR_OUTSIDE)
        return;
    refuse_singularity(inspect, side == STIR_INSIDE ? "inside" : "on",
                       stir_label_of_original(scene, body).text);
    search->reach = -1;
}

static stir_status check_singularity(inspection inspect, const stir_box_tree *bodies) {
    const stir_scene *scene = inspect.scene;
    const cplx z = stir_singularity_at(scene, inspect.singularity).position;
    const stir_side side = scene->has_vessel ? stir_shape_side(&scene->vessel, z) : STIR_INSIDE;
    if (side != STIR_INSIDE)
        return refuse_singularity(&inspect, side == STIR_OUTSIDE ? "outside" : "on", "the vessel");
    for (int k = 0; k < scene->domain.wall_count; k++) {
        const stir_wall wall = scene->domain.walls[k];
        const double height = stir_wall_height(wall, z);
        const double rounding = larger(4 * DBL_EPSILON * fabs(wall.y), 1 / STIR_MAX_MAGNITUDE);
        if (height <= rounding)
            return refuse_singularity(&inspect,
                                      height >= -rounding ? "on"
                                      : wall.up > 0       ? "under"
                                                          : "over",
                                      "the wall");
    }
    stir_search search = {0, visit_body_at_singularity, &inspect};
    stir_box_tree_near_point(bodies, z, &search);
    return outcome(&search);
}

static stir_status check_against_bodies(const stir_scene *scene, const stir_fixed_boundary *fixed,
                                        const stir_box_tree *bodies, stir_error *error) {
    inspection inspect = {scene, fixed, error, 0};
    stir_search search = {0, visit_bodies, &inspect};
    stir_box_tree_near_pairs(bodies, bodies, &search);
    STIR_TRY(outcome(&search));
    for (; inspect.singularity < stir_singularity_count(scene); inspect.singularity++)
        STIR_TRY(check_singularity(inspect, bodies));
    return STIR_OK;
}

static void visit_vortices(stir_search *search, int64_t index, int64_t other) {
    const inspection *inspect = search->context;
    const cplx z = inspect->scene->vortices[index].position;
    const stir_copy_list *copies = &inspect->scene->copies.vortices;
    index = stir_copy_at(copies, index).item;
    other = stir_copy_at(copies, other).item;
    stir_explain(inspect->error,
                 "vortices %" PRId64 " and %" PRId64 " coincide at (%.15g, %.15g)%s: make them one",
                 min_count(index, other), max_count(index, other), creal(z), cimag(z),
                 copies->count > 0 ? ", by the periods" : "");
    search->reach = -1;
}

static stir_status check_vortices_apart(const stir_scene *scene, stir_error *error) {
    stir_strip *spots = STIR_NEW(stir_strip, scene->vortex_count);
    if (!spots)
        return STIR_NO_MEMORY;
    for (int64_t i = 0; i < scene->vortex_count; i++) {
        const cplx z = scene->vortices[i].position;
        const stir_cell cell = stir_copy_at(&scene->copies.vortices, i).cell;
        const double reach = magnitude(z) + magnitude(stir_cell_shift(&scene->copies.periods, cell));
        const double rounding = larger(2 * DBL_EPSILON * reach, 1 / STIR_MAX_MAGNITUDE);
        spots[i] = (stir_strip){z, 1, rounding, rounding};
    }
    stir_box_tree *tree = stir_box_tree_of_strips(scene->vortex_count, spots);
    free(spots);
    if (!tree)
        return STIR_NO_MEMORY;
    inspection inspect = {scene, NULL, error, 0};
    stir_search search = {0, visit_vortices, &inspect};
    stir_box_tree_near_pairs(tree, tree, &search);
    stir_box_tree_free(tree);
    return outcome(&search);
}

static stir_status check_parts_apart(const stir_scene *scene, const stir_fixed_boundary *fixed,
                                     stir_error *error) {
    stir_box_tree *bodies = stir_scene_body_tree(scene);
    const stir_status status = bodies ? check_against_bodies(scene, fixed, bodies, error) : STIR_NO_MEMORY;
    stir_box_tree_free(bodies);
    return status == STIR_OK ? check_vortices_apart(scene, error) : status;
}

static stir_status check_copies_apart(const stir_scene *scene, const stir_fixed_boundary *fixed,
                                      stir_error *error) {
    const double rounding = 16 * DBL_EPSILON * stir_box_scale(stir_scene_bounds(scene));
    stir_scene unfolded;
    stir_status status = stir_unfold_around(scene, rounding, &unfolded);
    if (status == STIR_OK)
        status = check_parts_apart(&unfolded, fixed, error);
    stir_unfolded_clear(&unfolded);
    return status;
}

static stir_status check_parts(const stir_scene *scene, const stir_fixed_boundary *fixed, stir_error *error) {
    for (int64_t body = 0; body < scene->body_count; body++)
        STIR_TRY(check_body(scene, fixed, body, error));
    STIR_TRY(check_parts_apart(scene, fixed, error));
    return scene->domain.periods.count > 0 ? check_copies_apart(scene, fixed, error) : STIR_OK;
}

stir_status stir_scene_check(const stir_scene *scene, stir_error *error) {
    if (!scene)
        return STIR_REFUSE(error, "the scene is NULL");
    STIR_TRY(stir_check_domain(scene, error));
    stir_fixed_boundary fixed;
    stir_status status = stir_fixed_boundary_create(scene, &fixed, error);
    if (status == STIR_OK)
        status = check_parts(scene, &fixed, error);
    stir_fixed_boundary_clear(&fixed);
    return stir_explained(status, error);
}
