/* Lagrange's form with the barycentric weights of Berrut and Trefethen, SIAM Review 46 (2004) 501-517,
 * written as products so that no point needs a special case. */
#include "mix/chebyshev.h"

enum { DEGREE = STIR_SAMPLES - 1, GAUSS_POINTS = STIR_SAMPLES / 2 };

/* sin^2(pi m / (2 DEGREE)) */
const double stir_sample_points[STIR_SAMPLES] = {0,
                                                 0.049515566048790434,
                                                 0.18825509907063323,
                                                 0.3887395330218427,
                                                 0.6112604669781572,
                                                 0.8117449009293668,
                                                 0.9504844339512096,
                                                 1};

static const double signs[STIR_SAMPLES] = {-0.5, 1, -1, 1, -1, 1, -1, 0.5};

cplx stir_chebyshev_value(const cplx *samples, double x) {
    cplx sum = 0;
    double product = 1;
    for (int m = 0; m < STIR_SAMPLES; m++) {
        const double offset = x - stir_sample_points[m];
        sum = sum * offset + samples[m] * (signs[m] * product);
        product *= offset;
    }
    return sum * ((double)(1 << (2 * DEGREE - 1)) / DEGREE);
}

cplx stir_chebyshev_integral(const cplx *samples, double x) {
    static const double points[GAUSS_POINTS] = {0.06943184420297371, 0.33000947820757187, 0.6699905217924281,
                                                0.9305681557970262};
    static const double weights[GAUSS_POINTS] = {0.17392742256872684, 0.3260725774312731, 0.3260725774312731,
                                                 0.17392742256872684};
    cplx sum = 0;
    for (int g = 0; g < GAUSS_POINTS; g++)
        sum += weights[g] * stir_chebyshev_value(samples, x * points[g]);
    return x * sum;
}

double stir_chebyshev_error(const cplx *samples) {
    cplx last = 0, before = 0;
    for (int m = 0; m < STIR_SAMPLES; m++) {
        last += signs[m] * samples[m];
        before += signs[m] * (2 * stir_sample_points[m] - 1) * samples[m];
    }
    /* The one before the last covers functions that are even about the middle. */
    return (magnitude(last) + magnitude(before) / 8) / DEGREE;
}
