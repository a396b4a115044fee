/* Which of an outline's edges are straight sides between sampled arcs.
 *
 * The circle through three points leaves the first at an angle phi = asin(k l / 2) to its chord l. A tangent
 * side makes the points turn by just phi there. A curve that went on bending, along a chord L, would add
 * about k L / 2. */
#include "geometry/construct/ring.h"

/* Points along a side may turn by this, and stray from it by that share of its length, for a file's decimals.
 */
static const double flat_turn = 2e-3, flat_stray = 2e-4;

/* How nearly the curvatures of an arc's points, or a turn and phi, must agree; and the share of the arc's
 * curvature that a side may seem to have. These leave coastlines and blade sections as they are. */
static const double agreement = 0.05, seeming_curvature = 0.2;

/* The same for an arc that is not circular, if it turns by more than a blade section's side does. */
static const double rough_agreement = 0.5, least_rough_turn = 0.01;

/* In lengths of the arc's first chord. So long a side may meet a circular arc at an angle; be tangent to one
 * of only three points; or be roughly tangent to an arc that is not circular. */
static const double kinked_length = 3, tangent_length = 2, rough_length = 6;

static bool is_flat(const stir_ring *ring, const bool *corners, int64_t index) {
    const double ratio =
        magnitude(stir_ring_edge(ring, index)) / magnitude(stir_ring_edge(ring, index + ring->count - 1));
    const double turn = fabs(stir_ring_turn(ring, index)), most_ratio = turn < 1e-9 ? INFINITY : 3;
    return !corners[index % ring->count] && turn < flat_turn && ratio < most_ratio && 1 / ratio < most_ratio;
}

static double curvature_of(cplx before, cplx after) {
    return 2 * cross(before, after) / (magnitude(before) * magnitude(after) * magnitude(before + after));
}

/* How a side ends at a point, which it reaches along chord; step is 1 at its last point and -1 at its first.
 */
static stir_side_end judge_end(const stir_ring *ring, const bool *corners, int64_t index, int step,
                               cplx chord) {
    const int64_t count = ring->count, at = index + 3 * count, next = at + step;
    if (corners[at % count])
        return STIR_ENDS_AT_CORNER;
    if (corners[next % count])
        return STIR_ENDS_NOWHERE;
    cplx edges[3];
    for (int64_t k = 0; k < 3; k++)
        edges[k] = ring->points[(next + k * step) % count] - ring->points[(at + k * step) % count];
    const double curvature = curvature_of(edges[0], edges[1]),
                 length = magnitude(chord) / magnitude(edges[0]);
    const double phi = asin(smaller(larger(curvature * magnitude(edges[0]) / 2, -1), 1));
    const double kink = fabs((carg(edges[0] * conj(chord)) - phi) / phi);
    const double change = curvature_of(edges[1], edges[2]) / curvature;
    const bool is_circular = fabs(change - 1) < agreement;
    const bool is_even = fabs(log(magnitude(edges[1]) / magnitude(edges[0]))) < rough_agreement;
    const bool has_three_points = is_even && fabs(carg(edges[2] * conj(edges[1])) / phi - 1) < agreement;
    if (!(kink < seeming_curvature * length))
        return STIR_ENDS_NOWHERE;
    if (kink < agreement && (is_circular || (has_three_points && length > tangent_length)))
        return STIR_ENDS_ON_TANGENT;
    if (length > rough_length && kink < rough_agreement && change > 0 &&
        fabs(log(change)) < 2 * rough_agreement && fabs(phi) > least_rough_turn && is_even)
        return STIR_ENDS_ON_TANGENT;
    return is_circular && is_even && length > kinked_length ? STIR_ENDS_AT_CORNER : STIR_ENDS_NOWHERE;
}

static bool stays_near_chord(const stir_ring *ring, int64_t from, int64_t to, cplx chord) {
    for (int64_t i = from + 1; i < to; i++)
        if (fabs(cross(chord, ring->points[i % ring->count] - ring->points[from % ring->count])) >
            flat_stray * abs_squared(chord))
            return false;
    return true;
}

stir_straight_side stir_ring_straight_side(const stir_ring *ring, const bool *corners, int64_t from) {
    const stir_straight_side none = {0};
    if (is_flat(ring, corners, from))
        return none;
    int64_t to = from + 1;
    while (is_flat(ring, corners, to))
        to++;
    const cplx chord = ring->points[to % ring->count] - ring->points[from];
    if ((corners[from] && corners[to % ring->count]) || chord == 0 ||
        !stays_near_chord(ring, from, to, chord))
        return none;
    const stir_straight_side side = {
        to, {judge_end(ring, corners, from, -1, -chord), judge_end(ring, corners, to, 1, chord)}};
    /* One arc that meets it at an angle is too little evidence. */
    const bool has_one_arc = corners[from] || corners[to % ring->count];
    if (has_one_arc && side.ends[0] == side.ends[1])
        return none;
    return side.ends[0] != STIR_ENDS_NOWHERE && side.ends[1] != STIR_ENDS_NOWHERE ? side : none;
}
