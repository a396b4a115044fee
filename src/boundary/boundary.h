/* One discretised boundary, of any kind.
 *
 * A boundary has a real unknown at each node, from which it makes charges q. Far away its part of the
 * conjugate velocity W = u - iv is the sum of q / (z - node). At each node the equation is Re(normal W) =
 * Re(normal W_body), the paper's boundary condition differentiated along the curve. Points are relative to
 * the solve's origin. */
#ifndef STIR_BOUNDARY_BOUNDARY_H
#define STIR_BOUNDARY_BOUNDARY_H

#include "boundary/mesh.h"
#include "boundary/solve_cache.h"
#include "scene/fixed.h"

/* The most targets in one call of evaluate. */
enum { STIR_BATCH = 64 };

/* In lengths of a side: the tolerance does not hold nearer to a corner. */
#define STIR_CORNER_ZONE 1e-3

/* A run of nodes whose field is evaluated as one at close points. */
typedef struct {
    int64_t first, count;
    /* The nodes of the block that holds this patch. Its action on itself is the boundary's own business, in
     * add_own_part. A block_count of 0 means no block: the patch is then close to its own nodes. */
    int64_t block_first, block_count;
    /* From the block's unknowns to its densities; NULL where they are the same. */
    const double *block_map;
    /* On a wall, the map holds the block's own image too. This is then what the image of each density adds to
     * the equations at the block's nodes, and add_own_part takes away again. Otherwise NULL. */
    const double *block_image;
} stir_patch;

/* A boundary's share of the arrays that span all nodes. */
typedef struct {
    cplx *points, *rests; /* together, fine points */
    cplx *normals;
    cplx *charges;
    /* psi is the imaginary part of the Cauchy sum of the first, plus the logarithmic sum of the second. */
    cplx *potential_charges;
    double *log_charges;
} stir_nodes;

/* A term of a rule for the integral of g(z) W dz counter-clockwise round the boundary: g at anchor, times W
 * at fine_point, times step. */
typedef struct {
    stir_fine_point fine_point;
    cplx anchor, step;
    int64_t body;      /* on the fixed boundary: the body whose surface this is, or STIR_VESSEL */
    bool skips_square; /* the other terms alone integrate W^2 dz along any body of the fixed boundary */
} stir_contour_term;

static inline stir_contour_term stir_term_of(stir_fine_point fine_point, cplx anchor, cplx step) {
    return (stir_contour_term){.fine_point = fine_point, .anchor = anchor, .step = step};
}

/* What the check found on one boundary. */
typedef struct {
    const double *misfits;   /* at each check point: the boundary condition's error, over the speed there */
    const double *tightness; /* at each node: the length of the panel that it faces, over the gap */
} stir_findings;

/* A linear function of a boundary's unknowns and its circulation. */
typedef struct {
    double *unknowns;
    double circulation;
} stir_edge_weights;

typedef struct stir_boundary stir_boundary;

