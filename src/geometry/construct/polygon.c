/* Rings of points, and the polygons through them. */
#include "base/memory.h"
#include "geometry/bounds/input.h"
#include "geometry/construct/ring.h"
#include "geometry/query/contact.h"
#include "stirflow/limits.h"

#include <inttypes.h>

/* Points are one point, written twice, if they are within the first share of the mean thickness; or within
 * the second, and also within the third of the steps on either side. */
static const double sure_repeat = 1e-5, possible_repeat = 1e-3, sudden_step = 1e-2;

/* Leaves out each point within the given distance of the last one kept. */
static void merge_within(stir_ring *ring, double distance) {
    cplx *points = ring->points;
    int64_t kept = 1;
    for (int64_t i = 1; i < ring->count; i++)
        if (magnitude(points[i] - points[kept - 1]) > distance)
            points[kept++] = points[i];
    while (!ring->is_open && kept > 1 && magnitude(points[kept - 1] - points[0]) <= distance)
        kept--;
    ring->count = kept;
}

double stir_ring_merge_repeats(stir_ring *ring) {
    double perimeter = 0, twice_area = 0;
    for (int64_t i = 0; i < ring->count; i++) {
        perimeter += magnitude(stir_ring_edge(ring, i));
        twice_area += cross(ring->points[i] - ring->points[0], stir_ring_edge(ring, i));
    }
    const double thickness = fabs(twice_area) / perimeter;
    merge_within(ring, sure_repeat * thickness);
    for (int64_t i = 0; i < ring->count; i++) {
        const double beside = smaller(magnitude(stir_ring_edge(ring, i + ring->count - 1)),
                                      magnitude(stir_ring_edge(ring, i + 1)));
        const cplx step = stir_ring_edge(ring, i);
        /* Meeting half way gives one result in either direction. */
        if (magnitude(step) <= smaller(possible_repeat * thickness, sudden_step * beside))
            ring->points[i] = ring->points[(i + 1) % ring->count] = ring->points[i] + step / 2;
    }
    merge_within(ring, 0);
    return perimeter;
}

stir_status stir_check_points(const char *noun, int least, int64_t count, const stir_complex *points,
                              stir_error *error) {
    if (count < least)
        return STIR_REFUSE(error, "the %s needs at least %d points, not %" PRId64, noun, least, count);
    if (count > STIR_MAX_SHAPE_POINTS)
        return STIR_REFUSE(error, "the %s has %" PRId64 " points, more than the limit of %d", noun, count,
                           STIR_MAX_SHAPE_POINTS);
    if (!points)
        return STIR_REFUSE(error, "the %s's points are NULL", noun);
    for (int64_t i = 0; i < count; i++) {
        if (stir_check_range(from_public(points[i]), "", error) != STIR_OK) {
            stir_prefix(error, "point %" PRId64 " of the %s", i, noun);
            return STIR_BAD_INPUT;
        }
    }
    return STIR_OK;
}

stir_status stir_ring_read(stir_ring *ring, int64_t count, const stir_complex *points, stir_error *error) {
    const int least = ring->is_open ? 2 : 3;
    STIR_TRY(stir_check_points(ring->noun, least, count, points, error));
    ring->points = stir_duplicate(points, count, sizeof *points);
    if (!ring->points)
        return STIR_NO_MEMORY;
    ring->count = count;
    stir_box bounds = stir_box_around(ring->points[0], 0);
    for (int64_t i = 1; i < count; i++)
        bounds = stir_box_union(bounds, stir_box_around(ring->points[i], 0));
    ring->rounding = stir_rounding_within(bounds);
    merge_within(ring, 4 * ring->rounding);
    if (ring->count < least)
        return STIR_REFUSE(error, "the %s needs at least %d different points", ring->noun, least);
    return stir_check_positive(stir_box_diagonal(bounds), "the shape's size", error);
}

/* Each point passed narrows the slopes that the edge may have. */
int64_t stir_ring_edge_end(const stir_ring *ring, int64_t from, int64_t limit) {
    const cplx start = ring->points[from % ring->count], first = stir_ring_edge(ring, from);
    const cplx turn = conj(first) / magnitude(first);
    double low = -INFINITY, high = INFINITY, reached = 0;
    for (int64_t to = from + 1; to <= limit; to++) {
        const cplx local = (ring->points[to % ring->count] - start) * turn;
        const double slope = cimag(local) / creal(local), slack = ring->rounding / 2 / creal(local);
        if (creal(local) <= reached || slope < low || slope > high)
            return to - 1;
        reached = creal(local);
        low = larger(low, slope - slack);
        high = smaller(high, slope + slack);
    }
    return limit;
}

/* The point farthest from another is certainly a corner. */
static int64_t sure_corner(const stir_ring *ring) {
    int64_t farthest = 0;
    for (int64_t i = 1; i < ring->count; i++)
        if (abs_squared(ring->points[i] - ring->points[0]) >
            abs_squared(ring->points[farthest] - ring->points[0]))
            farthest = i;
    return farthest;
}

/* Begins at the first point given that is a corner. */
static stir_status add_edges(const stir_ring *ring, stir_chain_builder *builder) {
    const int64_t anchor = sure_corner(ring), count = ring->count;
    int64_t first = anchor;
    while (first < count)
        first = stir_ring_edge_end(ring, first, anchor + count);
    first -= count;
    for (int64_t from = first, to; from < first + count; from = to) {
        to = stir_ring_edge_end(ring, from, from < anchor ? anchor : first + count);
        const stir_arc edge = stir_arc_between(ring->points[from % count], ring->points[to % count]);
        STIR_TRY(stir_chain_append(builder, ring->points[from % count], true, &edge));
    }
    return STIR_OK;
}

stir_status stir_ring_polygon(const stir_ring *ring, stir_shape *polygon, stir_error *error) {
    stir_chain_builder builder = {0};
    const stir_status status = add_edges(ring, &builder);
    *polygon = builder.shape;
    STIR_TRY(status);
    if (polygon->piece_count < 3)
        return STIR_REFUSE(error, "the %s has no area, as its points lie on one line: use a slit",
                           ring->noun);
    STIR_TRY(stir_chain_finish(polygon));
    return stir_chain_check(polygon, ring->noun, error);
}

stir_status stir_shape_polygon(int64_t count, const stir_complex *vertices, stir_shape **shape,
                               stir_error *error) {
    STIR_TRY(stir_shape_begin(shape, error));
    stir_ring ring = {.noun = "polygon"};
    stir_shape made = {0};
    stir_status status = stir_ring_read(&ring, count, vertices, error);
    if (status == STIR_OK)
        status = stir_ring_polygon(&ring, &made, error);
    free(ring.points);
    return stir_shape_end(status, &made, shape, error);
}
