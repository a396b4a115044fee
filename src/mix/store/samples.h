/* The points on which a leaf is fitted. They line the fluid within it, where an analytic function's error is
 * largest. */
#ifndef STIR_MIX_STORE_SAMPLES_H
#define STIR_MIX_STORE_SAMPLES_H

#include "mix/store/quadtree.h"

typedef struct {
    int count;
    cplx y[STIR_BATCH], s[STIR_BATCH];
    cplx normal;      /* given: toward the fluid from the boundary that crosses the square */
    double clearance; /* as in a quad, from the samples on that boundary */
} stir_leaf_samples;

/* Each takes up to count points. If a slit is given, only the fluid on its face toward normal is sampled. */
void stir_sample_square(const stir_rigid_part *part, stir_quad_place place, const stir_shape *slit, int count,
                        stir_leaf_samples *samples);
void stir_sample_strip(stir_quad_place place, int count, stir_leaf_samples *samples);
void stir_sample_circle(cplx center, double radius, int count, stir_leaf_samples *samples);

/* The tree's field at the samples, at one of the instants. */
void stir_sample_field(const stir_quadtree *tree, int instant, const stir_leaf_samples *samples, cplx *w);
/* The worst error of interpolating such values in time, over the larger of their size and the speed. */
double stir_time_error(int count, cplx (*w)[STIR_BATCH], double speed);

#endif
