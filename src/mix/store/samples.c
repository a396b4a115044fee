#include "mix/store/samples.h"

#include "flow/field/own_field.h"
#include "geometry/bounds/input.h"

/* In roundings of its coordinates: how far off a boundary a sample must be to keep its side when moved. */
#define STANDOFF 32

/* Evenly round the rectangle, and off its axes of symmetry. */
static cplx on_perimeter(cplx half, int index, int count) {
    double along = 4 * (creal(half) + cimag(half)) * (index + 0.37) / count;
    cplx turn = 1;
    for (; along > 2 * creal(half); turn = times_i(turn)) {
        along -= 2 * creal(half);
        half = complex_of(cimag(half), creal(half));
    }
    return turn * (along - half);
}

/* Moves y onto the boundary if it is in the solid or on the wrong face. Returns false if that fails. */
static bool bring_to_fluid(const stir_rigid_part *part, const stir_shape *slit, cplx face, cplx *y) {
    enum { MOST_SOLIDS = 3 };
    const double standoff = STANDOFF * stir_rounding_within(stir_box_around(*y, part->hull.radius));
    for (int k = 0; k < MOST_SOLIDS; k++) {
        const stir_clearance beside = slit ? stir_shape_clearance(slit, false, *y) : (stir_clearance){0};
        if (dot(beside.normal, face) < 0)
            *y = stir_at_height(&beside, -standoff);
        const stir_clearance clearance = stir_part_clearance(part, *y);
        if (clearance.height > standoff / 2)
            return true;
        *y = stir_at_height(&clearance, standoff);
    }
    return false;
}

void stir_sample_square(const stir_rigid_part *part, stir_quad_place place, const stir_shape *slit, int count,
                        stir_leaf_samples *samples) {
    const double scale = 1 / magnitude(place.half);
    samples->count = 0;
    samples->clearance = INFINITY;
    for (int i = 0; i < count; i++) {
        const cplx wanted = place.center + on_perimeter(place.half, i, count);
        cplx y = wanted;
        if (samples->normal != 0 && !bring_to_fluid(part, slit, samples->normal, &y))
            continue;
        if (y != wanted)
            samples->clearance = smaller(dot(samples->normal, place.center - y), samples->clearance);
        samples->y[samples->count] = y;
        samples->s[samples->count++] = (y - place.center) * scale;
    }
}

/* Points on or past a side's tangent, or past the side itself, go onto the side. */
static cplx within_strip(const stir_sector *sector, cplx w) {
    const double distance = sector->radius * exp(creal(w)), sign = cimag(w) > 0 ? 1 : -1;
    if (fabs(cimag(w)) < sector->angle / 2 - 2 * sector->bend - 1e-2)
        return w;
    const cplx edge = stir_sector_edge(sector, sign > 0, distance);
    const double margin = STANDOFF * sector->shape->rounding / distance;
    const bool inside = sign * cimag(w) < smaller(sector->angle / 2, sign * cimag(edge)) - margin - 1e-3;
    return inside ? w : edge - complex_of(0, sign * margin);
}

void stir_sample_strip(stir_quad_place place, int count, stir_leaf_samples *samples) {
    samples->count = count;
    for (int i = 0; i < count; i++) {
        const cplx w = within_strip(place.sector, place.center + on_perimeter(place.half, i, count));
        samples->y[i] = place.sector->apex +
                        place.sector->bisector * place.sector->radius * exp(creal(w)) * unit_at(cimag(w));
        samples->s[i] = (w - place.center) / magnitude(place.half);
    }
}

void stir_sample_circle(cplx center, double radius, int count, stir_leaf_samples *samples) {
    samples->count = count;
    for (int i = 0; i < count; i++) {
        samples->s[i] = unit_at(2 * STIR_PI * (i + 0.37) / count);
        samples->y[i] = center + radius * conj(samples->s[i]);
    }
}

static void sum_members(const stir_rigid_part *part, const stir_field *field, int count, const cplx *z,
                        cplx *w) {
    for (int i = 0; i < count; i++)
        w[i] = 0;
    for (int64_t m = 0; m < part->body_count; m++)
        stir_add_own_field(field, part->bodies[m], count, z, w);
    if (stir_part_has_vessel(part))
        stir_add_own_field(field, part->scene->body_count, count, z, w);
}

void stir_sample_field(const stir_quadtree *tree, int instant, const stir_leaf_samples *samples, cplx *w) {
    const stir_rigid_part *part = tree->part;
    const stir_field *field = tree->solved->fields[instant];
    cplx z[STIR_BATCH], mirrored[STIR_BATCH];
    for (int i = 0; i < samples->count; i++)
        z[i] = stir_from_frame(&tree->poses[instant], samples->y[i]);
    sum_members(part, field, samples->count, z, w);
    for (int k = 0; !part->moves && k < part->scene->domain.wall_count; k++) {
        cplx images[STIR_BATCH];
        for (int i = 0; i < samples->count; i++)
            images[i] = stir_wall_mirror(part->scene->domain.walls[k], z[i]);
        sum_members(part, field, samples->count, images, mirrored);
        for (int i = 0; i < samples->count; i++)
            w[i] += conj(mirrored[i]);
    }
}

double stir_time_error(int count, cplx (*w)[STIR_BATCH], double speed) {
    double worst = 0;
    for (int i = 0; i < count; i++) {
        cplx values[STIR_INSTANTS];
        double size = speed * speed;
        for (int m = 0; m < STIR_INSTANTS; m++) {
            values[m] = w[m][i];
            size = larger(abs_squared(values[m]), size);
        }
        worst = larger(stir_chebyshev_error(values) / sqrt(size), worst);
    }
    return worst;
}
