/* The stored velocity at one point. */
#ifndef STIR_MIX_STORE_VELOCITY_H
#define STIR_MIX_STORE_VELOCITY_H

#include "base/isa.h"
#include "mix/store/interval.h"

typedef struct {
    int64_t frame;
    cplx y;
    double tau;
    /* If its shape is not NULL, the particle's side of that: a step's stages may stray across a slit. */
    stir_clearance side;
} stir_query;

/* What lies round the point. */
typedef struct {
    cplx z, velocity;
    int64_t part;                     /* the nearest, as far as these bounds tell */
    double clearance, next_clearance; /* lower bounds on the height over it, and over any other */
    double reach, other_reach;        /* how far the flow is smooth, as that part's and as all else's */
    const stir_sector *sector;        /* of that part, if the point is deep in one */
    int64_t strongest;           /* the point singularity that is felt most; -1 for none or a mirror image */
    cplx shift, strongest_shift; /* with periods, of the copies that are meant by those two */
} stir_vicinity;

/* Each gives dy/dt, or NaN deep in a solid. The slope is dW/dz. */
typedef struct {
    cplx (*velocity)(const stir_interval *interval, const stir_query *query);
    cplx (*survey)(const stir_interval *interval, const stir_query *query, stir_vicinity *vicinity);
    cplx (*with_slope)(const stir_interval *interval, const stir_query *query, stir_vicinity *vicinity,
                       cplx *slope);
} stir_velocity_kernels;

STIR_DECLARE_KERNELS(stir_velocity_kernels, stir_velocity_kernels);

static inline const stir_velocity_kernels *stir_velocity_for(stir_isa isa) {
    static const stir_velocity_kernels *const kernels[] = STIR_KERNEL_LIST(stir_velocity_kernels);
    return kernels[isa];
}

#endif
