/* Singularity swapping (af Klinteberg and Barnett, BIT 61, 2021): with eta(s) = z for a complex s,
 *
 *     f(u) / (z - eta(u)) = -(f(u) / d(u)) / (u - s),    d(u) = (eta(u) - eta(s)) / (u - s),
 *
 * where f / d is smooth, so product integration on the straight interval does the rest. */
#include "boundary/quadrature/close_quadrature.h"

enum { NEWTON_STEPS = 16 };

/* How far, in half-lengths, the bend of a gentle arc can move the edge of its close zone. */
static double bend_allowance(const stir_arc *arc, double level) {
    const double reach = (level + 1 / level) / 2;
    double bend = 0;
    for (int k = arc->degree; k >= 2; k--)
        bend = (bend + fabs(creal(arc->c[k])) + fabs(cimag(arc->c[k]))) * reach;
    return arc->degree > 1 ? smaller(bend * reach / magnitude(arc->c[1]), reach) : 0;
}

bool stir_arc_may_be_close(const stir_arc *arc, cplx from_origin, double level) {
    const cplx s = (from_origin - arc->c[0]) * reciprocal(arc->c[1]);
    return stir_within_level(s, level + 2 * bend_allowance(arc, level));
}

stir_box stir_arc_zone(const stir_arc *arc, cplx origin, double level) {
    const double widened = level + 2 * bend_allowance(arc, level);
    return stir_box_around(origin + arc->c[0], magnitude(arc->c[1]) * (widened + 1 / widened) / 2);
}

/* Whether the target has a preimage s within the level. */
static bool find_preimage(const stir_arc *arc, cplx z, double level, cplx *s) {
    *s = (z - arc->c[0]) * reciprocal(arc->c[1]);
    if (arc->degree == 1)
        return stir_within_level(*s, level);
    for (int step = 0; step < NEWTON_STEPS && abs_squared(*s) < 4 * level * level; step++) {
        const cplx change = (stir_arc_at(arc, *s) - z) * reciprocal(stir_arc_slope(arc, *s));
        *s -= change;
        if (abs_squared(change) < 1e-18)
            return stir_within_level(*s, level);
    }
    return false;
}

/* Leaves the terms past its degree unset. */
static void divide_difference(const stir_arc *arc, cplx s, stir_arc *quotient) {
    quotient->degree = arc->degree - 1;
    cplx carried = 0;
    for (int k = arc->degree; k >= 1; k--) {
        carried = carried * s + arc->c[k];
        quotient->c[k - 1] = carried;
    }
}

static cplx at_real(const stir_arc *polynomial, double u) {
    cplx sum = polynomial->c[polynomial->degree];
    for (int k = polynomial->degree - 1; k >= 0; k--)
        sum = sum * u + polynomial->c[k];
    return sum;
}

/* s less an end of the interval, from the target's offset to that end. A target at the end moves into the
 * fluid by the same length for both panels that meet there. */
static cplx past_end(const stir_close_rule *rule, cplx offset, cplx quotient) {
    if (abs_squared(offset) < 16 * rule->slop * rule->slop)
        return complex_of(0, rule->side * rule->slop / magnitude(quotient));
    return offset * reciprocal(quotient);
}

/* The integral of du / (u - s), from s + 1 and s - 1. */
static cplx interval_logarithm(cplx past_start, cplx past_finish) {
    const cplx turn = past_finish * conj(past_start);
    return complex_of(log(abs_squared(past_finish) / abs_squared(past_start)) / 2,
                      atan2(cimag(turn), creal(turn)));
}

double stir_arc_weights(const stir_close_rule *rule, const stir_arc *arc, stir_arc_target target,
                        cplx *weights) {
    const stir_gauss *gauss = rule->gauss;
    cplx s;
    if (!find_preimage(arc, target.from_origin, rule->level, &s)) {
        for (int k = 0; k < gauss->order; k++)
            weights[k] = gauss->weights[k] * reciprocal(target.from_origin - at_real(arc, gauss->nodes[k]));
        return 0;
    }
    stir_arc quotient;
    divide_difference(arc, s, &quotient);
    cplx logarithm = interval_logarithm(past_end(rule, target.from_start, at_real(&quotient, -1)),
                                        past_end(rule, target.from_end, at_real(&quotient, 1)));
    const bool on_arc = fabs(cimag(s)) * magnitude(arc->c[1]) < 2 * rule->slop;
    if (on_arc && rule->side * cimag(logarithm) < -STIR_PI / 2)
        logarithm += complex_of(0, 2 * STIR_PI * rule->side);
    stir_gauss_cauchy(gauss, s, logarithm, weights);
    const cplx straight = -reciprocal(quotient.c[0]);
    for (int k = 0; k < gauss->order; k++)
        weights[k] *= quotient.degree == 0 ? straight : -reciprocal(at_real(&quotient, gauss->nodes[k]));
    return on_arc || fabs(creal(s)) > 1 ? 0 : rule->side / cimag(s);
}

