/* Any closed shape as one counter-clockwise, 2 pi-periodic curve that suits the trapezoidal rule. */
#ifndef STIR_GEOMETRY_QUERY_PARAMETRISATION_H
#define STIR_GEOMETRY_QUERY_PARAMETRISATION_H

#include "geometry/shape/shape.h"

typedef struct {
    const stir_shape *shape;
    int64_t corners;
    /* A chain's sides run from corner to corner; without corners it has one side. Pieces are counted from the
     * first corner. Each array has a last entry that closes it. */
    int64_t first_piece;
    int64_t *side_pieces; /* the first piece of each side */
    double *side_starts;  /* as a fraction of the period */
    double *piece_starts; /* in a parameter whose speed is continuous along each side */
} stir_parametrisation;

/* The shape outlives the curve. Given at least 8 nodes a side, the corners and the middles of the sides fall
 * on multiples of 2 pi / nodes, which is even. */
stir_status stir_parametrisation_create(const stir_shape *shape, int64_t nodes, stir_parametrisation *curve);
/* All zeros is safe, and so is what a failed call left. */
void stir_parametrisation_clear(stir_parametrisation *curve);

/* The point and its derivative, which may be NULL, at any real t. The derivative is 0 at a corner. */
cplx stir_parametrisation_at(const stir_parametrisation *curve, double t, cplx *derivative);

/* How far the point at t is from the nearer corner, in lengths of its side; 1 without corners. */
double stir_parametrisation_corner_distance(const stir_parametrisation *curve, double t);

/* The parameter of a smooth point that does not depend on the nodes: the top of an ellipse, or else the
 * highest middle of a side or, without corners, of a piece. */
double stir_parametrisation_summit(const stir_parametrisation *curve);

int64_t stir_corner_count(const stir_shape *shape);

#endif
