/* The distance between two shapes. */
#include "geometry/query/contact.h"

#include <stddef.h>

enum { MAX_OVAL_ARCS = 8 };

/* Leaves room for rounding above the 0.96 that is promised. */
static const double distance_share = 0.97;
static const double gap_share = 0.9995;

static bool is_circle(const stir_shape *shape) {
    return shape->kind == STIR_ELLIPSE && shape->a == shape->b;
}

/* Of a disk about the center of the shape's strip that holds the shape. */
static double outer_radius(const stir_shape *shape) {
    if (shape->kind != STIR_CHAIN)
        return shape->a;
    return magnitude(complex_of(shape->strip.length, shape->strip.width));
}

/* The distance from a boundary to the disk around a shape; negative if it enters. */
static double clearance(const stir_shape *shape, const stir_shape *boundary) {
    return stir_shape_nearest(boundary, shape->strip.center).distance - outer_radius(shape);
}

typedef struct {
    const stir_shape *a, *b; /* if only one is a chain, it is a */
    cplx origin;
    stir_approach *approach;
    stir_arc *oval; /* b's arcs, if it is no chain; made when first needed */
    int64_t oval_count;
} comparison;

static void compare_with_oval(comparison *pair, const stir_arc *arc) {
    for (; pair->oval_count < stir_arc_count(pair->b); pair->oval_count++)
        pair->oval[pair->oval_count] = stir_arc_of(pair->b, pair->oval_count, pair->origin);
    for (int64_t j = 0; j < pair->oval_count; j++)
        stir_approach_arcs(arc, pair->oval + j, pair->approach);
}

static double reach_of(const stir_approach *approach) {
    return stir_in_contact(approach) ? -1 : approach->share * approach->distance;
}

static void compare_pieces(stir_search *search, int64_t index, int64_t other) {
    comparison *pair = search->context;
    const stir_arc arc = stir_arc_of(pair->a, index, pair->origin);
    if (other >= 0) {
        const stir_arc facing = stir_arc_of(pair->b, other, pair->origin);
        stir_approach_arcs(&arc, &facing, pair->approach);
    } else {
        compare_with_oval(pair, &arc);
    }
    search->reach = reach_of(pair->approach);
}

static void approach_shapes(const stir_shape *a, const stir_shape *b, stir_approach *approach) {
    if (a == b)
        *approach = (stir_approach){.where = stir_shape_point(a, 0, NULL)};
    if (stir_in_contact(approach))
        return;
    const bool swap = a->kind != STIR_CHAIN;
    stir_arc oval[MAX_OVAL_ARCS];
    comparison pair = {swap ? b : a, swap ? a : b, a->strip.center, approach, oval, 0};
    stir_search search = {reach_of(approach), compare_pieces, &pair};
    approach->where -= pair.origin;
    if (pair.b->kind == STIR_CHAIN)
        stir_box_tree_near_pairs(pair.a->piece_tree, pair.b->piece_tree, &search);
    else if (pair.a->kind == STIR_CHAIN)
        stir_box_tree_near_strip(pair.a->piece_tree, &pair.b->strip, &search);
    else
        for (int64_t i = 0; i < stir_arc_count(pair.a); i++)
            compare_pieces(&search, i, -1);
    approach->where += pair.origin;
}

/* Two points, one on each, that are usually about as near as any. */
static stir_approach first_guess(const stir_shape *a, const stir_shape *b, double share) {
    const cplx on_a = stir_shape_nearest(a, stir_shape_nearest(b, a->strip.center).point).point;
    return (stir_approach){stir_shape_nearest(b, on_a).distance, on_a, share,
                           larger(a->rounding, b->rounding)};
}

stir_gap stir_shape_gap(const stir_shape *a, const stir_shape *b) {
    stir_approach approach = first_guess(a, b, gap_share);
    approach_shapes(a, b, &approach);
    const cplx on_a = stir_shape_nearest(a, approach.where).point;
    return (stir_gap){on_a, stir_shape_nearest(b, on_a).point};
}

double stir_shape_distance(const stir_shape *a, const stir_shape *b) {
    if (outer_radius(a) > outer_radius(b))
        return stir_shape_distance(b, a);
    const double rounding = larger(a->rounding, b->rounding), around_a = clearance(a, b);
    if (is_circle(a) && (around_a > 0 || is_circle(b)))
        return larger(around_a, 0);
    const double around_b = is_circle(b) ? clearance(b, a) : 0;
    if (around_b > 0)
        return around_b;
    stir_approach approach = first_guess(a, b, distance_share);
    if (around_a >= distance_share * approach.distance)
        return around_a;
    approach_shapes(a, b, &approach);
    return larger(distance_share * approach.distance - rounding, 0);
}

bool stir_shapes_meet(const stir_shape *a, const stir_shape *b, cplx *where) {
    if (outer_radius(a) > outer_radius(b))
        return stir_shapes_meet(b, a, where);
    stir_approach approach = stir_contact_test(larger(a->rounding, b->rounding));
    /* A chain's tree rules out distant shapes faster than its nearest point would. */
    if (b->kind != STIR_CHAIN && clearance(a, b) > approach.contact)
        return false;
    approach_shapes(a, b, &approach);
    *where = approach.where;
    return stir_in_contact(&approach);
}
