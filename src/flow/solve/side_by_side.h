/* Solves a batch of a family's problems at once, by iterative refinement with the direct solver. */
#ifndef STIR_FLOW_SOLVE_SIDE_BY_SIDE_H
#define STIR_FLOW_SOLVE_SIDE_BY_SIDE_H

#include "flow/solve/solver.h"

/* Enough for matrix products to run at full speed. */
enum { STIR_SIDE_BY_SIDE = 32 };

/* For one discretisation. All zeros is empty. */
typedef struct {
    int64_t nodes;
    stir_direct *inverse; /* NULL if it would not repay its cost */
    double *solutions;    /* one after another */
    double *residuals, *changes, *work;
} stir_side_by_side;

/* For so many problems in all. Clear it whatever the status. */
stir_status stir_side_by_side_init(stir_side_by_side *batch, const stir_system *system, int64_t count);
void stir_side_by_side_clear(stir_side_by_side *batch);

/* Fills the solutions of problems that have no psi, points or Kutta conditions. They are good first guesses
 * at least, and the solver's error estimate says whether they are more: it is that of a sum of them all. */
stir_status stir_solve_side_by_side(const stir_side_by_side *batch, stir_solver *solver,
                                    const stir_scene *scene, int64_t count, const stir_problem *problems);

#endif
