/* Shapes laid over one another, and the outline that they make together.
 *
 * Each shape is cut wherever it meets another, at nodes. A run, from one cut to the next, is exposed unless
 * it lies in another shape's solid or against it. Exposed runs are then linked at their nodes. */
#ifndef STIR_GEOMETRY_OVERLAY_OVERLAY_H
#define STIR_GEOMETRY_OVERLAY_OVERLAY_H

#include "geometry/shape/chain.h"

enum { STIR_NO_NODE = -1 };

/* A point of one of the shapes, on a piece at u, and the node that it is drawn to. */
typedef struct {
    int64_t shape, piece;
    double u;
    int64_t node;
} stir_cut;

/* In its shape's own direction. A closed shape with one cut or none is one run, all the way round. */
typedef struct {
    stir_cut from, to;
    bool is_whole;
} stir_run;

typedef struct {
    int64_t count;
    stir_shape *chains; /* the shapes */
    /* If so, shape 0 is solid outside, and a shape counts only if solids lead from it to that one. */
    bool has_vessel;
    bool *counts;
    cplx *nodes;
    stir_cut *cuts; /* in order along each shape */
    int64_t node_count, cut_count;
    stir_run *runs; /* the exposed ones */
    int64_t run_count, run_capacity;
} stir_overlay;

/* Clear it whatever the status. Slits do not cut one another. */
stir_status stir_overlay_init(stir_overlay *overlay, int64_t count, const stir_shape *const *shapes,
                              bool has_vessel, stir_error *error);
void stir_overlay_clear(stir_overlay *overlay);

/* A corner or an end that comes this near another shape is on it, so that six typed digits can touch. */
static inline double stir_touching_distance(const stir_shape *a, const stir_shape *b) {
    const double first = stir_box_diagonal(a->bounds), second = stir_box_diagonal(b->bounds);
    return smaller(1e-6 * larger(first, second), 1e-5 * smaller(first, second)) +
           4 * larger(a->rounding, b->rounding);
}

/* No less than that from any other shape, unless rounding decides it. */
static inline double stir_most_touching_distance(const stir_shape *shape) {
    return 10 * stir_touching_distance(shape, shape);
}

/* Fills counts, nodes and cuts. */
stir_status stir_overlay_cut(stir_overlay *overlay, stir_error *error);

/* The point at a share of a run's pieces, and the direction there, which may be NULL. */
cplx stir_run_point(const stir_overlay *overlay, const stir_run *run, double share, cplx *direction);

/* Appends the run, or the same backward. Its pieces have their shape's number as their source. */
stir_status stir_append_run(stir_chain_builder *builder, const stir_overlay *overlay, const stir_run *run,
                            bool backward);

/* The one closed outline of the solids, or of the fluid in the vessel, with a joint at each node on it. The
 * caller clears it, whatever the status. */
stir_status stir_overlay_outline(const stir_overlay *overlay, stir_shape *outline, stir_error *error);

#endif
