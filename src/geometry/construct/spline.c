/* The quintic spline through a run of points.
 *
 * It minimises the integral of |z'''|^2, and so has four continuous derivatives (de Boor, A Practical Guide
 * to Splines, 1978). The unknowns are z' and z'' at each point, which makes the normal equations block
 * tridiagonal and leaves the ends of a run free.
 *
 * The parameter advances by (1 + (size k)^2)^(1/6) times the arc length, where k is the curvature of the
 * circles through neighbouring points. On a circle that is arc length. Where k is large it is affine arc
 * length, in which a parabola is a polynomial: a coarsely sampled round nose, on which a quintic in chord
 * length wiggles, comes out clean. */
#include "geometry/construct/spline.h"

#include "base/memory.h"

/* A point's influence falls by 0.43 with each point after it, so a periodic spline is the middle of a free
 * one that is this much longer at each end. */
enum { OVERLAP = 48 };

typedef struct {
    const stir_ring *ring;
    int64_t from, to;
    bool periodic;
    double size;
} run;

/* Of the circle through a point and its neighbours; at the end of a run, through the next three. */
static double curvature_at(const run *along, int64_t index) {
    if (!along->periodic)
        index = max_count(along->from + 1, min_count(index, along->to - 1));
    const cplx before = stir_ring_edge(along->ring, index - 1), after = stir_ring_edge(along->ring, index);
    return 2 * fabs(cross(before, after)) /
           (magnitude(before) * magnitude(after) * magnitude(before + after));
}

static double span_curvature(const run *along, int64_t index) {
    return sqrt(curvature_at(along, index) * curvature_at(along, index + 1));
}

static double arc_length(const run *along, int64_t index) {
    const double chord = magnitude(stir_ring_edge(along->ring, index));
    const double sine = smaller(span_curvature(along, index) * chord / 2, 1);
    return sine > 0 ? chord * asin(sine) / sine : chord;
}

static double parameter_step(const run *along, int64_t index) {
    const double bend = along->size * span_curvature(along, index);
    return arc_length(along, index) / along->size * cbrt(sqrt(1 + bend * bend));
}

/* The two equations at a point: own x + next x_next = unknown, where x holds z' and z'' and the equations at
 * earlier points have been eliminated. */
typedef struct {
    double own[2][2], next[2][2];
    cplx unknown[2];
    double step; /* to the next point */
} station;

/* Adds the derivatives of one span's integral. */
static void add_span(station *at, cplx chord) {
    const double over = 1 / at->step, cubed = over * over * over, squared = over * over;
    const cplx slope = chord * over;
    for (int end = 0; end < 2; end++) {
        const double sign = end ? -1 : 1;
        at[end].own[0][0] += 192 * cubed;
        at[end].own[0][1] += sign * 36 * squared;
        at[end].own[1][0] += sign * 36 * squared;
        at[end].own[1][1] += 9 * over;
        at[end].unknown[0] += 360 * cubed * slope;
        at[end].unknown[1] += sign * 60 * squared * slope;
    }
    at->next[0][0] = 168 * cubed;
    at->next[0][1] = -24 * squared;
    at->next[1][0] = 24 * squared;
    at->next[1][1] = -3 * over;
}

/* Fixes z' by a penalty that outweighs all else in its equation. */
static void clamp(station *at, cplx direction, double speed) {
    at->own[0][0] *= 1e20;
    at->unknown[0] = at->own[0][0] * direction * (speed / magnitude(direction));
}

static void divide_by_own(const station *at, cplx *x) {
    const double factor = at->own[1][0] / at->own[0][0];
    x[1] = (x[1] - factor * x[0]) / (at->own[1][1] - factor * at->own[0][1]);
    x[0] = (x[0] - at->own[0][1] * x[1]) / at->own[0][0];
}

static void eliminate(const station *at, station *after) {
    for (int row = 0; row < 2; row++) {
        cplx factor[2] = {at->next[0][row], at->next[1][row]};
        divide_by_own(at, factor);
        for (int k = 0; k < 2; k++) {
            after->unknown[row] -= creal(factor[k]) * at->unknown[k];
            for (int column = 0; column < 2; column++)
                after->own[row][column] -= creal(factor[k]) * at->next[k][column];
        }
    }
}

