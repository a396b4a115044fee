/* Fast Cauchy and logarithmic sums over bare points: plan once, apply many times. */
#ifndef STIRFLOW_SUM_H
#define STIRFLOW_SUM_H

#include "stirflow/base.h"

#ifdef __cplusplus
extern "C" {
#endif

/* A plan owns its workspace, so it serves one thread's calls at a time. */
typedef struct stir_sum stir_sum;

/* With targets NULL the sums are taken at the sources. A source that coincides with a target is left out of
 * that target's sum. The points are copied, and a coordinate smaller than 1e-120 counts as zero.
 *
 * The tolerance runs from 1e-15 to 0.1. At each target, the error over the sum of the terms' sizes stays
 * below the tolerance plus rounding: 3e-15, or twice that in a derivative. The size of a logarithmic term is
 * taken as |charge| (1 + |log distance|). */
STIR_API stir_status stir_sum_create(int64_t source_count, const stir_complex *sources, int64_t target_count,
                                     const stir_complex *targets, double tolerance, stir_sum **sum,
                                     stir_error *error);
STIR_API void stir_sum_free(stir_sum *sum);

/* values[i] = sum over j of charges[j] / (target[i] - source[j]); derivatives, with respect to the target,
 * may be NULL. */
STIR_API stir_status stir_sum_cauchy(stir_sum *sum, const stir_complex *charges, stir_complex *values,
                                     stir_complex *derivatives, stir_error *error);
/* The same with the second derivatives, whose error may be 30 times that of the values. */
STIR_API stir_status stir_sum_cauchy_second_derivative(stir_sum *sum, const stir_complex *charges,
                                                       stir_complex *values, stir_complex *second_derivatives,
                                                       stir_error *error);

/* values[i] = sum over j of charges[j] * log |target[i] - source[j]| */
STIR_API stir_status stir_sum_log(stir_sum *sum, const double *charges, double *values, stir_error *error);

#ifdef __cplusplus
}
#endif
#endif