typedef struct {
    void (*free)(stir_boundary *boundary);
    /* Optional. Called once, after stir_solve_cache_complete; false when memory runs out. */
    bool (*complete)(stir_boundary *boundary);
    /* Fills points, rests and normals. */
    void (*place_nodes)(const stir_boundary *boundary, stir_nodes nodes);
    stir_patch (*patch)(const stir_boundary *boundary, int64_t patch);
    stir_box (*zone)(const stir_boundary *boundary, int64_t patch);
    /* Whether the charges are too coarse for z; true only within the zone. */
    bool (*is_close)(const stir_boundary *boundary, int64_t patch, cplx z, bool solving);

    /* Sets the density, and from it the charges. scratch has room for two values a node. */
    void (*set_unknowns)(stir_boundary *boundary, const double *x, double circulation, stir_nodes nodes,
                         cplx *scratch);
    /* On entry residual holds Re(normal W) with each block's plain sum over itself; this puts in the block's
     * true action instead. The rests are NULL if that sum ignored them. */
    void (*add_own_part)(const stir_boundary *boundary, const double *x, stir_nodes nodes, double *residual,
                         cplx *scratch);
    /* Optional. W at each of up to STIR_BATCH points is the sum of its row of weights times the patch's
     * densities. Its tightness is the patch's half-length over the gap if it faces the patch, negative
     * through the body, or else 0. */
    void (*weights)(const stir_boundary *boundary, int64_t patch, int64_t count,
                    const stir_fine_point *fine_points, cplx *weights, double *tightness);

    /* After set_unknowns with the solution: fills the charges for psi and readies evaluation. Terms below
     * negligible, a speed, may be dropped. */
    stir_status (*finish)(stir_boundary *boundary, const double *x, double negligible, stir_nodes nodes,
                          cplx *scratch);
    /* The patch's exact W and phi + i psi, where phi lacks the term of the circulation. Either output may be
     * NULL. */
    void (*evaluate)(const stir_boundary *boundary, int64_t patch, int64_t count,
                     const stir_fine_point *fine_points, cplx *velocities, cplx *potentials);

    /* Points between the nodes, in order. A normal has length 1, or less where the tolerance does not hold.
     */
    void (*place_checks)(const stir_boundary *boundary, stir_fine_point *fine_points, cplx *normals);
    double (*estimate_error)(const stir_boundary *boundary, stir_findings findings);
    /* Fills an empty mesh that should meet the tolerance; false when memory runs out. Optional. */
    bool (*refine)(const stir_boundary *boundary, const stir_mesh *mesh, stir_findings findings,
                   double tolerance, stir_mesh *finer);
    /* Sets x from unknowns on an earlier mesh of the same method, as a first guess. scratch is as large as
     * either mesh needs. Optional. */
    void (*adopt)(const stir_boundary *boundary, const stir_mesh *mesh, const stir_mesh *earlier,
                  const double *earlier_x, double *x, cplx *scratch);
    void (*place_contour)(const stir_boundary *boundary, stir_contour_term *terms);

    /* Turns psi at the nodes, in place, into Re(normal W). scratch is as for set_unknowns. */
    void (*differentiate)(const stir_boundary *boundary, double *values, cplx *scratch);
    /* Optional. Fills weights, which start as zeros, for the speed of the singular flow counter-clockwise
     * round a body's sharp edge, at about the given distance from it. False when memory runs out. */
    bool (*weigh_edge)(const stir_boundary *boundary, cplx edge, double distance, stir_edge_weights *weights);
} stir_boundary_kind;

struct stir_boundary {
    const stir_boundary_kind *kind;
    int64_t node_count, patch_count, check_count, contour_count;
    /* Whether nodes lie so close together that the sums must heed their rests. */
    bool is_fine;
    /* For kinds with weights: the density at each node, and the charge that a density of 1 gives. */
    double *densities;
    cplx *unit_charges;
    /* A vessel's equation gains this times its net charge, which removes its null space. */
    double net_charge_weight;
    /* Circulation that the nodes do not carry: a point vortex at the core if core_has_vortex, and in any case
     * that vortex's logarithm in psi. */
    bool has_core, core_has_vortex;
    cplx core;
    /* If positive, evaluate is exact anywhere, at the cost of about this many terms of a series. */
    int64_t series_terms;
};

/* Where a boundary stands. The shape is read during creation only. */
typedef struct {
    const stir_shape *shape;
    bool is_vessel;
    cplx origin;
    const stir_fixed_boundary
        *fixed; /* NULL unless the boundary is joined to it; its mesh then names its parts */
} stir_boundary_spec;

/* These return NULL when memory runs out, and are not for use inside a parallel region. */
stir_boundary *stir_series_create(stir_solve_cache *cache, stir_boundary_spec spec, const stir_mesh *mesh);
stir_boundary *stir_panels_create(stir_solve_cache *cache, stir_boundary_spec spec, const stir_mesh *mesh);
stir_boundary *stir_graded_create(stir_solve_cache *cache, stir_boundary_spec spec, const stir_mesh *mesh);

/* For kinds that are one patch and one block. */
stir_patch stir_whole_patch(const stir_boundary *boundary, int64_t patch);

/* The worst of a boundary's misfits; infinite if one is not a number. */
double stir_worst_misfit(int64_t count, const double *misfits);

#endif
