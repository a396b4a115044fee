/* Each column of the added-mass matrix is the impulse of the flow from one unit motion. */
#ifndef STIR_FLOW_INTEGRALS_ADDED_MASS_H
#define STIR_FLOW_INTEGRALS_ADDED_MASS_H

#include "scene/scene.h"

/* The matrix of a valid scene at density 1, as it is solved, column after column: symmetric only to the
 * tolerance. */
stir_status stir_unit_impulses(const stir_scene *scene, const stir_settings *settings, double *impulses,
                               double *worst, stir_error *error);

#endif
