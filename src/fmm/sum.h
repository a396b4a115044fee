/* What the library's other layers need of the sums, beyond stirflow/sum.h. */
#ifndef STIR_FMM_SUM_H
#define STIR_FMM_SUM_H

#include "base/isa.h"
#include "base/periods.h"
#include "stirflow/sum.h"

/* The points at + rests, where a rest is what rounding took from its point; rests may be NULL. Between near
 * neighbours that rounding would show in a Cauchy sum. Only sums whose sources have rests heed any. */
typedef struct {
    int64_t count;
    const cplx *at, *rests;
} stir_fine_points;

static inline stir_fine_points stir_coarse(int64_t count, const cplx *at) {
    return (stir_fine_points){count, at, NULL};
}

/* stir_sum_create on the kernels of one instruction set, which must run here. */
stir_status stir_sum_create_for(stir_isa isa, stir_fine_points sources, stir_fine_points targets,
                                double tolerance, stir_sum **sum, stir_error *error);

/* The same with the sources repeated by the periods, if there are any; fmm/green.h has the terms. Such a sum
 * gives no derivatives, and its points lie within STIR_MAX_CELL_NUMBER periods along. */
stir_status stir_sum_create_periodic(const stir_periods *periods, stir_fine_points sources,
                                     stir_fine_points targets, double tolerance, stir_sum **sum);

/* Later sums meet this tolerance or the planned one, whichever is looser. */
void stir_sum_loosen(stir_sum *sum, double tolerance);

/* The sums of stirflow/sum.h, taken pair by pair on the calling thread. They check and allocate nothing, and
 * overwrite values. */
void stir_direct_cauchy(stir_fine_points sources, const cplx *charges, stir_fine_points targets,
                        cplx *values);
void stir_direct_log(stir_fine_points sources, const double *charges, stir_fine_points targets,
                     double *values);

#endif
