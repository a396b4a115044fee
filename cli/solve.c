/* stirflow solve: the figures of a solve, for people or as JSON. */
#include "capacity.h"
#include "command.h"
#include "conductivity.h"
#include "loads.h"

#include "base/memory.h"
#include "io/output/json_writer.h"
#include "io/output/output.h"
#include "scene/scene.h"
#include "stirflow/limits.h"

#include <inttypes.h>

typedef struct {
    stir_flow *flow;
    double seconds, energy, error_estimate;
    int64_t order;
    double *added_mass; /* or NULL */
    cli_capacity capacity;
    cli_conductivity conductivity;
    stir_pressure *pressure;
    cli_loads loads;
} summary;

static stir_status compute(cli_call *call, summary *result) {
    const double start = cli_seconds();
    if (cli_has(call, "--capacity"))
        STIR_TRY(cli_find_capacity(call, &result->capacity, &result->error_estimate));
    STIR_TRY(cli_solve(call, &result->flow));
    STIR_TRY(cli_accept(call, stir_flow_kinetic_energy(result->flow, &result->energy, call->error)));
    result->error_estimate = larger(result->error_estimate, stir_flow_error_estimate(result->flow));
    if (cli_has(call, "--added-mass")) {
        result->order = 3 * stir_scene_body_count(call->scene);
        result->added_mass = STIR_NEW(double, result->order * result->order);
        if (!result->added_mass)
            return STIR_NO_MEMORY;
        double estimate;
        STIR_TRY(cli_accept(
            call, stir_added_mass(call->scene, call->settings, result->added_mass, &estimate, call->error)));
        result->error_estimate = larger(estimate, result->error_estimate);
    }
    STIR_TRY(cli_find_conductivity(call, stir_flow_nodes(result->flow), &result->conductivity));
    if (cli_has(call, "--loads") || cli_has_lift(call->scene)) {
        STIR_TRY(cli_solve_pressure(call, result->flow, &result->pressure));
        STIR_TRY(cli_find_loads(call, result->pressure, &result->loads));
    }
    result->seconds = cli_seconds() - start;
    return STIR_OK;
}

static void write_json(FILE *file, const cli_call *call, const summary *result) {
    stir_json_writer json = stir_json_begin(file);
    stir_json_count(&json, "bodies", stir_scene_body_count(call->scene));
    stir_json_count(&json, "nodes", stir_flow_nodes(result->flow));
    stir_json_count(&json, "iterations", stir_flow_iterations(result->flow));
    stir_json_number(&json, "error_estimate", result->error_estimate);
    stir_json_number(&json, "seconds", result->seconds);
    stir_json_number(&json, "kinetic_energy", result->energy);
    if (result->added_mass)
        stir_json_matrix(&json, "added_mass", result->order, result->order, result->added_mass);
    cli_capacity_json(&json, call->scene, &result->capacity);
    cli_conductivity_json(&json, &result->conductivity);
    cli_loads_json(&json, call, &result->loads);
    stir_json_end(&json);
}

static void write_added_mass(FILE *file, const cli_call *call, const summary *result) {
    static const char *const motions[] = {"x", "y", "spin"};
    (void)fputs("added mass      columns in the order of the rows\n", file);
    for (int64_t row = 0; row < result->order; row++) {
        if (row % 3 == 0)
            (void)fprintf(file, "%s\n", stir_scene_label(call->scene, row / 3).text);
        (void)fprintf(file, "  %-4s", motions[row % 3]);
        for (int64_t column = 0; column < result->order; column++)
            (void)fprintf(file, " %17.10g", result->added_mass[row * result->order + column]);
        (void)fputs("\n", file);
    }
}

static void write_text(FILE *file, const cli_call *call, const summary *result) {
    (void)fprintf(file,
                  "bodies          %" PRId64 "\n"
                  "nodes           %" PRId64 "\n"
                  "iterations      %" PRId64 "\n"
                  "error estimate  %.1e\n"
                  "seconds         %.3g\n",
                  stir_scene_body_count(call->scene), stir_flow_nodes(result->flow),
                  stir_flow_iterations(result->flow), result->error_estimate, result->seconds);
    if (isinf(result->energy))
        (void)fputs("kinetic energy  infinite\n", file);
    else
        (void)fprintf(file, "kinetic energy  %.10g\n", result->energy);
    if (result->added_mass)
        write_added_mass(file, call, result);
    cli_capacity_text(file, call->scene, &result->capacity);
    cli_conductivity_text(file, &result->conductivity);
    cli_loads_text(file, call, &result->loads);
}

static bool wants_json(const cli_call *call) {
    const char *path = cli_text(call, "--output");
    return cli_has(call, "--json") || (path && stir_has_extension(path, ".json"));
}

static stir_status run(cli_call *call) {
    const int64_t bodies = stir_scene_body_count(call->scene);
    if (cli_has(call, "--added-mass") && bodies > STIR_MAX_ADDED_MASS_BODIES)
        return STIR_REFUSE(call->error, "--added-mass has a limit of %d bodies, and %s has %" PRId64,
                           STIR_MAX_ADDED_MASS_BODIES, call->operands[0], bodies);
    const char *path = cli_text(call, "--output");
    static const char *const others[] = {".png", ".svg", ".pdf", ".gif", ".csv", ".npy", ".vti"};
    for (size_t k = 0; path && k < sizeof others / sizeof *others; k++)
        if (stir_has_extension(path, others[k]))
            return STIR_REFUSE(call->error,
                               "%s: solve writes text or .json; plot draws pictures, and eval writes fields",
                               path);
    FILE *file;
    STIR_TRY(cli_open_output(call, path, &file));
    summary result = {0};
    const stir_status status = compute(call, &result);
    if (status == STIR_OK)
        (wants_json(call) ? write_json : write_text)(file, call, &result);
    cli_loads_clear(&result.loads);
    stir_pressure_free(result.pressure);
    stir_flow_free(result.flow);
    free(result.added_mass);
    free(result.capacity.matrix);
    return status;
}

static const cli_option options[] = {
    {"--json", NULL, "write the summary as JSON, with every digit"},
    {"--loads", NULL, "add the force, torque and power of each body, and the load on the vessel"},
    {"--added-mass", NULL, "add the added-mass matrix: x, y and spin for each body in turn"},
    {"--capacity", NULL,
     "add the bodies' capacity and its matrix; in the open plane, the logarithmic capacity"},
    {"--conductivity", NULL,
     "with two periods, find the effective conductivity to the full tolerance in a large scene too"},
    CLI_OUTPUT("write to FILE instead of standard output; a .json file implies --json"),
    CLI_TOLERANCE,
    CLI_NODES,
    CLI_SLITS,
    CLI_RATIO,
    {0}};

const cli_command cli_solve_command = {
    .name = "solve",
    .summary = "solve the flow, and report its accuracy, energy, loads and added mass",
    .usage = "SCENE [--json] [--loads] [--added-mass] [--capacity] [OPTIONS]",
    .description =
        "Solves the flow and writes a summary: the nodes and iterations that it took, an estimate of its "
        "error, the time, and the fluid's kinetic energy. A section with the Kutta condition in a stream "
        "adds its lift and moment coefficients.",
    .options = options,
    .run = run,
};
