/* Affine maps of the plane: x + iy goes to origin + x across + y up. */
#ifndef STIR_IO_DRAWINGS_AFFINE_H
#define STIR_IO_DRAWINGS_AFFINE_H

#include "geometry/construct/edges.h"

typedef struct {
    cplx across, up, origin;
} stir_affine;

static inline cplx stir_affine_vector(stir_affine map, cplx z) {
    return creal(z) * map.across + cimag(z) * map.up;
}

static inline cplx stir_affine_point(stir_affine map, cplx z) {
    return map.origin + stir_affine_vector(map, z);
}

/* First inner, then outer. */
static inline stir_affine stir_affine_product(stir_affine outer, stir_affine inner) {
    return (stir_affine){stir_affine_vector(outer, inner.across), stir_affine_vector(outer, inner.up),
                         stir_affine_point(outer, inner.origin)};
}

static inline stir_affine stir_similarity(cplx factor, cplx offset) {
    return (stir_affine){factor, times_i(factor), offset};
}

static inline stir_affine stir_scaling(double x, double y) {
    return (stir_affine){x, complex_of(0, y), 0};
}

/* Exact at right angles, so that what is drawn upright stays so. */
static inline cplx stir_unit_at_degrees(double degrees) {
    const double rest = remainder(degrees, 90), quarters = remainder(degrees - rest, 360) / 90;
    const cplx unit = unit_at(rest / 180 * STIR_PI);
    return fabs(quarters) > 1.5 ? -unit : fabs(quarters) > 0.5 ? copysign(1, quarters) * times_i(unit) : unit;
}

static inline stir_edge stir_affine_edge(stir_affine map, stir_edge edge) {
    for (int k = 0; k <= edge.degree; k++)
        edge.points[k] = stir_affine_point(map, edge.points[k]);
    for (int k = 0; k < 2; k++)
        edge.radii[k] = stir_affine_vector(map, edge.radii[k]);
    return edge;
}

#endif
