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

/* Where one panel's equations are taken. On sources that is at the nodes. A sheet's kernel is odd, and there
 * the nodes would not see a sawtooth; so its stations lie between them, as in the discrete vortex method. Its
 * first equation is the mean of two stations, one on each side of the joint with the panel before. */
typedef struct {
    int count;
    bool is_staggered; /* the first two normals are then halved */
    stir_fine_point points[STIR_MAX_GAUSS_ORDER + 1];
    cplx normals[STIR_MAX_GAUSS_ORDER + 1];
} stir_stations;

/* The u of a staggered station; station 0 is on the panel before. If that is an inner panel, it is where the
 * outer half of that would have it. */
double stir_staggered_place(const stir_gauss *gauss, int station, bool follows_inner);

/* Adds Re(normal W) to a row for each equation. On the panel itself it is the limit from the fluid. */
void stir_add_normal_velocities(const stir_influence *influence, const stir_source_panel *panel,
                                const stir_stations *stations, stir_matrix rows);

#endif
