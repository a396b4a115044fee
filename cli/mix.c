/* stirflow mix: stirs dye, tracers and a material line. */
#include "mix_job.h"

#include "base/memory.h"
#include "io/output/output.h"
#include "mix/run.h"
#include "plot/canvas/view.h"
#include "stirflow/limits.h"

enum { PARTICLES = 40000, ANIMATION_FRAMES = 120, MEASURE_FRAMES = 60, TRAJECTORY_FRAMES = 1000 };
/* Where none are given. */
enum { SECTION_TRACERS = 100, TRAJECTORY_TRACERS = 12 };

static const cli_option options[] = {
    {"--time", "T", "how long to stir (required)"},
    CLI_OUTPUT("the dye as an animation (.gif) or as it ends (.png, .svg, .pdf); or the tracers (.csv)"),
    {"--tracers", "POINTS", "a table of points, or -, to carry; where they end is written as CSV"},
    {"--line", "X0,Y0,X1,Y1", "a material line whose length is measured; the dye starts on its left"},
    {"--trajectories", "FILE", "the tracers at every frame, as .csv or as a picture"},
    {"--poincare", NULL,
     "write the tracers at the end of every period, in place of the dye: -o takes .csv or a picture"},
    {"--ftle", "NXxNY",
     "write only the finite-time Lyapunov exponents, on a grid: -o takes .csv, .npy, .vti or a picture"},
    {"--backward", NULL, "those of the fluid that ends on the grid, traced back in time"},
    {"--braid", "FILE", "draw the braid of the stirrers, as .png, .svg or .pdf"},
    {"--loads", NULL, "add the loads at each frame, the impulses and the work to the measures"},
    {"--chart", "FILE", "plot the measures against time, as .png, .svg or .pdf"},
    {"--json", NULL, "write the measures at each frame, and any tracers, as JSON"},
    {"--frames", "N", "cut the time into N equal parts (60; 120 for an animation, 1000 for trajectories)"},
    {"--particles", "N",
     "carry the dye as about N particles (40000; 0 for no dye); or spread N tracers for --poincare (100) or "
     "--trajectories (12)"},
    {"--size", "PIXELS", "the longer side of a picture"},
    {"--window", "X0,Y0,X1,Y1", "the region to dye and to draw (the vessel, or all that the run visits)"},
    {"--tol", "T",
     "the accuracy of each particle's velocity, from 1e-15 to 0.1 (1e-6; 1e-4 for dye alone, or a picture of "
     "exponents)"},
    CLI_NODES,
    {"--slits", "METHOD", "how slits are solved: here only direct"},
    {0}};

static stir_status open_picture(cli_call *call, const char *option, stir_picture *picture) {
    const char *path = cli_text(call, option);
    if (path && !stir_picture_format_of(path, &picture->format))
        return STIR_REFUSE(call->error, "%s must end in .png, .svg or .pdf", path);
    return path ? cli_open_output(call, path, &picture->file) : STIR_OK;
}

static stir_status open_dye_or_table(cli_call *call, mix_job *job, const char *output) {
    const bool tabulated = stir_has_extension(output, ".csv");
    job->animated = stir_has_extension(output, ".gif");
    if (tabulated && !job->has_tracers)
        return STIR_REFUSE(call->error, "%s would hold where tracers end, but --tracers was not given",
                           output);
    if (!tabulated && !job->animated && !stir_picture_format_of(output, &job->picture.format))
        return STIR_REFUSE(call->error, "%s must end in .gif, .png, .svg, .pdf or .csv", output);
    return cli_open_output(call, output, tabulated ? &job->table : &job->picture.file);
}

static stir_status open_outputs(cli_call *call, mix_job *job) {
    const char *output = cli_text(call, "--output"), *trajectories = cli_text(call, "--trajectories");
    const bool json = cli_has(call, "--json"), sectioned = cli_has(call, "--poincare");
    if (sectioned)
        STIR_TRY(mix_open_tracks(call, output, &job->section));
    else if (output)
        STIR_TRY(open_dye_or_table(call, job, output));
    if (trajectories)
        STIR_TRY(mix_open_tracks(call, trajectories, &job->trajectories));
    if (json + (job->section.picture.file == stdout) + (job->trajectories.picture.file == stdout) > 1)
        return STIR_REFUSE(
            call->error,
            "only one of --json, --poincare and --trajectories can go to standard output: name a file");
    if (job->has_tracers && !json && !sectioned && !job->table && !mix_prints_table(job))
        job->table = stdout;
    if (cli_has(call, "--loads") && mix_prints_table(job) && !cli_has(call, "--chart"))
        return STIR_REFUSE(call->error, "--loads and a table cannot both go to standard output: name a file "
                                        "for the table");
    STIR_TRY(open_picture(call, "--braid", &job->braid_picture));
    return open_picture(call, "--chart", &job->chart);
}

stir_status mix_read_size(const cli_call *call, stir_picture *picture) {
    int64_t size = 0;
    STIR_TRY(cli_count(call, "--size", STIR_MIN_PICTURE_SIZE, STIR_MAX_PICTURE_SIZE, &size));
    picture->size = (int)size;
    return STIR_OK;
}

