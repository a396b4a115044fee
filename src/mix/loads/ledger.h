/* The work that the bodies do in a run. Between the ends of legs each body's power is interpolated, on
 * stretches as long as the tolerance allows. A motion that repeats is followed for one period. */
#ifndef STIR_MIX_LOADS_LEDGER_H
#define STIR_MIX_LOADS_LEDGER_H

#include "mix/loads/meter.h"

typedef struct stir_stretch stir_stretch;

typedef struct {
    stir_meter meter;
    stir_stretch *stretches;
    int64_t stretch_count, stretch_capacity;
    stir_impulse *impulses; /* in order of time */
    int64_t impulse_count, impulse_capacity;
    double reached, next_length;
    bool has_jumped; /* whether any impulses at the time reached are entered */
} stir_ledger;

/* NULL when memory runs out. */
stir_ledger *stir_ledger_create(stir_store *store);
void stir_ledger_free(stir_ledger *ledger);

/* Follows the run to a time that its flow has reached. After a failure it can be called again. */
stir_status stir_ledger_extend(stir_ledger *ledger, double time, stir_error *error);

/* These two take a time within what has been followed, and count the jumps before it. */
stir_work stir_ledger_work(const stir_ledger *ledger, double time);
/* Writes up to capacity, and returns how many there are. */
int64_t stir_ledger_impulses(const stir_ledger *ledger, double time, int64_t capacity,
                             stir_impulse *impulses);

#endif
