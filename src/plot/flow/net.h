/* Lines of psi or phi at equal steps, traced through the velocity. Unlike level curves they know nothing of
 * the cuts that sources give psi and circulation gives phi. */
#ifndef STIR_PLOT_FLOW_NET_H
#define STIR_PLOT_FLOW_NET_H

#include "plot/flow/lattice.h"

typedef enum { STIR_STREAMLINES, STIR_EQUIPOTENTIALS } stir_net_family;

/* Adds them to the paths, in the view. spacing is the mean distance wanted between them, in units. */
stir_status stir_net_trace(const stir_lattice *lattice, const stir_outlines *outlines, stir_net_family family,
                           double spacing, stir_paths *lines);

#endif
