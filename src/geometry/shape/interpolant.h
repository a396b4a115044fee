/* The polynomial arc through values at Chebyshev points (Trefethen, Approximation Theory and Approximation
 * Practice, 2013). */
#ifndef STIR_GEOMETRY_SHAPE_INTERPOLANT_H
#define STIR_GEOMETRY_SHAPE_INTERPOLANT_H

#include "geometry/shape/arc.h"

/* From 1 at index 0 to -1 at STIR_MAX_DEGREE. */
static inline double stir_chebyshev_point(int index) {
    return cos(STIR_PI * index / STIR_MAX_DEGREE);
}

/* The values are measured from the last, which is so 0. The arc meets both ends, and lacks the trailing terms
 * that are negligible. Returns the size of the last two terms, which estimates its error. */
double stir_interpolate(const cplx *values, double negligible, stir_arc *arc);

#endif
