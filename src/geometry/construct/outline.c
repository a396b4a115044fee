/* A smooth curve through given points, with corners.
 *
 * A quintic spline runs from each corner or straight side to the next. Where it overshoots the points, closes
 * a sharp edge to a cusp or crosses itself, the points at fault are given tension. At the first level of
 * tension the curve passes a point along a circle chosen from its two neighbours alone; each further level
 * halves the speed there, which draws the spans toward their chords. Those spans are of degree 9, so that the
 * curvature and two of its derivatives stay continuous, as on the spline: the solver would refine toward any
 * jump in them. The last level is a corner, so the process ends, at worst in the polygon, which is known not
 * to cross itself. */
#include "base/memory.h"
#include "geometry/bounds/input.h"
#include "geometry/construct/spline.h"
#include "geometry/query/contact.h"

enum { MAX_TENSION = 16, FAIRING_ROUNDS = 6, LOCAL_ROUNDS = 2 * MAX_TENSION };

typedef struct {
    bool corner;
    cplx tangent; /* of a straight side that meets an arc here; otherwise 0 */
    int tension, wanted;
    int64_t straight_to; /* where the straight side that starts here ends; 0 if there is none */
} knot;

typedef struct {
    stir_ring ring;
    knot *knots;
    stir_spline_segment *spans; /* as the spline has them */
    int64_t start;              /* where the first run starts */
    int64_t *piece_knots;       /* where each piece of the curve starts */
    stir_shape curve;
} outline;

static knot *knot_at(const outline *shape, int64_t index) {
    return shape->knots + index % shape->ring.count;
}

static bool is_corner(const knot *at) {
    return at->corner || at->tension >= MAX_TENSION;
}

static bool ends_run(const knot *at) {
    return at->corner || at->tangent != 0;
}

/* An open curve starts at its first point, and stops short of the last edge. */
static int64_t last_knot(const outline *shape) {
    return shape->start + shape->ring.count - shape->ring.is_open;
}

static stir_segment_end along_circle(cplx velocity, double curvature) {
    stir_segment_end end = {{velocity}};
    for (int k = 1; k < STIR_END_TERMS; k++)
        end.terms[k] = times_i(end.terms[k - 1]) * (magnitude(velocity) * curvature / (k + 1));
    return end;
}

/* One end of the span from the given point, under tension. The longer chord takes the smaller part of the
 * turn, so that a long side next to a finely drawn arc stays flat. */
static stir_segment_end tense_end(const outline *shape, int64_t span, int end) {
    const stir_ring *ring = &shape->ring;
    const int64_t index = span + end;
    const cplx chord = stir_ring_edge(ring, span);
    if (is_corner(knot_at(shape, index)))
        return (stir_segment_end){{chord / 2}};
    const double before = magnitude(stir_ring_edge(ring, index + ring->count - 1));
    const double after = magnitude(stir_ring_edge(ring, index));
    const double turn = stir_ring_turn(ring, index), size = fabs(turn), most = larger(size / 2, STIR_PI / 4);
    const double arriving = larger(smaller(size * after / (before + after), most), size - most);
    const double curvature = copysign(2 * smaller(arriving / before, (size - arriving) / after), turn);
    const double angle = copysign(1, turn) * (end ? arriving : arriving - size);
    return along_circle(chord * unit_at(angle) * ldexp(1, -knot_at(shape, index)->tension), curvature);
}

static stir_segment_end span_end(const outline *shape, int64_t span, int end) {
    if (knot_at(shape, span + end)->tension > 0)
        return tense_end(shape, span, end);
    return shape->spans[span % shape->ring.count].ends[end];
}

/* Measured from the span's first point. */
static stir_arc span_arc(const outline *shape, int64_t span) {
    const stir_spline_segment ends = {{span_end(shape, span, 0), span_end(shape, span, 1)}};
    const bool tense = knot_at(shape, span)->tension > 0 || knot_at(shape, span + 1)->tension > 0;
    return stir_segment_arc(&ends, stir_ring_edge(&shape->ring, span), tense ? STIR_END_TERMS : 2);
}

static stir_status fit_run(outline *shape, int64_t from, int64_t to, double size) {
    const stir_ring *ring = &shape->ring;
    const bool periodic = !ends_run(knot_at(shape, from));
    const cplx directions[] = {knot_at(shape, from)->tangent, knot_at(shape, to)->tangent};
    if (periodic || (!knot_at(shape, from)->straight_to && stir_ring_edge_end(ring, from, to) < to))
        return stir_spline_fit(ring, from, to, periodic, directions, size, shape->spans);
    knot_at(shape, from)->straight_to = to;
    for (int64_t i = from; i < to; i++) {
        const stir_segment_end along = {{stir_ring_edge(ring, i) / 2}};
        shape->spans[i % ring->count] = (stir_spline_segment){{along, along}};
    }
    return STIR_OK;
}

