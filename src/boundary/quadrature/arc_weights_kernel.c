/* Singularity swapping (af Klinteberg and Barnett, BIT 61, 2021): with eta(s) = z for a complex s,
 *
 *     f(u) / (z - eta(u)) = -(f(u) / d(u)) / (u - s),    d(u) = (eta(u) - eta(s)) / (u - s),
 *
 * where f / d is smooth, so product integration on the straight interval does the rest, as in
 * stir_gauss_cauchy. The recurrences run with a target in each lane, and the weights then with a node in
 * each. */
#include "boundary/quadrature/arc_weights.h"
#include "fmm/complex_vector.h"

enum { NEWTON_STEPS = 16, NODE_VECTORS = STIR_MAX_GAUSS_ORDER / STIR_WIDTH };
_Static_assert(STIR_MAX_GAUSS_ORDER % STIR_WIDTH == 0, "a rule's rows are read in whole vectors");

/* A vector of targets. */
typedef struct {
    int count;
    const stir_arc_target *targets;
    cvec s;
    lane_mask close;                    /* s was found, and within the rule's level */
    cvec quotient[STIR_MAX_DEGREE];     /* the coefficients of d */
    cvec moments[STIR_MAX_GAUSS_ORDER]; /* the integrals of P_n(u) / (u - s) */
} lanes;

SPECIALISED cplx lane_of(const cvec *z, int lane) {
    return complex_of(z->re[lane], z->im[lane]);
}

SPECIALISED bool any_lane(lane_mask mask) {
    int64_t any = 0;
    for (int lane = 0; lane < STIR_WIDTH; lane++)
        any |= mask[lane];
    return any != 0;
}

SPECIALISED lane_mask is_within(cvec z, double a, double b) {
    return (lane_mask)(guarded_square((cvec){z.re * b, z.im * a}) < a * a * b * b);
}

/* Each lane stops at its own step, so that its result does not depend on the others. */
static lane_mask run_newton(const stir_arc *arc, cvec z, double reach, cvec *root) {
    cvec s = *root;
    lane_mask found = {0}, seeking = is_within(s, reach, reach);
    for (int step = 0; step < NEWTON_STEPS && any_lane(seeking); step++) {
        cvec value = cvec_splat(arc->c[arc->degree]), slope = cvec_splat(0);
        for (int k = arc->degree - 1; k >= 0; k--) {
            slope = cvec_plus_product(value, slope, s);
            value = cvec_plus_product(cvec_splat(arc->c[k]), value, s);
        }
        const cvec change = cvec_where(seeking, cvec_times(cvec_minus(value, z), cvec_reciprocal(slope)));
        s = cvec_minus(s, change);
        found |= seeking & is_within(change, 1e-9, 1e-9);
        seeking &= ~found & is_within(s, reach, reach);
    }
    *root = s;
    return found;
}

static void find_preimages(const stir_arc *arc, double level, lanes *l) {
    cvec z = cvec_splat(l->targets[0].from_origin);
    for (int lane = 1; lane < l->count; lane++) {
        z.re[lane] = creal(l->targets[lane].from_origin);
        z.im[lane] = cimag(l->targets[lane].from_origin);
    }
    cvec s = cvec_times(cvec_minus(z, cvec_splat(arc->c[0])), cvec_splat(reciprocal(arc->c[1])));
    const lane_mask found = arc->degree == 1 ? first_lanes(STIR_WIDTH) : run_newton(arc, z, 2 * level, &s);
    l->close = found & is_within(s, (level + 1 / level) / 2, (level - 1 / level) / 2);
    l->s = cvec_where(l->close, s);
}

/* s less an end of the interval, from the target's offset to that end. A target at the end moves into the
 * fluid by the same length for both panels that meet there. */
static cplx past_end(const stir_close_rule *rule, cplx offset, cplx quotient) {
    if (abs_squared(offset) < 16 * rule->slop * rule->slop)
        return complex_of(0, rule->side * rule->slop / magnitude(quotient));
    return offset * reciprocal(quotient);
}

static bool is_on_arc(const stir_close_rule *rule, const stir_arc *arc, cplx s) {
    return cimag(s) * cimag(s) * abs_squared(arc->c[1]) < 4 * rule->slop * rule->slop;
}

/* Fills in d, and returns the integral of du / (u - s). */
static cvec swap_singularities(const stir_close_rule *rule, const stir_arc *arc, lanes *l) {
    cvec carried = cvec_splat(0), at_start = carried, at_end = carried, logarithms = carried;
    for (int k = arc->degree; k >= 1; k--) {
        l->quotient[k - 1] = carried = cvec_plus_product(cvec_splat(arc->c[k]), carried, l->s);
        at_start = cvec_minus(carried, at_start);
        at_end = cvec_plus(carried, at_end);
    }
    for (int lane = 0; lane < l->count; lane++) {
        if (!l->close[lane])
            continue;
        cplx logarithm =
            stir_interval_logarithm(past_end(rule, l->targets[lane].from_start, lane_of(&at_start, lane)),
                                    past_end(rule, l->targets[lane].from_end, lane_of(&at_end, lane)));
        if (is_on_arc(rule, arc, lane_of(&l->s, lane)) && rule->side * cimag(logarithm) < -STIR_PI / 2)
            logarithm += complex_of(0, 2 * STIR_PI * rule->side);
        logarithms.re[lane] = creal(logarithm);
        logarithms.im[lane] = cimag(logarithm);
    }
    return logarithms;
}

