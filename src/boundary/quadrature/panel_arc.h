/* The geometry of one panel: a polynomial arc eta(u), u from -1 to 1. */
#ifndef STIR_BOUNDARY_QUADRATURE_PANEL_ARC_H
#define STIR_BOUNDARY_QUADRATURE_PANEL_ARC_H

#include "boundary/quadrature/fine_point.h"
#include "geometry/shape/arc.h"

/* The point of a shape, less origin, at the parameter u of one of a chain's pieces, or at the angle u of an
 * ellipse or slit. Neighbouring pieces agree on their shared end. */
stir_fine_point stir_shape_fine_point(const stir_shape *shape, int64_t piece, double u, cplx origin);

/* The same part of the shape at u = middle + half * v, as an arc in v that passes through 0 at v = 0. */
stir_arc stir_shape_arc(const stir_shape *shape, int64_t piece, double middle, double half);
/* Likewise from v = -1 at from to v = 1 at to, although their middle may be no double. */
stir_arc stir_shape_arc_between(const stir_shape *shape, int64_t piece, double from, double to);

/* Whether the arc bends so little that eta is one-to-one well around [-1, 1], as close quadrature needs. */
bool stir_arc_is_gentle(const stir_arc *arc);

/* eta and its derivative, continued off the real line. */
static inline cplx stir_arc_at(const stir_arc *arc, cplx u) {
    cplx sum = arc->c[arc->degree];
    for (int k = arc->degree - 1; k >= 0; k--)
        sum = sum * u + arc->c[k];
    return sum;
}

static inline cplx stir_arc_slope(const stir_arc *arc, cplx u) {
    cplx sum = arc->degree * arc->c[arc->degree];
    for (int k = arc->degree - 1; k >= 1; k--)
        sum = sum * u + k * arc->c[k];
    return sum;
}

#endif
