/* A rod that pushes a line draws it closer by a factor of e for every half radius travelled, so that the gap
 * is soon far below any tolerance. Yet the gap decides when the line peels off again, and so how long it
 * grows.
 *
 * Near a boundary the gap obeys a linear equation. A stand-in at a height that can be resolved therefore has
 * the same history as the true point, but for a constant factor, whose logarithm is kept as the depth. After
 * each slab the stand-in is put back at that height, as a perturbation is rescaled in finding a Lyapunov
 * exponent.
 *
 * The height above a slit is its half-length times Re acosh(s), where the slit is s from -1 to 1. That stays
 * in proportion to the stream function round the ends, as distance does not. */
#include "mix/skin.h"

#include <stddef.h>

enum { MAX_DETOURS = 10 };

static const stir_shape *slit_of(const stir_skin *skin, int64_t obstacle) {
    const stir_scene *scene = skin->survey->slab->scene;
    return obstacle != STIR_VESSEL && scene->bodies[obstacle].shape.kind == STIR_SLIT
               ? &scene->bodies[obstacle].shape
               : NULL;
}

static cplx to_slit_chart(const stir_skin *skin, int64_t obstacle, cplx z) {
    const stir_shape *slit = slit_of(skin, obstacle);
    const stir_pose pose = stir_survey_pose(skin->survey, obstacle, skin->time);
    return cacosh(conj(slit->axis) * (stir_to_frame(&pose, z) - slit->center) / slit->a);
}

static cplx from_slit_chart(const stir_skin *skin, int64_t obstacle, cplx w) {
    const stir_shape *slit = slit_of(skin, obstacle);
    const stir_pose pose = stir_survey_pose(skin->survey, obstacle, skin->time);
    return stir_from_frame(&pose, slit->center + slit->a * slit->axis * ccosh(w));
}

static stir_clearance clearance_of(const stir_skin *skin, int64_t obstacle, cplx z) {
    return stir_survey_clearance(skin->survey, obstacle, z, skin->time);
}

static double height_of(const stir_skin *skin, int64_t obstacle, cplx z) {
    const stir_shape *slit = slit_of(skin, obstacle);
    return slit ? slit->a * creal(to_slit_chart(skin, obstacle, z)) : clearance_of(skin, obstacle, z).height;
}

static double true_log_height(const stir_skin *skin, int64_t obstacle, const stir_line_point *point) {
    const double height = larger(height_of(skin, obstacle, point->particle.z), 0);
    return log(height) - (point->obstacle == obstacle ? point->depth : 0);
}

static bool is_in_fluid(const stir_skin *skin, cplx z) {
    return stir_survey_is_clear(skin->survey, &(stir_move){z, z, skin->time, skin->time});
}

/* Puts the point straight above or below z. It is left alone if another boundary is in the way. */
static void put_at_height(const stir_skin *skin, int64_t obstacle, cplx z, double log_height,
                          stir_line_point *point) {
    const stir_slab *slab = skin->survey->slab;
    const double scale = obstacle == STIR_VESSEL ? 1 : smaller(slab->hulls[obstacle].radius / slab->grain, 1);
    const double depth = larger(log(scale * skin->thickness) - log_height, 0);
    const double height = depth > 0 ? scale * skin->thickness : exp(log_height);
    const stir_shape *slit = slit_of(skin, obstacle);
    const stir_clearance near = clearance_of(skin, obstacle, z);
    const cplx place =
        slit ? from_slit_chart(skin, obstacle,
                               complex_of(height / slit->a, cimag(to_slit_chart(skin, obstacle, z))))
             : near.foot + height * near.normal;
    const cplx start = slit ? z : place;
    if (!stir_survey_is_clear(skin->survey, &(stir_move){start, place, skin->time, skin->time}))
        return;
    point->particle.z = place;
    point->depth = depth;
    point->obstacle = obstacle;
}

void stir_skin_settle(const stir_skin *skin, stir_line_point *point) {
    const cplx z = point->particle.z;
    const stir_clearance near = point->depth > 0
                                    ? clearance_of(skin, point->obstacle, z)
                                    : stir_survey_nearest(skin->survey, z, skin->time, skin->thickness);
    if (point->depth == 0 &&
        (near.height >= skin->thickness || stir_is_vortex(skin->survey->slab, near.obstacle)))
        return;
    /* The equation is not linear while the point rounds a corner. */
    if (!near.at_corner || isinf(point->depth))
        put_at_height(skin, near.obstacle, z, true_log_height(skin, near.obstacle, point), point);
}

static double log_of_mean(double log_a, double log_b) {
    const double high = larger(log_a, log_b), low = smaller(log_a, log_b);
    return isinf(high) ? high : high + log((1 + exp(low - high)) / 2);
}

static cplx between_on_slit(const stir_skin *skin, int64_t obstacle, cplx a, cplx b) {
    const cplx first = to_slit_chart(skin, obstacle, a), change = to_slit_chart(skin, obstacle, b) - first;
    const cplx nearest = complex_of(creal(change), remainder(cimag(change), 2 * STIR_PI));
    return from_slit_chart(skin, obstacle, first + nearest / 2);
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
    const stir_clearance first = clearance_of(skin, obstacle, from), last = clearance_of(skin, obstacle, to);
    const bool opposed = dot(first.normal, last.normal) < 0;
    const bool strays = near.height < smaller(first.height, last.height) / 2 ||
                        dot(near.normal, first.normal + last.normal) < 0;
    if (a->depth == 0 && b->depth == 0 && !opposed && !strays)
        return point;
    if (slit_of(skin, obstacle))
        guess = between_on_slit(skin, obstacle, from, to);
    else if (opposed)
        guess = round_corner(skin, from, to, first.normal + last.normal);
    point.particle.z = is_in_fluid(skin, guess) ? guess : from;
    const double log_height =
        log_of_mean(true_log_height(skin, obstacle, a), true_log_height(skin, obstacle, b));
    put_at_height(skin, obstacle, guess, log_height, &point);
    return point;
}
