/* Free vortices move with the fluid, so their tracks are found together with the flows. */
#ifndef STIR_MIX_STORE_VORTICES_H
#define STIR_MIX_STORE_VORTICES_H

#include "mix/store/solves.h"

/* An error over that allowed, and the vortex that has it. */
typedef struct {
    double excess;
    int64_t vortex;
} stir_track_error;

/* Solves at all the instants, from the tracks' first positions. The excess is infinite, and the fields are
 * not to be used, if the interval is too long for any tracks to be found. */
stir_status stir_track_vortices(stir_solvers *solvers, double tolerance, stir_instant *instants,
                                stir_track *tracks, stir_track_error *worst, stir_error *error);

#endif
