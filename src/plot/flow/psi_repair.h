#ifndef STIR_PLOT_FLOW_PSI_REPAIR_H
#define STIR_PLOT_FLOW_PSI_REPAIR_H

#include "plot/flow/lattice.h"

/* In a close-up psi may change by less than its own error, while the velocity is still good. If the two
 * disagree, this integrates psi afresh from the velocity. */
stir_status stir_repair_psi(stir_lattice *lattice);

#endif
