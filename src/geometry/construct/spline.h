/* The smoothest curve through a run of points. */
#ifndef STIR_GEOMETRY_CONSTRUCT_SPLINE_H
#define STIR_GEOMETRY_CONSTRUCT_SPLINE_H

#include "geometry/construct/ring.h"

/* The Taylor coefficients of degree 1 to 4 at one end of a span, in the u of its arc. */
enum { STIR_END_TERMS = 4 };
typedef struct {
    cplx terms[STIR_END_TERMS];
} stir_segment_end;

/* From one point of a ring to the next. */
typedef struct {
    stir_segment_end ends[2];
} stir_spline_segment;

/* Fills the spans from point from to point to, which is at least 2 further on and may be past the ring's
 * count. A periodic run goes once around. Any other starts and ends in the two directions,
 * or freely where one is 0. The size is about the ring's radius. */
stir_status stir_spline_fit(const stir_ring *ring, int64_t from, int64_t to, bool periodic,
                            const cplx *directions, double size, stir_spline_segment *spans);

/* The polynomial from 0 to chord that matches so many terms at each end: 2 give back the spline's quintic. */
stir_arc stir_segment_arc(const stir_spline_segment *span, cplx chord, int terms);

#endif
