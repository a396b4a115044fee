/* stirflow eval: velocity and stream function at listed points, on a grid, or along the boundaries. */
#include "loads.h"

#include "base/memory.h"
#include "grid.h"
#include "io/output/output.h"
#include "io/tables/points.h"
#include "scene/scene.h"
#include "stirflow/limits.h"

#include <inttypes.h>
#include <string.h>

/* Enough points to repay a fast sum's plan, and few enough to bound memory and to show progress. */
enum { BATCH_POINTS = 1 << 20 };

typedef struct {
    cli_call *call;
    FILE *file;
    stir_points table;
    stir_grid grid;
    int64_t boundary_points;
    stir_flow *flow;
    stir_pressure *pressure; /* or NULL */
    stir_samples batch;
    stir_grid_writer writer;
} evaluation;

/* Binary forms are for grids. A name with no extension, such as a device's, gets CSV. */
static stir_status read_format(const cli_call *call, stir_grid_format *format) {
    const char *path = cli_text(call, "--output");
    *format = STIR_GRID_CSV;
    if (!path)
        return STIR_OK;
    const bool known = stir_grid_format_of(path, format), gridded = cli_has(call, "--grid");
    if (!gridded && *format != STIR_GRID_CSV)
        return STIR_REFUSE(call->error,
                           "%s: only --grid can be written in this form; points are written as .csv", path);
    if (gridded && !known && strchr(path + stir_folder_length(path), '.'))
        return STIR_REFUSE(call->error, "%s: a grid's file name must end in .csv, .npy or .vti", path);
    return STIR_OK;
}

static stir_status read_request(evaluation *job) {
    cli_call *call = job->call;
    const char *table = call->operands[1], *grid = cli_text(call, "--grid");
    if ((table != NULL) + (grid != NULL) + cli_has(call, "--boundary") != 1)
        return STIR_REFUSE(call->error, "eval needs exactly one of a table of points (- for standard input), "
                                        "--grid NXxNY and --boundary N");
    if (!grid && cli_has(call, "--window"))
        return STIR_REFUSE(call->error, "--window sets the region of a grid, so it needs --grid");
    if (grid)
        STIR_TRY(cli_grid(call, "--grid", STIR_MAX_POINTS, &job->grid));
    const int64_t curves = max_count(1, call->scene->body_count + call->scene->has_vessel);
    STIR_TRY(cli_count(call, "--boundary", 1, STIR_MAX_POINTS / curves, &job->boundary_points));
    STIR_TRY(read_format(call, &job->grid.format));
    STIR_TRY(cli_open_output(call, cli_text(call, "--output"), &job->file));
    return table ? stir_points_read(table, &job->table, call->error) : STIR_OK;
}

static stir_status allocate_batch(evaluation *job, int64_t count) {
    const bool wanted[STIR_SCALAR_COUNT] = {true, cli_has(job->call, "--potential"), job->pressure};
    stir_samples *batch = &job->batch;
    *batch = (stir_samples){count, STIR_NEW(stir_complex, count), STIR_NEW(stir_complex, count), {0}};
    bool ok = batch->points && batch->velocity;
    for (int k = 0; k < STIR_SCALAR_COUNT; k++) {
        batch->scalars[k] = wanted[k] ? STIR_NEW(double, count) : NULL;
        ok = ok && (batch->scalars[k] || !wanted[k]);
    }
    return ok ? STIR_OK : STIR_NO_MEMORY;
}

static stir_status sample_points(const evaluation *job) {
    const stir_samples *batch = &job->batch;
    stir_error *error = job->call->error;
    if (batch->scalars[STIR_PHI])
        STIR_TRY(
            stir_flow_potential(job->flow, batch->count, batch->points, batch->scalars[STIR_PHI], error));
    if (job->pressure)
        STIR_TRY(stir_pressure_evaluate(job->pressure, batch->count, batch->points,
                                        batch->scalars[STIR_PRESSURE], error));
    return stir_flow_evaluate(job->flow, batch->count, batch->points, batch->velocity,
                              batch->scalars[STIR_PSI], error);
}

static stir_status sample_boundary(const evaluation *job, int64_t body) {
    const stir_samples *batch = &job->batch;
    stir_error *error = job->call->error;
    if (batch->scalars[STIR_PHI])
        STIR_TRY(
            stir_flow_boundary_potential(job->flow, body, batch->count, batch->scalars[STIR_PHI], error));
    if (job->pressure)
        STIR_TRY(
            stir_pressure_boundary(job->pressure, body, batch->count, batch->scalars[STIR_PRESSURE], error));
    return stir_flow_boundary(job->flow, body, batch->count, batch->points, batch->velocity,
                              batch->scalars[STIR_PSI], error);
}

