/* Polynomials in tau from -1 to 1, given by their values at the Chebyshev-Lobatto points. */
#ifndef STIR_MIX_STORE_CHEBYSHEV_H
#define STIR_MIX_STORE_CHEBYSHEV_H

#include "base/number.h"

enum { STIR_INSTANTS = 8 };

extern const double stir_instant_taus[STIR_INSTANTS];

/* The coefficients of the powers of tau. */
void stir_chebyshev_powers(const cplx *values, cplx *powers);
/* These two take such coefficients. The integral is from -1. */
cplx stir_power_sum(const cplx *powers, double tau);
cplx stir_power_integral(const cplx *powers, double tau);

/* An estimate of the error of interpolation, from the last two Chebyshev coefficients. */
double stir_chebyshev_error(const cplx *values);

#endif
