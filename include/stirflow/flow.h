/* The ideal flow of a scene at one instant. */
#ifndef STIRFLOW_FLOW_H
#define STIRFLOW_FLOW_H

#include "stirflow/scene.h"

#ifdef __cplusplus
extern "C" {
#endif

/* A solved flow. It keeps its own copy of the scene and never changes, so threads may share it. */
typedef struct stir_flow stir_flow;

/* On STIR_INACCURATE the flow is the best found, and the message gives the accuracy reached and the bodies
 * that limit it. */
STIR_API stir_status stir_solve(const stir_scene *scene, const stir_settings *settings, stir_flow **flow,
                                stir_error *error);
STIR_API void stir_flow_free(stir_flow *flow);

/* The velocity u + iv and the stream function at each point; either output may be NULL. Both are NaN outside
 * the fluid, exactly on a slit and at a vortex or source. psi has one arbitrary constant, and jumps by a
 * source's flux across the ray from it toward -x. */
STIR_API stir_status stir_flow_evaluate(const stir_flow *flow, int64_t count, const stir_complex *points,
                                        stir_complex *velocity, double *psi, stir_error *error);

/* The same on the boundary of a body or STIR_VESSEL, at count points that run counter-clockwise and avoid
 * corners and slit ends. On a slit they go along one face and back along the other. Any output may be NULL.
 */
STIR_API stir_status stir_flow_boundary(const stir_flow *flow, int64_t body, int64_t count,
                                        stir_complex *points, stir_complex *velocity, double *psi,
                                        stir_error *error);

/* The potential phi, at such points. It has one arbitrary constant, and jumps by a circulation across a cut
 * that runs from its vortex or body toward -x. */
STIR_API stir_status stir_flow_potential(const stir_flow *flow, int64_t count, const stir_complex *points,
                                         double *phi, stir_error *error);
STIR_API stir_status stir_flow_boundary_potential(const stir_flow *flow, int64_t body, int64_t count,
                                                  double *phi, stir_error *error);

STIR_API int64_t stir_flow_nodes(const stir_flow *flow);
/* GMRES steps over all refinements. */
STIR_API int64_t stir_flow_iterations(const stir_flow *flow);
/* Of the velocity, over the larger of the local speed and the scene's driving speed. */
STIR_API double stir_flow_error_estimate(const stir_flow *flow);

/* INFINITY with a stream, a point vortex, a source, or a net circulation in the open plane. */
STIR_API stir_status stir_flow_kinetic_energy(const stir_flow *flow, double *energy, stir_error *error);

/* Fills the symmetric matrix of order 3 * bodies: x, y and spin about the pivot for each body in turn.
 * error_estimate, which may be NULL, receives the largest of those of the flows behind it. */
STIR_API stir_status stir_added_mass(const stir_scene *scene, const stir_settings *settings, double *matrix,
                                     double *error_estimate, stir_error *error);

/* For two periods: the effective conductivity tensor by rows, xx, xy, yx and yy, with the bodies as
 * insulators in a medium of conductivity 1. Motion plays no part. error_estimate is as for the added mass. */
STIR_API stir_status stir_conductivity(const stir_scene *scene, const stir_settings *settings, double *tensor,
                                       double *error_estimate, stir_error *error);

#ifdef __cplusplus
}
#endif
#endif
