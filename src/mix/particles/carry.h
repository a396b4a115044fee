/* Carrying many particles from one time of a run to another. */
#ifndef STIR_MIX_PARTICLES_CARRY_H
#define STIR_MIX_PARTICLES_CARRY_H

#include "mix/particles/advect.h"
#include "mix/store/store.h"

/* The part of the way from one time to another, later or earlier, that lies in one interval. It ends at *end
 * in the run's time. STIR_INACCURATE is as in stir_store_flow. */
stir_status stir_next_advection(stir_store *store, double from, double to, stir_advection *advection,
                                double *end, stir_error *error);

/* Once its particles have been carried: notes any miss, and tells whether memory ran out. lost is one that
 * missed the tolerance, or NULL. */
stir_status stir_review_advection(stir_store *store, const stir_advection *advection, double end,
                                  const stir_particle *lost);

typedef struct {
    int64_t count;
    stir_particle *particles;
    stir_deformation *deformations; /* or NULL */
    double tolerance;               /* if it is looser than the run's */
} stir_cloud;

/* Particles at the points that lie in the scene's fluid, and at NaN for the rest. The caller frees them. */
stir_status stir_cloud_init(stir_cloud *cloud, const stir_scene *scene, int64_t count, const cplx *points);

/* Those that a sink takes go to NaN. After a failure the particles stand at no one time. */
stir_status stir_carry(stir_store *store, double from, double to, const stir_cloud *cloud, stir_error *error);

#endif
