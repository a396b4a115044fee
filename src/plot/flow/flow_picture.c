#include "plot/flow/flow_picture.h"

#include "base/status.h"
#include "plot/flow/net.h"
#include "plot/flow/streamlines.h"
#include "plot/scenery/scenery.h"

#include <stdlib.h>

enum { DEFAULT_SIZE = 1400 };

/* Lines at equal steps crowd where the flow is fast, so their mean spacing is this much wider. */
static const double net_spacing = 1.4;

typedef stir_flow_figure figure;

/* What is left of a flow that cancels, such as that of a spinning disk, is rounding. */
static double rest_speed_of(const stir_scene *scene) {
    double speed = 0;
    for (int64_t j = 0; j < scene->body_count; j++) {
        const stir_body *body = &scene->bodies[j];
        const stir_box bounds = body->shape.bounds;
        speed = larger(speed, fabs(body->angular_velocity) * (bounds.x1 - bounds.x0 + bounds.y1 - bounds.y0));
    }
    return 1e-9 * speed;
}

static bool is_moving(const stir_lattice *lattice, double rest_speed) {
    for (int64_t node = 0; node < lattice->columns * lattice->rows; node++)
        if (magnitude(lattice->velocity[node]) > rest_speed)
            return true;
    return false;
}

/* Many bodies, or little fluid, make a flow of small features, which needs closer and finer lines. */
static double natural_spacing(const stir_outlines *outlines, const stir_lattice *lattice) {
    double area = 0;
    for (int64_t node = 0; node < lattice->columns * lattice->rows; node++)
        area += isnan(lattice->psi[node]) ? 0 : lattice->step * lattice->step;
    const double features = (double)(outlines->bodies.count + stir_singularity_count(outlines->scene));
    const double room = sqrt(area / larger(features, 1));
    return smaller(larger(0.85 * sqrt(room), 3), 17);
}

static stir_status trace(figure *fig, double spacing) {
    const stir_line_style style = {spacing, fig->style.equal_flux, fig->style.level_count};
    fig->line_width = smaller(0.29 * sqrt(spacing), 1.3) * smaller(spacing / 4.5, 1);
    if (fig->style.equipotentials)
        STIR_TRY(stir_net_trace(&fig->lattice, &fig->outlines, STIR_EQUIPOTENTIALS, net_spacing * spacing,
                                &fig->equipotentials));
    if (fig->style.equipotentials || stir_has_flux(fig->outlines.scene))
        STIR_TRY(stir_net_trace(&fig->lattice, &fig->outlines, STIR_STREAMLINES, net_spacing * spacing,
                                &fig->lines));
    else
        STIR_TRY(stir_streamlines_trace(&fig->lattice, &fig->outlines, style, &fig->lines));
    const double head = smaller(2.6 * sqrt(spacing), 12) * smaller(spacing / 5, 1);
    return stir_arrowheads_place(&fig->lattice, &fig->lines, head, 5 * head, &fig->heads);
}

stir_status stir_flow_figure_compose(const stir_scene *scene, stir_flow_sampler field, const stir_view *view,
                                     stir_flow_style style, int size, figure *fig) {
    style.shaded = style.shaded || style.pressure;
    *fig = (figure){.style = style, .frame = stir_frame_of(view)};
    STIR_TRY(stir_outlines_find(scene, view, &fig->outlines));
    STIR_TRY(stir_marks_place(&fig->outlines, &fig->marks));
    if (style.loads)
        stir_marks_add_forces(&fig->marks, style.loads);
    if (!field.evaluate)
        return STIR_OK;
    /* A step is about a pixel and a half, and never much wider than a line. */
    const double step = smaller(larger(1400.0 / (size > 0 ? size : DEFAULT_SIZE), 0.4), 1);
    STIR_TRY(stir_lattice_sample(field, &fig->outlines, step, &fig->lattice));
    const double rest_speed = rest_speed_of(scene);
    if (style.pressure)
        STIR_TRY(stir_lattice_add_pressure(&fig->lattice, &fig->outlines, style.pressure));
    if (fig->style.shaded)
        STIR_TRY(stir_colour_scale_of(&fig->lattice, scene, rest_speed, view->height, &fig->speeds));
    if (fig->style.density > 0 && is_moving(&fig->lattice, rest_speed))
        STIR_TRY(trace(
            fig, larger(natural_spacing(&fig->outlines, &fig->lattice) / fig->style.density, 1.5 * step)));
    return STIR_OK;
}

