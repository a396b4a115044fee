/* stirflow mix: stirs dye, tracers and a material line. */
#include "mix_job.h"

#include "base/memory.h"
#include "io/output/output.h"
#include "mix/run.h"
#include "plot/canvas/view.h"
#include "stirflow/limits.h"

enum { PARTICLES = 100000, ANIMATION_FRAMES = 120, MEASURE_FRAMES = 60 };

/* Neither a picture nor the index needs more. */
#define DYE_TOLERANCE 1e-4

static const cli_option options[] = {
    {"--time", "T", "how long to stir (required)"},
    CLI_OUTPUT("the dye as an animation (.gif) or as it ends (.png, .svg, .pdf); or the tracers (.csv)"),
    {"--tracers", "POINTS", "a table of points, or -, to carry; where they end is written as CSV"},
    {"--line", "X0,Y0,X1,Y1", "a material line whose length is measured; the dye starts on its left"},
    {"--chart", "FILE", "plot the measures against time, as .png, .svg or .pdf"},
    {"--json", NULL, "write the measures at each frame, and any tracers, as JSON"},
    {"--frames", "N", "cut the time into N equal parts (120 for an animation, otherwise 60)"},
    {"--particles", "N", "carry the dye as about N particles (100000)"},
    {"--size", "PIXELS", "the longer side of the dye's picture"},
    {"--window", "X0,Y0,X1,Y1", "the region to dye and to draw (the vessel, or all that the bodies visit)"},
    {"--tol", "T", "the accuracy of each particle's velocity, from 1e-15 to 0.1 (1e-6; 1e-4 for dye alone)"},
    CLI_NODES,
    {"--slits", "METHOD", "how slits are solved: here only direct"},
    {0}};

static stir_status open_outputs(cli_call *call, mix_job *job) {
    const char *output = cli_text(call, "--output"), *chart = cli_text(call, "--chart");
    const bool tabulated = output && stir_has_extension(output, ".csv");
    job->animated = output && stir_has_extension(output, ".gif");
    if (tabulated && !job->has_tracers)
        return STIR_REFUSE(call->error, "%s would hold where tracers end, but --tracers was not given",
                           output);
    if (output && !tabulated && !job->animated && !stir_picture_format_of(output, &job->picture.format))
        return STIR_REFUSE(call->error, "%s must end in .gif, .png, .svg, .pdf or .csv", output);
    if (chart && !stir_picture_format_of(chart, &job->chart.format))
        return STIR_REFUSE(call->error, "%s must end in .png, .svg or .pdf", chart);
    if (job->has_tracers && !cli_has(call, "--json"))
        job->table = stdout;
    if (output)
        STIR_TRY(cli_open_output(call, output, tabulated ? &job->table : &job->picture.file));
    return chart ? cli_open_output(call, chart, &job->chart.file) : STIR_OK;
}

/* Dye and frames take time, so they are left out where nothing would show them. */
static stir_status read_counts(const cli_call *call, mix_job *job) {
    const bool measured = job->chart.file || cli_has(call, "--json") || job->has_line;
    job->frames = job->animated ? ANIMATION_FRAMES : measured ? MEASURE_FRAMES : 1;
    job->particles =
        job->picture.file || job->chart.file || !(job->has_tracers || job->has_line) ? PARTICLES : 0;
    int64_t size = 0;
    STIR_TRY(cli_count(call, "--frames", 1, STIR_MAX_FRAMES, &job->frames));
    STIR_TRY(cli_count(call, "--particles", 1, STIR_MAX_TRACERS, &job->particles));
    STIR_TRY(cli_count(call, "--size", STIR_MIN_PICTURE_SIZE, STIR_MAX_PICTURE_SIZE, &size));
    job->picture.size = (int)size;
    if (job->duration == 0)
        job->frames = 0;
    return STIR_OK;
}

static stir_status read_request(cli_call *call, mix_job *job) {
    if (!cli_has(call, "--time"))
        return STIR_REFUSE(call->error, "mix needs to know how long to stir: add --time T");
    STIR_TRY(cli_number(call, "--time", &job->duration));
    if (job->duration < 0)
        return STIR_REFUSE(call->error, "--time must not be negative, but is %g", job->duration);
    job->has_line = cli_has(call, "--line");
    job->has_tracers = cli_has(call, "--tracers");
    STIR_TRY(cli_numbers(call, "--line", 4, (double *)job->line));
    stir_complex low = {0}, high = {0};
    STIR_TRY(cli_window(call, &low, &high));
    job->window = (stir_box){low.re, low.im, high.re, high.im};
    STIR_TRY(open_outputs(call, job));
    STIR_TRY(read_counts(call, job));
    return job->has_tracers ? stir_points_read(cli_text(call, "--tracers"), &job->tracers, call->error)
                            : STIR_OK;
}

