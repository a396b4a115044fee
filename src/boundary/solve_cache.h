/* What all the boundaries of a solve share: accuracies, the panels' rule, and tables made on demand. */
#ifndef STIR_BOUNDARY_SOLVE_CACHE_H
#define STIR_BOUNDARY_SOLVE_CACHE_H

#include "base/fft.h"
#include "boundary/quadrature/corner.h"

/* Equispaced points of the unit circle. The nodes start a quarter step round, so that on a slit or a thin
 * ellipse those of the two faces interleave. */
typedef struct {
    int64_t count; /* even */
    const stir_fft *fft;
    cplx *nodes;
    stir_wide_complex *wide_nodes;
    cplx *checks;   /* between the nodes of both faces */
    cplx *twiddles; /* the powers of nodes[0], up to count / 2 */
} stir_unit_circle;

typedef struct stir_solve_cache {
    double tolerance;       /* of the velocity */
    double close_tolerance; /* where a plain rule would err by more, a point is close */
    double slack;           /* a draft's series and sums are this many times looser; otherwise 1 */
    stir_gauss gauss;
    double close_level;
    stir_fft_cache ffts;
    stir_corner_cache corners;
    stir_unit_circle **circles;
    int64_t circle_count, circle_capacity;
    struct stir_solve_cache *replaced; /* kept for the boundaries made with it */
} stir_solve_cache;

/* sharpest is the least angle between the sides of any corner, or pi. NULL when memory runs out. */
stir_solve_cache *stir_solve_cache_create(double tolerance, double sharpest);
/* Replaces the cache with one whose panels have the highest order. */
stir_status stir_solve_cache_raise_order(stir_solve_cache **cache);
void stir_solve_cache_free(stir_solve_cache *cache);

/* NULL when memory runs out. Not for use inside a parallel region. */
const stir_unit_circle *stir_cached_circle(stir_solve_cache *cache, int64_t count);

/* Compresses the corners that new boundaries have asked for. */
stir_status stir_solve_cache_complete(stir_solve_cache *cache);

#endif
