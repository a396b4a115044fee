/* Kinetic energy, as integrals round the boundaries. */
#ifndef STIR_FLOW_INTEGRALS_ENERGY_H
#define STIR_FLOW_INTEGRALS_ENERGY_H

#include "flow/solve/problem.h"

bool stir_energy_is_finite(const stir_scene *scene);

/* For each body, the integrals of psi dphi round it, where psi is that of a unit velocity in x, in y, and a
 * unit spin about its pivot. Without circulation these are the fluid's impulses. */
stir_status stir_field_impulses(const stir_field *field, const stir_scene *scene, const stir_problem *problem,
                                double *impulses);

/* At density 1, for a scene whose energy is finite. */
stir_status stir_field_energy(const stir_field *field, const stir_scene *scene, double *energy);

#endif
