/* Conductors as bodies at rest. psi is constant on each, which makes it the electrostatic potential, and the
 * circulations its charges: V = P Q, with P symmetric and positive definite.
 *
 * V is measured from the ground, which is the vessel or the walls. In the open plane it is a far circle of
 * radius R, on which psi = -log(R) / (2 pi) times the sum of Q. */
#ifndef STIR_FLOW_CAPACITY_POTENTIALS_H
#define STIR_FLOW_CAPACITY_POTENTIALS_H

#include "flow/solve/problem.h"

typedef struct {
    stir_scene *scene; /* at rest, with a circulation on each conductor for its mesh to heed */
    int64_t count;
    int64_t *bodies;   /* of the conductors, which are all but those joined to the ground */
    int64_t *places;   /* of each body among the conductors, or -1 */
    double far_radius; /* R, or 0 if there is a true ground */
    double speed;      /* that a unit charge drives */
} stir_conductors;

static inline bool stir_has_ground(const stir_scene *scene) {
    return scene->has_vessel || scene->domain.wall_count > 0;
}

/* Clear them whatever the status. */
stir_status stir_conductors_create(const stir_scene *scene, stir_conductors *conductors);
void stir_conductors_clear(stir_conductors *conductors);

/* Reads V from a finished field whose charges add up to total. spread receives how far psi strays from V, or
 * on the ground from 0, which by the maximum principle bounds its error everywhere. */
stir_status stir_read_potentials(const stir_conductors *conductors, const stir_field *field, double total,
                                 double *potentials, double *spread);

#endif
