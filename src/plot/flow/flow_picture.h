/* The picture of a flow: streamlines, bodies and their motion, and shading by speed. */
#ifndef STIR_PLOT_FLOW_FLOW_PICTURE_H
#define STIR_PLOT_FLOW_FLOW_PICTURE_H

#include "plot/canvas/picture.h"
#include "plot/flow/lattice.h"

#define STIR_FLOW_FRAME_LENGTH 900

typedef struct {
    double density; /* of streamlines: 1 is the default and 0 draws none */
    bool equal_flux, shaded, named;
} stir_flow_style;

/* The view comes from stir_view_of with STIR_FLOW_FRAME_LENGTH. */
stir_status stir_plot_flow(const stir_scene *scene, stir_flow_sampler field, const stir_view *view,
                           stir_flow_style style, stir_picture picture, stir_error *error);

#endif
