#include "boundary/quadrature/gauss.h"

#include "base/wide.h"

/* P_0(u) to P_degree(u). */
static void legendre(int degree, stir_wide u, stir_wide *p) {
    p[0] = wide_of(1);
    p[1] = u;
    for (int n = 1; n < degree; n++)
        p[n + 1] = wide_quotient(
            wide_difference(wide_scaled(wide_product(u, p[n]), 2 * n + 1), wide_scaled(p[n - 1], n)),
            wide_of(n + 1));
}

/* Root k of P_order, by Newton's method, with P_n there in p. */
static stir_wide find_node(int order, int k, stir_wide *p) {
    enum { NEWTON_STEPS = 3 }; /* Tricomi's guess has four digits */
    stir_wide u =
        wide_of(-(1 - (order - 1) / (8 * pow(order, 3))) * cos(STIR_PI * (k + 0.75) / (order + 0.5)));
    for (int step = 0; step < NEWTON_STEPS; step++) {
        legendre(order, u, p);
        const double slope = order * (p[order - 1].at - u.at * p[order].at) / (1 - u.at * u.at);
        u = wide_sum(u, wide_of(-p[order].at / slope));
    }
    legendre(order, u, p);
    return u;
}

/* Fills in node k and its mirror image. The weight is 2 (1 - u^2) / (order P_(order-1))^2. */
static void set_node_pair(stir_gauss *gauss, int k, double (*integrals)[STIR_MAX_GAUSS_ORDER]) {
    const int order = gauss->order, mirror = order - 1 - k;
    stir_wide p[STIR_MAX_GAUSS_ORDER + 1];
    const stir_wide u = find_node(order, k, p), slope = wide_scaled(p[order - 1], order);
    const stir_wide half_weight =
        wide_quotient(wide_difference(wide_of(1), wide_product(u, u)), wide_product(slope, slope));
    gauss->nodes[k] = u.at;
    gauss->nodes[mirror] = -u.at;
    gauss->weights[k] = gauss->weights[mirror] = 2 * half_weight.at;
    for (int n = 0, sign = 1; n < order; n++, sign = -sign) {
        gauss->to_legendre[n][k] = wide_scaled(wide_product(half_weight, p[n]), 2 * n + 1).at;
        gauss->to_legendre[n][mirror] = sign * gauss->to_legendre[n][k];
        integrals[k][n] = wide_difference(p[n + 1], n == 0 ? wide_of(-1) : p[n - 1]).at / (2 * n + 1);
        integrals[mirror][n] = (n == 0 ? 2 : 0) - sign * integrals[k][n];
    }
}

void stir_gauss_init(stir_gauss *gauss, int order) {
    double integrals[STIR_MAX_GAUSS_ORDER][STIR_MAX_GAUSS_ORDER] = {{0}}; /* of P_n, from -1 to node k */
    *gauss = (stir_gauss){.order = order};
    for (int k = 0; 2 * k < order; k++)
        set_node_pair(gauss, k, integrals);
    for (int k = 0; k < order; k++)
        for (int n = 0; n < order; n++)
            for (int j = 0; j < order; j++)
                gauss->integral[k][j] += integrals[k][n] * gauss->to_legendre[n][j];
}

/* The barycentric formula, whose factor at a Gauss node is P_(order-1) there times its weight. */
void stir_gauss_interpolation(const stir_gauss *gauss, double u, double *weights) {
    const double tiny = 1e-150; /* in place of no distance */
    double sum = 0;
    for (int k = 0; k < gauss->order; k++) {
        weights[k] =
            gauss->to_legendre[gauss->order - 1][k] / (u == gauss->nodes[k] ? tiny : u - gauss->nodes[k]);
        sum += weights[k];
    }
    for (int k = 0; k < gauss->order; k++)
        weights[k] /= sum;
}

/* The integrals of P_n(u) / (u - s) obey Legendre's recurrence. Off the interval it amplifies rounding, but
 * only in the high terms, which a resolved f lacks. */
void stir_gauss_cauchy(const stir_gauss *gauss, cplx s, cplx logarithm, cplx *weights) {
    cplx moment = logarithm, next = 2 + s * logarithm;
    double re[STIR_MAX_GAUSS_ORDER] = {0}, im[STIR_MAX_GAUSS_ORDER] = {0};
    for (int n = 0; n < gauss->order; n++) {
        for (int k = 0; k < gauss->order; k++) {
            re[k] += creal(moment) * gauss->to_legendre[n][k];
            im[k] += cimag(moment) * gauss->to_legendre[n][k];
        }
        const double share = 1.0 / (n + 2);
        const cplx after = (2 * n + 3) * share * s * next - (n + 1) * share * moment;
        moment = next;
        next = after;
    }
    for (int k = 0; k < gauss->order; k++)
        weights[k] = complex_of(re[k], im[k]);
}

double stir_gauss_accumulate(const stir_gauss *gauss, double start, double scale, const double *values,
                             double *sums) {
    double whole = 0;
    for (int k = 0; k < gauss->order; k++) {
        double part = 0;
        for (int j = 0; j < gauss->order; j++)
            part += gauss->integral[k][j] * values[j];
        sums[k] = start + scale * part;
        whole += gauss->weights[k] * values[k];
    }
    return start + scale * whole;
}

/* The barycentric formula, whose weights for Gauss nodes are (-1)^k sqrt((1 - x^2) w). */
void stir_gauss_differentiate(const stir_gauss *gauss, double scale, double *values) {
    double given[STIR_MAX_GAUSS_ORDER], weights[STIR_MAX_GAUSS_ORDER];
    for (int k = 0; k < gauss->order; k++) {
        given[k] = values[k];
        weights[k] =
            (k % 2 ? -1 : 1) * sqrt((1 - gauss->nodes[k]) * (1 + gauss->nodes[k]) * gauss->weights[k]);
    }
    for (int i = 0; i < gauss->order; i++) {
        double sum = 0;
        for (int k = 0; k < gauss->order; k++)
            sum += k == i ? 0 : weights[k] * (given[k] - given[i]) / (gauss->nodes[i] - gauss->nodes[k]);
        values[i] = scale * sum / weights[i];
    }
}
