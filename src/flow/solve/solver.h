/* Solves a problem to a tolerance: solve, check, refine what fails, and solve again from there. */
#ifndef STIR_FLOW_SOLVE_SOLVER_H
#define STIR_FLOW_SOLVE_SOLVER_H

#include "flow/solve/system.h"

/* GMRES stops at this share of the tolerance. */
#define STIR_SOLVED 0.1

typedef struct {
    stir_settings settings;
    stir_solve_cache *cache; /* made for the first scene; every field needs it */
    stir_system system;
    double leniency; /* if over 1, an error of so many tolerances is accepted */
    double series_narrowness;
    int64_t first_nodes;     /* before any refinement */
    int64_t steps, rebuilds; /* the second counts refinements and fresh starts */
    double error_estimate;
} stir_solver;

static inline stir_solver stir_solver_with(stir_settings settings) {
    return (stir_solver){.settings = settings};
}

void stir_solver_clear(stir_solver *solver);

/* Discretises a valid scene, and may make a first guess for the problem. Later scenes have the same bodies,
 * moved rigidly. */
stir_status stir_solver_start(stir_solver *solver, const stir_scene *scene, const stir_problem *problem,
                              stir_error *error);

/* Leaves a finished field in the system. It may be called again with another problem. */
stir_status stir_solver_converge(stir_solver *solver, const stir_scene *scene, const stir_problem *problem,
                                 stir_error *error);

/* Sets the error estimate for the unknowns as they are. */
stir_status stir_solver_judge(stir_solver *solver, const stir_scene *scene, const stir_problem *problem);

#endif
