/* Curves are taken from the largest down, and only those that are kept become shapes. So whatever is drawn
 * inside a body may be as untidy as it likes. */
#include "io/drawings/nesting.h"

#include "base/memory.h"
#include "geometry/bounds/input.h"

#include <inttypes.h>

/* The most points that are tried on one edge. */
enum { MOST_STEPS = 128 };
/* As a share of a curve's size: what a doubled curve may differ by, and how far rough boxes may be out. */
static const double same_curve = 1e-5, box_slack = 0.05;

/* Where a curve goes, seen from a closed shape. With neither, it runs along the boundary. */
typedef struct {
    bool inside, outside;
    cplx outside_at;
} whereabouts;

/* Of the point, for a unit of the edge's parameter. Weights can raise it further, which only coarsens the
 * test. */
static double top_speed(const stir_edge *edge) {
    double speed = fabs(edge->sweep) * sqrt(abs_squared(edge->radii[0]) + abs_squared(edge->radii[1]));
    for (int k = 0; k < edge->degree; k++)
        speed = larger(speed, edge->degree * magnitude(edge->points[k + 1] - edge->points[k]));
    return speed;
}

/* Each step is as long as the way to the boundary, so it passes over no crossing. */
static whereabouts follow(const stir_drawn_curves *curves, const stir_drawn_curve *curve,
                          const stir_shape *shape) {
    const double slack = larger(same_curve * stir_box_diagonal(curve->box), shape->rounding);
    whereabouts found = {0};
    for (int64_t i = 0; i < curve->count && !(found.inside && found.outside); i++) {
        const stir_edge *edge = curves->edges + curve->first + i;
        for (double t = 0, step = 0; t < 1;) {
            t = smaller(t + step, 1);
            const cplx z = stir_edge_point(edge, t);
            const double distance = stir_shape_nearest(shape, z).distance;
            const stir_side side = distance > slack ? stir_shape_side(shape, z) : STIR_ON_BOUNDARY;
            found.inside = found.inside || side == STIR_INSIDE;
            if (side == STIR_OUTSIDE && !found.outside)
                found = (whereabouts){found.inside, true, z};
            step = larger(distance / top_speed(edge), 1.0 / MOST_STEPS);
        }
    }
    return found;
}

static stir_status begin_choice(const stir_drawn_curves *curves, stir_choice *choice) {
    *choice = (stir_choice){.shapes = STIR_ZEROS(stir_shape *, curves->count)};
    if (!choice->shapes)
        return STIR_NO_MEMORY;
    choice->count = curves->count;
    return STIR_OK;
}

static stir_status choose(const stir_drawn_curves *curves, int64_t index, stir_choice *choice,
                          stir_error *error) {
    return stir_drawn_curve_shape(curves, curves->items + index, stir_scaling(1, 1), choice->shapes + index,
                                  error);
}

/* An open curve of the same size cannot enclose a closed one. */
static double rank_of(const stir_drawn_curve *curve) {
    return stir_box_diagonal(curve->box) * (curve->is_open ? 1 - box_slack : 1);
}

stir_status stir_choose_vessel(const stir_drawn_curves *curves, stir_choice *choice, stir_error *error) {
    STIR_TRY(begin_choice(curves, choice));
    int64_t largest = 0;
    for (int64_t i = 1; i < curves->count; i++)
        largest = rank_of(curves->items + i) > rank_of(curves->items + largest) ? i : largest;
    const stir_drawn_curve *vessel = curves->items + largest;
    STIR_TRY(choose(curves, largest, choice, error));
    if (vessel->is_open)
        return STIR_REFUSE(
            error, "line %" PRId64 ": a vessel must be closed, but the largest curve ends at %s",
            vessel->line, stir_show_point(curves->edges[vessel->first].points[0], vessel->length).text);
    for (int64_t i = 0; i < curves->count; i++) {
        const whereabouts found =
            i == largest ? (whereabouts){0} : follow(curves, curves->items + i, choice->shapes[largest]);
        if (found.outside)
            return STIR_REFUSE(
                error,
                "line %" PRId64
                ": no curve encloses the rest, as this one %s the largest near %s: \"select\" the vessel",
                curves->items[i].line, found.inside ? "crosses" : "lies outside",
                stir_show_point(found.outside_at, vessel->length).text);
        choice->inner += found.inside;
    }
    return STIR_OK;
}

