/* One run of the mix command: what was asked for, and what has been measured. */
#ifndef STIR_CLI_MIX_JOB_H
#define STIR_CLI_MIX_JOB_H

#include "command.h"
#include "io/tables/points.h"
#include "mix_loads.h"
#include "plot/chaos/chaos_pictures.h"
#include "plot/dye/dye_picture.h"
#include "stirflow/mix.h"

/* Neither a picture nor the index needs more. */
#define MIX_PICTURE_TOLERANCE 1e-4

/* Where tracers are shown as they go. The file is NULL unless it is wanted, and takes CSV unless they are
 * drawn. */
typedef struct {
    stir_picture picture;
    bool drawn;
    int64_t count; /* of the times so far */
} mix_tracks;

typedef struct {
    double duration;
    int64_t frames, particles; /* no dye if 0 */
    bool has_tracers, has_line, animated;
    stir_points tracers;
    stir_complex line[2];
    stir_box window;
    /* Each file is NULL unless wanted. */
    stir_picture picture, chart, braid_picture;
    FILE *table;
    mix_tracks trajectories, section;
    int64_t periods; /* in the section */

    stir_mix *mix;
    stir_braid *braid; /* NULL where nothing would show it */
    stir_animation *animation;
    stir_complex *trail; /* the tracers at each frame, if they are to be drawn */
    stir_section *dots;
    int64_t records;
    double *times, *lengths, *errors, *indices;
    mix_loads loads;
} mix_job;

stir_status mix_draw_chart(const mix_job *job, stir_error *error);

/* The path is NULL or - for standard output. */
stir_status mix_open_tracks(cli_call *call, const char *path, mix_tracks *tracks);
/* Once the tracers, the window and the period are known. */
stir_status mix_begin_tracks(const cli_call *call, mix_job *job);
stir_status mix_record_trajectories(mix_job *job);
stir_status mix_record_section(mix_job *job);
stir_status mix_draw_tracks(const cli_call *call, mix_job *job);

/* Whether standard output is taken by CSV. */
static inline bool mix_prints_table(const mix_job *job) {
    return job->table == stdout || job->trajectories.picture.file == stdout ||
           job->section.picture.file == stdout;
}

stir_status mix_run_ftle(cli_call *call, double duration);
stir_status mix_read_size(const cli_call *call, stir_picture *picture);

/* Writes the tracers, and the measures as JSON or in words. */
stir_status mix_report(mix_job *job, bool json);

#endif
