/* What each density on one panel does at a point, as entries of a matrix. */
#ifndef STIR_BOUNDARY_QUADRATURE_INFLUENCE_H
#define STIR_BOUNDARY_QUADRATURE_INFLUENCE_H

#include "base/dense.h"
#include "boundary/quadrature/close_quadrature.h"

/* Its W is stir_strength times the integral of density * scale du / (z - eta). */
typedef struct {
    const stir_arc *arc; /* from origin */
    stir_fine_point origin, start, end;
    double scale;
    double side; /* as in stir_close_rule */
    bool is_sheet;
} stir_source_panel;

static inline cplx stir_strength(bool is_sheet) {
    return is_sheet ? complex_of(0, -1 / STIR_PI) : 1 / STIR_PI;
}

/* Which count: the panel, its image in a wall, or both. */
typedef struct {
    const stir_close_rule *rule;
    bool is_direct;
    cplx wall; /* its unit direction, or 0 for no image */
    stir_fine_point on_wall;
} stir_influence;

/* Adds Re(normal W) at each node of some panel to a row. On the panel itself it is the limit from the fluid.
 */
void stir_add_normal_velocities(const stir_influence *influence, const stir_source_panel *panel,
                                const stir_fine_point *points, const cplx *normals, stir_matrix rows);

/* Adds factor times the rise in psi along a line that crosses no sources. */
void stir_add_flux(const stir_influence *influence, const stir_source_panel *panel, stir_fine_point from,
                   stir_fine_point to, double factor, double *row);

#endif
