/* Polynomials in time, given by their values at the Chebyshev-Lobatto points of [0, 1]. */
#ifndef STIR_MIX_CHEBYSHEV_H
#define STIR_MIX_CHEBYSHEV_H

#include "base/number.h"

enum { STIR_SAMPLES = 8 };

extern const double stir_sample_points[STIR_SAMPLES];

cplx stir_chebyshev_value(const cplx *samples, double x);
/* From 0 to x. */
cplx stir_chebyshev_integral(const cplx *samples, double x);
/* An estimate of the error of interpolation, from the last two Chebyshev coefficients. */
double stir_chebyshev_error(const cplx *samples);

#endif
