/* The charges that bring every conductor to potential 1, without the matrix P of potentials.h. */
#ifndef STIR_FLOW_CAPACITY_EQUILIBRIUM_H
#define STIR_FLOW_CAPACITY_EQUILIBRIUM_H

#include "base/settings.h"
#include "flow/capacity/potentials.h"

/* Improves the charges, by flows with the given settings, until their total should have the relative error
 * tolerance. estimate receives a bound on that error. */
stir_status stir_find_equilibrium(const stir_conductors *conductors, const stir_settings *settings,
                                  double tolerance, double *charges, double *total, double *estimate,
                                  stir_error *error);

#endif
