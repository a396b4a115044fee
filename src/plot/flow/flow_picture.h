/* The picture of a flow: streamlines, bodies and their motion, and on request equipotentials, forces,
 * and shading by speed or pressure. */
#ifndef STIR_PLOT_FLOW_FLOW_PICTURE_H
#define STIR_PLOT_FLOW_FLOW_PICTURE_H

#include "plot/canvas/picture.h"
#include "plot/flow/shading.h"
#include "plot/scenery/marks.h"

#define STIR_FLOW_FRAME_LENGTH 900

typedef struct {
    double density; /* of streamlines: 1 is the default and 0 draws none */
    bool equal_flux, shaded, named;
    int level_count; /* of psi, in place of the density, unless it is 0 */
    bool equipotentials;
    const stir_pressure *pressure; /* to shade by, in place of the speed; or NULL */
    const stir_load *loads;        /* of the bodies, whose forces are drawn; or NULL */
} stir_flow_style;

/* The view comes from stir_view_of with STIR_FLOW_FRAME_LENGTH. A field with no function, in a style without
 * shading, gives the scene alone. */
stir_status stir_plot_flow(const stir_scene *scene, stir_flow_sampler field, const stir_view *view,
                           stir_flow_style style, stir_picture picture, stir_error *error);

/* All that the picture shows, in the view, for those who paint it by other means. */
typedef struct {
    stir_flow_style style;
    stir_frame frame;
    stir_outlines outlines;
    stir_marks marks;
    stir_lattice lattice;
    stir_colour_scale speeds;
    stir_paths lines, heads, equipotentials;
    double line_width;
} stir_flow_figure;

/* size is as in stir_picture. Clear the figure whatever the status. */
stir_status stir_flow_figure_compose(const stir_scene *scene, stir_flow_sampler field, const stir_view *view,
                                     stir_flow_style style, int size, stir_flow_figure *fig);
void stir_flow_figure_clear(stir_flow_figure *fig);

#endif
