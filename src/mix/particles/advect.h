/* Carrying particles through the stored flow. Each takes steps of its own, and no other affects it. */
#ifndef STIR_MIX_PARTICLES_ADVECT_H
#define STIR_MIX_PARTICLES_ADVECT_H

#include "mix/particles/skin.h"

typedef struct {
    cplx z;       /* one at NaN stays there */
    double depth; /* see skin.h; INFINITY for a point of the boundary itself */
    float step;   /* the next to try */
    bool lost;    /* whether it has missed the tolerance */
    bool drained; /* whether it has reached a sink, with which it then stays */
} stir_particle;

static inline stir_particle stir_particle_at(cplx z) {
    return (stir_particle){.z = z, .step = INFINITY};
}

/* A small offset d from the particle has become exp(log_scale) (a d + b conj(d)). */
typedef struct {
    cplx a, b;
    double log_scale;
} stir_deformation;

typedef struct {
    const stir_interval *interval;
    double from, to; /* in the interval's own times, and in either order */
    double tolerance;
    double most_steps;     /* for each particle */
    const stir_skin *skin; /* NULL unless the particles are a line's */
} stir_advection;

/* The deformation may be NULL. Returns the distance over which the flow is smooth where the particle ends. If
 * the interval then says that memory has run out, the result means nothing. */
double stir_advect(const stir_advection *advection, stir_particle *particle, stir_deformation *deformation);

#endif
