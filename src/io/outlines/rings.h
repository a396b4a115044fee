/* The points of an outline file as they stand in it, and their assembly into rings. */
#ifndef STIR_IO_OUTLINES_RINGS_H
#define STIR_IO_OUTLINES_RINGS_H

#include "io/outlines/outline_file.h"

/* What stands between a point and the one before: a number of blank lines, or one of these. */
enum { STIR_REMARK = 1000, STIR_SEPARATOR = 1001 };

typedef struct {
    stir_complex point;
    int64_t line;
    int gap;
} stir_entry;

/* Reorders the entries as it goes. */
stir_status stir_assemble_rings(stir_entry *entries, int64_t count, stir_outline *outline, stir_error *error);

#endif
