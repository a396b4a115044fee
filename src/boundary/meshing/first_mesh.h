/* Chooses each boundary's first discretisation from the geometry alone. */
#ifndef STIR_BOUNDARY_MESHING_FIRST_MESH_H
#define STIR_BOUNDARY_MESHING_FIRST_MESH_H

#include "boundary/mesh.h"
#include "boundary/meshing/surroundings.h"
#include "boundary/solve_cache.h"

/* A slit on panels holds a dense matrix of this order at most. */
enum { STIR_MAX_SLIT_PANEL_NODES = 4096 };

/* Fills an empty mesh; false when memory runs out. With fixed_nodes positive it is the paper's, which has
 * none for curved slits or attached bodies. narrowness is that of a series boundary's tightest gap, and
 * otherwise 1. */
bool stir_choose_mesh(const stir_surroundings *surroundings, const stir_solve_cache *cache, int64_t owner,
                      int64_t fixed_nodes, stir_mesh *mesh, double *narrowness);

#endif
