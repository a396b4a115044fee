/* Solves one scene at many instants, keeping what rigid motion leaves unchanged. */
#ifndef STIR_FLOW_SOLVE_SEQUENCE_H
#define STIR_FLOW_SOLVE_SEQUENCE_H

#include "base/settings.h"
#include "scene/scene.h"

typedef struct stir_sequence stir_sequence;

/* The solved field of one instant, without the scene: it does not know which points lie in the fluid. */
typedef struct stir_instant stir_instant;

/* NULL when memory runs out. The settings' tolerance must be set. */
stir_sequence *stir_sequence_create(const stir_settings *settings);
/* Before the first solve only. */
void stir_sequence_set_tolerance(stir_sequence *sequence, double tolerance);
void stir_sequence_free(stir_sequence *sequence);

/* Every call takes the same bodies, moved rigidly, in a valid scene; it is not checked again. Corner
 * compressions and transforms are kept, and GMRES starts from the last solution. The instant stays usable
 * until the sequence is freed, and is freed before it. */
stir_status stir_sequence_solve(stir_sequence *sequence, const stir_scene *scene, stir_instant **instant,
                                stir_error *error);
/* Each holder frees the instant. These two are for one thread at a time. */
stir_instant *stir_instant_share(stir_instant *instant);
void stir_instant_free(stir_instant *instant);

/* u + iv. At a vortex's own position its own field is left out, which gives the velocity it moves with.
 * Inside a body the value means nothing. Runs in parallel, and may also be called from a parallel region. */
stir_status stir_instant_velocity(const stir_instant *instant, int64_t count, const cplx *points,
                                  cplx *velocity);

double stir_instant_error_estimate(const stir_instant *instant);

#endif
