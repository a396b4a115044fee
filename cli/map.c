/* stirflow map: the conformal map between a domain of closed curves and one of slits. */
#include "command.h"

#include "io/output/csv.h"
#include "io/output/json_writer.h"
#include "io/output/output.h"
#include "io/tables/points.h"
#include "plot/map/map_picture.h"
#include "scene/scene.h"
#include "stirflow/limits.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    cli_call *call;
    bool preimage; /* whether the slits are given, rather than the closed curves */
    bool json;
    FILE *text; /* for the summary or the points; NULL if only a picture is wanted */
    stir_picture picture;
    stir_box window;
    stir_points table;
    int64_t angle_count;
    double *angles;
    stir_map *map;
    double seconds;
} mapping;

static const char *table_path(const cli_call *call) {
    return cli_text(call, cli_has(call, "--forward") ? "--forward" : "--inverse");
}

static stir_status read_direction(mapping *job) {
    const cli_call *call = job->call;
    const stir_scene *scene = call->scene;
    int64_t slits = 0;
    for (int64_t j = 0; j < scene->body_count; j++)
        slits += scene->bodies[j].shape.is_open;
    job->preimage = !cli_has(call, "--slit-angles") && (slits > 0 || !scene->has_vessel);
    if (!cli_has(call, "--slit-angles") && slits == 0 && scene->body_count > 0)
        return STIR_REFUSE(call->error,
                           "%s has closed bodies, so map needs the directions of their slits, such as "
                           "--slit-angles 0",
                           call->operands[0]);
    STIR_TRY(cli_exclude(call, "--slit-angles", "--ratio"));
    STIR_TRY(cli_exclude(call, "--slit-angles", "--plain"));
    STIR_TRY(cli_number_list(call, "--slit-angles", &job->angle_count, &job->angles));
    for (int64_t j = 0; j < job->angle_count; j++)
        job->angles[j] = remainder(job->angles[j], 360) * (STIR_PI / 180);
    stir_settings_set_acceleration(call->settings, !cli_has(call, "--plain"));
    return STIR_OK;
}

static stir_status read_frame(mapping *job) {
    stir_complex low = {0, 0}, high = {0, 0};
    int64_t size = 0;
    STIR_TRY(cli_window(job->call, &low, &high));
    STIR_TRY(cli_count(job->call, "--size", STIR_MIN_PICTURE_SIZE, STIR_MAX_PICTURE_SIZE, &size));
    job->window = (stir_box){low.re, low.im, high.re, high.im};
    job->picture.size = (int)size;
    return STIR_OK;
}

static stir_status open_outputs(mapping *job) {
    cli_call *call = job->call;
    const char *path = cli_text(call, "--output"), *table = table_path(call);
    job->json = cli_has(call, "--json");
    if (path && stir_picture_format_of(path, &job->picture.format)) {
        STIR_TRY(read_frame(job));
        STIR_TRY(cli_open_output(call, path, &job->picture.file));
        return table || job->json ? cli_open_output(call, NULL, &job->text) : STIR_OK;
    }
    if (cli_has(call, "--window") || cli_has(call, "--size"))
        return STIR_REFUSE(call->error, "--window and --size frame a picture, such as -o map.png");
    const bool has_extension = path && strchr(path + stir_folder_length(path), '.');
    if (has_extension && !stir_has_extension(path, table ? ".csv" : ".json"))
        return STIR_REFUSE(call->error, "%s: the name must end in %s, or for a picture in .png, .svg or .pdf",
                           path, table ? ".csv" : ".json");
    job->json |= has_extension;
    return cli_open_output(call, path, &job->text);
}

static stir_status read_request(mapping *job) {
    cli_call *call = job->call;
    STIR_TRY(cli_exclude(call, "--forward", "--inverse"));
    STIR_TRY(cli_exclude(call, "--json", "--forward"));
    STIR_TRY(cli_exclude(call, "--json", "--inverse"));
    STIR_TRY(read_direction(job));
    STIR_TRY(open_outputs(job));
    return table_path(call) ? stir_points_read(table_path(call), &job->table, call->error) : STIR_OK;
}

static stir_status write_points(const mapping *job) {
    cli_call *call = job->call;
    const stir_points *table = &job->table;
    STIR_TRY(cli_accept(call, (cli_has(call, "--forward") ? stir_map_forward : stir_map_inverse)(
                                  job->map, table->count, table->items, table->items, call->error)));
    return stir_csv_write_points(job->text, table->count, table->items);
}

