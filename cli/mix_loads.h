/* The part of stirflow mix that --loads adds. */
#ifndef STIR_CLI_MIX_LOADS_H
#define STIR_CLI_MIX_LOADS_H

#include "loads.h"

#include "plot/chart/chart.h"
#include "scene/scene.h"
#include "stirflow/limits.h"
#include "stirflow/mix.h"

/* All zeros is none, which writes nothing. */
typedef struct {
    const stir_scene *scene;
    int64_t records;
    const double *times;
    stir_load *loads; /* at each time, of the bodies and then the vessel */
    double *net_work, *spent_work;
    double work_error;
    stir_impulse *impulses;
    int64_t impulse_count;
} mix_loads;

/* For a run that has passed the times. Clear them whatever the status. */
stir_status mix_find_loads(cli_call *call, stir_mix *mix, int64_t records, const double *times,
                           mix_loads *found);
void mix_loads_clear(mix_loads *found);

void mix_loads_json(stir_json_writer *json, const mix_loads *found);
void mix_loads_text(const mix_loads *found);

/* Draws the given charts, at most two, followed by any of the loads. */
stir_status mix_plot_with_loads(int count, const stir_chart *charts, const mix_loads *found,
                                stir_picture picture, stir_error *error);

#endif
