/* Rectangles that enclose things: upright boxes, and strips at any angle. */
#ifndef STIR_GEOMETRY_BOUNDS_BOX_H
#define STIR_GEOMETRY_BOUNDS_BOX_H

#include "base/number.h"

typedef struct {
    double x0, y0, x1, y1;
} stir_box;

static inline stir_box stir_box_around(cplx center, double reach) {
    return (stir_box){creal(center) - reach, cimag(center) - reach, creal(center) + reach,
                      cimag(center) + reach};
}

static inline stir_box stir_box_grown(stir_box box, double margin) {
    return (stir_box){box.x0 - margin, box.y0 - margin, box.x1 + margin, box.y1 + margin};
}

static inline stir_box stir_box_union(stir_box a, stir_box b) {
    return (stir_box){smaller(a.x0, b.x0), smaller(a.y0, b.y0), larger(a.x1, b.x1), larger(a.y1, b.y1)};
}

static inline bool stir_boxes_meet(stir_box a, stir_box b) {
    return a.x0 <= b.x1 && b.x0 <= a.x1 && a.y0 <= b.y1 && b.y0 <= a.y1;
}

static inline cplx stir_box_center(stir_box box) {
    return complex_of((box.x0 + box.x1) / 2, (box.y0 + box.y1) / 2);
}

static inline double stir_box_diagonal(stir_box box) {
    return magnitude(complex_of(box.x1 - box.x0, box.y1 - box.y0));
}

/* The largest magnitude of any coordinate in the box. */
static inline double stir_box_scale(stir_box box) {
    return larger(larger(-box.x0, box.x1), larger(-box.y0, box.y1));
}

/* Reaches length from its center along the unit vector axis, and width across it. */
typedef struct {
    cplx center, axis;
    double length, width;
} stir_strip;

static inline stir_strip stir_strip_of(stir_box box) {
    return (stir_strip){stir_box_center(box), 1, (box.x1 - box.x0) / 2, (box.y1 - box.y0) / 2};
}

/* How far the strip reaches from its center along a unit vector. */
static inline double stir_strip_reach(const stir_strip *strip, cplx direction) {
    return strip->length * fabs(dot(strip->axis, direction)) +
           strip->width * fabs(cross(strip->axis, direction));
}

static inline bool stir_strip_holds(const stir_strip *strip, cplx z) {
    const cplx offset = z - strip->center;
    return fabs(cross(strip->axis, offset)) <= strip->width &&
           fabs(dot(strip->axis, offset)) <= strip->length;
}

/* Zero inside. */
static inline double stir_strip_distance(const stir_strip *strip, cplx z) {
    const cplx offset = z - strip->center;
    return magnitude(complex_of(larger(fabs(dot(strip->axis, offset)) - strip->length, 0),
                                larger(fabs(cross(strip->axis, offset)) - strip->width, 0)));
}

/* A lower bound on the distance between two strips; negative where they overlap. */
static inline double stir_strip_gap(const stir_strip *a, const stir_strip *b) {
    const cplx offset = b->center - a->center;
    const double along = fabs(dot(a->axis, b->axis)), across = fabs(cross(a->axis, b->axis));
    const double a_ends = fabs(dot(a->axis, offset)) - a->length - b->length * along - b->width * across;
    const double a_sides = fabs(cross(a->axis, offset)) - a->width - b->length * across - b->width * along;
    const double b_ends = fabs(dot(b->axis, offset)) - b->length - a->length * along - a->width * across;
    const double b_sides = fabs(cross(b->axis, offset)) - b->width - a->length * across - a->width * along;
    return larger(larger(a_ends, a_sides), larger(b_ends, b_sides));
}

#endif
