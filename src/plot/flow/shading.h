/* Colour by speed, or by pressure if the lattice has it, and its bar. */
#ifndef STIR_PLOT_FLOW_SHADING_H
#define STIR_PLOT_FLOW_SHADING_H

#include "plot/canvas/frame.h"
#include "plot/flow/lattice.h"

/* Speeds at corners and vortices have no bound, so the scale leaves out the most extreme few nodes. */
typedef struct {
    double low, high;
    bool exceeded, undercut; /* by some of the flow */
    /* If not 0, the colours go from pale at the middle value to red that far above it, and to blue below. A
     * negative reach swaps the two. */
    double reach, middle;
    stir_axis axis;
} stir_colour_scale;

/* Speeds below rest_speed count as none. */
stir_status stir_colour_scale_of(const stir_lattice *lattice, const stir_scene *scene, double rest_speed,
                                 double bar_height, stir_colour_scale *scale);
/* level runs from 0 at the low end to 1 at the high. */
stir_colour stir_scale_colour(const stir_colour_scale *scale, double level);
stir_status stir_draw_shading(cairo_t *cr, const stir_lattice *lattice, const stir_colour_scale *scale);

/* To the right of the frame, in the margin given. */
void stir_draw_colour_bar(cairo_t *cr, const stir_colour_scale *scale, const stir_frame *frame);
double stir_colour_bar_margin(const stir_colour_scale *scale);

#endif
