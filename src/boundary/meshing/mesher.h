/* What the files that choose a boundary's first panels share. */
#ifndef STIR_BOUNDARY_MESHING_MESHER_H
#define STIR_BOUNDARY_MESHING_MESHER_H

#include "boundary/meshing/first_mesh.h"

/* No panel is shorter than this many roundings of the coordinates. */
#define STIR_SHORTEST_PANEL 1e3

typedef struct {
    const stir_surroundings *surroundings;
    int64_t owner;
    const stir_fixed_boundary *fixed; /* NULL for a lone shape */
    int64_t part;
    const stir_shape *shape; /* the part's */
    int order;
    double level, weak_level; /* outside which a singularity must lie, and a weak joint */
    /* Singularities that only this part sees: its core, the images of a straight slit's ends in its
     * neighbours, or for a fence the ends of its block. */
    int own_count;
    cplx own[2];
    int64_t most_nodes;
    stir_mesh *mesh;
} stir_mesher;

/* These add to the mesh, and return false when memory runs out. The first halves a span until it is resolved.
 */
bool stir_add_resolved(const stir_mesher *m, int64_t piece, double from, double to, stir_role role);
bool stir_mesh_chain(const stir_mesher *m);
bool stir_mesh_fixed_boundary(stir_mesher m);

#endif
