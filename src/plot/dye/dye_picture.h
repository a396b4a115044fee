/* A mix as it stands, with its dye, line and tracers among the stirrers: one instant as a picture, or many as
 * an animated GIF. Drawing follows the dye's interface through the mix's stored flow, which is why it is not
 * const. */
#ifndef STIR_PLOT_DYE_DYE_PICTURE_H
#define STIR_PLOT_DYE_DYE_PICTURE_H

#include "plot/canvas/picture.h"
#include "plot/canvas/view.h"
#include "stirflow/mix.h"

/* The fluid round the scene and any line at time 0, which is where the dye goes by default. */
stir_box stir_dye_window(const stir_mix *mix);
/* That, and all that the stirrers, the vortices and the stream visit in the run. */
stir_status stir_run_window(stir_mix *mix, stir_box *window, stir_error *error);

stir_status stir_plot_mix(stir_mix *mix, stir_box window, stir_picture picture, stir_error *error);

/* Frames are written as they come. The animation loops, and rests on its last frame. */
typedef struct stir_animation stir_animation;

/* size is as in stir_picture. Free the animation whatever the status, and before the mix. */
stir_status stir_animation_create(FILE *file, int size, stir_box window, stir_mix *mix,
                                  stir_animation **animation, stir_error *error);
stir_status stir_animation_add(stir_animation *animation, stir_error *error);
/* Completes the file, after at least one frame. */
stir_status stir_animation_finish(stir_animation *animation, stir_error *error);
void stir_animation_free(stir_animation *animation);

#endif
