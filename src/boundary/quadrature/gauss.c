#include "boundary/quadrature/gauss.h"

/* P_0(u) to P_degree(u). */
static void legendre(int degree, long double u, long double *values) {
    values[0] = 1;
    values[1] = u;
    for (int n = 1; n < degree; n++)
        values[n + 1] = ((2 * n + 1) * u * values[n] - n * values[n - 1]) / (n + 1);
}

void stir_gauss_init(stir_gauss *gauss, int order) {
    enum { NEWTON_STEPS = 6 };
    long double p[STIR_MAX_GAUSS_ORDER][STIR_MAX_GAUSS_ORDER + 1];
    *gauss = (stir_gauss){.order = order};
    for (int k = 0; k < order; k++) {
        long double u = -cos(STIR_PI * (k + 0.75) / (order + 0.5)), slope = 1;
        for (int step = 0; step < NEWTON_STEPS; step++) {
            legendre(order, u, p[k]);
            slope = order * (p[k][order - 1] - u * p[k][order]) / (1 - u * u);
            u -= p[k][order] / slope;
        }
        const long double weight = 2 / ((1 - u * u) * slope * slope);
        gauss->nodes[k] = (double)u;
        gauss->weights[k] = (double)weight;
        for (int n = 0; n < order; n++)
            gauss->to_legendre[n][k] = (double)((n + 0.5L) * weight * p[k][n]);
    }
    for (int k = 0; k < order; k++)
        for (int n = 0; n < order; n++) {
            const double integral =
                (double)(n == 0 ? p[k][1] + 1 : (p[k][n + 1] - p[k][n - 1]) / (2 * n + 1));
            for (int j = 0; j < order; j++)
                gauss->integral[k][j] += integral * gauss->to_legendre[n][j];
        }
}

void stir_gauss_interpolation(const stir_gauss *gauss, double u, double *weights) {
    long double p[STIR_MAX_GAUSS_ORDER + 1];
    legendre(gauss->order, u, p);
    for (int k = 0; k < gauss->order; k++)
        weights[k] = 0;
    for (int n = 0; n < gauss->order; n++)
        for (int k = 0; k < gauss->order; k++)
            weights[k] += (double)p[n] * gauss->to_legendre[n][k];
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
