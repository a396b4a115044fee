/* Outlines and curved slits: the public ways to a curve through points. */
#include "base/memory.h"
#include "geometry/bounds/input.h"
#include "geometry/construct/ring.h"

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
    stir_shape made;
    const stir_status status = stir_ring_curve(ring, STIR_PI, length, &made, error);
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
