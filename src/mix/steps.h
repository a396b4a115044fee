/* Two ways across an interval, each for one batch of particles, and safe to call from several threads. Those
 * that arrive are moved and marked; the rest stay where they were. */
#ifndef STIR_MIX_STEPS_H
#define STIR_MIX_STEPS_H

#include "mix/interval.h"

enum { STIR_OWN_BATCH = 32 };

typedef struct {
    stir_particle *particle;
    bool arrived;
} stir_traveller;

/* Up to STIR_SHARED_BATCH take one step through the interval's stages. */
stir_status stir_shared_step(const stir_interval *interval, int count, stir_traveller *travellers);

/* Up to STIR_OWN_BATCH take steps of their own through its samples. With last_resort all arrive, and those
 * that would have needed a shorter interval are marked lost. */
stir_status stir_own_steps(const stir_interval *interval, int count, stir_traveller *travellers,
                           bool last_resort);

#endif
