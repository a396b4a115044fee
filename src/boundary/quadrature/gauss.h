/* A Gauss-Legendre rule on [-1, 1], and what can be done with values at its nodes. */
#ifndef STIR_BOUNDARY_QUADRATURE_GAUSS_H
#define STIR_BOUNDARY_QUADRATURE_GAUSS_H

#include "base/number.h"

enum { STIR_MAX_GAUSS_ORDER = 24 };

typedef struct {
    int order;
    double nodes[STIR_MAX_GAUSS_ORDER], weights[STIR_MAX_GAUSS_ORDER];
    double to_legendre[STIR_MAX_GAUSS_ORDER][STIR_MAX_GAUSS_ORDER]; /* row n gives the coefficient of P_n */
    double integral[STIR_MAX_GAUSS_ORDER]
                   [STIR_MAX_GAUSS_ORDER]; /* row k gives the integral from -1 to node k */
} stir_gauss;

void stir_gauss_init(stir_gauss *gauss, int order);

/* The weights that interpolate at u. */
void stir_gauss_interpolation(const stir_gauss *gauss, double u, double *weights);

/* The weights that integrate f(u) / (u - s) exactly for polynomials f, given that integral for f = 1. */
void stir_gauss_cauchy(const stir_gauss *gauss, cplx s, cplx logarithm, cplx *weights);

/* Sets sums[k] to start plus scale times the integral of values up to node k; returns the same up to 1. */
double stir_gauss_accumulate(const stir_gauss *gauss, double start, double scale, const double *values,
                             double *sums);

/* Replaces values at the nodes by their derivative there, times scale. */
void stir_gauss_differentiate(const stir_gauss *gauss, double scale, double *values);

/* Whether s lies in the ellipse with foci -1 and 1 whose semi-axes add up to level. Interpolation of a
 * function that is singular on that ellipse errs by level^-order, and the rule by its square. */
static inline bool stir_within_level(cplx s, double level) {
    const double a = (level + 1 / level) / 2, b = (level - 1 / level) / 2;
    return abs_squared(complex_of(creal(s) * b, cimag(s) * a)) < a * a * b * b;
}

#endif