static void solve(station *stations, int64_t spans) {
    for (int64_t i = 0; i < spans; i++)
        eliminate(stations + i, stations + i + 1);
    divide_by_own(stations + spans, stations[spans].unknown);
    for (int64_t i = spans - 1; i >= 0; i--) {
        station *at = stations + i;
        for (int row = 0; row < 2; row++)
            at->unknown[row] -= at->next[row][0] * at[1].unknown[0] + at->next[row][1] * at[1].unknown[1];
        divide_by_own(at, at->unknown);
    }
}

static stir_spline_segment span_between(const station *start, const station *end, cplx chord) {
    const double half = start->step / 2;
    stir_spline_segment span = {{{{half * start->unknown[0], half * half * start->unknown[1] / 2}},
                                 {{half * end->unknown[0], half * half * end->unknown[1] / 2}}}};
    const stir_arc arc = stir_segment_arc(&span, chord, 2);
    for (int side = 0; side < 2; side++) {
        const double u = 2 * side - 1;
        span.ends[side].terms[2] = arc.c[3] + 4 * u * arc.c[4] + 10 * arc.c[5];
        span.ends[side].terms[3] = arc.c[4] + 5 * u * arc.c[5];
    }
    return span;
}

stir_status stir_spline_fit(const stir_ring *ring, int64_t from, int64_t to, bool periodic,
                            const cplx *directions, double size, stir_spline_segment *spans) {
    const run along = {ring, from, to, periodic, size};
    const int64_t overlap = periodic ? OVERLAP : 0, count = to - from + 2 * overlap;
    /* Whole turns are added to keep indices positive. */
    const int64_t first = from + overlap * ring->count - overlap;
    station *stations = STIR_ZEROS(station, count + 1);
    if (!stations)
        return STIR_NO_MEMORY;
    for (int64_t i = 0; i < count; i++) {
        stations[i].step = parameter_step(&along, first + i);
        add_span(stations + i, stir_ring_edge(ring, first + i));
    }
    if (directions[0] != 0)
        clamp(stations, directions[0], arc_length(&along, from) / stations[0].step);
    if (directions[1] != 0)
        clamp(stations + count, directions[1], arc_length(&along, to - 1) / stations[count - 1].step);
    solve(stations, count);
    for (int64_t i = from; i < to; i++) {
        const station *at = stations + overlap + (i - from);
        const station *after = periodic && i + 1 == to ? stations + overlap : at + 1;
        spans[i % ring->count] = span_between(at, after, stir_ring_edge(ring, i));
    }
    free(stations);
    return STIR_OK;
}

/* Hermite interpolation of the departure from the chord, in Newton's form on the nodes -1, 1, -1, 1, ... */
stir_arc stir_segment_arc(const stir_spline_segment *span, cplx chord, int terms) {
    /* The divided differences on i copies of -1 and j copies of 1. */
    cplx table[STIR_END_TERMS + 2][STIR_END_TERMS + 2] = {{0}};
    for (int k = 0; k < terms; k++) {
        table[k + 2][0] = span->ends[0].terms[k] - (k ? 0 : chord / 2);
        table[0][k + 2] = span->ends[1].terms[k] - (k ? 0 : chord / 2);
    }
    for (int i = 1; i <= terms + 1; i++)
        for (int j = 1; j <= terms + 1; j++)
            table[i][j] = (table[i - 1][j] - table[i][j - 1]) / 2;
    stir_arc arc = {.degree = 2 * terms + 1};
    for (int k = arc.degree; k >= 0; k--) {
        const double node = k % 2 ? 1 : -1;
        for (int power = arc.degree; power > 0; power--)
            arc.c[power] = arc.c[power - 1] - node * arc.c[power];
        arc.c[0] = table[k / 2 + 1][(k + 1) / 2] - node * arc.c[0];
    }
    arc.c[0] += chord / 2;
    arc.c[1] += chord / 2;
    return arc;
}
