/* Chooses each boundary's first discretisation from the geometry alone. */
#ifndef STIR_BOUNDARY_MESH_H
#define STIR_BOUNDARY_MESH_H

#include "boundary/design.h"
#include "boundary/surroundings.h"
#include "boundary/toolkit.h"

/* A slit on panels holds a dense matrix of this order at most. */
enum { STIR_MAX_SLIT_PANEL_NODES = 4096 };

/* Fills an empty design; false when memory runs out. With fixed_nodes positive it is the paper's. narrowness
 * is that of a series boundary's tightest gap, and otherwise 1. */
bool stir_choose_design(const stir_surroundings *surroundings, const stir_toolkit *toolkit, int64_t owner,
                        int64_t fixed_nodes, stir_design *design, double *narrowness);

#endif
