/* Solving the flow at the instants of an interval. */
#ifndef STIR_MIX_STORE_SOLVES_H
#define STIR_MIX_STORE_SOLVES_H

#include "base/status.h"
#include "flow/solve/solver.h"
#include "mix/motion/motion.h"
#include "mix/store/chebyshev.h"

/* A vortex or a source at the instants of an interval. */
typedef struct {
    cplx positions[STIR_INSTANTS], velocities[STIR_INSTANTS];
    cplx charge;
    int64_t place; /* among a field's points, which are those with a charge */
    bool is_free;  /* whether it moves with the fluid */
} stir_track;

enum { STIR_MAX_LANES = 4 };

/* One of the solvers that work side by side. */
typedef struct {
    stir_solver solver;
    stir_scene *scene;
} stir_lane;

typedef struct {
    const stir_motion *motion;
    int count;
    stir_lane lanes[STIR_MAX_LANES];
} stir_solvers;

/* They outlive every field that they solve. Clear them whatever the status. A lone solver reports to the
 * settings' callback. */
stir_status stir_solvers_init(stir_solvers *solvers, const stir_scene *scene, const stir_motion *motion,
                              stir_settings settings);
void stir_solvers_clear(stir_solvers *solvers);

typedef struct {
    double time;
    stir_field *field; /* NULL if a free vortex has left the fluid */
    int64_t stray;     /* which */
    double speed, error_estimate;
    stir_status status;
    stir_error cause;
} stir_instant;

/* Solves at the times of the instants from first to end, whose fields are replaced. The legs are those in
 * force at within. Vortices stand where their tracks say. A solve that misses the tolerance shows only in its
 * instant. */
stir_status stir_solve_instants(stir_solvers *solvers, double within, int first, int end,
                                stir_instant *instants, const stir_track *tracks, stir_error *error);

#endif
