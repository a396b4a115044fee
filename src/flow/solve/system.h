/* One discretisation of a scene, with its equations and their latest solution. With A of operator.h they are
 *
 *     (A x)_i = n_i . (prescribed velocity - stream) - Re(n_i W_known(z_i)),
 *
 * where W_known is the field of the circulations and point singularities. A is the identity plus a compact
 * part, so GMRES takes about as many steps on any mesh. */
#ifndef STIR_FLOW_SOLVE_SYSTEM_H
#define STIR_FLOW_SOLVE_SYSTEM_H

#include "base/gmres.h"
#include "flow/solve/kutta.h"
#include "flow/solve/preconditioner.h"
#include "flow/solve/problem.h"

/* All zeros is empty. */
typedef struct {
    int64_t mesh_count, body_count;
    stir_mesh *meshes;    /* one for each boundary */
    double *x;            /* at the nodes, and then for any Kutta conditions */
    double *circulations; /* round each boundary, in the latest problem */
    stir_field *field;
    stir_operator equations;
    stir_kutta kutta;
    stir_preconditioner preconditioner;
    bool was_slow; /* GMRES, on this mesh or an earlier one */
    /* How much a smooth residual is magnified in the tightest gap. */
    double narrowness;
} stir_system;

/* These two return NULL when memory runs out. */
stir_mesh *stir_meshes_create(int64_t count);
stir_mesh *stir_meshes_copy(const stir_mesh *meshes, int64_t count);
void stir_meshes_free(stir_mesh *meshes, int64_t count);

int64_t stir_meshes_nodes(const stir_mesh *meshes, int64_t count);

/* Moves to new meshes, which the system takes over whatever the status, and carries its unknowns over to
 * them. narrowness is that of the boundaries without panels. */
stir_status stir_system_rebuild(stir_system *system, stir_solve_cache *cache, const stir_scene *scene,
                                stir_mesh *meshes, double narrowness);

/* Improves the unknowns until the Euclidean norm of the residual is below target, or GMRES gives up. */
stir_status stir_system_solve(stir_system *system, const stir_problem *problem, const stir_settings *settings,
                              double target, int64_t max_steps, stir_gmres_result *result);

/* For a problem without Kutta conditions that is solved elsewhere: its right side, for which the unknowns are
 * cleared; and then its solution. */
stir_status stir_system_right_side(stir_system *system, const stir_problem *problem, double *rhs);
void stir_system_adopt(stir_system *system, const stir_problem *problem, const double *x);

/* Readies the field of the latest solution for evaluation. */
stir_status stir_system_finish(stir_system *system, const stir_problem *problem);

/* The error, over the problem's speed, that a residual of norm 1 may cause. */
double stir_error_per_residual(const stir_system *system, double speed);

/* Gives up the field. The meshes and unknowns stay, as a start for the next rebuild. */
stir_field *stir_system_release(stir_system *system);
void stir_system_clear(stir_system *system);

#endif
