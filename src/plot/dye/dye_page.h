/* One instant of dye as a page, for both the still picture and the frames of an animation. */
#ifndef STIR_PLOT_DYE_DYE_PAGE_H
#define STIR_PLOT_DYE_DYE_PAGE_H

#include "plot/canvas/canvas.h"
#include "plot/dye/dye_picture.h"

#define STIR_DYE_FRAME_LENGTH 760

typedef struct {
    const stir_dye *dye;
    stir_view view;
} stir_dye_subject;

/* The page reads the subject when it is painted. */
stir_page stir_dye_page(const stir_dye_subject *subject);

#endif
