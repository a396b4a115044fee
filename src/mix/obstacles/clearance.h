/* Where a point stands against a boundary. */
#ifndef STIR_MIX_OBSTACLES_CLEARANCE_H
#define STIR_MIX_OBSTACLES_CLEARANCE_H

#include "geometry/shape/shape.h"

typedef struct {
    double height;           /* negative in the solid; INFINITY if there is no boundary */
    cplx foot, normal;       /* the nearest point of the boundary, and the unit vector toward the fluid */
    const stir_shape *shape; /* NULL for a wall */
} stir_clearance;

/* The fluid lies outside the shape, unless that is a vessel. Beside a slit the height is never negative. */
stir_clearance stir_shape_clearance(const stir_shape *shape, bool is_vessel, cplx z);

static inline cplx stir_at_height(const stir_clearance *clearance, double height) {
    return clearance->foot + height * clearance->normal;
}

#endif
