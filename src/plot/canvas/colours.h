/* Every colour that the pictures use, in sRGB from 0 to 1. */
#ifndef STIR_PLOT_CANVAS_COLOURS_H
#define STIR_PLOT_CANVAS_COLOURS_H

#include <stdint.h>

typedef struct {
    double red, green, blue;
} stir_colour;

static const stir_colour stir_paper = {1, 1, 1};
static const stir_colour stir_ink = {0.11, 0.12, 0.15};
static const stir_colour stir_faint_ink = {0.88, 0.89, 0.91};
static const stir_colour stir_body_colour = {0.86, 0.84, 0.80};
static const stir_colour stir_solid_colour = {0.94, 0.935, 0.925}; /* beyond a vessel or a wall */
static const stir_colour stir_line_colour = {0.13, 0.36, 0.62};
static const stir_colour stir_shaded_line_colour = {0.07, 0.17, 0.31};
static const stir_colour stir_motion_colour = {0.80, 0.20, 0.12};
static const stir_colour stir_swirl_colour = {0.48, 0.20, 0.62}; /* circulation, vortices and sources */
static const stir_colour stir_force_colour = {0.0, 0.47, 0.25};
static const stir_colour stir_potential_colour = {0.78, 0.47, 0.13};
static const stir_colour stir_pale_dye = {0.99, 0.91, 0.72};
static const stir_colour stir_deep_dye = {0.09, 0.33, 0.58};

/* For the series of a chart; they repeat. */
stir_colour stir_series_colour(int index);

/* From pale at 0 to deep at 1, in steps that look equal and that keep their order in grey. */
stir_colour stir_speed_colour(double level);

/* From blue at -1 through near white to red at 1, equally dark on both sides. */
stir_colour stir_diverging_colour(double level);

stir_colour stir_blend(stir_colour from, stir_colour to, double share);
/* As 0xFFRRGGBB. */
uint32_t stir_pixel_of(stir_colour colour);

#endif
