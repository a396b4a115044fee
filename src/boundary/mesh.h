/* How one boundary is discretised, apart from where it stands. */
#ifndef STIR_BOUNDARY_MESH_H
#define STIR_BOUNDARY_MESH_H

#include <stdbool.h>
#include <stdint.h>

typedef enum { STIR_SERIES, STIR_PANELS, STIR_GRADED } stir_method;

/* An arm of a corner is an outer and an inner span, or one shallow span, that come in or go out. A fence's
 * spans stand between the two arms at its root, and its block takes in plain spans beside those. */
typedef enum {
    STIR_PLAIN,
    STIR_BESIDE_IN,
    STIR_OUTER_IN,
    STIR_INNER_IN,
    STIR_SHALLOW_IN,
    STIR_SHALLOW_OUT,
    STIR_INNER_OUT,
    STIR_OUTER_OUT,
    STIR_BESIDE_OUT
} stir_role;

static inline bool stir_role_is_inner(stir_role role) {
    return role >= STIR_INNER_IN && role <= STIR_INNER_OUT;
}

static inline bool stir_role_comes_in(stir_role role) {
    return role >= STIR_BESIDE_IN && role <= STIR_SHALLOW_IN;
}

/* A panel's range of the parameter on one of a chain's pieces, or of the angle on an ellipse or slit. */
typedef struct {
    double from, to;
    int64_t piece;
    stir_role role;
    int64_t part; /* of the fixed boundary; otherwise 0 */
} stir_span;

/* All zeros is empty. */
typedef struct {
    stir_method method;
    int64_t nodes;
    int64_t enough_nodes; /* if positive, a count that would give nearly the same solution */
    stir_span *spans;     /* for panels, in order along the boundary */
    int64_t span_count, span_capacity;
} stir_mesh;

/* The nearest share of a piece's parameter that can be taken from either end without rounding. */
static inline double stir_exact_share(double share) {
    return 1 - (1 - share);
}

/* These return false when memory runs out. An arm has the piece, part and role of the given inner span, and
 * each of its panels takes the given exact share of the piece. */
bool stir_mesh_add_span(stir_mesh *mesh, stir_span span, int order);
bool stir_mesh_add_arm(stir_mesh *mesh, stir_span inner, double share, int order);
bool stir_mesh_copy(const stir_mesh *mesh, stir_mesh *copy);
void stir_mesh_clear(stir_mesh *mesh);

#endif
