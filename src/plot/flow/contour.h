/* The level curves of psi on a lattice. */
#ifndef STIR_PLOT_FLOW_CONTOUR_H
#define STIR_PLOT_FLOW_CONTOUR_H

#include "plot/flow/levels.h"

/* A curve, in the view, runs with the flow: psi is greater on its left. A closed one ends where it starts. */
typedef void (*stir_curve_sink)(void *context, int level, stir_path curve);

stir_status stir_contour(const stir_lattice *lattice, const stir_levels *levels, stir_curve_sink sink,
                         void *context);

#endif
