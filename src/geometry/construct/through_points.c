/* Outlines and curved slits: the public ways to a curve through points. */
#include "base/memory.h"
#include "geometry/bounds/input.h"
#include "geometry/construct/ring.h"

/* A slit's cost grows as the cube of its points. One with many is thinned if no solve could tell, and one
 * with too many if only their last decimals could. The shares are of its length. */
enum { MANY_SPANS = 64, TOO_MANY_SPANS = 200, MOST_KEPT_SPANS = 160 };
static const double unseen_share = 1e-12, rounded_share = 1e-6;

static stir_status make_outline(stir_ring *ring, double corner_angle, stir_shape *made, stir_error *error) {
    if (corner_angle == 0)
        return stir_ring_polygon(ring, made, error);
    const double perimeter = stir_ring_merge_repeats(ring);
    STIR_TRY(stir_ring_polygon(ring, made, error));
    stir_shape_clear(made);
    return stir_ring_curve(ring, corner_angle, perimeter, made, error);
}

stir_status stir_shape_outline(int64_t count, const stir_complex *points, double corner_angle,
                               stir_shape **shape, stir_error *error) {
    STIR_TRY(stir_shape_begin(shape, error));
    STIR_TRY(stir_check_range(corner_angle, "the corner angle", error));
    stir_ring ring = {.noun = "outline"};
    stir_shape made = {0};
    stir_status status = stir_ring_read(&ring, count, points, error);
    if (status == STIR_OK)
        status = make_outline(&ring, corner_angle, &made, error);
    free(ring.points);
    return stir_shape_end(status, &made, shape, error);
}

static bool passes_near(const stir_shape *curve, const stir_ring *ring, double distance) {
    for (int64_t i = 0; i < ring->count; i++)
        if (stir_shape_nearest(curve, ring->points[i]).distance > distance)
            return false;
    return true;
}

/* Draws the slit through fewer points, if it then passes the rest within a distance. They crowd toward the
 * ends, where a spline is least true. Otherwise the status is STIR_BAD_INPUT, and the curve stays all zeros.
 */
static stir_status thin_out(const stir_ring *ring, double length, double distance, stir_shape *curve) {
    cplx points[MOST_KEPT_SPANS + 1];
    for (int64_t spans = 32; spans <= MOST_KEPT_SPANS && spans < ring->count; spans += 32) {
        stir_ring fewer = *ring;
        fewer.points = points;
        fewer.count = 0;
        for (int64_t k = 0, last = -1; k <= spans; k++) {
            const int64_t index = llround((double)(ring->count - 1) * (1 - cos(STIR_PI * k / spans)) / 2);
            if (index > last)
                points[fewer.count++] = ring->points[last = index];
        }
        const stir_status status = stir_ring_curve(&fewer, STIR_PI, length, curve, NULL);
        if (status == STIR_OK && passes_near(curve, ring, distance))
            return STIR_OK;
        stir_shape_clear(curve);
        if (status == STIR_NO_MEMORY)
            return status;
    }
    return STIR_BAD_INPUT;
}

static stir_status make_slit(const stir_ring *ring, stir_shape **shape, stir_error *error) {
    const int64_t last = ring->count - 1;
    if (stir_ring_edge_end(ring, 0, last) == last)
        return stir_shape_slit(to_public(ring->points[0]), to_public(ring->points[last]), shape, error);
    if (magnitude(stir_ring_edge(ring, last)) <= 4 * ring->rounding)
        return STIR_REFUSE(error, "the slit ends where it starts: use an outline for a closed curve");
    double length = 0;
    for (int64_t i = 0; i < last; i++) {
        length += magnitude(stir_ring_edge(ring, i));
        if (i > 0 && fabs(stir_ring_turn(ring, i)) > STIR_PI - 1e-6)
            return STIR_REFUSE(error, "the slit doubles back on itself at %s",
                               stir_show_point(ring->points[i], length).text);
    }
    stir_shape made = {0};
    stir_status status =
        last > MANY_SPANS ? thin_out(ring, length, unseen_share * length, &made) : STIR_BAD_INPUT;
    if (status == STIR_BAD_INPUT && last > TOO_MANY_SPANS)
        status = thin_out(ring, length, rounded_share * length, &made);
    if (status == STIR_BAD_INPUT)
        status = stir_ring_curve(ring, STIR_PI, length, &made, error);
    return stir_shape_end(status, &made, shape, error);
}

stir_status stir_shape_curved_slit(int64_t count, const stir_complex *points, stir_shape **shape,
                                   stir_error *error) {
    STIR_TRY(stir_shape_begin(shape, error));
    stir_ring ring = {.noun = "slit", .is_open = true};
    stir_status status = stir_ring_read(&ring, count, points, error);
    if (status == STIR_OK)
        status = make_slit(&ring, shape, error);
    free(ring.points);
    return stir_explained(status, error);
}
