/* A drawing's paths, closed where they were meant to be and joined into whole curves. */
#ifndef STIR_IO_DRAWINGS_CURVES_H
#define STIR_IO_DRAWINGS_CURVES_H

#include "io/drawings/drawing.h"

typedef enum { STIR_WHOLE, STIR_HAS_GAP, STIR_HAS_BRANCH } stir_drawn_curve_fault;

typedef struct {
    int64_t first, count;
    int64_t order, line; /* of its first edge in the file */
    bool is_open;
    stir_box box; /* rough */
    double length;
    double rounding; /* lengths up to this may come from the file's decimals */
    /* A fault matters only if the curve is used. A gap is between the two points. */
    stir_drawn_curve_fault fault;
    cplx fault_at[2];
} stir_drawn_curve;

typedef struct {
    stir_edge *edges;
    stir_drawn_curve *items; /* in the order of the file */
    int64_t count, capacity, edge_count, edge_capacity;
    double size;       /* the diagonal of them all */
    double widest_gap; /* that was closed between loose edges */
    cplx widest_at;
} stir_drawn_curves;

/* Clear the curves whatever the status. What is neither filled nor stroked counts only if all is so. */
stir_status stir_find_drawn_curves(stir_drawing *drawing, stir_drawn_curves *curves);
void stir_drawn_curves_clear(stir_drawn_curves *curves);

/* Refuses a gap or a branch with its place in the drawing, before the map. */
stir_status stir_drawn_curve_shape(const stir_drawn_curves *curves, const stir_drawn_curve *curve,
                                   stir_affine map, stir_shape **shape, stir_error *error);

#endif
