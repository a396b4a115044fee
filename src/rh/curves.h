/* Closed curves sampled at equispaced parameters, and the spectral calculus of functions on them. */
#ifndef STIR_RH_CURVES_H
#define STIR_RH_CURVES_H

#include "base/fft.h"
#include "base/parallel.h"

/* Below this many nodes a loop over them is not worth sharing among threads. */
enum { STIR_MANY_NODES = 8192 };

/* Curve j holds the nodes from first[j] up to first[j + 1], with the domain on its left. */
typedef struct {
    int64_t count, nodes;
    int64_t *first;
    cplx *points, *tangents; /* eta and its derivative in t */
    const stir_fft **plans;  /* one for each curve, owned by a cache */
    bool bounded;
} stir_curves;

static inline int64_t stir_curve_nodes(const stir_curves *curves, int64_t j) {
    return curves->first[j + 1] - curves->first[j];
}

/* Loops over nodes or other points, and over curves, on threads if they are long enough. */
static inline void stir_for_nodes(int64_t count, stir_task task, void *context) {
    stir_parallel_for(stir_threads_if(count > STIR_MANY_NODES), count, STIR_MANY_NODES / 4, task, context);
}

static inline bool stir_for_curves(const stir_curves *curves, stir_item_task task, void *context) {
    return stir_parallel_each(stir_threads_if(curves->nodes > STIR_MANY_NODES), curves->count, task, context);
}

/* Leaves points, tangents and bounded to the caller. Without a cache there is no calculus. */
stir_status stir_curves_allocate(int64_t count, const int64_t *node_counts, stir_fft_cache *cache,
                                 stir_curves *curves);
/* All zeros is safe, and so is what a failed call left. */
void stir_curves_clear(stir_curves *curves);

/* Twice the area that a curve encloses, negative if it runs clockwise. */
double stir_curve_area(const stir_curves *curves, int64_t j);

/* The mean of values on a curve, weighted by arc length so that the nodes crowded at corners count little. */
double stir_curve_mean(const stir_curves *curves, int64_t j, const double *values);

/* The derivative in t of each curve's trigonometric interpolant; rates may be values. */
void stir_curves_differentiate(const stir_curves *curves, const cplx *values, cplx *work, cplx *rates);

/* The interpolants half a step past each node; shifted may be values. */
void stir_curves_midway(const stir_curves *curves, const cplx *values, cplx *work, cplx *shifted);

/* The interpolants at the nodes of other curves, as many as these. */
stir_status stir_curves_resample(const stir_curves *curves, const double *values, const stir_curves *other,
                                 double *resampled);

#endif
