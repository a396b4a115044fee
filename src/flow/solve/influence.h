/* Entries of the system's matrix: the normal velocity at a node from each of a panel's densities. */
#ifndef STIR_FLOW_SOLVE_INFLUENCE_H
#define STIR_FLOW_SOLVE_INFLUENCE_H

#include "flow/solve/operator.h"

/* Whether the panel is longer than a period. Its copies then lie side by side like a solid, and however many
 * are taken, the next matters as much. */
bool stir_needs_all_copies(const stir_field *field, const stir_field_patch *patch);

/* Adds to the row all but the action of the panel's block on itself. Copies by the periods that are smooth at
 * the node are left out, unless all are asked for. */
void stir_add_influence(const stir_field *field, const stir_field_patch *patch, int64_t node, bool all_copies,
                        double *row);

#endif