void stir_flow_figure_clear(figure *fig) {
    stir_paths_clear(&fig->lines);
    stir_paths_clear(&fig->heads);
    stir_paths_clear(&fig->equipotentials);
    stir_lattice_clear(&fig->lattice);
    free(fig->marks.anchors);
    stir_outlines_clear(&fig->outlines);
}

static void draw_streamlines(cairo_t *cr, const figure *fig) {
    const stir_colour colour = fig->style.shaded ? stir_shaded_line_colour : stir_line_colour;
    cairo_save(cr);
    cairo_set_line_join(cr, CAIRO_LINE_JOIN_BEVEL);
    stir_stroke_paths(cr, &fig->equipotentials,
                      fig->style.shaded ? stir_blend(colour, stir_paper, 0.35) : stir_potential_colour,
                      0.75 * fig->line_width);
    stir_stroke_paths(cr, &fig->lines, colour, (fig->style.shaded ? 0.8 : 1) * fig->line_width);
    for (int64_t k = 0; k < fig->heads.count; k++) {
        const cplx *ends = stir_paths_at(&fig->heads, k).points;
        stir_follow_arrowhead(cr, ends[0], ends[1]);
        cairo_fill(cr);
    }
    cairo_restore(cr);
}

static stir_status paint(cairo_t *cr, const void *subject) {
    const figure *fig = subject;
    const double left = stir_axis_margin(&fig->frame.y);
    cairo_translate(cr, left, STIR_BOTTOM_MARGIN);
    stir_clip_to_frame(cr, &fig->frame);
    if (fig->style.shaded)
        STIR_TRY(stir_draw_shading(cr, &fig->lattice, &fig->speeds));
    draw_streamlines(cr, fig);
    stir_draw_scenery(cr, &fig->outlines);
    stir_draw_marks(cr, &fig->marks);
    if (fig->style.named)
        stir_draw_names(cr, &fig->marks);
    cairo_restore(cr);
    stir_draw_frame(cr, &fig->frame);
    if (stir_marks_need_key(&fig->marks))
        stir_draw_key(cr, &fig->marks, complex_of(0, fig->frame.height + 25),
                      fig->frame.width + STIR_RIGHT_MARGIN);
    if (fig->style.shaded)
        stir_draw_colour_bar(cr, &fig->speeds, &fig->frame);
    return STIR_OK;
}

static stir_page page_of(const figure *fig) {
    const double right = fig->style.shaded ? stir_colour_bar_margin(&fig->speeds) : STIR_RIGHT_MARGIN;
    const double top = stir_marks_need_key(&fig->marks) ? STIR_HEADING_MARGIN : STIR_TOP_MARGIN;
    return (stir_page){stir_axis_margin(&fig->frame.y) + fig->frame.width + right,
                       STIR_BOTTOM_MARGIN + fig->frame.height + top, DEFAULT_SIZE, paint, fig};
}

stir_status stir_plot_flow(const stir_scene *scene, stir_flow_sampler field, const stir_view *view,
                           stir_flow_style style, stir_picture picture, stir_error *error) {
    figure fig;
    stir_status status =
        stir_explained(stir_flow_figure_compose(scene, field, view, style, picture.size, &fig), error);
    if (status == STIR_OK)
        status = stir_page_write(page_of(&fig), picture, error);
    stir_flow_figure_clear(&fig);
    return status;
}
