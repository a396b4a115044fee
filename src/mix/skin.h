/* Points of a material line that lie too near a boundary for their coordinates to say how near. */
#ifndef STIR_MIX_SKIN_H
#define STIR_MIX_SKIN_H

#include "mix/interval.h"

/* With a positive depth the particle stands in for a point exp(depth) times nearer the obstacle. An end that
 * is attached to it has an infinite depth. A point at NaN parts two pieces. */
typedef struct {
    stir_particle particle;
    double depth;
    int64_t obstacle;
} stir_line_point;

/* The boundaries at one time, and how far from them the stand-ins are kept. */
typedef struct {
    const stir_survey *survey;
    double time;
    double thickness;
} stir_skin;

/* Trades the point's height for depth, or its depth for height, so that it lies on or above the skin. Returns
 * false if a stand-in has shot off a corner, past where it can speak for its point. */
bool stir_skin_settle(const stir_skin *skin, stir_line_point *point);

/* A new point between two neighbours: the guess, unless a boundary is too near to trust it. */
stir_line_point stir_skin_between(const stir_skin *skin, const stir_line_point *a, const stir_line_point *b,
                                  cplx guess);

/* Above 1 if two points beside a boundary are too far apart for one to be put between them later. */
double stir_skin_coarseness(const stir_skin *skin, const stir_line_point *a, const stir_line_point *b);

/* How much a point's depth changed, less what a corner did: no slab is short enough to soften that. */
double stir_skin_strain(const stir_skin *first, const stir_line_point *before, const stir_skin *last,
                        const stir_line_point *after);

#endif
