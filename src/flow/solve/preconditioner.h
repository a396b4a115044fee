/* Inverts the operator exactly on each cluster of panels around a narrow gap or a thin body, where the
 * equations of the two sides nearly coincide and GMRES alone would crawl. It is block Jacobi: with A_cc the
 * rows and columns of cluster c, which are factored as LU,
 *
 *     x_c <- A_cc^-1 x_c,
 *
 * and nodes in no cluster are left as they are. */
#ifndef STIR_FLOW_SOLVE_PRECONDITIONER_H
#define STIR_FLOW_SOLVE_PRECONDITIONER_H

#include "flow/solve/operator.h"

typedef struct stir_factored_cluster stir_factored_cluster;

typedef struct {
    int64_t count;
    stir_factored_cluster *clusters;
} stir_preconditioner;

/* Clear it whatever the status. */
stir_status stir_preconditioner_init(stir_preconditioner *preconditioner, const stir_operator *system);
void stir_preconditioner_clear(stir_preconditioner *preconditioner);

void stir_precondition(const stir_preconditioner *preconditioner, double *x);

#endif
