/* Colour by speed, and its bar. */
#ifndef STIR_PLOT_FLOW_SHADING_H
#define STIR_PLOT_FLOW_SHADING_H

#include "plot/canvas/frame.h"
#include "plot/flow/lattice.h"

/* Speeds at corners and vortices have no bound, so the scale leaves out the fastest few nodes. */
typedef struct {
    double low, high;
    bool exceeded;
    stir_axis axis;
} stir_speed_scale;

/* Speeds below rest_speed count as none. */
stir_status stir_speed_scale_of(const stir_lattice *lattice, double rest_speed, double bar_height,
                                stir_speed_scale *scale);
stir_status stir_draw_shading(cairo_t *cr, const stir_lattice *lattice, const stir_speed_scale *scale);

/* To the right of the frame, in the margin given. */
void stir_draw_colour_bar(cairo_t *cr, const stir_speed_scale *scale, const stir_frame *frame);
double stir_colour_bar_margin(const stir_speed_scale *scale);

#endif
