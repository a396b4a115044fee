/* The flow around slits, solved in their conformal preimage (section 4 of the paper).
 *
 * flow/solve is faster and takes any scene. This second solver is kept because it is the paper's own method,
 * and because it shares neither equation nor quadrature with the first, so that each is a check on the other.
 */
#ifndef STIR_FLOW_PREIMAGE_PREIMAGE_FLOW_H
#define STIR_FLOW_PREIMAGE_PREIMAGE_FLOW_H

#include "base/settings.h"
#include "scene/scene.h"

typedef struct stir_preimage_flow stir_preimage_flow;

typedef struct {
    int64_t nodes, iterations;
    double error_estimate;
} stir_flow_summary;

/* The scene is valid and outlives the flow. One that this method cannot serve is refused with the reason. */
stir_status stir_preimage_flow_solve(const stir_scene *scene, const stir_settings *settings,
                                     stir_preimage_flow **flow, stir_flow_summary *summary,
                                     stir_error *error);
void stir_preimage_flow_free(stir_preimage_flow *flow);

/* For points in the fluid; either output may be NULL. */
stir_status stir_preimage_flow_evaluate(const stir_preimage_flow *flow, int64_t count, const cplx *points,
                                        cplx *velocity, double *psi);

/* For a scene whose energy is finite. */
stir_status stir_preimage_flow_energy(const stir_preimage_flow *flow, double *energy);

#endif
