/* Outline files: one or more rings of points, in the forms that blade sections and coastlines come in. */
#ifndef STIR_IO_OUTLINES_OUTLINE_FILE_H
#define STIR_IO_OUTLINES_OUTLINE_FILE_H

#include "io/tables/points.h"

/* A run of the outline's points. */
typedef struct {
    int64_t first, count;
    int64_t line; /* on which it starts */
} stir_outline_ring;

typedef struct {
    stir_points points;
    stir_outline_ring *rings;
    int64_t ring_count, ring_capacity;
} stir_outline;

/* There is at least one ring, and each has three points or more. Clear the outline whatever the status. */
stir_status stir_outline_parse(const stir_text *text, stir_outline *outline, stir_error *error);
void stir_outline_clear(stir_outline *outline);

#endif
