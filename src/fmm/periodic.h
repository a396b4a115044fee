/* What a sum with periods does to the caller's points and values, outside the trees. */
#ifndef STIR_FMM_PERIODIC_H
#define STIR_FMM_PERIODIC_H

#include "fmm/plan.h"

/* Points that lie within a cell's width and height of a middle. block is NULL if they are the caller's. */
typedef struct {
    stir_fine_points points;
    cplx *block;
} stir_wrapped_points;

/* The middle of the points' box. */
cplx stir_middle_of(stir_fine_points points);

/* Returns false if memory runs out. Free the block. */
bool stir_wrap_points(const stir_periods *periods, cplx middle, stir_fine_points points,
                      stir_wrapped_points *wrapped);

/* Adds to a finished job's values the terms of the uniform charge that goes with two periods. */
void stir_job_add_background(const stir_job *job);

#endif
