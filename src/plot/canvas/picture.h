/* Where a picture goes, and in what form. */
#ifndef STIR_PLOT_CANVAS_PICTURE_H
#define STIR_PLOT_CANVAS_PICTURE_H

#include "stirflow/base.h"

#include <stdbool.h>
#include <stdio.h>

typedef enum { STIR_PNG, STIR_SVG, STIR_PDF } stir_picture_format;

/* The caller opens and closes the file. A write that fails gives STIR_IO_ERROR. */
typedef struct {
    FILE *file;
    stir_picture_format format;
    int size; /* pixels along the longer side, or 0 for the picture's own default */
} stir_picture;

/* From the path's extension, in either letter case. Returns false if it names none of the formats. */
bool stir_picture_format_of(const char *path, stir_picture_format *format);

/* Whether the installed fonts have all the letters of a name. */
bool stir_can_draw_text(const char *text);

#endif
