/* stirflow mix --ftle: finite-time Lyapunov exponents on a grid. */
#include "mix_job.h"

#include "base/memory.h"
#include "grid.h"
#include "io/output/output.h"
#include "stirflow/limits.h"

#include <string.h>

typedef struct {
    stir_grid grid;
    bool backward, drawn;
    stir_picture picture;
    stir_samples samples;
    stir_mix *mix;
} ftle_job;

static stir_status read_request(cli_call *call, ftle_job *job) {
    static const char *const others[] = {"--tracers",   "--line",         "--chart",    "--json",  "--frames",
                                         "--particles", "--trajectories", "--poincare", "--braid", "--loads",
                                         NULL};
    for (const char *const *other = others; *other; other++)
        STIR_TRY(cli_exclude(call, "--ftle", *other));
    STIR_TRY(cli_grid(call, "--ftle", STIR_MAX_TRACERS, &job->grid));
    STIR_TRY(mix_read_size(call, &job->picture));
    const char *path = cli_text(call, "--output");
    job->backward = cli_has(call, "--backward");
    job->drawn = path && stir_picture_format_of(path, &job->picture.format);
    if (job->drawn)
        STIR_TRY(stir_check_exponent_grid(job->grid.nx, job->grid.ny, call->error));
    else if (path && !stir_grid_format_of(path, &job->grid.format) &&
             strchr(path + stir_folder_length(path), '.'))
        return STIR_REFUSE(call->error, "%s must end in .csv, .npy, .vti, .png, .svg or .pdf", path);
    return cli_open_output(call, path, &job->picture.file);
}

static stir_status write_grid(const ftle_job *job) {
    stir_grid_writer writer;
    stir_status status = stir_grid_begin(&job->grid, &job->samples, job->picture.file, &writer);
    if (status == STIR_OK)
        status = stir_grid_add(&writer, &job->samples);
    if (status == STIR_OK)
        status = stir_grid_end(&writer);
    free(writer.held);
    return status;
}

static stir_status draw(cli_call *call, const ftle_job *job, double duration) {
    if (job->backward)
        STIR_TRY(cli_accept(call, stir_mix_advance(job->mix, duration, call->error)));
    const stir_grid *grid = &job->grid;
    const stir_exponents exponents = {grid->nx,
                                      grid->ny,
                                      {grid->low.re, grid->low.im, grid->high.re, grid->high.im},
                                      job->samples.scalars[STIR_FTLE],
                                      duration,
                                      job->backward};
    return stir_plot_exponents(stir_mix_scene(job->mix), &exponents, job->picture, call->error);
}

static stir_status run_job(cli_call *call, ftle_job *job, double duration) {
    STIR_TRY(read_request(call, job));
    if (job->drawn && !cli_has(call, "--tol"))
        STIR_TRY(stir_settings_set_tolerance(call->settings, MIX_PICTURE_TOLERANCE, call->error));
    STIR_TRY(
        cli_accept(call, stir_mix_create(call->scene, duration, call->settings, &job->mix, call->error)));
    stir_samples *samples = &job->samples;
    samples->count = job->grid.nx * job->grid.ny;
    samples->points = STIR_NEW(stir_complex, samples->count);
    samples->scalars[STIR_FTLE] = STIR_NEW(double, samples->count);
    if (!samples->points || !samples->scalars[STIR_FTLE])
        return STIR_NO_MEMORY;
    stir_grid_points(&job->grid, 0, samples->count, samples->points);
    STIR_TRY(cli_accept(call, stir_mix_ftle(job->mix, job->backward, samples->count, samples->points,
                                            samples->scalars[STIR_FTLE], call->error)));
    return job->drawn ? draw(call, job, duration) : write_grid(job);
}

stir_status mix_run_ftle(cli_call *call, double duration) {
    ftle_job job = {0};
    const stir_status status = run_job(call, &job, duration);
    stir_mix_free(job.mix);
    free(job.samples.points);
    free(job.samples.scalars[STIR_FTLE]);
    return status;
}
