/* stirflow map: the conformal map between a domain of closed curves and one of slits, straight or circular.
 */
#include "command.h"
#include "map_summary.h"

#include "io/output/csv.h"
#include "io/output/output.h"
#include "io/tables/points.h"
#include "plot/map/map_picture.h"
#include "scene/scene.h"
#include "stirflow/limits.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    cli_call *call;
    bool preimage;    /* whether the slits are given, rather than the closed curves */
    const char *onto; /* "disk", "annulus" or NULL */
    stir_complex center;
    bool json;
    FILE *text; /* for the summary or the points; NULL if only a picture is wanted */
    stir_picture picture;
    stir_box window;
    stir_points table;
    int64_t angle_count;
    double *angles;
    stir_map *map;
} mapping;

static const char *table_path(const cli_call *call) {
    return cli_text(call, cli_has(call, "--forward") ? "--forward" : "--inverse");
}

static stir_status read_onto(mapping *job) {
    const cli_call *call = job->call;
    static const char *const others[] = {"--disk", "--slit-angles", "--ratio", "--plain"};
    for (size_t k = 0; k < sizeof others / sizeof *others; k++)
        STIR_TRY(cli_exclude(call, "--onto", others[k]));
    job->onto = cli_text(call, "--onto");
    const bool onto_disk = job->onto && strcmp(job->onto, "disk") == 0;
    if (job->onto && !onto_disk && strcmp(job->onto, "annulus") != 0)
        return STIR_REFUSE(call->error, "--onto takes disk or annulus, not %s", job->onto);
    if (cli_has(call, "--center") && !onto_disk)
        return STIR_REFUSE(call->error, "--center names the point that --onto disk sends to 0");
    double center[2] = {0, 0};
    STIR_TRY(cli_numbers(call, "--center", 2, center));
    job->center = (stir_complex){center[0], center[1]};
    return STIR_OK;
}

static stir_status read_direction(mapping *job) {
    const cli_call *call = job->call;
    const stir_scene *scene = call->scene;
    int64_t slits = 0;
    for (int64_t j = 0; j < scene->body_count; j++)
        slits += scene->bodies[j].shape.is_open;
    const bool from_disk = cli_has(call, "--disk");
    job->preimage = from_disk || (!cli_has(call, "--slit-angles") && (slits > 0 || !scene->has_vessel));
    STIR_TRY(cli_exclude(call, "--slit-angles", "--disk"));
    if (!from_disk && !cli_has(call, "--slit-angles") && slits == 0 && scene->body_count > 0)
        return STIR_REFUSE(call->error,
                           "%s has closed bodies, so map needs the directions of their slits, such as "
                           "--slit-angles 0%s",
                           call->operands[0], scene->has_vessel ? ", or else --onto disk" : "");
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
    STIR_TRY(read_onto(job));
    if (!job->onto)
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

static stir_status make_map(mapping *job) {
    const cli_call *call = job->call;
    if (job->onto && strcmp(job->onto, "annulus") == 0)
        return stir_map_onto_annulus(call->scene, call->settings, &job->map, call->error);
    if (job->onto)
        return stir_map_onto_disk(call->scene, cli_has(call, "--center") ? &job->center : NULL,
                                  call->settings, &job->map, call->error);
    if (job->preimage)
        return (cli_has(call, "--disk") ? stir_map_disk_preimage : stir_map_preimage)(
            call->scene, call->settings, &job->map, call->error);
    return stir_map_onto_slits(call->scene, job->angle_count, job->angles, call->settings, &job->map,
                               call->error);
}

static stir_status map_scene(mapping *job) {
    cli_call *call = job->call;
    STIR_TRY(read_request(job));
    const double start = cli_seconds();
    STIR_TRY(cli_accept(call, make_map(job)));
    const cli_map_summary summary = {job->map, job->preimage, cli_seconds() - start};
    if (job->picture.file)
        STIR_TRY(stir_plot_map(job->map, cli_has(call, "--window") ? &job->window : NULL, job->picture,
                               call->error));
    if (!job->text)
        return STIR_OK;
    if (table_path(call))
        return write_points(job);
    if (job->json)
        return cli_map_json(job->text, summary);
    cli_map_text(job->text, summary);
    return STIR_OK;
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
    {"--disk", NULL, "for slits above a wall, find the paper's preimage in the unit disk"},
    {"--onto", "disk|annulus", "map a vessel onto the unit disk, or an annulus, with circular slits"},
    {"--center", "X,Y", "the point that --onto disk sends to 0 (the vessel's centre)"},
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
    .usage = "SCENE [--disk] [--json] [--ratio R] [OPTIONS]\nSCENE --slit-angles DEG,... [--json] [OPTIONS]\n"
             "SCENE --onto disk|annulus [--json] [OPTIONS]\n"
             "SCENE --forward POINTS [OPTIONS]\nSCENE --inverse POINTS [OPTIONS]",
    .description =
        "For a scene of slits, finds ellipses whose outside maps conformally onto theirs. For closed bodies, "
        "finds the slits at the given angles that they map to. A wall maps to itself, and a vessel to the "
        "wall y = 0.\n"
        "With --onto, a vessel goes to the unit circle and bodies of any shape to slits along circles about "
        "0. For the annulus, body 0 becomes the inner circle.\n"
        "POINTS is a table as for eval. The result is CSV with the columns x,y, and nan outside the domain.",
    .options = options,
    .run = run,
};
