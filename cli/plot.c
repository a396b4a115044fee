/* stirflow plot: the picture of a flow. */
#include "loads.h"

#include "flow/flow.h"
#include "plot/flow/flow_picture.h"
#include "plot/flow/pressure_chart.h"
#include "stirflow/limits.h"

#include <string.h>

static const cli_option options[] = {
    CLI_OUTPUT("the picture: a .png, .svg or .pdf file"),
    CLI_WINDOW,
    {"--size", "N", "pixels along the picture's longer side (1400)"},
    {"--shade", NULL, "colour the fluid by its speed"},
    {"--pressure", NULL, "colour the fluid by its pressure"},
    {"--equipotentials", NULL,
     "draw the lines of the potential too, at the same equal steps as the streamlines"},
    {"--forces", NULL, "draw the force of the fluid on each body"},
    {"--cp", "BODY",
     "in place of the flow, chart the pressure coefficient along a body: its number, its name or all"},
    {"--density", "D", "draw D times as many streamlines, from 0 to 10 (1)"},
    {"--equal-flux", NULL,
     "put the same flux between all neighbouring streamlines, so that they crowd where the flow is fast"},
    {"--labels", NULL, "write each body's name, or its number, on it"},
    CLI_TOLERANCE,
    CLI_NODES,
    CLI_SLITS,
    CLI_RATIO,
    {0},
};

typedef struct {
    const stir_flow *flow;
    int *batches;
    stir_error *error;
} sampler;

static stir_status sample_flow(const void *context, int64_t count, const stir_complex *points,
                               stir_complex *velocity, double *psi) {
    const sampler *source = context;
    cli_progress("drawing", *source->batches / (STIR_LATTICE_BATCHES + 1.0));
    ++*source->batches;
    return stir_flow_evaluate(source->flow, count, points, velocity, psi, source->error);
}

static stir_status read_style(const cli_call *call, stir_flow_style *style) {
    *style = (stir_flow_style){.density = 1,
                               .equal_flux = cli_has(call, "--equal-flux"),
                               .shaded = cli_has(call, "--shade"),
                               .named = cli_has(call, "--labels"),
                               .equipotentials = cli_has(call, "--equipotentials")};
    STIR_TRY(cli_exclude(call, "--shade", "--pressure"));
    STIR_TRY(cli_number(call, "--density", &style->density));
    if (style->density < 0 || style->density > STIR_MAX_LINE_DENSITY)
        return STIR_REFUSE(call->error, "--density must be from 0 to %d, not %g", STIR_MAX_LINE_DENSITY,
                           style->density);
    return STIR_OK;
}

static stir_status read_view(const cli_call *call, stir_view *view) {
    const stir_box whole = stir_window_around(call->scene, stir_scene_bounds(call->scene));
    stir_complex low = {whole.x0, whole.y0}, high = {whole.x1, whole.y1};
    STIR_TRY(cli_window(call, &low, &high));
    return stir_view_on(call->scene, (stir_box){low.re, low.im, high.re, high.im}, STIR_FLOW_FRAME_LENGTH,
                        view, call->error);
}

static stir_status open_picture(cli_call *call, stir_picture *picture) {
    const char *path = cli_text(call, "--output");
    if (!path)
        return STIR_REFUSE(call->error, "plot needs a file to draw in, such as -o flow.png");
    if (!stir_picture_format_of(path, &picture->format))
        return STIR_REFUSE(call->error, "%s: a picture's name must end in .png, .svg or .pdf", path);
    int64_t size = 0;
    STIR_TRY(cli_count(call, "--size", STIR_MIN_PICTURE_SIZE, STIR_MAX_PICTURE_SIZE, &size));
    picture->size = (int)size;
    return cli_open_output(call, path, &picture->file);
}

static void note_missing_fonts(const stir_scene *scene) {
    for (int64_t body = 0; body < scene->body_count; body++)
        if (scene->bodies[body].name && !stir_can_draw_text(scene->bodies[body].name)) {
            cli_note(
                "no installed font has all the letters of the name of %s, so such names are shown as numbers",
                stir_scene_label(scene, body).text);
            return;
        }
}

