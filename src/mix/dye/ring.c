/* From each end on a boundary the ring runs along that boundary to the first point of its outline, and from
 * there to the next end in the same way. Which way round it goes changes only the inside of a body, or
 * everything inside the vessel at once, and the witnesses settle that. */
#include "mix/dye/interface.h"

#include "base/memory.h"
#include "scene/unfolded.h"

enum { NO_SOLID = STIR_VESSEL - 1 };

static stir_status append(stir_dye_ring *ring, cplx z) {
    if (!STIR_RESERVE(ring->points, ring->capacity, ring->count + 1))
        return STIR_NO_MEMORY;
    ring->points[ring->count++] = z;
    return STIR_OK;
}

/* Over the vessel or the walls. */
static double outer_height(const stir_scene *scene, cplx z) {
    return scene->has_vessel ? stir_shape_clearance(&scene->vessel, true, z).height
                             : stir_domain_height(&scene->domain, z);
}

static int64_t solid_at(const stir_scene *scene, cplx z) {
    int64_t solid = scene->has_vessel ? STIR_VESSEL : NO_SOLID;
    double least = outer_height(scene, z);
    for (int64_t b = 0; b < scene->body_count; b++) {
        const stir_shape *shape = &scene->bodies[b].shape;
        const double height =
            stir_strip_distance(&shape->strip, z) < least ? stir_shape_nearest(shape, z).distance : INFINITY;
        solid = height < least ? b : solid;
        least = smaller(height, least);
    }
    return solid;
}

static int64_t nearest_side(int64_t count, const cplx *outline, bool is_open, cplx z) {
    int64_t nearest = 0;
    double least = INFINITY;
    for (int64_t k = 0; k < count - is_open; k++) {
        const cplx side = outline[(k + 1) % count] - outline[k];
        const double share = smaller(larger(dot(z - outline[k], side) / abs_squared(side), 0), 1);
        const double square = abs_squared(z - outline[k] - share * side);
        nearest = square < least ? k : nearest;
        least = smaller(square, least);
    }
    return nearest;
}

/* An attached body is left where it lies deepest in what it is attached to. */
static int64_t exit_of(const stir_scene *scene, int64_t solid, int64_t count, const cplx *outline) {
    int64_t exit = 0;
    for (int64_t k = 1; solid != STIR_VESSEL && scene->bodies[solid].attached && k < count; k++)
        exit = outer_height(scene, outline[k]) < outer_height(scene, outline[exit]) ? k : exit;
    return exit;
}

static stir_status follow_solid(const stir_scene *scene, int64_t solid, cplx z, stir_dye_ring *ring) {
    if (solid == NO_SOLID)
        return STIR_OK;
    const int64_t count = stir_scene_outline(scene, solid, 0, NULL);
    cplx *outline = STIR_NEW(cplx, count);
    if (!outline)
        return STIR_NO_MEMORY;
    stir_scene_outline(scene, solid, count, (stir_complex *)outline);
    const int64_t side =
        nearest_side(count, outline, solid != STIR_VESSEL && scene->bodies[solid].shape.is_open, z);
    const int64_t exit = exit_of(scene, solid, count, outline), step = exit > side ? 1 : -1;
    stir_status status = STIR_OK;
    for (int64_t k = side + (step > 0); k != exit + step && status == STIR_OK; k += step)
        status = append(ring, outline[k]);
    const cplx last = outline[exit];
    free(outline);
    const bool goes_on = solid != STIR_VESSEL && scene->bodies[solid].attached && scene->has_vessel;
    return status == STIR_OK && goes_on ? follow_solid(scene, STIR_VESSEL, last, ring) : status;
}

/* z lies on the boundary of a body, or of one of its copies. */
static stir_status follow_nearest(const stir_scene *scene, cplx z, stir_dye_ring *ring) {
    stir_scene near;
    stir_status status =
        stir_unfold_within(scene, stir_box_around(z, magnitude(scene->domain.periods.vectors[0]) / 2), &near);
    if (status == STIR_OK)
        status = follow_solid(&near, solid_at(&near, z), z, ring);
    stir_unfolded_clear(&near);
    return status;
}

static void reverse(cplx *first, cplx *last) {
    for (; first < last; first++, last--) {
        const cplx other = *first;
        *first = *last;
        *last = other;
    }
}

static stir_status add_point(const stir_line *line, int64_t i, const stir_scene *scene, stir_dye_ring *ring) {
    const cplx z = line->points[i].at;
    if (!is_finite_point(z))
        return STIR_OK;
    const bool is_attached = isinf(line->points[i].particle.depth);
    const bool opens = i == 0 || !is_finite_point(line->points[i - 1].at);
    const bool closes = i + 1 == line->count || !is_finite_point(line->points[i + 1].at);
    const int64_t first = ring->count;
    STIR_TRY(append(ring, z));
    if (is_attached && (opens || closes))
        STIR_TRY(follow_nearest(scene, z, ring));
    if (opens)
        reverse(ring->points + first, ring->points + ring->count - 1);
    return STIR_OK;
}

static bool winds_oddly(const stir_dye_ring *ring, cplx z) {
    bool odd = false;
    for (int64_t k = 0; k < ring->count; k++) {
        const cplx from = ring->points[k > 0 ? k - 1 : ring->count - 1], to = ring->points[k];
        const bool ends_above = cimag(to) > cimag(z);
        odd ^= (cimag(from) > cimag(z)) != ends_above && (cross(to - from, z - from) > 0) == ends_above;
    }
    return odd;
}

stir_status stir_interface_ring(const stir_dye_interface *interface, const stir_scene *scene,
                                stir_dye_ring *ring) {
    for (int64_t i = 0; i < interface->line.count; i++)
        STIR_TRY(add_point(&interface->line, i, scene, ring));
    int votes = 0;
    for (int k = 0; k < interface->witness_count; k++)
        if (is_finite_point(interface->witnesses[k].z))
            votes += winds_oddly(ring, interface->witnesses[k].z) == interface->dyed[k] ? 1 : -1;
    ring->inverted = votes < 0;
    return STIR_OK;
}
