/* What all the boundaries of a solve share: accuracies, the panels' rule, and tables made on demand. */
#ifndef STIR_BOUNDARY_TOOLKIT_H
#define STIR_BOUNDARY_TOOLKIT_H

#include "base/fft.h"
#include "boundary/corner.h"

/* Equispaced points of the unit circle. The nodes start a quarter step round, so that on a slit or a thin
 * ellipse those of the two faces interleave. */
typedef struct {
    int64_t count;
    const stir_fft *fft;
    cplx *nodes;
    wide_cplx *wide_nodes;
    cplx *checks;   /* between the nodes of both faces */
    cplx *twiddles; /* the powers of nodes[0], up to count / 2 */
} stir_ring;

typedef struct stir_toolkit {
    double tolerance;       /* of the velocity */
    double close_tolerance; /* where a plain rule would err by more, a point is close */
    double slack;           /* a draft's series and sums are this many times looser; otherwise 1 */
    stir_gauss gauss;
    double close_level;
    stir_fft_cache ffts;
    stir_corner_cache corners;
    stir_ring **rings;
    int64_t ring_count, ring_capacity;
    struct stir_toolkit *replaced; /* kept for the boundaries made with it */
} stir_toolkit;

/* sharpest is the least angle between the sides of any corner, or pi. NULL when memory runs out. */
stir_toolkit *stir_toolkit_create(double tolerance, double sharpest);
/* Replaces the toolkit with one whose panels have the highest order. */
stir_status stir_toolkit_raise_order(stir_toolkit **toolkit);
void stir_toolkit_free(stir_toolkit *toolkit);

/* NULL when memory runs out. Not for use inside a parallel region. */
const stir_ring *stir_toolkit_ring(stir_toolkit *toolkit, int64_t count);

/* Compresses the corners that new boundaries have asked for. */
stir_status stir_toolkit_complete(stir_toolkit *toolkit);

#endif