typedef struct {
    stir_flow *flow;
    stir_pressure *pressure;
    cli_loads loads;
} solution;

static stir_status draw_flow(cli_call *call, solution *solved) {
    stir_flow_style style;
    stir_view view;
    stir_picture picture;
    STIR_TRY(read_style(call, &style));
    STIR_TRY(read_view(call, &view));
    STIR_TRY(open_picture(call, &picture));
    if (cli_has(call, "--labels"))
        note_missing_fonts(call->scene);
    STIR_TRY(cli_solve(call, &solved->flow));
    if (cli_has(call, "--pressure") || cli_has(call, "--forces"))
        STIR_TRY(cli_solve_pressure(call, solved->flow, &solved->pressure));
    if (cli_has(call, "--forces"))
        STIR_TRY(cli_find_loads(call, solved->pressure, &solved->loads));
    style.pressure = cli_has(call, "--pressure") ? solved->pressure : NULL;
    style.loads = solved->loads.loads;
    int batches = 0;
    const sampler source = {solved->flow, &batches, call->error};
    /* The flow's own scene has the circulations that the Kutta condition found. */
    return stir_plot_flow(solved->flow->scene, (stir_flow_sampler){sample_flow, &source}, &view, style,
                          picture, call->error);
}

/* A name comes before a number, and both before "all". */
static stir_status read_bodies(const cli_call *call, int64_t *first, int64_t *end) {
    const stir_scene *scene = call->scene;
    const char *text = cli_text(call, "--cp");
    for (*first = 0; *first < scene->body_count; ++*first)
        if (scene->bodies[*first].name && strcmp(scene->bodies[*first].name, text) == 0)
            break;
    const bool is_all = *first == scene->body_count && strcmp(text, "all") == 0;
    if (*first == scene->body_count && !is_all &&
        cli_count(call, "--cp", 0, scene->body_count - 1, first) != STIR_OK)
        return STIR_REFUSE(call->error,
                           "--cp needs a body's name, its number from 0, or all: there is no body \"%s\"",
                           text);
    *first = is_all ? 0 : *first;
    *end = is_all ? scene->body_count : *first + 1;
    return stir_check_pressure_chart(scene, *first, *end, call->error);
}

static stir_status draw_chart(cli_call *call, solution *solved) {
    static const char *const of_flows[] = {"--window", "--shade",   "--pressure",   "--equipotentials",
                                           "--forces", "--density", "--equal-flux", "--labels"};
    for (size_t k = 0; k < sizeof of_flows / sizeof *of_flows; k++)
        STIR_TRY(cli_exclude(call, "--cp", of_flows[k]));
    int64_t first, end;
    stir_picture picture;
    STIR_TRY(read_bodies(call, &first, &end));
    STIR_TRY(open_picture(call, &picture));
    STIR_TRY(cli_solve(call, &solved->flow));
    STIR_TRY(cli_solve_pressure(call, solved->flow, &solved->pressure));
    return stir_plot_pressure_chart(call->scene, solved->flow, solved->pressure, first, end, picture,
                                    call->error);
}

static stir_status run(cli_call *call) {
    solution solved = {0};
    const stir_status status = (cli_has(call, "--cp") ? draw_chart : draw_flow)(call, &solved);
    cli_loads_clear(&solved.loads);
    stir_pressure_free(solved.pressure);
    stir_flow_free(solved.flow);
    return status;
}

const cli_command cli_plot_command = {
    .name = "plot",
    .summary = "draw the streamlines, the pressure and the forces",
    .usage = "SCENE -o FILE [OPTIONS]",
    .description =
        "Solves the scene and draws its streamlines, as seen from rest, with the bodies and their motion. "
        "The streamlines are spaced for the eye unless --equal-flux is given.",
    .options = options,
    .run = run,
};