static void find_moments(int order, cvec logarithms, lanes *l) {
    cvec moment = logarithms, next = cvec_plus_product(cvec_splat(2), l->s, logarithms);
    for (int n = 0; n < order; n++) {
        const double share = 1.0 / (n + 2);
        l->moments[n] = moment;
        const cvec after = cvec_plus_product(cvec_scaled(moment, vec_splat(-(n + 1) * share)),
                                             cvec_scaled(l->s, vec_splat((2 * n + 3) * share)), next);
        moment = next;
        next = after;
    }
}

SPECIALISED void store_weights(int order, int vectors, const cvec *from, cplx *weights) {
    double pairs[2 * STIR_MAX_GAUSS_ORDER];
    for (int v = 0; v < vectors; v++)
        for (int64_t k = 0; k < STIR_WIDTH; k++) {
            pairs[2 * ((int64_t)v * STIR_WIDTH + k)] = from[v].re[k];
            pairs[2 * ((int64_t)v * STIR_WIDTH + k) + 1] = from[v].im[k];
        }
    memcpy(weights, pairs, (size_t)order * sizeof *weights);
}

SPECIALISED void weigh_closely(int vectors, const stir_gauss *gauss, int degree, const lanes *l, int lane,
                               cplx *weights) {
    cvec sums[NODE_VECTORS], d[NODE_VECTORS];
    for (int v = 0; v < vectors; v++)
        sums[v] = d[v] = cvec_splat(0);
    for (int n = 0; n < gauss->order; n++)
        for (int64_t v = 0; v < vectors; v++)
            sums[v] = cvec_plus(sums[v], cvec_scaled(cvec_splat(lane_of(&l->moments[n], lane)),
                                                     vec_load(gauss->to_legendre[n] + v * STIR_WIDTH)));
    for (int k = degree - 1; k >= 0; k--)
        for (int64_t v = 0; v < vectors; v++)
            d[v] = cvec_minus(cvec_scaled(d[v], vec_load(gauss->nodes + v * STIR_WIDTH)),
                              cvec_splat(lane_of(&l->quotient[k], lane)));
    for (int v = 0; v < vectors; v++)
        sums[v] = cvec_times(sums[v], cvec_reciprocal(d[v]));
    store_weights(gauss->order, vectors, sums, weights);
}

SPECIALISED void weigh_plainly(int vectors, const stir_gauss *gauss, const cvec *points, cplx z,
                               cplx *weights) {
    cvec sums[NODE_VECTORS];
    for (int64_t v = 0; v < vectors; v++)
        sums[v] = cvec_scaled(cvec_reciprocal(cvec_minus(cvec_splat(z), points[v])),
                              vec_load(gauss->weights + v * STIR_WIDTH));
    store_weights(gauss->order, vectors, sums, weights);
}

SPECIALISED void place_nodes(int vectors, const stir_gauss *gauss, const stir_arc *arc, cvec *points) {
    for (int v = 0; v < vectors; v++)
        points[v] = cvec_splat(arc->c[arc->degree]);
    for (int k = arc->degree - 1; k >= 0; k--)
        for (int64_t v = 0; v < vectors; v++)
            points[v] = cvec_plus(cvec_scaled(points[v], vec_load(gauss->nodes + v * STIR_WIDTH)),
                                  cvec_splat(arc->c[k]));
}

SPECIALISED void weigh_with(int vectors, const stir_close_rule *rule, const stir_arc *arc, int64_t count,
                            const stir_arc_target *targets, cplx *weights, double *tightness) {
    const stir_gauss *gauss = rule->gauss;
    cvec points[NODE_VECTORS];
    place_nodes(vectors, gauss, arc, points);
    for (int64_t first = 0; first < count; first += STIR_WIDTH) {
        lanes l;
        l.count = (int)min_count(STIR_WIDTH, count - first);
        l.targets = targets + first;
        find_preimages(arc, rule->level, &l);
        if (any_lane(l.close))
            find_moments(gauss->order, swap_singularities(rule, arc, &l), &l);
        for (int lane = 0; lane < l.count; lane++, weights += gauss->order) {
            const cplx s = lane_of(&l.s, lane);
            if (l.close[lane])
                weigh_closely(vectors, gauss, arc->degree, &l, lane, weights);
            else
                weigh_plainly(vectors, gauss, points, l.targets[lane].from_origin, weights);
            if (tightness)
                tightness[first + lane] = !l.close[lane] || is_on_arc(rule, arc, s) || fabs(creal(s)) > 1
                                              ? 0
                                              : rule->side / cimag(s);
        }
    }
}

/* A rule's arrays hold zeros past its order. */
static void weigh(const stir_close_rule *rule, const stir_arc *arc, int64_t count,
                  const stir_arc_target *targets, cplx *weights, double *tightness) {
    if (rule->gauss->order <= 8)
        weigh_with(8 / STIR_WIDTH, rule, arc, count, targets, weights, tightness);
    else if (rule->gauss->order <= 16)
        weigh_with(16 / STIR_WIDTH, rule, arc, count, targets, weights, tightness);
    else
        weigh_with(NODE_VECTORS, rule, arc, count, targets, weights, tightness);
}

const stir_arc_kernel STIR_KERNEL(stir_arc_kernel) = {weigh};
