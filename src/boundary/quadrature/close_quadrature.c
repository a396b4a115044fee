/* Which points are close to an arc, and singularity swapping on a straight slit. */
#include "boundary/quadrature/close_quadrature.h"

#include "boundary/quadrature/arc_weights.h"

STIR_DECLARE_KERNELS(stir_arc_kernel, stir_arc_kernel);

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

const stir_arc_kernel *stir_arc_kernel_for(stir_isa isa) {
    static const stir_arc_kernel *const kernels[] = STIR_KERNEL_LIST(stir_arc_kernel);
    return kernels[isa];
}

void stir_arc_weights_at(const stir_close_rule *rule, const stir_arc *arc, int64_t count,
                         const stir_arc_target *targets, cplx *weights, double *tightness) {
    stir_arc_kernel_for(stir_best_isa())->weigh(rule, arc, count, targets, weights, tightness);
}

double stir_arc_weights(const stir_close_rule *rule, const stir_arc *arc, stir_arc_target target,
                        cplx *weights) {
    double tightness;
    stir_arc_weights_at(rule, arc, 1, &target, weights, &tightness);
    return tightness;
}

/* The weights for f(u) / (u - s), given the angles from the panel's two ends to the pole. */
static void pole_weights(const stir_close_rule *rule, double half, cplx past_from, cplx past_to,
                         cplx *weights) {
    const stir_gauss *gauss = rule->gauss;
    const cplx s = past_from * (1 / half) - 1;
    if (stir_within_level(s, rule->level)) {
        stir_gauss_cauchy(gauss, s, stir_interval_logarithm(past_from, past_to), weights);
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