static stir_status write_json(const mapping *job) {
    const stir_map *map = job->map;
    stir_json_writer json = stir_json_begin(job->text);
    STIR_TRY(job->preimage ? stir_json_bodies(&json, "ellipses", stir_map_domain(map))
                           : stir_json_bodies(&json, "slits", stir_map_image(map)));
    stir_complex to_i, to_infinity;
    if (stir_map_anchors(map, &to_i, &to_infinity, NULL) == STIR_OK) {
        stir_json_list(&json, "to_i", 2, (double[]){to_i.re, to_i.im});
        stir_json_list(&json, "to_infinity", 2, (double[]){to_infinity.re, to_infinity.im});
    }
    stir_json_count(&json, "nodes", stir_map_nodes(map));
    stir_json_count(&json, "iterations", stir_map_iterations(map));
    stir_json_count(&json, "gmres_steps", stir_map_gmres_steps(map));
    stir_json_number(&json, "error_estimate", stir_map_error_estimate(map));
    stir_json_number(&json, "seconds", job->seconds);
    stir_json_end(&json);
    return STIR_OK;
}

static void write_body(const mapping *job, int64_t j) {
    const stir_scene *scene = job->preimage ? stir_map_domain(job->map) : stir_map_image(job->map);
    const stir_shape *shape = &scene->bodies[j].shape;
    (void)fprintf(job->text, "%-15s ", stir_scene_label(scene, j).text);
    if (job->preimage)
        (void)fprintf(job->text, "ellipse at (%.10g, %.10g), semi-axes %.10g and %.10g, at %.10g degrees\n",
                      creal(shape->center), cimag(shape->center), shape->a, shape->b,
                      carg(shape->axis) * (180 / STIR_PI));
    else
        (void)fprintf(job->text, "slit from (%.10g, %.10g) to (%.10g, %.10g)\n", creal(shape->from),
                      cimag(shape->from), creal(shape->to), cimag(shape->to));
}

static stir_status write_summary(const mapping *job) {
    const stir_map *map = job->map;
    for (int64_t j = 0; j < job->call->scene->body_count; j++)
        write_body(job, j);
    stir_complex to_i, to_infinity;
    if (stir_map_anchors(map, &to_i, &to_infinity, NULL) == STIR_OK)
        (void)fprintf(job->text, "goes to i       (%.10g, %.10g)\nto infinity     (%.10g, %.10g)\n", to_i.re,
                      to_i.im, to_infinity.re, to_infinity.im);
    (void)fprintf(job->text,
                  "nodes           %" PRId64 "\n"
                  "iterations      %" PRId64 "\n"
                  "GMRES steps     %" PRId64 "\n"
                  "error estimate  %.1e\n"
                  "seconds         %.3g\n",
                  stir_map_nodes(map), stir_map_iterations(map), stir_map_gmres_steps(map),
                  stir_map_error_estimate(map), job->seconds);
    return STIR_OK;
}

static stir_status map_scene(mapping *job) {
    cli_call *call = job->call;
    STIR_TRY(read_request(job));
    const double start = cli_seconds();
    STIR_TRY(cli_accept(call, job->preimage
                                  ? stir_map_preimage(call->scene, call->settings, &job->map, call->error)
                                  : stir_map_onto_slits(call->scene, job->angle_count, job->angles,
                                                        call->settings, &job->map, call->error)));
    job->seconds = cli_seconds() - start;
    if (job->picture.file)
        STIR_TRY(stir_plot_map(job->map, cli_has(call, "--window") ? &job->window : NULL, job->picture,
                               call->error));
    if (!job->text)
        return STIR_OK;
    return table_path(call) ? write_points(job) : job->json ? write_json(job) : write_summary(job);
}

static stir_status run(cli_call *call) {
    mapping job = {.call = call};
    const stir_status status = map_scene(&job);
    stir_map_free(job.map);
    free(job.table.items);
    free(job.angles);
    return status;
}

static const cli_option options[] = {
    {"--slit-angles", "DEG,...", "the direction of each closed body's slit, or one for all"},
    {"--forward", "POINTS", "map the points onto the slit domain"},
    {"--inverse", "POINTS", "map the points back from the slit domain"},
    {"--json", NULL, "write the summary as JSON, with every digit"},
    CLI_OUTPUT(
        "draw the two domains in a .png, .svg or .pdf file, or write the results to a .json or .csv file"),
    {"--window", "X0,Y0,X1,Y1", "the part of the domain of closed curves to draw (all of it)"},
    {"--size", "N", "pixels along the picture's longer side"},
    CLI_RATIO,
    {"--plain", NULL, "find the preimage by the paper's iteration, without acceleration"},
    CLI_TOLERANCE,
    CLI_NODES,
    {0}};

const cli_command cli_map_command = {
    .name = "map",
    .summary = "map closed curves onto slits, or find the preimage of slits",
    .usage = "SCENE [--json] [--ratio R] [OPTIONS]\nSCENE --slit-angles DEG,... [--json] [OPTIONS]\n"
             "SCENE --forward POINTS [OPTIONS]\nSCENE --inverse POINTS [OPTIONS]",
    .description =
        "For a scene of slits, finds ellipses whose outside maps conformally onto theirs. For closed bodies, "
        "finds the slits at the given angles that they map to. A wall maps to itself, and a vessel to the "
        "wall y = 0.\n"
        "POINTS is a table as for eval. The result is CSV with the columns x,y, and nan outside the domain.",
    .options = options,
    .run = run,
};
