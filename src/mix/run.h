/* A mix as the library's own files see it. */
#ifndef STIR_MIX_RUN_H
#define STIR_MIX_RUN_H

#include "mix/dye/index.h"
#include "mix/line/measure.h"
#include "mix/loads/ledger.h"
#include "stirflow/mix.h"

/* All that the fluid carries. It is built afresh for each stride, so that a failure leaves the run where it
 * was. */
typedef struct {
    stir_cloud tracers, dye;
    stir_measured_line line;
} stir_cargo;
void stir_cargo_clear(stir_cargo *cargo);

typedef struct {
    double time, length;
} stir_length_record;

struct stir_mix {
    stir_store store;
    double time;
    bool stuck; /* at a vortex that cannot be followed */
    stir_scene *scene, *spare_scene;
    stir_cargo cargo;
    stir_ledger *ledger; /* NULL until the loads are asked for */

    stir_dyeing dyeing;
    double dye_time;           /* which may lag; see stir_mix_advance_but_dye */
    double first_share, share; /* see mix/dye/index.h */

    int64_t most_line_points;
    stir_length_record *lengths; /* at time 0 and after each stride */
    int64_t length_count, length_capacity;
};

/* stir_mix_advance, except that the dye's particles and index may be left at an earlier time, which saves
 * cutting their steps. */
stir_status stir_mix_advance_but_dye(stir_mix *mix, double time, stir_error *error);

/* Replaces the Kutta conditions by the circulations that they give. No vortex is shed afterwards, so by
 * Kelvin's theorem those stay. */
stir_status stir_settle_circulations(stir_scene *scene, const stir_settings *settings, stir_error *error);

/* STIR_INACCURATE, with the first cause, once the tolerance has been missed. */
stir_status stir_mix_verdict(const stir_mix *mix, stir_error *error);

/* Around all that the bodies, vortices and sources visit in the run. This solves the flow if a vortex is
 * free. */
stir_status stir_mix_bounds(stir_mix *mix, stir_box *bounds);

#endif