static void mark_side(const outline *shape, int64_t from, stir_straight_side side) {
    const cplx chord = shape->ring.points[side.to % shape->ring.count] - shape->ring.points[from];
    shape->knots[from].straight_to = side.to;
    for (int end = 0; end < 2; end++) {
        knot *at = knot_at(shape, end ? side.to : from);
        at->corner = at->corner || side.ends[end] == STIR_ENDS_AT_CORNER;
        at->tangent = at->corner ? 0 : chord;
    }
}

/* An angle that the caller chose decides the corners alone. */
static stir_status mark_knots(outline *shape, double corner_angle) {
    const stir_ring *ring = &shape->ring;
    bool *corners = STIR_NEW(bool, ring->count);
    if (!corners)
        return STIR_NO_MEMORY;
    for (int64_t i = 0; i < ring->count; i++)
        shape->knots[i].corner = corners[i] =
            (ring->is_open && i % (ring->count - 1) == 0) || stir_ring_has_corner(ring, i, corner_angle);
    for (int64_t i = 0; i < ring->count - ring->is_open; i++) {
        const stir_straight_side side = stir_ring_straight_side(ring, corners, i);
        const bool adds_corner = (side.ends[0] == STIR_ENDS_AT_CORNER && !corners[i]) ||
                                 (side.ends[1] == STIR_ENDS_AT_CORNER && !corners[side.to % ring->count]);
        if (side.to > 0 && (corner_angle < 0 || !adds_corner))
            mark_side(shape, i, side);
    }
    free(corners);
    for (int64_t i = ring->count - 1; i >= 0; i--)
        shape->start = ends_run(shape->knots + i) ? i : shape->start;
    return STIR_OK;
}

static stir_status fit_runs(outline *shape, double size) {
    const int64_t end = last_knot(shape);
    for (int64_t from = shape->start, to = from + 1; to <= end; to++) {
        if (to == end || ends_run(knot_at(shape, to))) {
            STIR_TRY(fit_run(shape, from, to, size));
            from = to;
        }
    }
    return STIR_OK;
}

static void want_tension(knot *at, int tension) {
    if (tension > at->wanted)
        at->wanted = tension;
}

/* Tightens the slacker end, or both if they are alike. */
static void tighten_span(const outline *shape, int64_t span) {
    knot *start = knot_at(shape, span), *end = knot_at(shape, span + 1);
    const int tension = 1 + (start->tension < end->tension ? start->tension : end->tension);
    want_tension(start, tension);
    want_tension(end, tension);
}

/* Returns whether anything changed. */
static bool apply_tension(outline *shape, int least) {
    bool changed = false;
    for (int64_t i = 0; i < shape->ring.count; i++) {
        knot *at = shape->knots + i;
        want_tension(at, least);
        changed |= at->wanted > at->tension;
        at->tension = at->wanted;
    }
    return changed;
}

static double smooth_turn(const outline *shape, int64_t index) {
    return knot_at(shape, index)->corner ? 0 : stir_ring_turn(&shape->ring, index);
}

/* An arc of a circle bulges by at most a quarter of the turn at its ends, times its chord. A span may do a
 * little more, on the side to which the points bulge, and next to nothing on the other. */
static double allowed_bulge(const outline *shape, int64_t span, int side) {
    return 0.3 * larger(larger(side * smooth_turn(shape, span), side * smooth_turn(shape, span + 1)), 0) +
           0.005;
}

/* Whether a span stays near its chord and keeps moving along it. */
static bool is_fair(const outline *shape, int64_t span) {
    const cplx chord = stir_ring_edge(&shape->ring, span);
    const double length = magnitude(chord);
    stir_arc arc = span_arc(shape, span);
    if (!(stir_arc_swing(&arc) < INFINITY))
        return false;
    const stir_box extent = stir_arc_extent(&arc, chord / length);
    for (int k = 0; k < arc.degree; k++)
        arc.c[k] = (k + 1) * arc.c[k + 1];
    arc.degree--;
    return -extent.y0 <= allowed_bulge(shape, span, 1) * length &&
           extent.y1 <= allowed_bulge(shape, span, -1) * length &&
           stir_arc_extent(&arc, chord / length).x0 >= 0.05 * length;
}

