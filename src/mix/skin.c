/* A rod that pushes a line draws it closer by a factor of e for every half radius travelled, so that the gap
 * is soon far below any tolerance. Yet the gap decides when the line peels off again, and so how long it
 * grows.
 *
 * Near a boundary the gap obeys a linear equation. A stand-in at a height that can be resolved therefore has
 * the same history as the true point, but for a constant factor, whose logarithm is kept as the depth. After
 * each slab the stand-in is put back at that height, as a perturbation is rescaled in finding a Lyapunov
 * exponent. Gaps are those of mix/gauge.h, which keeps this true round corners and the ends of slits. */
#include "mix/skin.h"

#include "mix/gauge.h"

enum { MAX_DETOURS = 10, MAX_LOWERINGS = 30 };

/* In lengths of a segment, or of the skin's thickness: how far off a corner bends the line. */
#define CORNER_REACH 8
/* In thicknesses of the skin. */
#define FARTHEST_ESCAPE 10

static stir_clearance clearance_of(const stir_skin *skin, int64_t obstacle, cplx z) {
    return stir_survey_clearance(skin->survey, obstacle, z, skin->time);
}

static double true_reading(const stir_gauge *gauge, const stir_line_point *point) {
    return stir_gauge_read(gauge, point->particle.z) -
           (point->obstacle == gauge->obstacle ? point->depth : 0);
}

static bool is_in_fluid(const stir_skin *skin, cplx z) {
    return stir_survey_is_clear(skin->survey, &(stir_move){z, z, skin->time, skin->time});
}

/* The skin thins toward a corner as the streamlines do, or a stand-in there would soon be flung far out. */
static double thickness_at(const stir_skin *skin, int64_t obstacle, cplx z) {
    const stir_slab *slab = skin->survey->slab;
    const double size =
        obstacle == STIR_VESSEL ? slab->grain : smaller(slab->hulls[obstacle].radius, slab->grain);
    const double thickness = obstacle == STIR_VESSEL ? skin->thickness : skin->thickness * size / slab->grain;
    const stir_gauge wide = stir_gauge_at(skin->survey, obstacle, skin->time, z, size);
    return wide.power == 1 ? thickness : thickness * pow(magnitude(z - wide.apex) / size, 1 - wide.power);
}

/* Puts the point straight above or below z. It is left alone if another boundary is in the way. */
static void put_at_reading(const stir_skin *skin, const stir_gauge *gauge, cplx z, double reading,
                           stir_line_point *point) {
    const int64_t obstacle = gauge->obstacle;
    double height = thickness_at(skin, obstacle, z);
    cplx place = stir_gauge_lift(gauge, z, height);
    double excess = stir_gauge_read(gauge, place) - reading;
    const double depth = larger(excess, 0);
    for (int k = 0; k < MAX_LOWERINGS && depth == 0 && fabs(excess) > 1e-9 && isfinite(excess); k++) {
        height *= exp(-excess);
        place = stir_gauge_lift(gauge, z, height);
        excess = stir_gauge_read(gauge, place) - reading;
    }
    const cplx start = gauge->slit ? z : place;
    if ((depth == 0 && !(fabs(excess) < 1e-3)) ||
        !stir_survey_is_clear(skin->survey, &(stir_move){start, place, skin->time, skin->time}))
        return;
    point->particle.z = place;
    point->depth = depth;
    point->obstacle = obstacle;
}

bool stir_skin_settle(const stir_skin *skin, stir_line_point *point) {
    const cplx z = point->particle.z;
    const stir_clearance near = point->depth > 0
                                    ? clearance_of(skin, point->obstacle, z)
                                    : stir_survey_nearest(skin->survey, z, skin->time, skin->thickness);
    if (point->depth == 0 &&
        (near.height >= skin->thickness || stir_is_vortex(skin->survey->slab, near.obstacle)))
        return true;
    const stir_gauge gauge = stir_gauge_at(skin->survey, near.obstacle, skin->time, z,
                                           CORNER_REACH * (skin->thickness + near.height));
    put_at_reading(skin, &gauge, z, true_reading(&gauge, point), point);
    return !(near.at_corner && near.height > FARTHEST_ESCAPE * skin->thickness && point->depth > 0 &&
             isfinite(point->depth));
}

static double log_of_mean(double log_a, double log_b) {
    const double high = larger(log_a, log_b), low = smaller(log_a, log_b);
    return isinf(high) ? high : high + log((1 + exp(low - high)) / 2);
}

