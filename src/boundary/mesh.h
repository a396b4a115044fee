/* How one boundary is discretised, apart from where it stands. */
#ifndef STIR_BOUNDARY_MESH_H
#define STIR_BOUNDARY_MESH_H

#include <stdbool.h>
#include <stdint.h>

typedef enum { STIR_SERIES, STIR_PANELS, STIR_GRADED } stir_method;

/* A corner is four spans in a row, in the order listed. */
typedef enum { STIR_PLAIN, STIR_OUTER_IN, STIR_INNER_IN, STIR_INNER_OUT, STIR_OUTER_OUT } stir_role;

/* A panel's range of the parameter on one of a chain's pieces, or of the angle on an ellipse or slit. */
typedef struct {
    double from, to;
    int64_t piece;
    stir_role role;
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

/* These return false when memory runs out. A corner's panels each take the given exact share of their piece.
 */
bool stir_mesh_add_span(stir_mesh *mesh, stir_span span, int order);
bool stir_mesh_add_corner(stir_mesh *mesh, int64_t piece_in, double share_in, int64_t piece_out,
                          double share_out, int order);
bool stir_mesh_copy(const stir_mesh *mesh, stir_mesh *copy);
void stir_mesh_clear(stir_mesh *mesh);

#endif
