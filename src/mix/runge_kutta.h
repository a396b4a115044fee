/* One explicit Runge-Kutta step for each of a batch of points. */
#ifndef STIR_MIX_RUNGE_KUTTA_H
#define STIR_MIX_RUNGE_KUTTA_H

#include "base/number.h"
#include "base/status.h"

enum { STIR_STAGES = 12, STIR_SHARED_BATCH = 128 };

/* The share of its step at which each stage is taken. */
extern const double stir_stage_points[STIR_STAGES];

typedef struct {
    int count;
    cplx start[STIR_SHARED_BATCH];
    double length[STIR_SHARED_BATCH]; /* in time */
    cplx end[STIR_SHARED_BATCH];
    double error[STIR_SHARED_BATCH]; /* of the end */
} stir_steps;

typedef stir_status (*stir_stage_velocity)(void *context, int stage, int count, const cplx *points,
                                           cplx *velocity);

/* Fills end and error. */
stir_status stir_take_steps(stir_steps *steps, stir_stage_velocity field, void *context);

/* By how much to change a step whose error was excess times that allowed; NaN shrinks it. */
double stir_step_factor(double excess);

#endif
