/* Polynomial arcs held by value, for work that cuts them up. */
#ifndef STIR_GEOMETRY_SHAPE_ARC_H
#define STIR_GEOMETRY_SHAPE_ARC_H

#include "geometry/shape/shape.h"

/* The sum of c[k] u^k for u from -1 to 1. The degree is at least 1. */
typedef struct {
    int degree;
    cplx c[STIR_MAX_DEGREE + 1];
} stir_arc;

/* The value at u of the polynomial with coefficients c, less c[0], and its first two derivatives. */
typedef struct {
    cplx offset, first, second;
} stir_jet;

static inline stir_jet stir_jet_at(const cplx *c, int degree, double u) {
    cplx value = c[degree], first = 0, half_second = 0;
    for (int k = degree - 1; k >= 0; k--) {
        half_second = half_second * u + first;
        first = first * u + value;
        value = k > 0 ? value * u + c[k] : value * u;
    }
    return (stir_jet){value, first, 2 * half_second};
}

static inline double stir_jet_curvature(stir_jet jet) {
    const double speed = magnitude(jet.first);
    return cross(jet.first, jet.second) / (speed * speed * speed);
}

static inline cplx stir_arc_point(const stir_arc *arc, double u) {
    return arc->c[0] + stir_jet_at(arc->c, arc->degree, u).offset;
}

static inline stir_arc stir_arc_between(cplx from, cplx to) {
    return (stir_arc){1, {(from + to) / 2, (to - from) / 2}};
}

/* Any shape as arcs that agree with it to rounding, measured from an origin. */
int64_t stir_arc_count(const stir_shape *shape);
stir_arc stir_arc_of(const stir_shape *shape, int64_t index, cplx origin);

/* The sine of an angle from c[1] that the arc's direction never exceeds; 1 or more if none is known. */
double stir_arc_swing(const stir_arc *arc);

/* The arc at u = middle + half * v. Terms past the whole arc's degree are left unset. */
void stir_arc_part(const stir_arc *arc, double middle, double half, stir_arc *part);

/* Lowers the degree past terms that are far below rounding. */
void stir_arc_trim(stir_arc *arc);

/* The half that ends at u = side, which is -1 or 1. */
stir_arc stir_arc_half(const stir_arc *arc, int side);

/* The tight box around the arc, in the frame whose x runs along the unit vector axis. */
stir_box stir_arc_extent(const stir_arc *arc, cplx axis);

/* The u that minimises weight |p|^2 / 2 + dot(pull, p), where p is the polynomial less c[0]. With weight 1
 * and pull c[0] - z that is the point nearest to z; with weight 0, the farthest against pull. */
double stir_least_along(const cplx *c, int degree, double weight, cplx pull);

#endif
