/* Boundaries as polylines, for drawing. */
#include "geometry/shape/arc.h"
#include "scene/scene.h"

#include <stddef.h>

enum { ELLIPSE_POINTS = 256, MAX_PIECE_POINTS = 256 };

/* How far the line may stray from a chain, as a share of its size. An ellipse's points do better. */
static const double stray = 5e-5;

/* A chord over a step h in u strays by at most h^2 |p''| / 8. */
static int steps_along(const stir_arc *arc, double allowed) {
    double bending = 0;
    for (int k = 2; k <= arc->degree; k++)
        bending += k * (k - 1) * magnitude(arc->c[k]);
    allowed = smaller(allowed, 0.01 * magnitude(arc->c[1]));
    return 1 + (int)smaller(sqrt(bending / (2 * allowed)), MAX_PIECE_POINTS);
}

static int64_t trace_chain(const stir_shape *chain, int64_t capacity, stir_complex *points) {
    int64_t count = 0;
    for (int64_t i = 0; i < chain->piece_count; i++) {
        const stir_arc arc = stir_arc_of(chain, i, 0);
        const int steps = steps_along(&arc, stray * stir_box_diagonal(chain->bounds));
        for (int k = 0; points && k < steps && count + k < capacity; k++)
            points[count + k] =
                to_public(k ? stir_arc_point(&arc, 2.0 * k / steps - 1) : chain->pieces[i].start);
        count += steps;
    }
    if (chain->is_open && points && count < capacity)
        points[count] = to_public(chain->to);
    return count + chain->is_open;
}

static int64_t trace(const stir_shape *shape, int64_t capacity, stir_complex *points) {
    if (shape->kind == STIR_CHAIN)
        return trace_chain(shape, capacity, points);
    const int64_t count = shape->kind == STIR_SEGMENT ? 2 : ELLIPSE_POINTS;
    for (int64_t k = 0; points && k < min_count(count, capacity); k++) {
        if (shape->kind == STIR_SEGMENT)
            points[k] = to_public(k ? shape->to : shape->from);
        else
            points[k] = to_public(stir_shape_point(shape, 2 * STIR_PI * (double)k / ELLIPSE_POINTS, NULL));
    }
    return count;
}

int64_t stir_scene_outline(const stir_scene *scene, int64_t body, int64_t capacity, stir_complex *points) {
    if (!scene || body < (scene->has_vessel ? STIR_VESSEL : 0) || body >= scene->body_count)
        return 0;
    return trace(body == STIR_VESSEL ? &scene->vessel : &scene->bodies[body].shape, capacity, points);
}
