/* Trajectories and Poincare sections: tracers as they go, written as CSV or gathered for a picture. */
#include "mix_job.h"

#include "base/memory.h"
#include "io/output/csv.h"
#include "io/output/output.h"
#include "mix/chaos/braid.h"
#include "stirflow/limits.h"

#include <inttypes.h>
#include <string.h>

/* A time that falls short of whole periods by this share of one was meant to reach them. */
#define PERIOD_SLACK 1e-6

stir_status mix_open_tracks(cli_call *call, const char *path, mix_tracks *tracks) {
    tracks->drawn = path && stir_picture_format_of(path, &tracks->picture.format);
    if (path && !tracks->drawn && !stir_has_extension(path, ".csv") &&
        strchr(path + stir_folder_length(path), '.'))
        return STIR_REFUSE(call->error, "%s must end in .csv, .png, .svg or .pdf", path);
    return cli_open_output(call, path, &tracks->picture.file);
}

static stir_status count_periods(const cli_call *call, mix_job *job) {
    const double period = stir_braid_period(job->braid);
    STIR_TRY(stir_require_period(job->braid, call->error));
    job->periods = (int64_t)smaller(job->duration / period + PERIOD_SLACK, STIR_MAX_POINTS + 1.0);
    if (job->periods == 0)
        return STIR_REFUSE(call->error, "--poincare needs a time of at least one period, which is %.15g",
                           period);
    return STIR_OK;
}

static stir_status check_points(const cli_call *call, const char *option, double points, int limit) {
    if (points <= limit)
        return STIR_OK;
    return STIR_REFUSE(call->error, "%s would have %.6g points, and the limit is %d", option, points, limit);
}

stir_status mix_begin_tracks(const cli_call *call, mix_job *job) {
    const double count = (double)job->tracers.count;
    if (job->section.picture.file) {
        STIR_TRY(count_periods(call, job));
        STIR_TRY(check_points(call, "--poincare", count * (double)job->periods, STIR_MAX_POINTS));
    }
    if (job->trajectories.picture.file)
        STIR_TRY(check_points(call, "--trajectories", count * (double)(job->frames + 1),
                              job->trajectories.drawn ? STIR_MAX_TRACERS : STIR_MAX_POINTS));
    if (job->trajectories.drawn &&
        !(job->trail = STIR_NEW(stir_complex, job->tracers.count * (job->frames + 1))))
        return STIR_NO_MEMORY;
    if (!job->section.drawn)
        return STIR_OK;
    return stir_section_create(call->scene, job->window, job->picture.size, job->tracers.count * job->periods,
                               &job->dots, call->error);
}

static stir_status write_rows(mix_job *job, mix_tracks *tracks) {
    if (tracks->picture.file == stdout)
        cli_clear_progress();
    return stir_csv_write_tracers(tracks->picture.file, tracks->count++ == 0, stir_mix_time(job->mix),
                                  job->tracers.count, job->tracers.items);
}

stir_status mix_record_trajectories(mix_job *job) {
    if (!job->trajectories.picture.file)
        return STIR_OK;
    const int64_t count = job->tracers.count;
    stir_mix_tracers(job->mix, count,
                     job->trail ? job->trail + count * job->trajectories.count++ : job->tracers.items);
    return job->trail ? STIR_OK : write_rows(job, &job->trajectories);
}

stir_status mix_record_section(mix_job *job) {
    stir_mix_tracers(job->mix, job->tracers.count, job->tracers.items);
    if (!job->dots)
        return write_rows(job, &job->section);
    stir_section_add(job->dots, (stir_tracks){job->tracers.count, 1, job->tracers.items});
    job->section.count++;
    return STIR_OK;
}

stir_status mix_draw_tracks(const cli_call *call, mix_job *job) {
    job->trajectories.picture.size = job->section.picture.size = job->picture.size;
    const stir_tracks tracks = {job->tracers.count, job->trajectories.count, job->trail};
    if (job->trail) {
        const stir_box window =
            cli_has(call, "--window") ? job->window : stir_window_on_tracks(call->scene, job->window, tracks);
        STIR_TRY(stir_plot_trajectories(stir_mix_scene(job->mix), stir_mix_time(job->mix), tracks, window,
                                        job->trajectories.picture, call->error));
    }
    return job->dots ? stir_plot_section(job->dots, stir_braid_period(job->braid), job->section.picture,
                                         call->error)
                     : STIR_OK;
}
