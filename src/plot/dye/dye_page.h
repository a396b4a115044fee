/* A mix as a page, for both the still picture and the frames of an animation. */
#ifndef STIR_PLOT_DYE_DYE_PAGE_H
#define STIR_PLOT_DYE_DYE_PAGE_H

#include "mix/dye/concentration.h"
#include "mix/run.h"
#include "plot/canvas/canvas.h"
#include "plot/dye/dye_picture.h"

#define STIR_DYE_FRAME_LENGTH 760

/* The dye is its interface for as long as that can be followed, and from then on a concentration. */
typedef struct {
    stir_mix *mix;
    stir_view view;
    double pixel; /* in the scene's lengths */
    stir_dye_interface interface;
    stir_concentration concentration;
} stir_dye_subject;

/* For a picture so many pixels across. Clear it whatever the status. */
stir_status stir_dye_subject_init(stir_dye_subject *subject, stir_mix *mix, stir_box window, int size,
                                  stir_error *error);
/* Brings the dye up to the mix's time. */
stir_status stir_dye_subject_update(stir_dye_subject *subject, stir_error *error);
void stir_dye_subject_clear(stir_dye_subject *subject);

/* The page reads the subject when it is painted. */
stir_page stir_dye_page(const stir_dye_subject *subject);

#endif
