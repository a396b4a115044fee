/* The same streamlines round slits and round their preimage in the disk. */
#ifndef STIR_PLOT_MAP_MAPPED_FLOW_H
#define STIR_PLOT_MAP_MAPPED_FLOW_H

#include "plot/scenery/outlines.h"
#include "stirflow/map.h"

/* Solves the flow of a map from the disk. The outlines are of the disk and then of the slits, and so are the
 * lines and the arrowheads that this adds, each in its view. A flow at rest has none. */
stir_status stir_map_streamlines(const stir_map *map, const stir_outlines outlines[2], stir_paths lines[2],
                                 stir_paths heads[2], stir_error *error);

#endif
