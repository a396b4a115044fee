/* One right-hand side on a scene's geometry: the known part of a flow, and what its boundaries prescribe. */
#ifndef STIR_FLOW_SOLVE_PROBLEM_H
#define STIR_FLOW_SOLVE_PROBLEM_H

#include "flow/field/boundary_points.h"

typedef struct stir_problem stir_problem;

/* The functions change nothing, and are called from several threads. */
struct stir_problem {
    cplx stream;
    bool has_points; /* whether the scene's point singularities act */
    bool has_kutta;  /* whether its Kutta conditions hold, in place of those bodies' circulations */
    /* Round a body; NULL if all are 0. */
    double (*circulation)(const stir_problem *problem, int64_t body);
    /* The fluid's normal velocity at a boundary's point z, which is relative to the field's origin, is that
     * of this u + iv. No net flux may cross a boundary. NULL if all are at rest. */
    cplx (*velocity)(const stir_problem *problem, const stir_field *field, int64_t boundary, cplx z);
    /* In place of the velocity: psi at the points, up to a constant on each boundary. Then the potential is
     * what meets the tolerance, measured against psi_scale where it is less. */
    stir_status (*psi)(const stir_problem *problem, stir_boundary_points points, double *psi);
    double psi_scale;
    double speed; /* errors are measured against this where the fluid is slower */
    const void *data;
    int64_t index; /* tells apart the problems that share their data */
};

/* The flow that a scene describes. The scene must outlast the problem. */
stir_problem stir_scene_problem(const stir_scene *scene);

/* All is at rest but body index / 3, which by index % 3 has unit velocity in x or in y, or unit spin. */
stir_problem stir_unit_motion_problem(const stir_scene *scene, int64_t index);

/* The speed of the fastest body or the stream, or what a circulation or a flux gives at the scene's size. */
double stir_scene_speed(const stir_scene *scene);
/* The same, but 1 if nothing moves. */
double stir_driving_speed(const stir_scene *scene);

static inline cplx stir_prescribed_velocity(const stir_problem *problem, const stir_field *field,
                                            int64_t boundary, cplx z) {
    return problem->velocity ? problem->velocity(problem, field, boundary, z) : 0;
}

#endif
