/* The map of a vessel onto concentric slits, as the exponential of a flow round bodies at rest.
 *
 * Let w be the complex potential of a circulation of 2 pi: of a vortex at the point alpha for the disk, and
 * round body 0 for the annulus. Then Phi = exp(i w + c) is one-valued, and |Phi| is constant on each
 * boundary, as psi is. The vortex's own part, z - alpha, is kept out of the field, whose boundary data cancel
 * its velocity instead. */
#ifndef STIR_MAPS_CIRCULAR_EXPONENTIAL_H
#define STIR_MAPS_CIRCULAR_EXPONENTIAL_H

#include "flow/solve/solver.h"

typedef struct {
    stir_scene *scene; /* at rest, and not owned */
    bool is_annulus;
    cplx alpha, c;
    stir_solver solver;
} stir_exponential;

/* Solves the flow anew, and sets c to 0. */
stir_status stir_exponential_solve(stir_exponential *map, stir_settings settings, stir_error *error);

/* Phi at points of the fluid, and its derivative unless slopes is NULL. */
stir_status stir_exponential_evaluate(const stir_exponential *map, int64_t count, const cplx *z, cplx *images,
                                      cplx *slopes);

#endif
