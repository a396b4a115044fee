/* The boundaries of a map onto circular slits, sampled finely enough to follow arg Phi round each. */
#ifndef STIR_MAPS_CIRCULAR_TRACE_H
#define STIR_MAPS_CIRCULAR_TRACE_H

#include "maps/circular/exponential.h"

typedef struct {
    double t, angle;
} stir_slit_end;

/* A wetted curve, which t of stir_shape_point runs round. */
typedef struct {
    const stir_shape *shape;
    bool is_fence;         /* an open shape whose first end is a root, where its two faces do not meet */
    int64_t body;          /* or STIR_VESSEL, for the vessel and all that is joined to it */
    double side;           /* 1 if the fluid lies to the right as t grows, and -1 if to the left */
    stir_slit_end ends[2]; /* where arg Phi, continued without a jump, is least and greatest */
} stir_traced_curve;

typedef struct {
    int64_t curve;
    double t;
    cplx z, image, slope;
    int round; /* of halving in which it was added; late ones crowd toward corners and gaps */
    bool is_evaluated;
} stir_trace_sample;

/* The samples run round each curve in turn, from t = 0 to 2 pi. */
typedef struct {
    int64_t curve_count;
    stir_traced_curve *curves;
    int64_t count, capacity;
    stir_trace_sample *samples;
} stir_trace;

/* The point at t, which on a slit lies just off the face. normal, unless NULL, leads into the fluid. */
cplx stir_traced_point(const stir_traced_curve *curve, double t, cplx *normal);

/* Replaces the samples of a trace whose curves are set. */
stir_status stir_trace_map(const stir_exponential *map, stir_trace *trace);
void stir_trace_clear(stir_trace *trace);

static inline bool stir_goes_to_slit(const stir_exponential *map, int64_t body) {
    return body != STIR_VESSEL && !(map->is_annulus && body == 0);
}

/* Sets the ends of the curves that go to slits. */
stir_status stir_find_slit_ends(const stir_exponential *map, const stir_trace *trace);

#endif