/* A table goes out as a grid's CSV does. */
static stir_status write_field(evaluation *job) {
    const int64_t total = job->table.items ? job->table.count : job->grid.nx * job->grid.ny;
    stir_samples *batch = &job->batch;
    STIR_TRY(allocate_batch(job, min_count(total, BATCH_POINTS)));
    STIR_TRY(stir_grid_begin(&job->grid, batch, job->file, &job->writer));
    for (int64_t first = 0; first < total; first += BATCH_POINTS) {
        cli_progress("evaluating", (double)first / (double)total);
        batch->count = min_count(total - first, BATCH_POINTS);
        if (job->table.items)
            memcpy(batch->points, job->table.items + first, (size_t)batch->count * sizeof *batch->points);
        else
            stir_grid_points(&job->grid, first, batch->count, batch->points);
        STIR_TRY(sample_points(job));
        if (job->file == stdout)
            cli_clear_progress();
        STIR_TRY(stir_grid_add(&job->writer, batch));
    }
    return stir_grid_end(&job->writer);
}

static stir_status write_boundary(evaluation *job, int64_t body) {
    const stir_samples *batch = &job->batch;
    STIR_TRY(sample_boundary(job, body));
    char *lead = stir_csv_body_lead(body, body == STIR_VESSEL ? "vessel"
                                                              : stir_scene_body_name(job->call->scene, body));
    if (job->file == stdout)
        cli_clear_progress();
    const stir_status status = lead ? stir_csv_write_samples(job->file, lead, batch) : STIR_NO_MEMORY;
    free(lead);
    return status;
}

static stir_status write_boundaries(evaluation *job) {
    const stir_scene *scene = job->call->scene;
    STIR_TRY(allocate_batch(job, job->boundary_points));
    (void)fputs("body,name,", job->file);
    stir_csv_write_header(job->file, &job->batch);
    for (int64_t body = 0; body < scene->body_count; body++) {
        cli_progress("evaluating", (double)body / (double)scene->body_count);
        STIR_TRY(write_boundary(job, body));
    }
    return scene->has_vessel ? write_boundary(job, STIR_VESSEL) : STIR_OK;
}

static stir_status evaluate(evaluation *job) {
    STIR_TRY(read_request(job));
    STIR_TRY(cli_solve(job->call, &job->flow));
    if (cli_has(job->call, "--pressure"))
        STIR_TRY(cli_solve_pressure(job->call, job->flow, &job->pressure));
    return job->boundary_points > 0 ? write_boundaries(job) : write_field(job);
}

static stir_status run(cli_call *call) {
    evaluation job = {.call = call};
    const stir_status status = evaluate(&job);
    stir_pressure_free(job.pressure);
    stir_flow_free(job.flow);
    free(job.table.items);
    free(job.batch.points);
    free(job.batch.velocity);
    for (int k = 0; k < STIR_SCALAR_COUNT; k++)
        free(job.batch.scalars[k]);
    free(job.writer.held);
    return status;
}

static const cli_option options[] = {
    {"--grid", "NXxNY", "evaluate on a regular grid of NX by NY points"},
    CLI_WINDOW,
    {"--boundary", "N", "evaluate at N points along each body and the vessel"},
    {"--potential", NULL, "add the column phi, the velocity potential"},
    {"--pressure", NULL, "add the column p, the pressure"},
    CLI_OUTPUT("write to FILE instead of standard output; a grid may be .csv, .npy or .vti"),
    CLI_TOLERANCE,
    CLI_NODES,
    CLI_SLITS,
    CLI_RATIO,
    {0}};

const cli_command cli_eval_command = {
    .name = "eval",
    .summary = "write the velocity and stream function at points, on a grid or along the boundaries",
    .usage = "SCENE POINTS [OPTIONS]\nSCENE --grid NXxNY -o FILE [OPTIONS]\nSCENE --boundary N [OPTIONS]",
    .description =
        "Writes CSV with the columns x,y,u,v,psi, a row for each point in order, and nan outside the fluid. "
        "The stream function psi has one arbitrary constant.\n"
        "POINTS is a table whose first two columns, or those named x and y, are the points. "
        "Give - to read it from standard input.",
    .options = options,
    .takes_table = true,
    .run = run,
};
