/* Scenes for tests of the flow, and measures of a flow's error that use only its public interface. */
#ifndef STIR_TESTS_FLOWS_H
#define STIR_TESTS_FLOWS_H

#include "scene/scene.h"
#include "stirflow/flow.h"

/* These fail the test if the library refuses. */
stir_scene *empty_scene(void);
/* Frees the shape. */
void add_moving_body(stir_scene *scene, stir_shape *shape, cplx velocity, double spin, double circulation);
void enclose(stir_scene *scene, stir_shape *vessel);
stir_shape *regular_polygon(int corners, double radius);
stir_flow *flow_of(const stir_scene *scene, double tolerance);
cplx velocity_at(const stir_flow *flow, cplx z);
double psi_at(const stir_flow *flow, cplx z);
double energy_of(const stir_flow *flow);

stir_status solve_to(const stir_scene *scene, double tolerance, int64_t nodes, stir_flow **flow,
                     stir_error *error);

typedef struct {
    int bodies;
    bool all_shapes;  /* or only circles and ellipses */
    double least_gap; /* most bodies are pushed to between this and 0.1 from something else */
} scene_recipe;

/* Moving, spinning and circulating bodies about 1 across, in the plane, above a wall or in a vessel,
 * sometimes with a stream or a vortex. The fastest moves at about 1. */
stir_scene *random_scene(uint64_t seed, scene_recipe recipe);

enum { MOST_PROBES = 4000 };

/* Points on the boundaries, crowded into gaps and toward corners but not where the tolerance ceases to hold.
 */
typedef struct {
    int64_t count;
    cplx points[MOST_PROBES], normals[MOST_PROBES];
    cplx velocities[MOST_PROBES]; /* of the boundary */
} probes;

void place_probes(const stir_scene *scene, uint64_t seed, probes *at);

/* The worst flow through the boundary, over the larger of the local speed and 1. */
double worst_leak(const stir_flow *flow, const probes *at);
/* The worst difference in velocity, on the same scale, at the probes and up to 0.1 from them. */
double worst_difference(const stir_flow *flow, const stir_flow *reference, const probes *at);

#endif
