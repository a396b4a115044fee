/* The length of a material line, and its error. The line is carried twice through the one stored flow, the
 * second time with every length that limits its accuracy four times as long. */
#ifndef STIR_MIX_LINE_MEASURE_H
#define STIR_MIX_LINE_MEASURE_H

#include "mix/line/line.h"

/* The radius of the smallest thing that stirs, specks aside; INFINITY if there is none. */
double stir_grain_of(const stir_scene *scene);

/* All zeros is no line, and so is one that has outgrown its limit. */
typedef struct {
    stir_line fine, coarse;
    double length, error;
    double worst_share; /* the largest error so far, over the length then */
} stir_measured_line;

void stir_measured_line_clear(stir_measured_line *line);

/* Both fill a line that starts as all zeros. The first tightens the store's tolerance. */
stir_status stir_measured_line_lay(stir_store *store, int64_t count, const cplx *vertices,
                                   stir_measured_line *line, stir_error *error);
stir_status stir_measured_line_carry(stir_store *store, int64_t most_points, double from, double to,
                                     const stir_measured_line *before, stir_measured_line *after,
                                     stir_error *error);

#endif
