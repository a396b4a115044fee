/* A particle on its way, in the frame that suits it. In the frame of the nearest part no stage of a step
 * strays far from the boundary that it runs along. Beside a vortex the frame goes with that, and turns as it
 * does. */
#ifndef STIR_MIX_PARTICLES_WALKER_H
#define STIR_MIX_PARTICLES_WALKER_H

#include "mix/particles/advect.h"

typedef struct {
    const stir_advection *advection;
    const stir_velocity_kernels *kernels;
    stir_particle *particle;
    bool needs_slope;
    double time;
    stir_query at; /* its side is the nearest boundary, if that is near enough to matter */
    cplx shift; /* by the periods: it walks beside a part or a point itself, in place of a copy so far away */
    bool in_skin;
    cplx rate, slope;
    stir_vicinity vicinity;
} stir_walker;

/* Fills in the rate, the slope and the vicinity. */
void stir_walker_survey(stir_walker *walker);

/* After a survey: keeps the walker in the fluid, and moves it to the frame that suits it. Returns false if
 * the step that brought it here went too far to be mended. */
bool stir_walker_settle(stir_walker *walker);

/* Whether it is in the frame of the nearest part. */
static inline bool stir_walker_is_beside(const stir_walker *walker) {
    return walker->vicinity.part == walker->at.frame && walker->vicinity.shift == 0;
}

/* The point singularity whose frame it is in, or NULL. */
static inline const stir_track *stir_walker_track(const stir_walker *walker) {
    const stir_interval *interval = walker->advection->interval;
    const int64_t track = walker->at.frame - interval->obstacles.part_count;
    return track < 0 ? NULL : &interval->tracks[track];
}

#endif
