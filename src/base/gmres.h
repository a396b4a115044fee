/* Restarted GMRES for real systems (Saad and Schultz, 1986). */
#ifndef STIR_BASE_GMRES_H
#define STIR_BASE_GMRES_H

#include "base/settings.h"

typedef struct {
    int64_t size;
    /* y = A x. slack is at least 1 and grows as the residual falls: this product may be that many times less
     * accurate than the first. */
    stir_status (*apply)(void *context, const double *x, double *y, double slack);
    /* Optional right preconditioner, in place. */
    void (*precondition)(void *context, double *x);
    void *context;
    double target;     /* stop at this Euclidean norm of the residual */
    int64_t max_steps; /* over all restarts */
    int64_t restart;   /* steps between restarts */
    /* Entries of the right side past this, if it is positive, are a narrow peak. Their rounding stays among
     * them, so it sets no floor to the residual of the rest. */
    double peak;
    const stir_settings *settings; /* for progress; may be NULL */
} stir_gmres;

typedef struct {
    int64_t steps;
    double residual;
} stir_gmres_result;

/* x holds the first guess, then the best solution. Stopping short, at max_steps or because rounding stalls
 * the residual, is STIR_OK too: compare the residual with the target. */
stir_status stir_gmres_solve(const stir_gmres *problem, const double *rhs, double *x,
                             stir_gmres_result *result);

#endif
