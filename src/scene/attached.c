/* What is asked of attached bodies, and of slits. */
#include "scene/attached.h"

#include "base/status.h"
#include "geometry/shape/chain.h"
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
    if (body->velocity != 0 || body->angular_velocity != 0 || body->path.count > 0 || body->circulation != 0)
        return STIR_REFUSE(error, "%s is attached, and so takes no motion, path or circulation",
                           stir_scene_label(scene, index).text);
    if (stir_is_joined(fixed, index))
        return STIR_OK;
    const double gap = gap_to_fixed_boundary(scene, fixed, &body->shape),
                 size = stir_box_diagonal(body->shape.bounds);
    if (gap > near_miss * size)
        return STIR_OK;
    if (gap > 1e-6 * size)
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
