/* A slab, halved again and again, and the flows solved within each part for all its particles to share. */
#ifndef STIR_MIX_INTERVAL_H
#define STIR_MIX_INTERVAL_H

#include "mix/runge_kutta.h"
#include "mix/survey.h"

typedef struct {
    cplx z;
    double step; /* the next to try */
    bool lost;   /* whether it has missed the tolerance */
} stir_particle;

static inline stir_particle stir_particle_at(cplx z) {
    return (stir_particle){.z = z, .step = INFINITY};
}

typedef struct stir_interval {
    stir_survey survey;
    double tolerance;
    /* Each set is solved when first needed. */
    stir_instant *stages[STIR_STAGES], *samples[STIR_SAMPLES];
    struct stir_interval *halves[2];
} stir_interval;

/* NULL when memory runs out. */
stir_interval *stir_interval_create(const stir_slab *slab, double from, double to);
/* Frees its halves too. */
void stir_interval_free(stir_interval *interval);
void stir_interval_forget_flows(stir_interval *interval);

static inline double stir_interval_length(const stir_interval *interval) {
    return interval->survey.to - interval->survey.from;
}

/* At the share x of the interval; exact at both ends. */
static inline double stir_interval_time(const stir_interval *interval, double x) {
    return x == 1 ? interval->survey.to : interval->survey.from + x * stir_interval_length(interval);
}

stir_status stir_interval_solve_stages(stir_interval *interval, stir_slab *slab, stir_error *error);
stir_status stir_interval_solve_samples(stir_interval *interval, stir_slab *slab, stir_error *error);

/* The error allowed in a step near z that takes the given time and covers the given distance. */
double stir_allowed_error(const stir_interval *interval, cplx z, double time, double distance);

/* Keeps the move's end in the fluid, and returns its error, that shift included, over the error allowed. A
 * move that is too long to trust gives more than 1. */
double stir_judge_move(const stir_interval *interval, stir_move *move, double error, double allowed);

#endif