/* Whether the curve narrows a corner, on its sharper side, to less than a third of the points' own angle. */
static bool is_pinched(const outline *shape, int64_t index) {
    const int64_t before = index + shape->ring.count - 1;
    const double turn = stir_ring_turn(&shape->ring, index);
    const double added =
        carg(span_end(shape, index, 0).terms[0] * conj(stir_ring_edge(&shape->ring, index))) -
        carg(span_end(shape, before, 1).terms[0] * conj(stir_ring_edge(&shape->ring, before)));
    return STIR_PI - fabs(turn + added) < (STIR_PI - fabs(turn)) / 3;
}

static void want_fairness(const outline *shape) {
    for (int64_t i = 0; i < shape->ring.count - shape->ring.is_open; i++) {
        if (!shape->knots[i].straight_to && !is_fair(shape, i)) {
            want_tension(knot_at(shape, i), 1);
            want_tension(knot_at(shape, i + 1), 1);
        }
        if (shape->knots[i].corner && !shape->ring.is_open && is_pinched(shape, i))
            want_tension(knot_at(shape, i), 1);
    }
}

static stir_status add_pieces(outline *shape, stir_chain_builder *builder) {
    const int64_t count = shape->ring.count;
    for (int64_t from = shape->start, to; from < last_knot(shape); from = to) {
        const knot *at = knot_at(shape, from);
        const cplx start = shape->ring.points[from % count];
        to = at->straight_to ? at->straight_to : from + 1;
        stir_arc arc = at->straight_to ? stir_arc_between(0, shape->ring.points[to % count] - start)
                                       : span_arc(shape, from);
        while (arc.degree > 1 && arc.c[arc.degree] == 0)
            arc.degree--;
        arc.c[0] += start;
        shape->piece_knots[builder->shape.piece_count] = from;
        STIR_TRY(stir_chain_append(builder, start, is_corner(at), &arc));
    }
    for (int64_t k = 0; k < builder->shape.piece_count; k++)
        if (knot_at(shape, shape->piece_knots[k])->tangent != 0)
            stir_classify_joint(&builder->shape, k, shape->ring.rounding);
    if (shape->ring.is_open)
        stir_chain_leave_open(&builder->shape, shape->ring.points[count - 1]);
    return STIR_OK;
}

static stir_status draw_curve(outline *shape) {
    stir_chain_builder builder = {0};
    const stir_status status = add_pieces(shape, &builder);
    stir_shape_clear(&shape->curve);
    shape->curve = builder.shape;
    STIR_TRY(status);
    return stir_chain_finish(&shape->curve);
}

static void tighten_piece(const outline *shape, int64_t piece) {
    const stir_shape *curve = &shape->curve;
    const bool reversed =
        !curve->is_open &&
        curve->pieces[1].start != shape->ring.points[shape->piece_knots[1] % shape->ring.count];
    if (curve->pieces[piece].degree > 1)
        tighten_span(shape, shape->piece_knots[reversed ? curve->piece_count - 1 - piece : piece]);
}

static bool tighten_crossing(void *context, int64_t piece, int64_t other, cplx where) {
    (void)where;
    tighten_piece(context, piece);
    tighten_piece(context, other);
    return true;
}

static stir_status settle(outline *shape, stir_error *error) {
    for (int round = 0; round <= LOCAL_ROUNDS + MAX_TENSION; round++) {
        for (int pass = 0; pass < FAIRING_ROUNDS; pass++) {
            want_fairness(shape);
            if (!apply_tension(shape, 0))
                break;
        }
        STIR_TRY(draw_curve(shape));
        if (stir_chain_is_simple(&shape->curve, tighten_crossing, shape))
            return STIR_OK;
        apply_tension(shape, round + 1 - LOCAL_ROUNDS);
    }
    return stir_chain_check(&shape->curve, shape->ring.noun, error);
}

static stir_status make_curve(outline *shape, double corner_angle, double length, stir_error *error) {
    const stir_ring *ring = &shape->ring;
    shape->knots = STIR_ZEROS(knot, ring->count);
    shape->spans = STIR_NEW(stir_spline_segment, ring->count);
    shape->piece_knots = STIR_NEW(int64_t, ring->count);
    if (!shape->knots || !shape->spans || !shape->piece_knots)
        return STIR_NO_MEMORY;
    STIR_TRY(mark_knots(shape, corner_angle));
    STIR_TRY(fit_runs(shape, length / (2 * STIR_PI)));
    return settle(shape, error);
}

stir_status stir_ring_curve(const stir_ring *ring, double corner_angle, double length, stir_shape *curve,
                            stir_error *error) {
    outline made = {.ring = *ring};
    const stir_status status = make_curve(&made, corner_angle, length, error);
    *curve = made.curve;
    free(made.knots);
    free(made.spans);
    free(made.piece_knots);
    return status;
}
