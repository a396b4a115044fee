/* A square grid over a map's domain, and its image. */
#ifndef STIR_PLOT_MAP_MAPPED_GRID_H
#define STIR_PLOT_MAP_MAPPED_GRID_H

#include "plot/canvas/paths.h"
#include "plot/canvas/view.h"
#include "stirflow/map.h"

/* Adds the parts in the domain of straight lines, each a path of two points of the scene, to the first set,
 * and their images to the second, each in its own view. */
stir_status stir_map_lines(const stir_map *map, const stir_paths *lines, const stir_view views[2],
                           stir_paths drawn[2], stir_error *error);

#endif
