/* A closed ring of points, as given for a polygon or an outline. */
#ifndef STIR_GEOMETRY_RING_H
#define STIR_GEOMETRY_RING_H

#include "geometry/chain.h"

typedef struct {
    const char *noun; /* what messages call it */
    int64_t count;
    cplx *points; /* released with free, whatever the status */
    double rounding;
} stir_ring;

/* Checks and copies the points, leaving out those that repeat the one before. The ring has its noun set. */
stir_status stir_ring_read(stir_ring *ring, int64_t count, const stir_complex *points, stir_error *error);

/* Leaves out each point within the given distance of the last one kept. */
void stir_ring_merge(stir_ring *ring, double distance);

/* Makes the polygon through the points, or refuses it. The caller clears it, whatever the status. */
stir_status stir_ring_polygon(const stir_ring *ring, stir_shape *polygon, stir_error *error);

static inline cplx stir_ring_edge(const stir_ring *ring, int64_t index) {
    return ring->points[(index + 1) % ring->count] - ring->points[index % ring->count];
}

#endif
