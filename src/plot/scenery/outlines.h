/* A scene's boundaries as polylines in a view, true to a small part of a unit at any zoom. */
#ifndef STIR_PLOT_SCENERY_OUTLINES_H
#define STIR_PLOT_SCENERY_OUTLINES_H

#include "plot/canvas/paths.h"
#include "plot/canvas/view.h"
#include "scene/fixed.h"

/* Closed paths end where they start. Parts far outside the frame are pressed onto a box around it. */
typedef struct {
    const stir_scene *scene; /* the one below */
    stir_scene *unfolded;    /* has the copies that are in sight */
    stir_fixed_boundary fixed;
    stir_view view;
    stir_paths container; /* one path around the fluid, if there is a vessel or walls; it takes in closed
                             attached bodies */
    stir_paths bodies;    /* of the others in sight, with a path for each fence */
    int64_t *body_numbers;
    double typical_radius; /* in units; infinite with no body in sight */
} stir_outlines;

/* Clear them whatever the status. */
stir_status stir_outlines_find(const stir_scene *scene, const stir_view *view, stir_outlines *outlines);
void stir_outlines_clear(stir_outlines *outlines);

static inline const stir_body *stir_outlined_body(const stir_outlines *outlines, int64_t index) {
    return &outlines->scene->bodies[outlines->body_numbers[index]];
}

/* The width of a body's outline, in units. */
static inline double stir_outline_weight(const stir_outlines *outlines) {
    return smaller(0.3 + 0.2 * sqrt(outlines->typical_radius), 1.6);
}

/* Half the longer side of the box around a shape, in units. */
double stir_radius_in_view(const stir_view *view, const stir_shape *shape);

#endif
