/* The paper's preimage of slits above a wall: quasi-ellipses in the unit disk (its section 4.2). */
#ifndef STIR_MAPS_FROM_DISK_H
#define STIR_MAPS_FROM_DISK_H

#include "maps/map.h"

/* The scene that such a map was made for, with its motions and all else. */
const stir_scene *stir_from_disk_scene(const stir_map *map);

/* Replaces points by their images, and gives the derivative there; both are NaN outside the domain. */
stir_status stir_from_disk_jets(const stir_map *map, int64_t count, cplx *points, cplx *slopes);

#endif
