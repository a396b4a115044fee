/* One run of the mix command: what was asked for, and what has been measured. */
#ifndef STIR_CLI_MIX_JOB_H
#define STIR_CLI_MIX_JOB_H

#include "command.h"
#include "io/tables/points.h"
#include "plot/dye/dye_picture.h"
#include "stirflow/mix.h"

typedef struct {
    double duration;
    int64_t frames, particles; /* no dye if 0 */
    bool has_tracers, has_line, animated;
    stir_points tracers;
    stir_complex line[2];
    stir_box window;
    /* Each file is NULL unless wanted. */
    stir_picture picture, chart;
    FILE *table;

    stir_mix *mix;
    stir_animation *animation;
    int64_t records;
    double *times, *lengths, *indices;
} mix_job;

/* Adds the dye as it now lies to the animation if there is one, and otherwise draws the picture. */
stir_status mix_draw(const mix_job *job, stir_error *error);
stir_status mix_draw_chart(const mix_job *job, stir_error *error);

/* Writes the tracers, and the measures as JSON or in words. */
stir_status mix_report(mix_job *job, bool json);

#endif
