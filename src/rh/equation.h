/* The integral equation with the generalized Neumann kernel, planned for one boundary and one A. */
#ifndef STIR_RH_EQUATION_H
#define STIR_RH_EQUATION_H

#include "base/gmres.h"
#include "rh/curves.h"

typedef struct stir_equation stir_equation;

/* The curves and the coefficient A outlive the equation. The tolerance is that of the sums. */
stir_status stir_equation_create(const stir_curves *curves, const cplx *coefficient, double tolerance,
                                 stir_equation **equation);
void stir_equation_free(stir_equation *equation);

/* GMRES stops when the Euclidean norm of the residual falls to target, or to reduction times the first. */
typedef struct {
    double target, reduction;
    int64_t max_steps, restart;
    const stir_settings *settings; /* for progress; may be NULL */
} stir_stopping;

typedef struct {
    int64_t steps;
    double first_residual, residual;
} stir_convergence;

/* mu holds the first guess, then the solution. h has a value at each node, and may be NULL. Stopping short is
 * STIR_OK too. */
stir_status stir_equation_solve(stir_equation *equation, stir_stopping stopping, const double *gamma,
                                double *mu, double *h, stir_convergence *convergence);

#endif
