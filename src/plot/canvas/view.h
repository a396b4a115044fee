/* The part of the plane that a picture shows. Pictures are laid out in units of about a thousandth of their
 * side, with y upward, whatever their size in pixels. */
#ifndef STIR_PLOT_CANVAS_VIEW_H
#define STIR_PLOT_CANVAS_VIEW_H

#include "scene/scene.h"

/* The window fills the frame from (0, 0) to (width, height). */
typedef struct {
    stir_box window;
    double scale; /* units to a length of the scene */
    double width, height;
} stir_view;

static inline cplx stir_to_view(const stir_view *view, cplx z) {
    return (z - complex_of(view->window.x0, view->window.y0)) * view->scale;
}

static inline cplx stir_from_view(const stir_view *view, cplx point) {
    return complex_of(view->window.x0, view->window.y0) + point / view->scale;
}

/* How far a point lies inside the frame; negative outside it. */
static inline double stir_view_depth(const stir_view *view, cplx point) {
    return smaller(smaller(creal(point), view->width - creal(point)),
                   smaller(cimag(point), view->height - cimag(point)));
}

/* The frame's longer side has the given length. A very narrow window is widened about its middle. Refuses a
 * window that is empty, out of range, or too small for the digits of its coordinates. */
stir_status stir_view_of(stir_box window, double length, stir_view *view, stir_error *error);

/* A window on a box that holds the scene's boundaries: a vessel gets a rim, open fluid room for its flow. */
stir_box stir_window_around(const stir_scene *scene, stir_box box);
/* That on the whole scene, without the rim of a vessel or the ground beyond a wall. */
stir_box stir_fluid_window(const stir_scene *scene);

/* stir_view_of, which also refuses a window on more copies than can be drawn. */
stir_status stir_view_on(const stir_scene *scene, stir_box window, double length, stir_view *view,
                         stir_error *error);

#endif
