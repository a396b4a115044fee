/* A list of edges, tidied and joined into one shape. */
#include "geometry/construct/edges.h"

#include "base/memory.h"
#include "geometry/bounds/input.h"
#include "geometry/query/contact.h"
#include "stirflow/limits.h"

#include <inttypes.h>

/* An edge that is kept, and where it starts once its ends are drawn together. */
typedef struct {
    stir_edge edge;
    cplx start;
} kept_edge;

typedef struct {
    stir_edge_list list;
    double rounding, gap;
    int64_t count;
    kept_edge *kept;
    stir_error *error;
} joining;

static bool is_line(const stir_edge *edge) {
    return edge->kind == STIR_BEZIER && edge->degree == 1;
}

static stir_status check_edge(const stir_edge *edge, stir_error *error) {
    STIR_TRY(stir_check_range(edge->points[0], "a point", error));
    if (edge->kind == STIR_ELLIPTIC_ARC) {
        if (!is_finite_point(edge->radii[0]) || !is_finite_point(edge->radii[1]) ||
            !(fabs(edge->sweep) <= 2 * STIR_PI + 1e-6))
            return STIR_REFUSE(error, "an arc must have finite radii, and go round once at most");
        return stir_check_range(stir_edge_point(edge, 0.5), "a point of an arc", error);
    }
    if (edge->degree < 1 || edge->degree > STIR_MAX_BEZIER_DEGREE)
        return STIR_REFUSE(error, "a curve's degree must be from 1 to %d", STIR_MAX_BEZIER_DEGREE);
    for (int k = 0; k <= edge->degree; k++) {
        STIR_TRY(stir_check_range(edge->points[k], "a point", error));
        if (edge->weights[0] != 0)
            STIR_TRY(stir_check_positive(edge->weights[k], "a curve's weight", error));
    }
    return STIR_OK;
}

/* Nearly tight. */
static stir_box rough_bounds(const stir_edge *edge) {
    enum { STEPS = 4 };
    stir_box bounds = stir_box_around(edge->points[0], 0);
    for (int k = is_line(edge) ? STEPS : 1; k <= STEPS; k++)
        bounds = stir_box_union(bounds, stir_box_around(stir_edge_point(edge, (double)k / STEPS), 0));
    return bounds;
}

static stir_status measure(joining *join) {
    const stir_edge_list list = join->list;
    if (list.count < 1 || list.count > STIR_MAX_SHAPE_POINTS)
        return STIR_REFUSE(join->error, "the %s must have from 1 to %d edges, not %" PRId64, list.noun,
                           STIR_MAX_SHAPE_POINTS, list.count);
    stir_box bounds = stir_box_around(list.edges[0].points[0], 0);
    for (int64_t i = 0; i < list.count; i++) {
        STIR_TRY(check_edge(list.edges + i, join->error));
        bounds = stir_box_union(bounds, rough_bounds(list.edges + i));
    }
    join->rounding = stir_rounding_within(bounds);
    join->gap = larger(list.gap, 4 * join->rounding);
    if (stir_box_diagonal(bounds) <= join->gap)
        return STIR_REFUSE(join->error, "the %s has no size: all its points coincide", list.noun);
    return stir_check_positive(stir_box_diagonal(bounds), "the shape's size", join->error);
}

static bool lies_between(cplx z, cplx from, cplx to, double slack) {
    const cplx local = (z - from) * conj(to - from);
    const double length = magnitude(to - from);
    return length > 0 && fabs(cimag(local)) <= slack * length && creal(local) >= -slack * length &&
           creal(local) <= (length + slack) * length;
}

/* A Bezier curve's handle that is lost in the file's rounding points nowhere, and a straight one is a line.
 */
static stir_edge tidied(const joining *join, stir_edge edge) {
    if (edge.kind != STIR_BEZIER || edge.degree == 1)
        return edge;
    const cplx from = edge.points[0], to = edge.points[edge.degree];
    if (magnitude(edge.points[1] - from) <= join->gap)
        edge.points[1] = from;
    if (magnitude(edge.points[edge.degree - 1] - to) <= join->gap)
        edge.points[edge.degree - 1] = to;
    for (int k = 1; k < edge.degree; k++)
        if (!lies_between(edge.points[k], from, to, join->rounding))
            return edge;
    return stir_line_edge(from, to);
}

/* Lengthens the first if both are lines and the second carries it on. */
static bool absorbs(const joining *join, stir_edge *first, const stir_edge *second) {
    if (!is_line(first) || !is_line(second) ||
        !lies_between(first->points[1], first->points[0], second->points[1], join->rounding / 2))
        return false;
    first->points[1] = second->points[1];
    return true;
}

/* A run of specks that adds up to more than the gap becomes a line. */
static void keep_edges(joining *join) {
    cplx reached = join->list.edges[0].points[0];
    for (int64_t i = 0; i < join->list.count; i++) {
        stir_edge edge = tidied(join, join->list.edges[i]);
        const cplx end = stir_edge_point(&edge, 1);
        if (stir_box_diagonal(rough_bounds(&edge)) <= join->gap) {
            if (magnitude(end - reached) <= 2 * join->gap)
                continue;
            edge = stir_line_edge(reached, end);
        }
        reached = end;
        if (join->count == 0 || !absorbs(join, &join->kept[join->count - 1].edge, &edge))
            join->kept[join->count++].edge = edge;
    }
    kept_edge *last = join->kept + max_count(join->count - 1, 0);
    if (!join->list.is_open && join->count > 2 && absorbs(join, &last->edge, &join->kept[0].edge))
        join->kept[0] = join->kept[--join->count];
}

