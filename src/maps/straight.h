/* A public map onto straight slits. */
#ifndef STIR_MAPS_STRAIGHT_H
#define STIR_MAPS_STRAIGHT_H

#include "conformal/slit_map.h"
#include "maps/map.h"

typedef struct {
    stir_map base;
    stir_slit_map *slits;
} stir_straight_slit_map;

/* Fills a map of zeros, but for its free, with the preimage of a valid scene. The caller judges the errors.
 */
stir_status stir_straight_preimage(const stir_scene *scene, const stir_settings *settings,
                                   stir_straight_slit_map *map, stir_error *error);

#endif
