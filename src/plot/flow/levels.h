/* Which values of the stream function to draw. */
#ifndef STIR_PLOT_FLOW_LEVELS_H
#define STIR_PLOT_FLOW_LEVELS_H

#include "plot/flow/lattice.h"

typedef struct {
    double spacing;  /* the mean distance wanted between lines, in units */
    bool equal_flux; /* equal steps of psi, in place of steps that keep the spacing even */
    int count;       /* so many levels, whatever the spacing, unless it is 0 */
} stir_line_style;

/* Increasing, in the lattice's scale. They are counted off from the psi of a vessel or wall, or else from the
 * median, which keeps a flow's symmetry; with equal flux or a given count that value lies midway between two.
 */
typedef struct {
    double *values;
    int count, origin;
    bool origin_on_container;
} stir_levels;

/* The caller frees the values, whatever the status. A flow at rest has none. */
stir_status stir_levels_choose(const stir_lattice *lattice, const stir_outlines *outlines,
                               stir_line_style style, stir_levels *levels);

#endif
