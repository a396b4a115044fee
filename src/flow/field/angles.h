/* The terms of phi and psi that are angles, and so have cuts, which no fast sum gives. Each cut runs toward
 * -x, or with periods along the rows of copies. */
#ifndef STIR_FLOW_FIELD_ANGLES_H
#define STIR_FLOW_FIELD_ANGLES_H

#include "flow/field/evaluate.h"

/* What the sources add to psi. */
void stir_add_source_angles(const stir_field *field, stir_targets targets, double *psi);

/* What the circulations, vortices and sources add to phi. */
void stir_add_phi_logs(const stir_field *field, stir_targets targets, double *phi);

#endif
