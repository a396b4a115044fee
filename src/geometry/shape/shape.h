/* The three forms that every shape takes inside the library. A shape's kind says how it is described, and
 * is_open whether it is a slit, with two ends and fluid on both faces. Closed shapes run counter-clockwise.
 */
#ifndef STIR_GEOMETRY_SHAPE_SHAPE_H
#define STIR_GEOMETRY_SHAPE_SHAPE_H

#include "geometry/bounds/box_tree.h"
#include "stirflow/scene.h"

typedef enum { STIR_ELLIPSE, STIR_SEGMENT, STIR_CHAIN } stir_shape_kind;

enum { STIR_MAX_DEGREE = 15 };

/* A polynomial arc, sum of c[k] u^k for u from -1 to 1, where c = shape->coefficients + first. It runs from
 * start to stir_piece_end, up to rounding, and its derivative is nowhere zero. */
typedef struct {
    cplx start;
    int64_t first;
    int degree; /* 1 for a straight edge */
    /* The joint at start is a corner, or weak, or else smooth. At a weak one the curvature or a higher
     * derivative jumps, or the direction by no more than a file's decimals may cause. An open chain starts
     * with a corner. */
    bool corner, weak;
    stir_strip strip;
    int64_t source; /* in a chain joined from several shapes, the one that this came from */
} stir_piece;

struct stir_shape {
    stir_shape_kind kind;
    bool is_open; /* a segment always, an ellipse never */
    /* Ellipse and segment: center + axis * (a cos t + i b sin t), with |axis| = 1 and a >= b. A circle has
     * a == b, a segment b == 0. A chain's center is the centroid of its area or, if it is open, of its
     * length; a is then half that length, and axis along the chord. */
    cplx center, axis;
    double a, b;
    cplx from, to; /* an open shape's ends, exactly as given */
    /* Chain: polygons, outlines and the caller's curves. */
    int64_t piece_count, coefficient_count;
    stir_piece *pieces;
    cplx *coefficients;
    stir_box_tree *piece_tree;
    /* Every kind. */
    stir_box bounds;  /* tight */
    stir_strip strip; /* encloses the shape */
    double area;
    double rounding; /* lengths up to this are lost in the rounding of the coordinates */
};

/* A similarity: z goes to to + factor * (z - from). */
typedef struct {
    cplx from, to, factor;
} stir_placement;

/* Fills placed, which owns its memory. */
stir_status stir_shape_place(const stir_shape *shape, stir_placement placement, stir_shape *placed);
stir_status stir_shape_copy(const stir_shape *shape, stir_shape *copy);
/* Frees what a shape owns, but not the shape. All zeros is safe. */
void stir_shape_clear(stir_shape *shape);

/* The point and its derivative, which may be NULL, at t in [0, 2 pi]. A chain gives each piece an equal share
 * of t. An open shape goes from its second end to its first along its left face, and back along its right. */
cplx stir_shape_point(const stir_shape *shape, double t, cplx *derivative);

typedef struct {
    cplx point;
    double distance;
    double curvature; /* positive where convex, on a slit toward z; INFINITY at a corner or a slit's end */
} stir_foot;

/* The nearest point of the boundary, from either side; O(log pieces). */
stir_foot stir_shape_nearest(const stir_shape *shape, cplx z);

typedef enum { STIR_INSIDE = -1, STIR_ON_BOUNDARY, STIR_OUTSIDE } stir_side;

/* On the boundary means within rounding of it. A slit has no inside. */
stir_side stir_shape_side(const stir_shape *shape, cplx z);

/* A lower bound on the distance between two boundaries, at least 0.96 of it unless they are within rounding
 * of each other. It is 0 if they cross, and does not tell whether one lies inside the other. */
double stir_shape_distance(const stir_shape *a, const stir_shape *b);

typedef struct {
    cplx on_a, on_b;
} stir_gap;

/* A point on each boundary, no more than 0.1% (or rounding) farther apart than the nearest two. */
stir_gap stir_shape_gap(const stir_shape *a, const stir_shape *b);

/* Whether two boundaries cross or come within rounding of each other, and if so where. */
bool stir_shapes_meet(const stir_shape *a, const stir_shape *b, cplx *where);

/* A point inside a closed shape, about as far from its boundary as any. */
cplx stir_shape_deep_point(const stir_shape *shape);

#endif
