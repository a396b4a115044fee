/* A rectangle with axes, whose lower left corner is at the origin. */
#ifndef STIR_PLOT_CANVAS_FRAME_H
#define STIR_PLOT_CANVAS_FRAME_H

#include "plot/canvas/canvas.h"
#include "plot/canvas/ticks.h"
#include "plot/canvas/view.h"

/* Heights of text, in units. */
enum { STIR_LABEL_SIZE = 19, STIR_TITLE_SIZE = 22 };

/* The room that a frame's labels take around it. */
enum { STIR_BOTTOM_MARGIN = 76, STIR_TOP_MARGIN = 20, STIR_HEADING_MARGIN = 54, STIR_RIGHT_MARGIN = 36 };

typedef struct {
    double width, height;
    stir_axis x, y;
} stir_frame;

stir_frame stir_frame_of(const stir_view *view);

/* The room that the labels and title of an upright axis take beside it. */
double stir_axis_margin(const stir_axis *axis);

/* Until cairo_restore. */
void stir_clip_to_frame(cairo_t *cr, const stir_frame *frame);
void stir_draw_frame(cairo_t *cr, const stir_frame *frame);
void stir_draw_heading(cairo_t *cr, const stir_frame *frame, const char *text);

/* Ticks, labels and title of an axis that rises from the origin; side is -1 to put them left, 1 right. */
void stir_draw_upright_axis(cairo_t *cr, const stir_axis *axis, double height, int side);

#endif
