/* Shapes made of lines, elliptic arcs and Bezier curves, as drawings give them. */
#ifndef STIR_GEOMETRY_CONSTRUCT_EDGES_H
#define STIR_GEOMETRY_CONSTRUCT_EDGES_H

#include "geometry/shape/chain.h"

enum { STIR_MAX_BEZIER_DEGREE = 7 };

typedef enum { STIR_BEZIER, STIR_ELLIPTIC_ARC } stir_edge_kind;

/* An affine map takes an edge to an edge: it moves the points, and its linear part the two radii. */
typedef struct {
    stir_edge_kind kind;
    /* A Bezier curve has degree + 1 points; degree 1 is a line. Its weights are positive, or all 0. */
    int degree;
    cplx points[STIR_MAX_BEZIER_DEGREE + 1];
    double weights[STIR_MAX_BEZIER_DEGREE + 1];
    /* An arc is points[0] + radii[0] (cos t - 1) + radii[1] sin t, for t from 0 to sweep, which may be
     * negative and is at most a turn. So radii[0] leads from its center to its start. */
    cplx radii[2];
    double sweep;
} stir_edge;

static inline stir_edge stir_line_edge(cplx from, cplx to) {
    return (stir_edge){.kind = STIR_BEZIER, .degree = 1, .points = {from, to}};
}

/* The circular arc that turns left by an angle of less than a turn; a line if that is 0. */
stir_edge stir_circular_edge(cplx from, cplx to, double angle);

/* center + u cos t + v sin t, for t from start to start + sweep. */
stir_edge stir_elliptic_edge(cplx center, cplx u, cplx v, double start, double sweep);

/* The point at a share, from 0 to 1, of the edge's parameter; and the same less the edge's start. */
cplx stir_edge_point(const stir_edge *edge, double share);
cplx stir_edge_offset(const stir_edge *edge, double share);

stir_edge stir_edge_reversed(const stir_edge *edge);

typedef struct {
    const char *noun; /* what messages call the shape */
    int64_t count;
    const stir_edge *edges; /* in order, each starting where the last ends */
    bool is_open;           /* if not, the last ends where the first starts */
    double gap;             /* lengths up to this are the rounding of a file; may be 0 */
} stir_edge_list;

/* Ends that miss each other are drawn together, and edges no longer than the gap are dropped. Each joint
 * becomes smooth, weak or a corner. One whole ellipse, or one open line, gives that exact kind. A cusp or a
 * crossing is refused with its place. Like a public constructor, it gives a shape for stir_shape_free. */
stir_status stir_shape_of_edges(stir_edge_list list, stir_shape **shape, stir_error *error);

/* Appends the pieces of one edge, sheared along its parameter so that it runs between the given ends. A curve
 * gives at least so many. */
stir_status stir_append_edge(stir_chain_builder *builder, const stir_edge *edge, cplx from, cplx to,
                             int least_pieces, stir_error *error);

#endif
