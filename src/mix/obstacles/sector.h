/* The fluid round a corner or a slit's end. In w = log((z - apex) / (radius bisector)) it is a strip of
 * height angle, in which the flow is smooth. */
#ifndef STIR_MIX_OBSTACLES_SECTOR_H
#define STIR_MIX_OBSTACLES_SECTOR_H

#include "geometry/shape/shape.h"

/* The boundary as it leaves the apex: at u = end on a chain's piece, and along the unit vector direction. */
typedef struct {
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
} stir_sector;

/* Writes the sectors of a shape, unless sectors is NULL, and returns how many it has. Their radii heed only
 * this shape. */
int64_t stir_shape_sectors(const stir_shape *shape, bool is_vessel, stir_sector *sectors);

/* The share of the distance to anything else that a sector's radius takes. */
#define STIR_SECTOR_SHARE 0.6

/* w at the point of a side that is about so far from the apex. */
cplx stir_sector_edge(const stir_sector *sector, int side, double distance);

#endif
