/* The flow of a whole run, interval by interval. An interval is solved when first asked for, whatever is to
 * be carried through it, and a motion that repeats is solved for one period. */
#ifndef STIR_MIX_STORE_STORE_H
#define STIR_MIX_STORE_STORE_H

#include "mix/store/interval.h"

typedef struct {
    double from, to;
    cplx *vortices;          /* at its start, from which it can be solved again */
    stir_interval *interval; /* NULL if there was no room to keep it */
} stir_stored_interval;

typedef struct {
    stir_scene *scene; /* at time 0 */
    stir_motion *motion;
    stir_settings settings;
    double duration;
    double tolerance; /* of the stored velocity */
    double likeness;  /* the share of their size by which shapes that count as alike may differ */
    double period;    /* 0 unless the run is longer than one */

    stir_solvers solvers;
    stir_stored_interval *intervals;
    int64_t count, capacity;
    int64_t in_use; /* the interval last handed out */
    int64_t bytes;  /* in the others */
    cplx *vortices; /* at the end of the last */
    double next_length, wasted_attempts;

    double fraction; /* of the run, as last reported */
    bool missed;     /* whether the tolerance was */
    stir_error first_miss;
} stir_store;

/* The store must not move afterwards. Clear it whatever the status. */
stir_status stir_store_init(stir_store *store, const stir_scene *scene, double duration,
                            stir_settings settings);
void stir_store_clear(stir_store *store);
/* Forgets whatever was solved more loosely. */
void stir_store_tighten(stir_store *store, double tolerance);

/* An interval as the run meets it: the run's times are the interval's plus offset. */
typedef struct {
    stir_interval *interval;
    double offset;
} stir_stored_flow;

/* The flow just after the time, or just before it; valid until the next call. STIR_INACCURATE, with a
 * message, means that a vortex cannot be followed so far. */
stir_status stir_store_flow(stir_store *store, double time, bool before, stir_stored_flow *flow,
                            stir_error *error);

/* Moves the bodies, vortices and sources, in a copy of the scene, to a time that the flow has reached. They
 * move as they did just before it. */
stir_status stir_store_place(stir_store *store, double time, stir_scene *posed, stir_error *error);

/* Tells the caller that the work has got at least so far. */
stir_status stir_store_report(stir_store *store, double fraction);

/* Keeps the first cause only. */
#define STIR_NOTE_MISS(store, ...)                                                                           \
    do {                                                                                                     \
        if (!(store)->missed)                                                                                \
            stir_explain(&(store)->first_miss, __VA_ARGS__);                                                 \
        (store)->missed = true;                                                                              \
    } while (0)

#endif
