/* The fluid round a corner or a slit's end. In w = log((z - apex) / (radius bisector)) it is a strip of
 * height angle, in which the flow is smooth. */
#ifndef STIR_MIX_OBSTACLES_SECTOR_H
#define STIR_MIX_OBSTACLES_SECTOR_H

#include "scene/fixed.h"

/* The boundary as it leaves the apex: at u = end on a chain's piece, and along the unit vector direction. */
typedef struct {
    const stir_shape *chain; /* NULL on a wall or a straight slit */
    int64_t piece;
    double end;
    cplx direction;
} stir_sector_side;

typedef struct {
    const stir_shape *shape;
    cplx apex, bisector;
    double angle;
    double radius;             /* within which it meets nothing but its two sides */
    double bend;               /* how far, as an angle, the sides stray from their tangents within that */
    stir_sector_side sides[2]; /* at Im w = -angle / 2 and angle / 2 */
    /* A slit's corner and a fence's root have a sector on each face. The other is then this many places on, 1
     * or -1, and shape is the slit as it was given. */
    int twin;
} stir_sector;

/* Writes the sectors of a shape, unless sectors is NULL, and returns how many it has. Their radii heed only
 * this shape. */
int64_t stir_shape_sectors(const stir_shape *shape, bool is_vessel, stir_sector *sectors);

/* The same for a part of the fixed boundary, where it passes from one solid to another or stands on one. */
int64_t stir_junction_sectors(const stir_scene *scene, const stir_fixed_boundary *fixed, int64_t part,
                              stir_sector *sectors);

/* The share of the distance to anything else that a sector's radius takes. */
#define STIR_SECTOR_SHARE 0.6

/* w at the point of a side that is about so far from the apex. */
cplx stir_sector_edge(const stir_sector *sector, int side, double distance);

/* A point in a jutting sector, by its distance from the apex and its angle from the nearer side. */
typedef struct {
    double distance, angle;
    int side;
} stir_sector_place;

/* The height and the normal are those over the nearest boundary. They keep the angle true beside a curved
 * side. */
stir_sector_place stir_place_in_sector(const stir_sector *sector, cplx y, double height, cplx normal);
cplx stir_sector_point(const stir_sector *sector, stir_sector_place place);

#endif
