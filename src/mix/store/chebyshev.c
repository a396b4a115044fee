#include "mix/store/chebyshev.h"

enum { DEGREE = STIR_INSTANTS - 1 };

/* -cos(pi m / DEGREE) */
const double stir_instant_taus[STIR_INSTANTS] = {-1.0,
                                                 -0.9009688679024191,
                                                 -0.6234898018587336,
                                                 -0.22252093395631445,
                                                 0.22252093395631445,
                                                 0.6234898018587336,
                                                 0.9009688679024191,
                                                 1.0};

/* Newton's divided differences, then their expansion (Bjorck and Pereyra, Math. Comp. 24, 1970). */
void stir_chebyshev_powers(const cplx *values, cplx *powers) {
    for (int m = 0; m < STIR_INSTANTS; m++)
        powers[m] = values[m];
    for (int k = 1; k <= DEGREE; k++)
        for (int m = DEGREE; m >= k; m--)
            powers[m] = (powers[m] - powers[m - 1]) * (1 / (stir_instant_taus[m] - stir_instant_taus[m - k]));
    for (int k = DEGREE - 1; k >= 0; k--)
        for (int m = k; m < DEGREE; m++)
            powers[m] -= stir_instant_taus[k] * powers[m + 1];
}

cplx stir_power_sum(const cplx *powers, double tau) {
    cplx sum = 0;
    for (int k = DEGREE; k >= 0; k--)
        sum = sum * tau + powers[k];
    return sum;
}

cplx stir_power_integral(const cplx *powers, double tau) {
    cplx end = 0, start = 0;
    for (int k = DEGREE; k >= 0; k--) {
        end = (end + powers[k] / (k + 1)) * tau;
        start = -(start + powers[k] / (k + 1));
    }
    return end - start;
}

double stir_chebyshev_error(const cplx *values) {
    cplx last = 0, before = 0;
    for (int m = 0; m < STIR_INSTANTS; m++) {
        const cplx term = values[m] * ((m % 2 ? 1 : -1) * (m % DEGREE == 0 ? 0.5 : 1));
        last += term;
        before += term * stir_instant_taus[m];
    }
    /* The one before the last covers functions that are even about the middle. */
    return (magnitude(last) + magnitude(before) / 8) / DEGREE;
}
