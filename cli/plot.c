/* stirflow plot: the picture of a flow. */
#include "command.h"

#include "plot/flow/flow_picture.h"
#include "stirflow/limits.h"

static const cli_option options[] = {
    CLI_OUTPUT("the picture: a .png, .svg or .pdf file"),
    CLI_WINDOW,
    {"--size", "N", "pixels along the picture's longer side (1400)"},
    {"--shade", NULL, "colour the fluid by its speed"},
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
                               .named = cli_has(call, "--labels")};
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

static stir_status run(cli_call *call) {
    stir_flow_style style;
    stir_view view;
    stir_picture picture;
    stir_flow *flow;
    STIR_TRY(read_style(call, &style));
    STIR_TRY(read_view(call, &view));
    STIR_TRY(open_picture(call, &picture));
    if (cli_has(call, "--labels"))
        note_missing_fonts(call->scene);
    STIR_TRY(cli_solve(call, &flow));
    int batches = 0;
    const sampler source = {flow, &batches, call->error};
    const stir_status status = stir_plot_flow(call->scene, (stir_flow_sampler){sample_flow, &source}, &view,
                                              style, picture, call->error);
    stir_flow_free(flow);
    return status;
}

const cli_command cli_plot_command = {
    .name = "plot",
    .summary = "draw the streamlines",
    .usage = "SCENE -o FILE [OPTIONS]",
    .description =
        "Solves the scene and draws its streamlines, as seen from rest, with the bodies and their motion. "
        "The streamlines are spaced for the eye unless --equal-flux is given.",
    .options = options,
    .run = run,
};
