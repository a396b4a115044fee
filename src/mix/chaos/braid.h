#ifndef STIR_MIX_CHAOS_BRAID_H
#define STIR_MIX_CHAOS_BRAID_H

#include "base/status.h"
#include "stirflow/chaos.h"

struct stir_braid {
    double period, entropy;
    stir_error obstacle; /* why there is no braid; empty if there is one */
    int64_t strands;
    int64_t *bodies; /* in each place at the start, from the left */
    int64_t length, capacity;
    int64_t *word;
};

/* These refuse, with the cause, a motion that has none. */
stir_status stir_require_period(const stir_braid *braid, stir_error *error);
stir_status stir_require_braid(const stir_braid *braid, stir_error *error);

#endif
