/* Dye among the stirrers: one instant as a picture, or many as an animated GIF. */
#ifndef STIR_PLOT_DYE_DYE_PICTURE_H
#define STIR_PLOT_DYE_DYE_PICTURE_H

#include "plot/canvas/picture.h"
#include "plot/canvas/view.h"

/* The dye is drawn from tracers that began evenly spread, each standing for the fluid within about one
 * spacing of it. Fluid with no tracer near is clear. Tracers that are not finite are left out. */
typedef struct {
    const stir_scene *scene; /* with its bodies and vortices where they are at this time */
    double time;
    int64_t tracer_count;
    const stir_complex *tracers;
    const double *concentration; /* of each tracer, from 0 (pale) to 1 (dyed); NULL makes all 1 */
    double spacing;
    int64_t line_count; /* of a material line drawn on top; may be 0 */
    const stir_complex *line;
} stir_dye;

stir_status stir_plot_dye(const stir_dye *dye, stir_box window, stir_picture picture, stir_error *error);

/* Frames are written as they come. The animation loops, and rests on its last frame. */
typedef struct stir_animation stir_animation;

/* size is as in stir_picture. */
stir_status stir_animation_create(FILE *file, int size, stir_box window, stir_animation **animation,
                                  stir_error *error);
stir_status stir_animation_add(stir_animation *animation, const stir_dye *dye, stir_error *error);
/* Completes the file, after at least one frame. */
stir_status stir_animation_finish(stir_animation *animation, stir_error *error);
void stir_animation_free(stir_animation *animation);

#endif
