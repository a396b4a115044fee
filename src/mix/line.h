/* A material line, refined as it stretches. */
#ifndef STIR_MIX_LINE_H
#define STIR_MIX_LINE_H

#include "mix/carrier.h"
#include "mix/skin.h"

/* Any looser, and a step's error would be as large as the gaps that decide how the line grows. */
#define STIR_LOOSEST_LINE_TOLERANCE 1e-4

/* The owner frees the points. */
typedef struct {
    stir_line_point *points;
    int64_t count, capacity;
    double length;
    double strain; /* the most that the last slab changed the logarithm of a gap */
    stir_box bounds;
} stir_line;

stir_status stir_line_append(stir_line *line, stir_line_point point);

/* How far a line within the box may stray from its chords; also the thickness of its skin. */
double stir_line_resolution(const stir_slab *slab, stir_box bounds);

/* The parts of a polyline that lie in the fluid at the slab's start. The line starts as all zeros. */
stir_status stir_line_lay(const stir_slab *slab, int64_t count, const cplx *vertices, stir_line *line,
                          stir_error *error);

/* Fills after, which starts as all zeros, with the line at the slab's end. It stays empty, and the miss is
 * noted, if it would need more than the given number of points. Past most_strain only the strain is set. */
stir_status stir_line_carry(stir_carrier *carrier, const stir_line *before, int64_t most, double most_strain,
                            stir_line *after, stir_error *error);

#endif
