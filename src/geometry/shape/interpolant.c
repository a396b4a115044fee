#include "geometry/shape/interpolant.h"

enum { DEGREE = STIR_MAX_DEGREE };

static void find_series(const cplx *values, cplx *series) {
    double cosines[2 * DEGREE];
    for (int j = 0; j < 2 * DEGREE; j++)
        cosines[j] = j <= DEGREE ? stir_chebyshev_point(j) : cosines[2 * DEGREE - j];
    for (int k = 0; k <= DEGREE; k++) {
        cplx sum = (values[0] + (k % 2 ? -values[DEGREE] : values[DEGREE])) / 2;
        for (int j = 1; j < DEGREE; j++)
            sum += values[j] * cosines[j * k % (2 * DEGREE)];
        series[k] = sum * ((k == 0 || k == DEGREE ? 1.0 : 2.0) / DEGREE);
    }
}

/* Sums the series in powers of u, by T(k+1) = 2 u T(k) - T(k-1), with a linear part that meets both ends. */
static stir_arc arc_of_series(const cplx *series, int degree, cplx chord) {
    stir_arc arc = {.degree = degree};
    double powers[DEGREE + 1][DEGREE + 1] = {{1}, {0, 1}};
    arc.c[0] = arc.c[1] = chord / 2;
    for (int k = 2; k <= degree; k++) {
        arc.c[k % 2] -= series[k];
        for (int j = 0; j <= k; j++) {
            powers[k][j] = (j > 0 ? 2 * powers[k - 1][j - 1] : 0) - powers[k - 2][j];
            arc.c[j] += powers[k][j] * series[k];
        }
    }
    return arc;
}

double stir_interpolate(const cplx *values, double negligible, stir_arc *arc) {
    cplx series[DEGREE + 1];
    find_series(values, series);
    int degree = DEGREE;
    while (degree > 1 && magnitude(series[degree]) < negligible)
        degree--;
    *arc = arc_of_series(series, degree, values[0]);
    return magnitude(series[DEGREE]) + magnitude(series[DEGREE - 1]);
}
