/* Streamlines: whole level curves of psi, which end only on a boundary or past the frame. */
#ifndef STIR_PLOT_FLOW_STREAMLINES_H
#define STIR_PLOT_FLOW_STREAMLINES_H

#include "plot/flow/levels.h"

/* Adds them, in the view and running with the flow, to the paths. */
stir_status stir_streamlines_trace(const stir_lattice *lattice, const stir_outlines *outlines,
                                   stir_line_style style, stir_paths *lines);

/* Likewise, every line of the given levels. */
stir_status stir_streamlines_at(const stir_lattice *lattice, const stir_outlines *outlines,
                                stir_levels levels, stir_paths *lines);

/* Adds a path from tail to tip for each arrowhead: evenly spread over the lines, and clear of boundaries. */
stir_status stir_arrowheads_place(const stir_lattice *lattice, const stir_paths *lines, double length,
                                  double distance, stir_paths *heads);

#endif
