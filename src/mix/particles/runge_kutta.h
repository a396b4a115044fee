/* Explicit Runge-Kutta pairs. The rate at a step's end is one more stage, and the first of the next step. */
#ifndef STIR_MIX_PARTICLES_RUNGE_KUTTA_H
#define STIR_MIX_PARTICLES_RUNGE_KUTTA_H

#include "base/number.h"

enum { STIR_MAX_STAGES = 12 };

typedef struct {
    int stages;
    int roots;     /* the error over the step's length goes with that length to the power 2^roots */
    double stride; /* its usual step, over that of the fifth order */
    double points[STIR_MAX_STAGES + 1];
    double coupling[STIR_MAX_STAGES + 1][STIR_MAX_STAGES];
    double errors[2][STIR_MAX_STAGES + 1]; /* of an embedded formula, and of any second one of lower order */
} stir_tableau;

/* room is the longest step that all but the error allows, over the one that the error allows the fifth
 * order. Most plain particles cross an interval of the stored flow in one step, and a lower order often does.
 */
const stir_tableau *stir_tableau_for(double tolerance, double room, bool is_plain);

/* The mean rate from the step's start to a stage. */
static inline cplx stir_stage_rate(const stir_tableau *tableau, int stage, const cplx *rates) {
    cplx sum = 0;
    for (int s = 0; s < stage; s++)
        sum += tableau->coupling[stage][s] * rates[s];
    return sum;
}

/* The error in the mean rate over the whole step. */
double stir_step_error(const stir_tableau *tableau, const cplx *rates);

/* By how much to change a step whose error was excess times that allowed; NaN shrinks it. */
double stir_step_factor(const stir_tableau *tableau, double excess);

#endif
