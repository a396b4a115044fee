/* A ring of points, as given for a polygon, an outline or a curved slit. */
#ifndef STIR_GEOMETRY_CONSTRUCT_RING_H
#define STIR_GEOMETRY_CONSTRUCT_RING_H

#include "geometry/shape/chain.h"

typedef struct {
    const char *noun; /* what messages call it */
    bool is_open;     /* the edge from the last point to the first is then no part of the shape */
    int64_t count;
    cplx *points; /* released with free, whatever the status */
    double rounding;
} stir_ring;

/* Refuses too few or too many points, or one out of range. */
stir_status stir_check_points(const char *noun, int least, int64_t count, const stir_complex *points,
                              stir_error *error);

/* Checks and copies the points, leaving out those that repeat the one before. The ring has its noun set. */
stir_status stir_ring_read(stir_ring *ring, int64_t count, const stir_complex *points, stir_error *error);

/* Makes one point of any that differ only as a point written twice might. Returns the perimeter. */
double stir_ring_merge_repeats(stir_ring *ring);

/* The last point, up to limit, that a straight edge from the given one reaches while passing within rounding
 * of all between. Indices may run past the count. */
int64_t stir_ring_edge_end(const stir_ring *ring, int64_t from, int64_t limit);

/* Whether an outline has a corner at a point. A negative angle selects the default. */
bool stir_ring_has_corner(const stir_ring *ring, int64_t index, double corner_angle);

typedef enum { STIR_ENDS_NOWHERE, STIR_ENDS_AT_CORNER, STIR_ENDS_ON_TANGENT } stir_side_end;

typedef struct {
    int64_t to; /* 0 if there is none; may be past the count */
    stir_side_end ends[2];
} stir_straight_side;

/* The straight side that starts at a point and has a sampled arc at one end or both, given the corners. */
stir_straight_side stir_ring_straight_side(const stir_ring *ring, const bool *corners, int64_t from);

/* Makes the polygon through the points, or refuses it. The caller clears it, whatever the status. */
stir_status stir_ring_polygon(const stir_ring *ring, stir_shape *polygon, stir_error *error);

/* The same for the smooth curve through them, which has about the given length. */
stir_status stir_ring_curve(const stir_ring *ring, double corner_angle, double length, stir_shape *curve,
                            stir_error *error);

static inline cplx stir_ring_edge(const stir_ring *ring, int64_t index) {
    return ring->points[(index + 1) % ring->count] - ring->points[index % ring->count];
}

/* The angle through which the ring turns at a point, positive to the left. */
static inline double stir_ring_turn(const stir_ring *ring, int64_t index) {
    return carg(stir_ring_edge(ring, index) * conj(stir_ring_edge(ring, index + ring->count - 1)));
}

#endif
