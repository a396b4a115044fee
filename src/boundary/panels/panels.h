/* Boundaries on Gauss panels: any closed curve, and slits in narrow gaps.
 *
 * A closed curve carries sources, W = 1 / pi * integral of sigma ds / (z - eta), whose normal velocity is
 * sigma plus a compact part: the adjoint of the paper's Neumann kernel. Its density is sigma |eta'| over the
 * panel's scale, and is the unknown itself except at corners. Circulation is a vortex at the core, inside the
 * body.
 *
 * A slit, eta = center + a axis cos t, carries vorticity: W = 1 / (pi i) * integral of g dt / (z - eta). Its
 * unknown is the normal velocity that it must add, times sin t, and its density g / a is the harmonic
 * conjugate of that. */
#ifndef STIR_BOUNDARY_PANELS_PANELS_H
#define STIR_BOUNDARY_PANELS_PANELS_H

#include "boundary/boundary.h"

/* A slit has as many again on its right face, after all those on its left. */
enum { STIR_CHECKS_PER_PANEL = 6 };

typedef struct {
    stir_fine_point start;
    stir_arc arc;    /* from start */
    double scale;    /* about half its length */
    double from, to; /* its span's parameters, which on a slit are angles */
    stir_role role;
    int64_t corner; /* of a corner's panel */
} stir_panel;

typedef struct {
    stir_wedge wedge;
    const stir_corner *compression;
    int64_t first_panel;
    double flux; /* that has left the boundary before the apex */
} stir_panel_corner;

typedef struct {
    stir_boundary base;
    stir_close_rule rule;
    double inner_level; /* within this of a corner's inner panel, its halvings are needed */
    cplx strength;      /* 1 / pi, or 1 / (pi i) on a slit */
    stir_panel *panels;
    stir_panel_corner *corners;
    int64_t corner_count;
    double *corner_levels; /* STIR_CORNER_LEVELS times four panels for each corner */
    cplx *potentials;      /* at each node: the flux so far, times eta' */
    bool is_slit;
    stir_joukowski slit;
    double *conjugation; /* a slit's map from unknowns to densities */
} stir_panels;

static inline const stir_panels *stir_panels_of(const stir_boundary *boundary) {
    return (const stir_panels *)boundary;
}

static inline bool stir_is_inner(const stir_panel *panel) {
    return panel->role == STIR_INNER_IN || panel->role == STIR_INNER_OUT;
}

/* The point at u on a panel, and the derivative there. On a slit face is 1 for the left face and -1 for the
 * right; elsewhere it is 1. */
stir_fine_point stir_panel_point(const stir_panels *panels, int64_t panel, double u, int face, cplx *slope);

/* The parts of the interface that are in files of their own. */
stir_box stir_panels_zone(const stir_boundary *boundary, int64_t patch);
bool stir_panels_is_close(const stir_boundary *boundary, int64_t patch, cplx z, bool solving);
double stir_panels_weights(const stir_boundary *boundary, int64_t patch, stir_fine_point fine_point,
                           cplx *weights);
void stir_panels_evaluate(const stir_boundary *boundary, int64_t patch, int64_t count,
                          const stir_fine_point *fine_points, cplx *velocities, cplx *potentials);

void stir_panels_place_checks(const stir_boundary *boundary, stir_fine_point *fine_points, cplx *normals);
double stir_panels_estimate_error(const stir_boundary *boundary, stir_findings findings);
bool stir_panels_refine(const stir_boundary *boundary, const stir_mesh *mesh, stir_findings findings,
                        double tolerance, stir_mesh *finer);
void stir_panels_adopt(const stir_boundary *boundary, const stir_mesh *mesh, const stir_mesh *earlier,
                       const double *earlier_x, double *x, cplx *scratch);

int64_t stir_panels_contour_count(const stir_panels *panels);
void stir_panels_place_contour(const stir_boundary *boundary, stir_contour_term *terms);

#endif
