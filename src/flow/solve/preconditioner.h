/* Around a narrow gap or a thin body the equations of the two sides nearly coincide, and GMRES alone would
 * crawl. The direct solver then inverts the operator on all the panels, to a few digits. Where it cannot,
 * since there are periods or the boundaries fill an area, each cluster c of panels around a gap is inverted
 * exactly, as in block Jacobi:
 *
 *     x_c <- A_cc^-1 x_c.
 *
 * Other nodes are left as they are. */
#ifndef STIR_FLOW_SOLVE_PRECONDITIONER_H
#define STIR_FLOW_SOLVE_PRECONDITIONER_H

#include "flow/solve/inverse.h"

typedef struct stir_factored_cluster stir_factored_cluster;

typedef struct {
    stir_direct *direct;
    double *work; /* for that */
    int64_t count;
    stir_factored_cluster *clusters;
} stir_preconditioner;

/* If GMRES was slow on an earlier mesh, the direct solver is used even without a gap. Clear it whatever the
 * status. */
stir_status stir_preconditioner_init(stir_preconditioner *preconditioner, const stir_operator *system,
                                     bool was_slow);
void stir_preconditioner_clear(stir_preconditioner *preconditioner);

static inline bool stir_is_identity(const stir_preconditioner *preconditioner) {
    return !preconditioner->direct && preconditioner->count == 0;
}

void stir_precondition(const stir_preconditioner *preconditioner, double *x);

#endif
