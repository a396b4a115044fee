/* The flow round the end of a series slit, as a linear function of its unknowns. */
#include "boundary/series/series.h"

/* At a slit's end, zeta = 1 or -1, W is finite if Im G = 0. The unknown at a node adds a geometric series to
 * it.
 */
bool stir_series_weigh_edge(const stir_boundary *boundary, cplx edge, double distance,
                            stir_edge_weights *weights) {
    (void)distance;
    const stir_series *series = (const stir_series *)boundary;
    const int64_t n = boundary->node_count;
    const double end = dot(edge - series->map.center.at, series->map.axis) > 0 ? 1 : -1;
    for (int64_t p = 0; p < n; p++) {
        const cplx ratio = end * series->circle->nodes[p];
        /* The power n / 2 of a node is i or -i in turn. */
        const cplx last = complex_of(0, (p % 2 ? -1 : 1) * (n / 2 % 2 ? end : 1));
        weights->unknowns[p] = -2.0 / n * cimag((ratio - last) / (1 - ratio));
    }
    weights->circulation = 1 / (2 * STIR_PI * series->map.radius);
    return true;
}
