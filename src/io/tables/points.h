/* Tables of points, as people save them. */
#ifndef STIR_IO_TABLES_POINTS_H
#define STIR_IO_TABLES_POINTS_H

#include "io/text/text.h"

/* The caller frees items. */
typedef struct {
    stir_complex *items;
    int64_t count, capacity;
} stir_points;

stir_status stir_points_add(stir_points *points, stir_complex point, stir_error *error);

/* The path "-" is standard input. Messages name the file and the line. */
stir_status stir_points_read(const char *path, stir_points *points, stir_error *error);
/* The same, but a row may be the nan, nan that a mix writes for a tracer outside the fluid. */
stir_status stir_tracers_read(const char *path, stir_points *points, stir_error *error);
stir_status stir_points_parse(const stir_text *text, stir_points *points, stir_error *error);

#endif
