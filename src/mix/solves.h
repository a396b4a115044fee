/* Solving the flow at instants of the slab. */
#ifndef STIR_MIX_SOLVES_H
#define STIR_MIX_SOLVES_H

#include "mix/slab.h"

/* For a slab whose scene and settings are set. It must not move afterwards. The lanes need closing even after
 * a failure. */
stir_status stir_open_lanes(stir_slab *slab, stir_error *error);
/* Before the first solve only. */
void stir_tighten_lanes(stir_slab *slab, double tolerance);
void stir_close_lanes(stir_slab *slab);

/* Solves at each time, and raises the tolerance to what can be held in those flows. A
 * solve that misses the run's tolerance is noted, not returned. The instants start as NULL, and need freeing
 * even after a failure. */
stir_status stir_solve_instants(stir_slab *slab, int count, const double *times, stir_instant **instants,
                                double *tolerance, stir_error *error);

#endif