/* Dye and frames take time, so they are left out where nothing would show them. */
static stir_status read_counts(const cli_call *call, mix_job *job) {
    const bool measured =
        job->chart.file || cli_has(call, "--json") || cli_has(call, "--loads") || job->has_line;
    const bool spread = !job->has_tracers && (job->section.picture.file || job->trajectories.picture.file);
    const bool otherwise_shown = job->has_tracers || spread || job->has_line || job->braid_picture.file;
    job->frames = job->animated                    ? ANIMATION_FRAMES
                  : job->trajectories.picture.file ? TRAJECTORY_FRAMES
                  : measured                       ? MEASURE_FRAMES
                                                   : 1;
    job->particles = job->picture.file || job->chart.file || !otherwise_shown ? PARTICLES : 0;
    if (spread)
        job->tracers.count = job->section.picture.file ? SECTION_TRACERS : TRAJECTORY_TRACERS;
    STIR_TRY(cli_count(call, "--frames", 1, STIR_MAX_FRAMES, &job->frames));
    STIR_TRY(cli_count(call, "--particles", spread, STIR_MAX_TRACERS,
                       spread ? &job->tracers.count : &job->particles));
    if (job->duration == 0)
        job->frames = 0;
    return mix_read_size(call, &job->picture);
}

static stir_status read_duration(const cli_call *call, mix_job *job) {
    if (!cli_has(call, "--time"))
        return STIR_REFUSE(call->error, "mix needs to know how long to stir: add --time T");
    STIR_TRY(cli_number(call, "--time", &job->duration));
    if (job->duration < 0)
        return STIR_REFUSE(call->error, "--time must not be negative, but is %g", job->duration);
    return STIR_OK;
}

static stir_status read_request(cli_call *call, mix_job *job) {
    if (cli_has(call, "--backward"))
        return STIR_REFUSE(call->error, "--backward turns the exponents round, so it needs --ftle");
    job->has_line = cli_has(call, "--line");
    job->has_tracers = cli_has(call, "--tracers");
    STIR_TRY(cli_numbers(call, "--line", 4, (double *)job->line));
    stir_complex low = {0}, high = {0};
    STIR_TRY(cli_window(call, &low, &high));
    job->window = (stir_box){low.re, low.im, high.re, high.im};
    STIR_TRY(open_outputs(call, job));
    STIR_TRY(read_counts(call, job));
    return job->has_tracers ? stir_tracers_read(cli_text(call, "--tracers"), &job->tracers, call->error)
                            : STIR_OK;
}

static stir_status spread_tracers(const cli_call *call, mix_job *job, stir_complex low, stir_complex high) {
    job->tracers.items = STIR_NEW(stir_complex, job->tracers.count);
    if (!job->tracers.items)
        return STIR_NO_MEMORY;
    return stir_scene_spread(call->scene, low, high, job->tracers.count, job->tracers.items, call->error);
}

static stir_status load_fluid(const cli_call *call, mix_job *job) {
    if (job->has_line)
        STIR_TRY(stir_mix_set_line(job->mix, 2, job->line, call->error));
    const bool given = cli_has(call, "--window");
    const stir_box box = given                     ? job->window
                         : call->scene->has_vessel ? call->scene->vessel.bounds
                                                   : stir_dye_window(job->mix);
    if (!given && (job->picture.file || job->section.drawn || job->trajectories.drawn))
        STIR_TRY(stir_run_window(job->mix, &job->window, call->error));
    const stir_complex low = {box.x0, box.y0}, high = {box.x1, box.y1};
    if (!job->has_tracers && job->tracers.count > 0)
        STIR_TRY(spread_tracers(call, job, low, high));
    STIR_TRY(stir_mix_set_tracers(job->mix, job->tracers.count, job->tracers.items, call->error));
    if (job->particles == 0)
        return STIR_OK;
    return stir_mix_set_dye(job->mix, job->particles, low, high, job->line[0], job->line[1], call->error);
}

static stir_status record_frame(mix_job *job, stir_error *error) {
    job->times[job->records] = stir_mix_time(job->mix);
    job->lengths[job->records] = stir_mix_line_length(job->mix);
    job->errors[job->records] = stir_mix_line_length_error(job->mix);
    job->indices[job->records++] = stir_mix_index(job->mix);
    STIR_TRY(mix_record_trajectories(job));
    return job->animation ? stir_animation_add(job->animation, error) : STIR_OK;
}

/* Stops on the way at the ends of periods, if there is a section. */
static stir_status advance(const cli_call *call, mix_job *job, double time) {
    while (job->section.count < job->periods) {
        const double end =
            smaller((double)(job->section.count + 1) * stir_braid_period(job->braid), job->duration);
        if (end > time)
            break;
        const stir_status status = stir_mix_advance(job->mix, end, call->error);
        if (!stir_has_result(status) || stir_mix_time(job->mix) < end)
            return status;
        STIR_TRY(mix_record_section(job));
    }
    const bool shows_index = time == job->duration || job->chart.file || cli_has(call, "--json");
    return (shows_index ? stir_mix_advance : stir_mix_advance_but_dye)(job->mix, time, call->error);
}

