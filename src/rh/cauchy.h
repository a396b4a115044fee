/* Analytic functions inside a domain, from their values on its sampled boundary. */
#ifndef STIR_RH_CAUCHY_H
#define STIR_RH_CAUCHY_H

#include "rh/curves.h"

typedef struct {
    const cplx *boundary; /* f at the nodes or, for f', the derivative in t of that */
    bool derivative;
    cplx at_infinity; /* of the function wanted, in an unbounded domain */
    cplx *values;     /* receives one for each target; NULL skips this function */
} stir_cauchy_integrand;

/* Several functions share one plan. The tolerance is that of the sums. */
stir_status stir_cauchy_evaluate(const stir_curves *curves, int64_t count, const cplx *targets,
                                 double tolerance, int integrand_count,
                                 const stir_cauchy_integrand *integrands);

#endif
