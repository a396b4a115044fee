#include "mix/particles/skin.h"

/* A stand-in is left alone within this factor of its proper height, which saves a velocity. */
#define SLACK 1.4
/* Fluid never leaves a corner of up to about a right angle along the boundary, but comes to rest in it. */
#define TRAPPING_ANGLE 1.75
/* In such a corner the flow is nearly linear, and the skin may take this share of the distance to the apex.
 */
#define TRAP_THICKNESS 0.15

static bool is_trap(const stir_sector *sector) {
    return sector && sector->angle < TRAPPING_ANGLE;
}

double stir_skin_scale(const stir_skin *skin, const stir_vicinity *vicinity) {
    const double own = is_trap(vicinity->sector) ? vicinity->sector->radius / 2 : vicinity->reach;
    return smaller(smaller(own, vicinity->other_reach), skin->longest);
}

/* Along a corner's sides the flow is odd about the boundary, so a stand-in errs by the square of its angle
 * from it. A thicker skin there stands clear of the rounding of its distance from the apex. */
double stir_skin_thickness(const stir_skin *skin, const stir_vicinity *vicinity) {
    const double thickness = skin->thickness * stir_skin_scale(skin, vicinity);
    if (!vicinity->sector || is_trap(vicinity->sector))
        return thickness;
    const double widest = skin->thickness * smaller(vicinity->sector->radius, vicinity->other_reach);
    return larger(smaller(sqrt(skin->thickness) * vicinity->reach, widest), thickness);
}

/* A stand-in that went on into a trap would come out along the other side, long before its true point. */
static bool hold_back(const stir_skin *skin, const stir_sector *trap, stir_clearance *clearance) {
    const cplx along = clearance->foot - trap->apex;
    const double distance = magnitude(along), least = skin->thickness * trap->radius;
    if (!(distance > 0 && distance < least / SLACK))
        return false;
    clearance->foot = trap->apex + along * (least / distance);
    return true;
}

/* Lower than asked, if the boundary would no longer be the nearest. */
static bool put_at_height(const stir_obstacles *obstacles, double time, stir_nearest_part *point,
                          double *height) {
    enum { MOST_TRIES = 12 };
    for (int k = 0; k < MOST_TRIES; k++) {
        const cplx y = stir_at_height(&point->clearance, *height);
        const stir_nearest_part moved = stir_find_nearest(obstacles, time, point->part, y);
        if (moved.part == point->part && moved.shift == 0 && moved.clearance.height > 0.9 * *height &&
            dot(moved.clearance.normal, point->clearance.normal) > 0) {
            *point = moved;
            return true;
        }
        *height /= 4;
    }
    return false;
}

/* A stand-in leaves the zone ahead of the apex only if the flow leaves the boundary there. As that place
 * crosses a sharp edge the strain has no finite integral, so the line is shed from any depth. */
static bool is_shed(const stir_sector *sector, const stir_clearance *clearance, double distance) {
    return sector->angle > STIR_PI && clearance->height > 0.999 * distance;
}

bool stir_skin_settle(const stir_skin *skin, const stir_obstacles *obstacles, double time,
                      const stir_vicinity *vicinity, stir_nearest_part *point, double *depth) {
    const stir_sector *sector = vicinity->sector;
    const double distance = sector ? magnitude(point->y - sector->apex) : INFINITY;
    double proper = stir_skin_thickness(skin, vicinity);
    if (sector && !is_trap(sector) && distance < skin->zone * sector->radius &&
        point->clearance.height > proper / SLACK)
        return false;
    if (sector && is_shed(sector, &point->clearance, distance)) {
        *depth = isinf(*depth) ? *depth : 0;
        proper = larger(skin->zone * sector->radius, proper);
    }
    if (is_trap(sector))
        proper = smaller(TRAP_THICKNESS * sin(sector->angle) * distance, proper);
    stir_nearest_part settled = *point;
    const double height = point->clearance.height;
    const bool held = is_trap(sector) && *depth > 0 && hold_back(skin, sector, &settled.clearance);
    if (!held && height > proper / SLACK && (*depth == 0 || height < proper * SLACK))
        return false;
    double wanted = larger(height * exp(-*depth), proper);
    if (!put_at_height(obstacles, time, &settled, &wanted))
        return false;
    *depth = larger(*depth + log(wanted / height), 0);
    *depth *= *depth > 1e-9;
    *point = settled;
    return true;
}
