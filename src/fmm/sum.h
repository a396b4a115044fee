/* What the library's other layers need of the sums, beyond stirflow/sum.h. */
#ifndef STIR_FMM_SUM_H
#define STIR_FMM_SUM_H

#include "base/isa.h"
#include "base/number.h"
#include "stirflow/sum.h"

/* stir_sum_create on the kernels of one instruction set, which must run here. */
stir_status stir_sum_create_for(stir_isa isa, int64_t source_count, const cplx *sources, int64_t target_count,
                                const cplx *targets, double tolerance, stir_sum **sum, stir_error *error);

/* Later sums meet this tolerance or the planned one, whichever is looser. */
void stir_sum_loosen(stir_sum *sum, double tolerance);

/* The sums of stirflow/sum.h, taken pair by pair on the calling thread. They check and allocate nothing, and
 * overwrite values. */
void stir_direct_cauchy(int64_t source_count, const cplx *sources, const cplx *charges, int64_t target_count,
                        const cplx *targets, cplx *values);
void stir_direct_log(int64_t source_count, const cplx *sources, const double *charges, int64_t target_count,
                     const cplx *targets, double *values);

#endif
