/* Carries particles across a slab, each within the tolerance. */
#ifndef STIR_MIX_CARRIER_H
#define STIR_MIX_CARRIER_H

#include "mix/interval.h"

typedef struct {
    stir_slab *slab;
    stir_interval *whole;
    bool again;
    int64_t room;      /* how many more intervals may keep their flows for a later call */
    int64_t intervals; /* entered in this call */
} stir_carrier;

/* With again, flows are kept for further calls. It needs clearing even after a failure. */
stir_status stir_carrier_init(stir_carrier *carrier, stir_slab *slab, bool again);
void stir_carrier_clear(stir_carrier *carrier);

/* Particles at NaN stay there. After a failure the others stand at no one time. */
stir_status stir_carry(stir_carrier *carrier, int64_t count, stir_particle *particles, stir_error *error);

#endif