/* For neighbours on the two sides of a sharp corner, whose normals add up to point at it. */
static cplx round_corner(const stir_skin *skin, cplx a, cplx b, cplx outward) {
    cplx z = (a + b) / 2, detour = outward * (magnitude(b - a) / (8 * magnitude(outward)));
    for (int k = 0; k < MAX_DETOURS && is_finite_point(detour) && !is_in_fluid(skin, z); k++, detour *= 2)
        z += detour;
    return z;
}

stir_line_point stir_skin_between(const stir_skin *skin, const stir_line_point *a, const stir_line_point *b,
                                  cplx guess) {
    const cplx from = a->particle.z, to = b->particle.z;
    stir_line_point point = {.particle = {guess, smaller(a->particle.step, b->particle.step), false}};
    const double reach = magnitude(to - from) + 2 * skin->thickness;
    const stir_clearance near = stir_survey_nearest(skin->survey, guess, skin->time, reach);
    if (near.height > reach || stir_is_vortex(skin->survey->slab, near.obstacle))
        return point;
    const int64_t obstacle = a->depth > 0 ? a->obstacle : b->depth > 0 ? b->obstacle : near.obstacle;
    const stir_gauge gauge = stir_gauge_at(skin->survey, obstacle, skin->time, guess, CORNER_REACH * reach);
    const stir_clearance first = clearance_of(skin, obstacle, from), last = clearance_of(skin, obstacle, to);
    const bool opposed = dot(first.normal, last.normal) < 0;
    const bool strays = near.height < smaller(first.height, last.height) / 2 ||
                        dot(near.normal, first.normal + last.normal) < 0;
    if (a->depth == 0 && b->depth == 0 && !opposed && !strays && gauge.power == 1)
        return point;
    if (gauge.slit)
        guess = stir_gauge_between_on_slit(&gauge, from, to);
    else if (opposed)
        guess = round_corner(skin, from, to, first.normal + last.normal);
    point.particle.z = is_in_fluid(skin, guess) ? guess : from;
    put_at_reading(skin, &gauge, guess, log_of_mean(true_reading(&gauge, a), true_reading(&gauge, b)),
                   &point);
    return point;
}

double stir_skin_coarseness(const stir_skin *skin, const stir_line_point *a, const stir_line_point *b) {
    const cplx from = a->particle.z, to = b->particle.z;
    if (!is_finite_point(from + to))
        return 0;
    int64_t obstacle = a->depth > 0 ? a->obstacle : b->obstacle;
    if (a->depth == 0 && b->depth == 0) {
        if (!skin->survey->slab->has_slits)
            return 0;
        const double reach = magnitude(to - from) + skin->thickness;
        const stir_clearance near = stir_survey_nearest(skin->survey, from, skin->time, reach);
        if (near.height > reach || stir_is_vortex(skin->survey->slab, near.obstacle))
            return 0;
        obstacle = near.obstacle;
    }
    const double change = isfinite(a->depth - b->depth) ? fabs(a->depth - b->depth) : 0;
    const stir_gauge gauge = stir_gauge_at(skin->survey, obstacle, skin->time, from, 0);
    if (!gauge.slit)
        return magnitude(to - from) > skin->thickness ? change : 0;
    /* A chord from face to face is short, however far it is round the end. */
    const double turn = stir_gauge_turn_round_slit(&gauge, from, to), arc = gauge.slit->a * turn;
    return arc > skin->thickness ? larger(change, sqrt(arc * turn / (8 * skin->thickness))) : 0;
}

static double distance_to_corner(const stir_skin *skin, int64_t obstacle, cplx z) {
    const stir_gauge gauge = stir_gauge_at(skin->survey, obstacle, skin->time, z, INFINITY);
    return gauge.power == 1 ? NAN : magnitude(z - gauge.apex);
}

/* The depth, continued below zero above the skin. */
static double signed_depth(const stir_skin *skin, int64_t obstacle, const stir_line_point *point) {
    if (point->depth > 0)
        return point->depth;
    const cplx z = point->particle.z;
    const stir_gauge gauge = stir_gauge_at(skin->survey, obstacle, skin->time, z, 0);
    return stir_gauge_read(&gauge, stir_gauge_lift(&gauge, z, thickness_at(skin, obstacle, z))) -
           stir_gauge_read(&gauge, z);
}

double stir_skin_strain(const stir_skin *first, const stir_line_point *before, const stir_skin *last,
                        const stir_line_point *after) {
    const int64_t obstacle = after->depth > 0 ? after->obstacle : before->obstacle;
    const double approach = distance_to_corner(first, obstacle, before->particle.z) /
                            distance_to_corner(last, obstacle, after->particle.z);
    /* Toward the sharpest corner, gaps narrow like the square root of the distance. */
    return fabs(signed_depth(last, obstacle, after) - before->depth) - larger(fabs(log(approach)) / 2, 0);
}
