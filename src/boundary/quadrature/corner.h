/* Corners, each compressed to four panels: from the incoming side's outer and inner panel to the outgoing
 * side's inner and outer. */
#ifndef STIR_BOUNDARY_QUADRATURE_CORNER_H
#define STIR_BOUNDARY_QUADRATURE_CORNER_H

#include "boundary/quadrature/close_quadrature.h"

/* The two sides as arcs from the corner at 0: v from -2 to 0 comes in, and v from 0 to 2 goes out. Their
 * slopes at the corner have one length. */
typedef struct {
    stir_arc sides[2];
    double fluid_side; /* 1 if the fluid lies to the left, -1 if to the right */
} stir_wedge;

/* The halvings of the inner panels on which a solved density is known. */
enum { STIR_CORNER_LEVELS = 40 };

typedef struct stir_corner stir_corner;

/* One compression for each wedge, up to similarity. All zeros is an empty cache. */
typedef struct {
    stir_corner **corners;
    int64_t count, capacity, completed;
} stir_corner_cache;

/* NULL when memory runs out. A new corner is not usable before stir_corners_complete. */
const stir_corner *stir_corner_find(stir_corner_cache *cache, const stir_wedge *wedge, int order,
                                    double tolerance);
/* Compresses the new corners, in parallel. */
stir_status stir_corners_complete(stir_corner_cache *cache, const stir_close_rule *rule, double tolerance);
void stir_corner_cache_clear(stir_corner_cache *cache);

/* The square matrix from the four panels' unknowns to the density that acts on everything else. */
const double *stir_corner_map(const stir_corner *corner);

/* Recovers the density within the inner panels. Level l is the four panels of a corner 2^(l + 1) times
 * smaller; it has the true density on its outer panels, and on its inner ones that which acts on distant
 * points. */
void stir_corner_expand(const stir_corner *corner, const double *unknowns, double *levels);

#endif
