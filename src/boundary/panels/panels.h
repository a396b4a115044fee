/* Boundaries on Gauss panels: any chain, the fixed boundary, and anything else in a narrow gap.
 *
 * A closed curve carries sources, W = 1 / pi * integral of sigma ds / (z - eta), whose normal velocity is
 * sigma plus a compact part: the adjoint of the paper's Neumann kernel. Its density is sigma |eta'| over the
 * panel's scale, and is the unknown itself except at corners. Circulation is a vortex at the core, inside the
 * body.
 *
 * A slit or a fence is a sheet of vorticity, with 1 / (pi i) in place of 1 / pi. Its unknown is the normal
 * velocity that it must add, and a dense map gives the density. A straight slit has eta = center + a axis cos
 * t, and W = 1 / (pi i) * integral of g dt / (z - eta), where g / a is the harmonic conjugate of the unknown.
 */
#ifndef STIR_BOUNDARY_PANELS_PANELS_H
#define STIR_BOUNDARY_PANELS_PANELS_H

#include "boundary/boundary.h"
#include "boundary/quadrature/influence.h"

/* A sheet's panel has as many again on its right face, after those of all the panels. */
enum { STIR_CHECKS_PER_PANEL = 6 };

/* In place of a corner's or a block's number. */
enum { STIR_NONE = -1 };

/* In half-lengths of a panel: how far a point of a curved sheet's face lies to that side, beyond rounding. */
#define STIR_HAIR (32 * DBL_EPSILON)

typedef struct {
    stir_fine_point start, end;
    stir_arc arc;    /* from start */
    double scale;    /* about half its length */
    double from, to; /* its span's parameters, which on a straight slit are angles */
    stir_role role;
    bool is_sheet;
    int arm; /* of its corner */
    int64_t corner, block;
    int64_t part, source; /* in the fixed boundary: which part it is on, and which body that came from */
    int64_t right_checks; /* the first on its right face; its only face, if it is no sheet */
    cplx apex_flux;       /* on an inner panel: the flux so far, at the apex */
} stir_panel;

typedef struct {
    stir_wedge wedge;
    stir_fine_point apex;
    const stir_corner *compression;
    int64_t first_panels[STIR_MAX_ARMS];
    double *levels; /* its share of the boundary's */
    /* In a block that is solved: its free datum's place among the unknowns; and the map from the block's
     * normal velocities to its data, followed by its data for unit circulation. */
    int64_t free_place;
    double *data_map;
} stir_panel_corner;

/* Panels in a row whose action on themselves is inverted. */
typedef struct {
    int64_t first_panel, panel_count, first_corner, corner_count;
    const double *map;
    bool is_solved, is_on_wall; /* the first unless it is just one corner, or a straight slit */
    stir_fine_point on_wall;
    /* Its own map, the densities for unit circulation, and its image's part in the operator; or NULL. */
    double *solution, *circulating, *image;
} stir_panel_block;

typedef struct {
    stir_boundary base;
    stir_close_rule rule;
    double inner_level; /* within this of a corner's inner panel, its halvings are needed */
    stir_panel *panels;
    stir_panel_corner *corners;
    stir_panel_block *blocks;
    int64_t corner_count, block_count;
    double *corner_levels; /* STIR_CORNER_LEVELS times two panels for each arm */
    cplx *potentials;      /* see potential.c */
    double circulation;    /* that a slit carries */
    bool has_sheet, is_fenced_vessel, is_segment;
    stir_joukowski slit; /* of a segment */
} stir_panels;

static inline const stir_panels *stir_panels_of(const stir_boundary *boundary) {
    return (const stir_panels *)boundary;
}

static inline bool stir_is_inner(const stir_panel *panel) {
    return stir_role_is_inner(panel->role);
}

/* On a straight slit. */
static inline stir_wide stir_panel_angle(const stir_panel *panel, double u) {
    return wide_sum(wide_of(panel->from), wide_scaled(exact_sum(u, 1), (panel->to - panel->from) / 2));
}

/* The point at u on a panel, and the derivative there. On a sheet face is 1 for the left face and -1 for the
 * right. */
stir_fine_point stir_panel_point(const stir_panels *panels, int64_t panel, double u, double face,
                                 cplx *slope);
stir_fine_point stir_panel_node(const stir_panels *panels, int64_t node, cplx *normal);

/* These return false when memory runs out. A block is solved once its corners are compressed. */
bool stir_build_segment(stir_panels *panels, stir_boundary_spec spec, const stir_mesh *mesh);
bool stir_build_curve(stir_panels *panels, stir_solve_cache *cache, stir_boundary_spec spec,
                      const stir_mesh *mesh);
bool stir_solve_block(const stir_panels *panels, stir_panel_block *block);

/* Fills a corner's levels from the boundary's unknowns. */
void stir_expand_corner(const stir_panels *panels, const stir_panel_corner *corner, const double *x);

/* The parts of the interface that are in files of their own. */
stir_status stir_panels_finish(stir_boundary *boundary, const double *x, double negligible, stir_nodes nodes,
                               cplx *scratch);
stir_box stir_panels_zone(const stir_boundary *boundary, int64_t patch);
bool stir_panels_is_close(const stir_boundary *boundary, int64_t patch, cplx z, bool solving);
void stir_panels_weights(const stir_boundary *boundary, int64_t patch, int64_t count,
                         const stir_fine_point *fine_points, cplx *weights, double *tightness);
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

void stir_panels_differentiate(const stir_boundary *boundary, double *values, cplx *scratch);
bool stir_panels_weigh_edge(const stir_boundary *boundary, cplx edge, double distance,
                            stir_edge_weights *weights);

#endif