/* The weights for f(u) / (u - s), given the angles from the panel's two ends to the pole. */
static void pole_weights(const stir_close_rule *rule, double half, cplx past_from, cplx past_to,
                         cplx *weights) {
    const stir_gauss *gauss = rule->gauss;
    const cplx s = past_from * (1 / half) - 1;
    if (stir_within_level(s, rule->level)) {
        stir_gauss_cauchy(gauss, s, interval_logarithm(past_from, past_to), weights);
        return;
    }
    for (int k = 0; k < gauss->order; k++)
        weights[k] = gauss->weights[k] * reciprocal(gauss->nodes[k] - s);
}

static cplx sinc(cplx x) {
    const cplx square = x * x;
    const double size = abs_squared(x);
    cplx sum = 1;
    for (int k = size < 0.01 ? 5 : size < 1 ? 9 : 15; k >= 1; k--)
        sum = 1 - square * sum * (1.0 / (2 * k * (2 * k + 1)));
    return sum;
}

cplx stir_slit_angle(const stir_joukowski *slit, cplx local) {
    const stir_preimage_point point = stir_joukowski_invert(slit, local);
    /* |zeta|^2 - 1 without cancellation, from Im(zeta + 1 / zeta) = Im zeta (1 - |zeta|^-2). */
    const double squared = abs_squared(point.zeta), sine = fabs(cimag(point.zeta));
    const double excess = sine > 1e-3 ? fabs(cimag(local)) / slit->radius * squared / sine : squared - 1;
    const double depth = larger(log1p(excess) / 2, 1e-30);
    return complex_of(atan2(sine, creal(point.zeta)), signbit(cimag(local)) ? depth : -depth);
}

/* What rounding took from a point's angle, by one step of Newton's method. It never changes the face. */
static cplx rest_of_angle(const stir_joukowski *slit, stir_wide_complex local, cplx angle) {
    const stir_wide_complex unit = stir_wide_unit_at(wide_of(creal(angle)));
    const double cosine = unit.re.at, sine = unit.im.at, rise = sinh(cimag(angle));
    const double excess = rise * rise / (1 + sqrt(1 + rise * rise)); /* cosh less 1 */
    const cplx miss =
        complex_of(wide_difference(wide_scaled(unit.re, slit->a), local.re).at, -local.im.at) / slit->a +
        complex_of(cosine * excess, -sine * rise);
    const cplx slope = complex_of(sine * (1 + excess), cosine * rise);
    const cplx step = abs_squared(slope) > 1e-14 ? miss * reciprocal(slope) : 0;
    return fabs(cimag(step)) < fabs(cimag(angle)) / 2 ? step : creal(step);
}

/* cos s - cos t vanishes at t = s and at the mirror image of s in the nearer end, so both poles are swapped.
 */
double stir_slit_weights(const stir_close_rule *rule, const stir_joukowski *slit, double from, double to,
                         stir_wide_complex wide_local, cplx *weights) {
    const stir_gauss *gauss = rule->gauss;
    const cplx local = wide_complex_rounded(wide_local);
    const double middle = (from + to) / 2, half = (to - from) / 2;
    const cplx rough = stir_slit_angle(slit, local);
    if (!stir_within_level((rough - middle) / half, rule->level)) {
        for (int k = 0; k < gauss->order; k++)
            weights[k] = gauss->weights[k] * conj(slit->axis) *
                         reciprocal(local - slit->a * cos(middle + half * gauss->nodes[k]));
        return 0;
    }
    const cplx step = rest_of_angle(slit, wide_local, rough), angle = rough + step;
    const double rest = creal(step - (angle - rough));
    const bool first_end = middle < STIR_PI / 2;
    const cplx image = first_end ? -angle : 2 * STIR_PI - angle;
    cplx mirrored[STIR_MAX_GAUSS_ORDER];

    pole_weights(rule, half, angle - from + rest, angle - to + rest, weights);
    pole_weights(rule, half, image - from - rest, image - to - rest, mirrored);
    const cplx factor =
        (first_end ? 2 : -2) * conj(slit->axis) * reciprocal((angle - image) * (half * slit->a));
    for (int k = 0; k < gauss->order; k++) {
        const double t = middle + half * gauss->nodes[k];
        weights[k] =
            (weights[k] - mirrored[k]) * factor * reciprocal(sinc((t - angle) / 2) * sinc((t - image) / 2));
    }
    return fabs(creal(angle) - middle) > half ? 0 : half / fabs(cimag(angle));
}
