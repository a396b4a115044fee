/* A page that shows something in the fluid, under a scene's bodies and in a frame with a heading. */
#ifndef STIR_PLOT_CHAOS_SCENE_PAGE_H
#define STIR_PLOT_CHAOS_SCENE_PAGE_H

#include "plot/flow/shading.h"

#define STIR_CHAOS_FRAME_LENGTH 760

typedef struct {
    const stir_scene *scene;
    stir_view view;
    char heading[96];
    const stir_colour_scale *scale; /* of the colour bar, or NULL */
    stir_status (*paint)(cairo_t *cr, const stir_view *view, const void *contents);
    const void *contents;
} stir_scene_sheet;

/* The page reads the sheet when it is painted. */
stir_page stir_scene_page(const stir_scene_sheet *sheet);

/* For telling tracers or stirrers apart: neighbours in number are far apart in hue. */
stir_colour stir_numbered_colour(int64_t number);

#endif
