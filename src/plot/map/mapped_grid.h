/* Lines on one side of a map, and on the other. */
#ifndef STIR_PLOT_MAP_MAPPED_GRID_H
#define STIR_PLOT_MAP_MAPPED_GRID_H

#include "plot/canvas/paths.h"
#include "plot/canvas/view.h"
#include "stirflow/map.h"

/* The lines lie in the domain, or if backward in the image. Adds their parts in the fluid, and what those are
 * carried to, to the set and the view of each side: the domain's first. */
stir_status stir_map_lines(const stir_map *map, bool backward, const stir_paths *lines,
                           const stir_view views[2], stir_paths drawn[2], stir_error *error);

#endif
