/* Cairo surfaces in the picture's units, and the strokes that all pictures share. */
#ifndef STIR_PLOT_CANVAS_CANVAS_H
#define STIR_PLOT_CANVAS_CANVAS_H

#include "plot/canvas/colours.h"
#include "plot/canvas/paths.h"
#include "plot/canvas/picture.h"

#include <loaded/cairo.h>

/* A page of the given sides, in units, and what to draw on it. paint starts with the origin at the lower
 * left, on white. */
typedef struct {
    double width, height;
    int default_size;
    stir_status (*paint)(cairo_t *cr, const void *subject);
    const void *subject;
} stir_page;

/* Refuses a size outside the limits; 0 stands for the default. */
stir_status stir_check_picture_size(int size, stir_error *error);

stir_status stir_page_write(stir_page page, stir_picture picture, stir_error *error);
/* As an RGB24 image, which the caller destroys whatever the status. The picture libraries must be loaded. */
stir_status stir_page_render(stir_page page, int size, cairo_surface_t **image);

/* For a write that has just failed. */
stir_status stir_write_failure(stir_error *error);

/* An image to stretch over the rectangle from low to high. Row 0 is the lowest. */
typedef struct {
    int columns, rows;
    uint32_t *pixels;
    cplx low, high;
} stir_raster;

stir_status stir_draw_raster(cairo_t *cr, const stir_raster *raster);

void stir_use_colour(cairo_t *cr, stir_colour colour);
/* Adds to the current path. */
void stir_follow_path(cairo_t *cr, stir_path path);
void stir_follow_line(cairo_t *cr, cplx from, cplx to);
void stir_follow_arrowhead(cairo_t *cr, cplx tail, cplx tip);
/* Strokes the current path. */
void stir_stroke(cairo_t *cr, stir_colour colour, double width);
/* The same with a head at its end, and on a white rim of the given width. */
void stir_stroke_as_arrow(cairo_t *cr, cplx tail, cplx tip, stir_colour colour, double rim);
void stir_stroke_paths(cairo_t *cr, const stir_paths *paths, stir_colour colour, double width);

/* The text's anchor runs from 0, at its start, to 1 at its end, and lies at half the height of a digit. */
typedef struct {
    double size, anchor;
    bool upright; /* reading upward */
    bool italic;
    bool halo; /* on a white rim */
} stir_lettering;

/* Any bytes are drawn as plain text, in ink. Returns the width. */
double stir_draw_text(cairo_t *cr, const char *text, cplx at, stir_lettering lettering);
double stir_text_width(cairo_t *cr, const char *text, double size);

#endif
