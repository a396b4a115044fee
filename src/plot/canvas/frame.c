#include "plot/canvas/frame.h"

#include <string.h>

static const double rule_width = 1.2, major_tick = 7, minor_tick = 3.5, label_gap = 12;

stir_frame stir_frame_of(const stir_view *view) {
    const stir_box window = view->window;
    return (stir_frame){view->width, view->height,
                        stir_linear_axis("x", window.x0, window.x1, view->width / 135),
                        stir_linear_axis("y", window.y0, window.y1, view->height / 135)};
}

static double label_room(const stir_axis *axis) {
    return label_gap + 0.62 * STIR_LABEL_SIZE * stir_axis_label_length(axis);
}

double stir_axis_margin(const stir_axis *axis) {
    return label_room(axis) + 2 * STIR_TITLE_SIZE;
}

void stir_clip_to_frame(cairo_t *cr, const stir_frame *frame) {
    cairo_save(cr);
    cairo_rectangle(cr, 0, 0, frame->width, frame->height);
    cairo_clip(cr);
}

static void draw_ticks(cairo_t *cr, const stir_axis *axis, cplx along, cplx outward) {
    for (int k = 0; k < axis->count; k++) {
        const cplx at = along * axis->ticks[k].place;
        stir_follow_line(cr, at, at + outward * (axis->ticks[k].label[0] ? major_tick : minor_tick));
    }
    stir_stroke(cr, stir_ink, rule_width);
}

/* A lone letter is a variable. */
static void draw_title(cairo_t *cr, const stir_axis *axis, cplx at, bool upright) {
    const stir_lettering lettering = {STIR_TITLE_SIZE, 0.5, upright, .italic = strlen(axis->title) == 1};
    stir_draw_text(cr, axis->title, at, lettering);
}

void stir_draw_upright_axis(cairo_t *cr, const stir_axis *axis, double height, int side) {
    draw_ticks(cr, axis, complex_of(0, height), side);
    for (int k = 0; k < axis->count; k++)
        stir_draw_text(cr, axis->ticks[k].label, complex_of(side * label_gap, height * axis->ticks[k].place),
                       (stir_lettering){.size = STIR_LABEL_SIZE, .anchor = side < 0});
    draw_title(cr, axis, complex_of(side * (label_room(axis) + STIR_TITLE_SIZE), height / 2), true);
}

/* A label that would run into the last is left out. */
static void draw_level_axis(cairo_t *cr, const stir_axis *axis, double width) {
    draw_ticks(cr, axis, width, complex_of(0, -1));
    double used = -INFINITY;
    for (int k = 0; k < axis->count; k++) {
        const stir_tick *tick = &axis->ticks[k];
        const double x = width * tick->place, half = stir_text_width(cr, tick->label, STIR_LABEL_SIZE) / 2;
        if (!tick->label[0] || x - half < used + 8)
            continue;
        stir_draw_text(cr, tick->label, complex_of(x, -22),
                       (stir_lettering){.size = STIR_LABEL_SIZE, .anchor = 0.5});
        used = x + half;
    }
    draw_title(cr, axis, complex_of(width / 2, -53), false);
}

void stir_draw_frame(cairo_t *cr, const stir_frame *frame) {
    cairo_rectangle(cr, 0, 0, frame->width, frame->height);
    stir_stroke(cr, stir_ink, rule_width);
    draw_level_axis(cr, &frame->x, frame->width);
    stir_draw_upright_axis(cr, &frame->y, frame->height, -1);
}

void stir_draw_heading(cairo_t *cr, const stir_frame *frame, const char *text) {
    stir_draw_text(cr, text, complex_of(frame->width / 2, frame->height + 25),
                   (stir_lettering){.size = STIR_TITLE_SIZE, .anchor = 0.5});
}