typedef struct {
    double rank;
    int64_t index;
} ranked;

typedef struct {
    const stir_drawn_curves *curves;
    stir_choice *choice;
    bool *is_settled; /* chosen or left out */
    ranked *order;
    stir_box_tree *tree;
    const stir_shape *body;
} sifting;

static int by_rank(const void *first, const void *second) {
    const ranked *a = first, *b = second;
    return a->rank != b->rank ? (a->rank < b->rank) - (a->rank > b->rank)
                              : (a->index > b->index) - (a->index < b->index);
}

static bool box_holds(stir_box outer, stir_box inner) {
    return outer.x0 <= inner.x0 && inner.x1 <= outer.x1 && outer.y0 <= inner.y0 && inner.y1 <= outer.y1;
}

static bool leave_out_if_covered(void *context, int64_t index) {
    const sifting *sift = context;
    const stir_drawn_curve *curve = sift->curves->items + index;
    if (sift->is_settled[index] ||
        !box_holds(stir_box_grown(sift->body->bounds, box_slack * stir_box_diagonal(curve->box)), curve->box))
        return true;
    const whereabouts found = follow(sift->curves, curve, sift->body);
    sift->is_settled[index] = !found.outside;
    sift->choice->inner += found.inside && !found.outside;
    return true;
}

static void leave_out_beyond(const sifting *sift, const stir_shape *vessel) {
    const stir_drawn_curves *curves = sift->curves;
    bool has_inner = false;
    for (int64_t i = 0; i < curves->count && !has_inner; i++)
        has_inner = follow(curves, curves->items + i, vessel).inside;
    for (int64_t i = 0; i < curves->count; i++) {
        const whereabouts found = follow(curves, curves->items + i, vessel);
        sift->is_settled[i] = !found.inside && (has_inner || !found.outside);
        sift->choice->outer += sift->is_settled[i] && found.outside;
    }
}

static stir_status sift_bodies(sifting *sift, const stir_shape *vessel, stir_error *error) {
    const stir_drawn_curves *curves = sift->curves;
    if (vessel)
        leave_out_beyond(sift, vessel);
    for (int64_t i = 0; i < curves->count; i++)
        sift->order[i] = (ranked){rank_of(curves->items + i), i};
    qsort(sift->order, (size_t)curves->count, sizeof(ranked), by_rank);
    for (int64_t k = 0; k < curves->count; k++) {
        const int64_t index = sift->order[k].index;
        if (sift->is_settled[index])
            continue;
        sift->is_settled[index] = true;
        STIR_TRY(choose(curves, index, sift->choice, error));
        sift->body = sift->choice->shapes[index];
        if (!sift->body->is_open)
            stir_box_tree_visit(sift->tree, stir_box_grown(sift->body->bounds, sift->body->rounding),
                                leave_out_if_covered, sift);
    }
    return STIR_OK;
}

static stir_box_tree *plant_tree(const stir_drawn_curves *curves) {
    stir_box *boxes = STIR_NEW(stir_box, curves->count);
    for (int64_t i = 0; boxes && i < curves->count; i++)
        boxes[i] = curves->items[i].box;
    stir_box_tree *tree = boxes ? stir_box_tree_create(curves->count, boxes) : NULL;
    free(boxes);
    return tree;
}

stir_status stir_choose_bodies(const stir_drawn_curves *curves, const stir_shape *vessel, stir_choice *choice,
                               stir_error *error) {
    STIR_TRY(begin_choice(curves, choice));
    sifting sift = {
        curves, choice, STIR_ZEROS(bool, curves->count), STIR_NEW(ranked, curves->count), plant_tree(curves),
        NULL};
    const stir_status status =
        sift.is_settled && sift.order && sift.tree ? sift_bodies(&sift, vessel, error) : STIR_NO_MEMORY;
    free(sift.is_settled);
    free(sift.order);
    stir_box_tree_free(sift.tree);
    return status;
}

void stir_choice_clear(stir_choice *choice) {
    for (int64_t i = 0; i < choice->count; i++)
        stir_shape_free(choice->shapes[i]);
    free(choice->shapes);
    *choice = (stir_choice){0};
}
