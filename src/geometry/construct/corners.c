/* Where an outline has corners. */
#include "geometry/construct/ring.h"

static const double default_angle = 40 * STIR_PI / 180;

/* The tip of a round nose may turn by up to this, if its neighbours turn by at least a share as much. Evenly
 * spaced points of a parabola give a share near 0.3 at that turn, and more below it. */
static const double sharpest_nose = 85 * STIR_PI / 180;
static const double nose_share = 0.2;

/* A turn equal to the angle stays smooth however the points were rounded. */
static bool turns_more(const stir_ring *ring, int64_t index, double angle) {
    const double shorter = smaller(magnitude(stir_ring_edge(ring, index)),
                                   magnitude(stir_ring_edge(ring, index + ring->count - 1)));
    return fabs(stir_ring_turn(ring, index)) > angle + ring->rounding / shorter;
}

static bool is_round_nose(const stir_ring *ring, int64_t index) {
    const int64_t before = index + ring->count - 1, after = index + 1;
    const double turn = stir_ring_turn(ring, index);
    return fabs(turn) < sharpest_nose && stir_ring_turn(ring, before) / turn >= nose_share &&
           stir_ring_turn(ring, after) / turn >= nose_share &&
           !(turns_more(ring, before, default_angle) && turns_more(ring, after, default_angle));
}

bool stir_ring_has_corner(const stir_ring *ring, int64_t index, double corner_angle) {
    if (corner_angle >= 0)
        return turns_more(ring, index, corner_angle);
    return turns_more(ring, index, default_angle) && !is_round_nose(ring, index);
}
