#ifndef STIR_MIX_COLLISION_H
#define STIR_MIX_COLLISION_H

#include "mix/slab.h"

/* Refuses, with the bodies and the time, the first collision in the run's duration, however brief. The scene
 * must be valid at time 0. */
stir_status stir_refuse_collisions(const stir_slab *slab, stir_error *error);

#endif
