/* Which ends of loose edges belong together. End 2i is the start of edge i, and end 2i + 1 its finish. */
#ifndef STIR_IO_DRAWINGS_LOOSE_ENDS_H
#define STIR_IO_DRAWINGS_LOOSE_ENDS_H

#include "io/drawings/drawing.h"

/* What an end has in place of a partner. Both ends of a doubled edge or a speck are dropped. */
enum { STIR_END_FREE = -1, STIR_END_BRANCHES = -2, STIR_END_DROPPED = -3 };

typedef struct {
    const stir_edge *edges;
    int64_t count; /* of edges */
    cplx *points;
    int64_t *partners;
    stir_box_tree *tree; /* of the points */
    double widest_gap;   /* between partners */
    cplx widest_at;
} stir_loose_ends;

/* Given the edges and their count, pairs ends that are up to gap apart. Edges that agree to within twin_gap
 * are one. Clear the ends whatever the status. */
stir_status stir_pair_ends(stir_loose_ends *ends, double gap, double twin_gap);
void stir_loose_ends_clear(stir_loose_ends *ends);

/* A tree with a box for each point; NULL when memory runs out. */
stir_box_tree *stir_point_tree(int64_t count, const cplx *points);

#endif