static stir_status stir_frames(cli_call *call, mix_job *job) {
    job->times = STIR_NEW(double, 4 * (job->frames + 1));
    if (!job->times)
        return STIR_NO_MEMORY;
    job->lengths = job->times + job->frames + 1;
    job->errors = job->lengths + job->frames + 1;
    job->indices = job->errors + job->frames + 1;
    STIR_TRY(record_frame(job, call->error));
    stir_status status = STIR_OK;
    for (int64_t frame = 1; frame <= job->frames; frame++) {
        const double time =
            frame == job->frames ? job->duration : job->duration * (double)frame / (double)job->frames;
        status = advance(call, job, time);
        if (stir_has_result(status) && stir_mix_time(job->mix) > job->times[job->records - 1])
            STIR_TRY(record_frame(job, call->error));
        if (stir_mix_time(job->mix) < time)
            break;
    }
    call->cut_short =
        stir_mix_time(job->mix) < job->duration || (job->has_line && isnan(stir_mix_line_length(job->mix)));
    return cli_accept(call, status);
}

static stir_status find_braid(const cli_call *call, mix_job *job) {
    if (mix_prints_table(job) && !job->section.picture.file && !job->chart.file && !job->braid_picture.file)
        return STIR_OK;
    STIR_TRY(stir_braid_create(call->scene, call->settings, &job->braid, call->error));
    job->braid_picture.size = job->picture.size;
    return job->braid_picture.file ? stir_plot_braid(call->scene, job->braid, job->braid_picture, call->error)
                                   : STIR_OK;
}

/* A close-up needs as many more digits as it magnifies. */
static double dye_tolerance(const cli_call *call, const mix_job *job) {
    const double share = stir_box_diagonal(job->window) / stir_box_diagonal(stir_scene_bounds(call->scene));
    return MIX_PICTURE_TOLERANCE * (cli_has(call, "--window") ? larger(smaller(4 * share, 1), 1e-7) : 1);
}

static stir_status run_job(cli_call *call, mix_job *job) {
    STIR_TRY(read_request(call, job));
    if (job->tracers.count == 0 && !job->has_line && !cli_has(call, "--tol"))
        STIR_TRY(stir_settings_set_tolerance(call->settings, dye_tolerance(call, job), call->error));
    STIR_TRY(cli_accept(call,
                        stir_mix_create(call->scene, job->duration, call->settings, &job->mix, call->error)));
    STIR_TRY(find_braid(call, job));
    STIR_TRY(load_fluid(call, job));
    STIR_TRY(mix_begin_tracks(call, job));
    if (job->animated)
        STIR_TRY(stir_animation_create(job->picture.file, job->picture.size, job->window, job->mix,
                                       &job->animation, call->error));
    STIR_TRY(stir_frames(call, job));
    if (cli_has(call, "--loads"))
        STIR_TRY(mix_find_loads(call, job->mix, job->records, job->times, &job->loads));
    if (job->picture.file)
        STIR_TRY(job->animation ? stir_animation_finish(job->animation, call->error)
                                : stir_plot_mix(job->mix, job->window, job->picture, call->error));
    STIR_TRY(mix_draw_tracks(call, job));
    if (job->chart.file)
        STIR_TRY(mix_draw_chart(job, call->error));
    return mix_report(job, cli_has(call, "--json"));
}

static stir_status run(cli_call *call) {
    mix_job job = {0};
    STIR_TRY(read_duration(call, &job));
    const stir_status status =
        cli_has(call, "--ftle") ? mix_run_ftle(call, job.duration) : run_job(call, &job);
    stir_animation_free(job.animation);
    stir_mix_free(job.mix);
    free(job.tracers.items);
    mix_loads_clear(&job.loads);
    free(job.times);
    free(job.trail);
    stir_section_free(job.dots);
    stir_braid_free(job.braid);
    return stir_explained(status, call->error);
}

const cli_command cli_mix_command = {
    .name = "mix",
    .summary = "stir dye, tracers or a line in time, and measure the mixing",
    .usage = "SCENE --time T [-o FILE] [--line X0,Y0,X1,Y1] [--loads] [--chart FILE] [--json]\n"
             "SCENE --time T --tracers POINTS [--trajectories FILE]\n"
             "SCENE --time T --poincare [-o FILE]\n"
             "SCENE --time T --ftle NXxNY [--backward] [-o FILE]",
    .description =
        "Moves the bodies along their paths, or at their velocities, and the vortices with the fluid. A "
        "motion that ends in a collision is refused before the run starts.\n"
        "The left half of the fluid is dyed. Its mixing index runs from 0, unmixed, to 1. With --tracers or "
        "--line there is dye only for a picture or a chart, or if --particles is given.",
    .options = options,
    .run = run};
