/* The loads and impulses at any time of a run, from solves of their own. */
#ifndef STIR_MIX_LOADS_METER_H
#define STIR_MIX_LOADS_METER_H

#include "mix/store/store.h"
#include "stirflow/mix.h"

/* A solve that misses the tolerance is noted in the store, and is no failure. */
typedef struct {
    stir_store *store;
    stir_scene *posed, *change;
    stir_solver flow, rate;
    double top_speed; /* of any boundary in the run */
} stir_meter;

/* Clear it whatever the status. */
stir_status stir_meter_init(stir_meter *meter, stir_store *store);
void stir_meter_clear(stir_meter *meter);

/* For each body and then any vessel, on the legs that are in force just after `within`. */
stir_status stir_meter_loads(stir_meter *meter, double time, double within, stir_load *loads,
                             stir_error *error);

/* The power of each body, and the sum of their errors. */
stir_status stir_meter_powers(stir_meter *meter, double time, double within, double *powers,
                              double *power_error, stir_error *error);

/* Where legs end at the time, or start from rest at time 0: an impulse for each body that is not attached, or
 * none if nothing jumps. */
stir_status stir_meter_impulses(stir_meter *meter, double time, stir_impulse *impulses, int64_t *count,
                                stir_error *error);

#endif
