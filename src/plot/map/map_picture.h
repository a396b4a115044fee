/* A conformal map's domain beside its image, with the same lines in both: a square grid in the domain; a
 * polar grid in the disk or the annulus; or, for a map from the disk, the streamlines of its scene. */
#ifndef STIR_PLOT_MAP_MAP_PICTURE_H
#define STIR_PLOT_MAP_MAP_PICTURE_H

#include "geometry/bounds/box_tree.h"
#include "plot/canvas/picture.h"
#include "stirflow/map.h"

/* The window is on the domain of closed curves; NULL shows all of it. */
stir_status stir_plot_map(const stir_map *map, const stir_box *window, stir_picture picture,
                          stir_error *error);

#endif
