#include "scene/attached.h"

#include "base/status.h"
#include "geometry/overlay/overlay.h"
#include "stirflow/limits.h"

#include <inttypes.h>

/* In sizes of an attached body: a gap under this is surely a slip, and it would let much fluid through. */
static const double near_miss = 1e-3;

static double gap_to_domain(const stir_scene *scene, const stir_shape *shape) {
    if (!scene->has_vessel)
        return fabs(stir_domain_gap(&scene->domain, shape->bounds));
    const stir_gap gap = stir_shape_gap(shape, &scene->vessel);
    return magnitude(gap.on_a - gap.on_b);
}

static double gap_to_fixed_boundary(const stir_scene *scene, const stir_fixed_boundary *fixed,
                                    const stir_shape *shape) {
    double least = gap_to_domain(scene, shape);
    for (int64_t k = 0; k < fixed->count; k++)
        if (!fixed->parts[k].is_fence)
            least = smaller(stir_shape_distance(shape, &fixed->parts[k].shape), least);
    return least;
}

stir_status stir_check_attached(const stir_scene *scene, const stir_fixed_boundary *fixed, int64_t index,
                                stir_error *error) {
    const stir_body *body = &scene->bodies[index];
    if (!scene->has_vessel && scene->domain.wall_count == 0)
        return STIR_REFUSE(error,
                           "%s is attached, but the scene has no vessel or wall: make a \"union\" of bodies "
                           "that move as one",
                           stir_scene_label(scene, index).text);
    if (body->velocity != 0 || body->angular_velocity != 0 || body->path.count > 0 ||
        body->circulation != 0 || body->has_kutta || body->acceleration != 0 ||
        body->angular_acceleration != 0)
        return STIR_REFUSE(error, "%s is attached, and so takes no motion, path or circulation",
                           stir_scene_label(scene, index).text);
    if (stir_is_joined(fixed, index))
        return STIR_OK;
    const double gap = gap_to_fixed_boundary(scene, fixed, &body->shape),
                 size = stir_box_diagonal(body->shape.bounds);
    if (gap > near_miss * size)
        return STIR_OK;
    if (gap > stir_touching_distance(&body->shape, &body->shape))
        return STIR_REFUSE(
            error, "%s is attached, but stops %.2g short of what it should join: extend it, as it may cross",
            stir_scene_label(scene, index).text, gap);
    return STIR_REFUSE(error,
                       "%s only grazes what it is attached to, which leaves a cusp: push it further in",
                       stir_scene_label(scene, index).text);
}

stir_status stir_check_slit_detail(const stir_scene *scene, int64_t index, stir_error *error) {
    enum { PANELS_A_CORNER = 4 };
    const stir_shape *shape = &scene->bodies[index].shape;
    int64_t panels = 0;
    for (int64_t k = 0; shape->is_open && k < shape->piece_count; k++)
        panels += 1 + (shape->pieces[k].corner || shape->pieces[k].weak ? PANELS_A_CORNER : 0);
    if (panels <= STIR_MAX_SLIT_PANELS)
        return STIR_OK;
    return STIR_REFUSE(error,
                       "%s is a slit with too much detail: it needs %" PRId64
                       " panels, past the limit of %d; give it fewer points",
                       stir_scene_label(scene, index).text, panels, STIR_MAX_SLIT_PANELS);
}

bool stir_find_wetted(const stir_fixed_boundary *fixed, int64_t owner, const stir_shape *shape, cplx *z) {
    /* Joining moves a shape by no more than it takes to touch. */
    const double reach = stir_most_touching_distance(shape);
    for (const stir_fixed_part *part = fixed->parts; part && part < fixed->parts + fixed->count; part++) {
        if (!stir_boxes_meet(part->shape.bounds, stir_box_around(*z, reach)))
            continue;
        const stir_chain_foot foot = stir_chain_nearest(&part->shape, *z);
        if (magnitude(foot.away) <= reach && part->shape.pieces[foot.piece].source == owner) {
            *z -= foot.away;
            return true;
        }
    }
    return false;
}

static stir_box add_within_walls(const stir_domain *domain, const stir_arc *arc, int halvings,
                                 stir_box bounds) {
    stir_box box = stir_arc_extent(arc, 1);
    if (stir_domain_gap(domain, box) < 0) {
        box.y0 = larger(box.y0, domain->walls[0].y);
        box.y1 = domain->wall_count > 1 ? smaller(box.y1, domain->walls[1].y) : box.y1;
        if (box.y0 >= box.y1)
            return bounds;
        for (int side = -1; side <= 1 && halvings > 0; side += 2) {
            const stir_arc half = stir_arc_half(arc, side);
            bounds = add_within_walls(domain, &half, halvings - 1, bounds);
        }
        if (halvings > 0)
            return bounds;
    }
    return stir_box_union(bounds, box);
}

stir_box stir_bounds_within_walls(const stir_domain *domain, const stir_shape *shape) {
    enum { HALVINGS = 20 };
    stir_box bounds = {INFINITY, INFINITY, -INFINITY, -INFINITY};
    for (int64_t k = 0; k < stir_arc_count(shape); k++) {
        const stir_arc arc = stir_arc_of(shape, k, 0);
        bounds = add_within_walls(domain, &arc, HALVINGS, bounds);
    }
    return bounds;
}
