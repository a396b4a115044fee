/* Capacities of a scene's bodies. Motions, circulations, streams and vortices play no part. */
#ifndef STIRFLOW_CAPACITY_H
#define STIRFLOW_CAPACITY_H

#include "stirflow/scene.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The Dirichlet integral of the harmonic function that is 1 on every body, and 0 on the vessel, the wall or
 * the channel, and on bodies attached to those. With a period it is that of one cell.
 *
 * matrix, which may be NULL, receives the symmetric matrix, a row for each body, that turns the bodies'
 * potentials into their charges; its entries add up to the capacity. error_estimate, which may be NULL too,
 * is relative to the capacity, and to the matrix's largest entry. */
STIR_API stir_status stir_capacity(const stir_scene *scene, const stir_settings *settings, double *capacity,
                                   double *matrix, double *error_estimate, stir_error *error);

/* Of the union of the bodies, in the open plane. */
STIR_API stir_status stir_logarithmic_capacity(const stir_scene *scene, const stir_settings *settings,
                                               double *capacity, double *error_estimate, stir_error *error);

#ifdef __cplusplus
}
#endif
#endif
