/* Choosing the length of an interval, and solving it. */
#ifndef STIR_MIX_STORE_SOLVE_INTERVAL_H
#define STIR_MIX_STORE_SOLVE_INTERVAL_H

#include "mix/store/store.h"

/* The last time that is solved. */
static inline double stir_store_horizon(const stir_store *store) {
    return store->period > 0 ? store->period : store->duration;
}

/* As long as the tolerance allows, from the store's vortices. STIR_INACCURATE is as in stir_store_flow. */
stir_status stir_solve_next_interval(stir_store *store, double from, stir_interval **interval,
                                     stir_error *error);
stir_status stir_solve_interval_again(stir_store *store, stir_stored_interval *stored, stir_error *error);

#endif
