/* Points of a material line that lie too near a boundary for their coordinates to say how near.
 *
 * A rod that pushes a line draws it closer by a factor of e for every half radius travelled, so the gap is
 * soon far below any tolerance. Yet the gap decides when the line peels off again, and so how long it grows.
 * Near a boundary the gap obeys a linear equation. So a stand-in at a height that can be resolved has the
 * same history as the true point, but for a constant factor, whose logarithm is kept as the depth. After each
 * step the stand-in is put back at that height, as a perturbation is rescaled in finding a Lyapunov exponent.
 */
#ifndef STIR_MIX_PARTICLES_SKIN_H
#define STIR_MIX_PARTICLES_SKIN_H

#include "mix/store/velocity.h"

typedef struct {
    double thickness; /* a stand-in's height, over the distance on which the flow changes */
    double zone;    /* within this share of a sector's radius, a stand-in is never lowered, and so rounds the
                       apex */
    double longest; /* the most that such a distance is taken to be */
} stir_skin;

/* The distance on which the flow changes along the nearest boundary. */
double stir_skin_scale(const stir_skin *skin, const stir_vicinity *vicinity);

double stir_skin_thickness(const stir_skin *skin, const stir_vicinity *vicinity);

/* Trades the height of y for depth, or its depth for height, so that it lies in the skin or above it. Returns
 * whether it has moved y, which is in the frame of the nearest part. */
bool stir_skin_settle(const stir_skin *skin, const stir_obstacles *obstacles, double time,
                      const stir_vicinity *vicinity, stir_nearest_part *point, double *depth);

#endif
