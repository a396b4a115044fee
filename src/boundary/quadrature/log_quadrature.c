/* With eta(s) = z and d(u) = (eta(u) - eta(s)) / (u - s), which is smooth,
 *
 *     log((z - eta(u)) / (z - eta(1))) = log((u - s) / (1 - s)) + log(d(u) / d(1)),
 *
 * and product integration takes the first term. Far from the arc the two targets' logarithms are taken as
 * one, which loses no digits however short the step. */
#include "boundary/quadrature/log_quadrature.h"

#include "boundary/quadrature/arc_weights.h"

enum { NEWTON_STEPS = 16 };

/* Whether the target has a preimage s within the level. */
static bool find_preimage(const stir_arc *arc, cplx z, double level, cplx *s) {
    *s = (z - arc->c[0]) * reciprocal(arc->c[1]);
    for (int step = 0; step < NEWTON_STEPS && abs_squared(*s) < 4 * level * level; step++) {
        const cplx change = (stir_arc_at(arc, *s) - z) * reciprocal(stir_arc_slope(arc, *s));
        *s -= change;
        if (abs_squared(change) < 1e-18)
            return stir_within_level(*s, level);
    }
    return false;
}

/* A polynomial's values at all the nodes. */
static void at_nodes(const stir_gauss *gauss, const cplx *c, int degree, cplx *values) {
    for (int k = 0; k < gauss->order; k++)
        values[k] = c[degree];
    for (int j = degree - 1; j >= 0; j--)
        for (int k = 0; k < gauss->order; k++)
            values[k] = values[k] * gauss->nodes[k] + c[j];
}

/* Of log(1 + t). */
static double log_part(cplx t, bool real_part) {
    if (!real_part)
        return atan2(cimag(t), 1 + creal(t));
    return (abs_squared(t) < 0.25 ? log1p(2 * creal(t) + abs_squared(t)) : log(abs_squared(1 + t))) / 2;
}

/* Fills singular with the weights for the first term, and smooth with d(u) / d(1) at the nodes. */
static void swap_singularity(const stir_gauss *gauss, const stir_arc *arc, stir_arc_target target, cplx s,
                             cplx *singular, cplx *smooth) {
    cplx quotient[STIR_MAX_DEGREE + 1] = {0}, carried = 0, at_start = 0, at_end = 0;
    for (int k = arc->degree; k >= 1; k--) {
        quotient[k - 1] = carried = carried * s + arc->c[k];
        at_start = carried - at_start;
        at_end += carried;
    }
    const cplx over_end = reciprocal(at_end);
    stir_gauss_log(
        gauss, s,
        stir_interval_logarithm(target.from_start * reciprocal(at_start), target.from_end * over_end),
        singular);
    for (int k = 0; k < arc->degree; k++)
        quotient[k] *= over_end;
    at_nodes(gauss, quotient, arc->degree - 1, smooth);
}

void stir_arc_log_weights(const stir_close_rule *rule, const stir_arc *arc, const stir_arc_target *targets,
                          cplx step, bool real_part, double *weights) {
    const stir_gauss *gauss = rule->gauss;
    cplx s[2], points[STIR_MAX_GAUSS_ORDER];
    const bool is_close[2] = {find_preimage(arc, targets[0].from_origin, rule->level, s),
                              find_preimage(arc, targets[1].from_origin, rule->level, s + 1)};
    at_nodes(gauss, arc->c, arc->degree, points);
    if (!is_close[0] && !is_close[1]) {
        for (int k = 0; k < gauss->order; k++)
            weights[k] = gauss->weights[k] *
                         log_part(step * reciprocal(targets[0].from_origin - points[k]), real_part);
        return;
    }
    cplx singular[2][STIR_MAX_GAUSS_ORDER] = {{0}}, smooth[2][STIR_MAX_GAUSS_ORDER];
    for (int end = 0; end < 2; end++) {
        for (int k = 0; k < gauss->order && !is_close[end]; k++)
            smooth[end][k] = (targets[end].from_origin - points[k]) * reciprocal(targets[end].from_end);
        if (is_close[end])
            swap_singularity(gauss, arc, targets[end], s[end], singular[end], smooth[end]);
    }
    const double at_end = log_part(targets[1].from_end * reciprocal(targets[0].from_end) - 1, real_part);
    for (int k = 0; k < gauss->order; k++) {
        const cplx difference = singular[1][k] - singular[0][k];
        weights[k] =
            (real_part ? creal(difference) : cimag(difference)) +
            gauss->weights[k] * (at_end + log_part(smooth[1][k] * reciprocal(smooth[0][k]) - 1, real_part));
    }
}
