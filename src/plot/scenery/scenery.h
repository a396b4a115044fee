/* The solid parts of a scene, and its vortices and sources, drawn over whatever fills the fluid. */
#ifndef STIR_PLOT_SCENERY_SCENERY_H
#define STIR_PLOT_SCENERY_SCENERY_H

#include "plot/canvas/canvas.h"
#include "plot/scenery/outlines.h"

void stir_draw_scenery(cairo_t *cr, const stir_outlines *outlines);

/* An arrow round a centre, counter-clockwise if the sense is positive. */
void stir_draw_turning_arrow(cairo_t *cr, cplx center, double radius, double sense, stir_colour colour,
                             double rim);
void stir_draw_vortex(cairo_t *cr, cplx center, double radius, double sense);
/* A sink if the sense is negative. */
void stir_draw_source(cairo_t *cr, cplx center, double radius, double sense);

#endif