/* A line gives way to a curve, which so stays exact. */
static void draw_ends_together(const joining *join) {
    for (int64_t i = 0; i < join->count; i++) {
        const stir_edge *before = &join->kept[(i > 0 ? i : join->count) - 1].edge,
                        *after = &join->kept[i].edge;
        const cplx end = stir_edge_point(before, 1), start = after->points[0];
        if ((i == 0 && join->list.is_open) || magnitude(end - start) <= join->rounding)
            join->kept[i].start = start;
        else if (is_line(before) != is_line(after))
            join->kept[i].start = is_line(before) ? start : end;
        else
            join->kept[i].start = (start + end) / 2;
    }
}

/* An arc is center + A exp(it) + B exp(-it). Its semi-axes are |A| + |B| and ||A| - |B||, and the first lies
 * along the root of A B. */
typedef struct {
    cplx center, product;
    double a, b;
} oval;

static oval oval_of(const stir_edge *arc) {
    const cplx forward = (arc->radii[0] - times_i(arc->radii[1])) / 2, backward = arc->radii[0] - forward;
    const double first = magnitude(forward), second = magnitude(backward);
    return (oval){arc->points[0] - arc->radii[0], forward * backward, first + second, fabs(first - second)};
}

static bool is_one_ellipse(const joining *join, oval *whole) {
    const double slack = 16 * join->rounding;
    double sweep = 0;
    *whole = oval_of(&join->kept[0].edge);
    for (int64_t i = 0; i < join->count; i++) {
        const stir_edge *edge = &join->kept[i].edge;
        const oval own = oval_of(edge);
        if (edge->kind != STIR_ELLIPTIC_ARC || magnitude(own.center - whole->center) > slack ||
            fabs(own.a - whole->a) > slack || magnitude(own.product - whole->product) > slack * whole->a)
            return false;
        sweep += cross(edge->radii[0], edge->radii[1]) > 0 ? edge->sweep : -edge->sweep;
    }
    whole->b = whole->a - whole->b > slack ? whole->b : whole->a;
    return fabs(fabs(sweep) - 2 * STIR_PI) * whole->a <= 4 * join->gap + slack;
}

static cplx end_of(const joining *join, int64_t index) {
    if (index + 1 == join->count && join->list.is_open)
        return stir_edge_point(&join->kept[index].edge, 1);
    return join->kept[(index + 1) % join->count].start;
}

static stir_status build_chain(const joining *join, stir_chain_builder *builder) {
    stir_shape *chain = &builder->shape;
    /* In a closed chain no two pieces may share both their joints. */
    const int least_pieces = join->list.is_open || join->count > 2 ? 1 : 4 - (int)join->count;
    for (int64_t i = 0; i < join->count; i++) {
        const int64_t first = chain->piece_count;
        STIR_TRY(stir_append_edge(builder, &join->kept[i].edge, join->kept[i].start, end_of(join, i),
                                  least_pieces, join->error));
        if (i > 0)
            stir_classify_joint(chain, first, join->rounding);
        if (chain->piece_count > STIR_MAX_SHAPE_POINTS)
            return STIR_REFUSE(join->error, "the %s has too much detail: it needs more than %d pieces",
                               join->list.noun, STIR_MAX_SHAPE_POINTS);
    }
    if (join->list.is_open)
        stir_chain_leave_open(chain, end_of(join, join->count - 1));
    else if (chain->piece_count < 3)
        return STIR_REFUSE(join->error, "the %s has no area, as its points lie on one line: use a slit",
                           join->list.noun);
    else
        stir_classify_joint(chain, 0, join->rounding);
    STIR_TRY(stir_chain_finish(chain));
    STIR_TRY(stir_chain_check_cusps(chain, join->list.noun, join->error));
    return stir_chain_check(chain, join->list.noun, join->error);
}

static stir_status make_shape(joining *join, stir_shape **shape) {
    keep_edges(join);
    if (join->count == 0)
        return STIR_REFUSE(join->error, "the %s has no size: all its points coincide", join->list.noun);
    const stir_edge *first = &join->kept[0].edge;
    if (join->list.is_open && join->count == 1 && is_line(first))
        return stir_shape_slit(to_public(first->points[0]), to_public(first->points[1]), shape, join->error);
    oval whole;
    if (!join->list.is_open && is_one_ellipse(join, &whole))
        return stir_shape_ellipse(to_public(whole.center), whole.a, whole.b,
                                  whole.a == whole.b ? 0 : carg(whole.product) / 2, shape, join->error);
    draw_ends_together(join);
    stir_chain_builder builder = {0};
    return stir_shape_end(build_chain(join, &builder), &builder.shape, shape, join->error);
}

stir_status stir_shape_of_edges(stir_edge_list list, stir_shape **shape, stir_error *error) {
    STIR_TRY(stir_shape_begin(shape, error));
    joining join = {.list = list, .error = error};
    STIR_TRY(measure(&join));
    join.kept = STIR_NEW(kept_edge, list.count);
    const stir_status status = join.kept ? make_shape(&join, shape) : STIR_NO_MEMORY;
    free(join.kept);
    return stir_explained(status, error);
}