static stir_box whole_window(const mix_job *job) {
    const stir_slab *slab = &job->mix->slab;
    stir_box box = stir_motion_bounds(slab->motion, job->duration);
    for (int end = 0; end < 2 && job->has_line && !slab->scene->has_vessel; end++)
        box = stir_box_union(box, stir_box_around(from_public(job->line[end]), 0));
    return stir_window_around(slab->scene, box);
}

static stir_status load_fluid(const cli_call *call, mix_job *job) {
    if (!cli_has(call, "--window"))
        job->window = whole_window(job);
    STIR_TRY(stir_mix_set_tracers(job->mix, job->tracers.count, job->tracers.items, call->error));
    if (job->has_line)
        STIR_TRY(stir_mix_set_line(job->mix, 2, job->line, call->error));
    if (job->particles == 0)
        return STIR_OK;
    const bool in_vessel = call->scene->has_vessel && !cli_has(call, "--window");
    const stir_box box = in_vessel ? call->scene->vessel.bounds : job->window;
    return stir_mix_set_dye(job->mix, job->particles, (stir_complex){box.x0, box.y0},
                            (stir_complex){box.x1, box.y1}, job->line[0], job->line[1], call->error);
}

static stir_status record_frame(mix_job *job, stir_error *error) {
    job->times[job->records] = stir_mix_time(job->mix);
    job->lengths[job->records] = stir_mix_line_length(job->mix);
    job->indices[job->records++] = stir_mix_index(job->mix);
    return job->animation ? mix_draw(job, error) : STIR_OK;
}

static stir_status stir_frames(cli_call *call, mix_job *job) {
    job->times = STIR_NEW(double, 3 * (job->frames + 1));
    if (!job->times)
        return STIR_NO_MEMORY;
    job->lengths = job->times + job->frames + 1;
    job->indices = job->lengths + job->frames + 1;
    STIR_TRY(record_frame(job, call->error));
    stir_status status = STIR_OK;
    for (int64_t frame = 1; frame <= job->frames; frame++) {
        const double time =
            frame == job->frames ? job->duration : job->duration * (double)frame / (double)job->frames;
        status = stir_mix_advance(job->mix, time, call->error);
        if (stir_has_result(status) && stir_mix_time(job->mix) > job->times[job->records - 1])
            STIR_TRY(record_frame(job, call->error));
        if (stir_mix_time(job->mix) < time)
            break;
    }
    call->cut_short =
        stir_mix_time(job->mix) < job->duration || (job->has_line && isnan(stir_mix_line_length(job->mix)));
    return cli_accept(call, status);
}

static stir_status run_job(cli_call *call, mix_job *job) {
    STIR_TRY(read_request(call, job));
    if (!job->has_tracers && !job->has_line && !cli_has(call, "--tol"))
        STIR_TRY(stir_settings_set_tolerance(call->settings, DYE_TOLERANCE, call->error));
    STIR_TRY(cli_accept(call,
                        stir_mix_create(call->scene, job->duration, call->settings, &job->mix, call->error)));
    STIR_TRY(load_fluid(call, job));
    if (job->animated)
        STIR_TRY(stir_animation_create(job->picture.file, job->picture.size, job->window, &job->animation,
                                       call->error));
    STIR_TRY(stir_frames(call, job));
    if (job->picture.file)
        STIR_TRY(job->animation ? stir_animation_finish(job->animation, call->error)
                                : mix_draw(job, call->error));
    if (job->chart.file)
        STIR_TRY(mix_draw_chart(job, call->error));
    return mix_report(job, cli_has(call, "--json"));
}

static stir_status run(cli_call *call) {
    mix_job job = {0};
    const stir_status status = run_job(call, &job);
    stir_animation_free(job.animation);
    stir_mix_free(job.mix);
    free(job.tracers.items);
    free(job.times);
    return stir_explained(status, call->error);
}

const cli_command cli_mix_command = {
    .name = "mix",
    .summary = "stir dye, tracers or a line in time, and measure the mixing",
    .usage = "SCENE --time T [-o FILE] [--line X0,Y0,X1,Y1] [--chart FILE] [--json]\n"
             "SCENE --time T --tracers POINTS",
    .description =
        "Moves the bodies along their paths, or at their velocities, and the vortices with the fluid. A "
        "motion "
        "that ends in a collision is refused before the run starts.\n"
        "The left half of the fluid is dyed. Its mixing index runs from 0, unmixed, to 1. With --tracers or "
        "--line there is dye only for a picture or a chart, or if --particles is given.",
    .options = options,
    .run = run};
