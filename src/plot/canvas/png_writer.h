#ifndef STIR_PLOT_CANVAS_PNG_WRITER_H
#define STIR_PLOT_CANVAS_PNG_WRITER_H

#include "stirflow/base.h"

#include <loaded/cairo.h>
#include <stdio.h>

/* Of an RGB24 image. Cairo's own writer takes longer over a busy picture than drawing it does. */
stir_status stir_write_png(cairo_surface_t *image, FILE *file);

#endif
