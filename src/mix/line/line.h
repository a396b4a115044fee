/* A material line, refined as it stretches. */
#ifndef STIR_MIX_LINE_LINE_H
#define STIR_MIX_LINE_LINE_H

#include "mix/line/line_point.h"
#include "mix/particles/carry.h"

/* The owner frees the points. */
typedef struct {
    stir_line_point *points;
    int64_t count, capacity;
} stir_line;

stir_status stir_line_append(stir_line *line, stir_line_point point);
double stir_line_length(const stir_line *line);
stir_box stir_line_bounds(const stir_line *line);

/* The parts of a polyline that lie in the fluid at time 0. The line starts as all zeros. */
stir_status stir_line_lay(const stir_store *store, double resolution, int64_t count, const cplx *vertices,
                          stir_line *line, stir_error *error);

/* Takes one step toward a later time, to *end. after starts as all zeros, and stays empty if it would need
 * more points than are allowed. */
stir_status stir_line_step(stir_store *store, const stir_line_fineness *fineness, double from, double to,
                           const stir_line *before, stir_line *after, double *end, stir_error *error);

#endif
