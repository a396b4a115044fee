/* A point deep inside a shape.
 *
 * The largest inner disks that touch a few points of the boundary are found by shrinking (Ma, Bae and Choi,
 * The Visual Computer 28 (2012) 7-19), which serves however thin the shape is. A search by bisection then
 * looks for any place more than twice as deep, with a budget that only very long and thin shapes exhaust. */
#include "geometry/shape/chain.h"

enum { TOUCHING_POINTS = 12, MAX_SHRINKS = 30, CELLS_A_PIECE = 200, MAX_CELLS = 20000 };

typedef struct {
    const stir_shape *chain;
    cplx point;
    double depth;
    int64_t budget;
} deepest;

/* Returns the depth of z, which is negative outside. */
static double consider(deepest *best, cplx z) {
    const double distance = stir_shape_nearest(best->chain, z).distance;
    const double depth = stir_shape_side(best->chain, z) == STIR_INSIDE ? distance : -distance;
    if (depth > best->depth) {
        best->point = z;
        best->depth = depth;
    }
    return depth;
}

static void shrink_disk(deepest *best, double t, double radius) {
    cplx tangent;
    const cplx touch = stir_shape_point(best->chain, t, &tangent);
    const cplx inward = times_i(tangent) / magnitude(tangent);
    for (int step = 0; step < MAX_SHRINKS && radius > best->depth; step++) {
        const cplx center = touch + radius * inward;
        const cplx chord = stir_shape_nearest(best->chain, center).point - touch;
        if (consider(best, center) > 0.95 * radius || dot(chord, inward) <= 0)
            return;
        radius = abs_squared(chord) / (2 * dot(chord, inward));
    }
}

/* Visits the cells of one level, so that the budget is spread over the whole shape. Returns whether any of
 * them may still hold a point twice as deep as the best. */
static bool search_cells(deepest *best, stir_strip cell, int levels) {
    if (best->budget-- <= 0)
        return false;
    if (consider(best, cell.center) + magnitude(complex_of(cell.length, cell.width)) <= 2 * best->depth)
        return false;
    if (levels == 0)
        return true;
    const cplx step =
        cell.length > cell.width ? cell.axis * (cell.length /= 2) : times_i(cell.axis) * (cell.width /= 2);
    stir_strip other = cell;
    cell.center += step;
    other.center -= step;
    const bool open = search_cells(best, cell, levels - 1);
    return search_cells(best, other, levels - 1) || open;
}

cplx stir_shape_deep_point(const stir_shape *shape) {
    if (shape->kind != STIR_CHAIN || shape->is_open)
        return shape->center;
    /* No disk inside is wider than the strip, or larger than the area. */
    const double bound =
        smaller(smaller(shape->strip.length, shape->strip.width), sqrt(shape->area / STIR_PI));
    deepest best = {shape, shape->center, 0, min_count(CELLS_A_PIECE * shape->piece_count, MAX_CELLS)};
    consider(&best, shape->center);
    const int64_t tries = min_count(shape->piece_count, TOUCHING_POINTS);
    for (int64_t i = 0; i < tries && best.depth < 0.75 * bound; i++) {
        const int64_t piece = i * shape->piece_count / tries;
        shrink_disk(&best, 2 * STIR_PI * ((double)piece + 0.5) / (double)shape->piece_count, bound);
    }
    for (int levels = 4; 2 * best.depth < bound && search_cells(&best, shape->strip, levels);)
        levels += 4;
    return best.point;
}
