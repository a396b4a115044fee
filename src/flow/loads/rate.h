/* The rate of change of the potential at fixed points, w_t, which pressure and loads need.
 *
 * Each body carries its charges along and they change as it goes, so w_t = chi - G. The drift G is known, and
 * holds all that is singular at a moving corner, slit end or vortex. chi, the potential of the charges' own
 * rates of change, is as regular as w. Following a point of a body with velocity V(z), pivot velocity U, spin
 * Omega and r = z - pivot, the boundary condition psi = Im(conj(U) r) - Omega |r|^2 / 2 + constant gives
 *
 *     Im chi = Im(conj(U' - i Omega U) r) - Omega' |r|^2 / 2 - Im(V W - G) + constant.
 *
 * A body's own charges cancel in V W - G, which is therefore smooth. Circulations and fluxes are constant,
 * and free vortices move with the fluid. */
#ifndef STIR_FLOW_LOADS_RATE_H
#define STIR_FLOW_LOADS_RATE_H

#include "flow/field/evaluate.h"
#include "flow/solve/solver.h"

/* The scene and its finished field must outlast this. */
typedef struct {
    const stir_scene *scene;
    const stir_field *flow;
    stir_rigid_motion *motions;
    cplx *drift_charges;
    stir_field *chi; /* NULL if the flow is steady */
    /* Pressures at density 1 that errors are measured against: of the bodies' motion, the stream and the
     * circulations; and the same with the speed of the vortices, for chi where it is less. */
    double scale, chi_scale;
    double level; /* taken from Re w_t, so that its mean along any vessel is 0 */
    double error_estimate;
} stir_rate;

/* A solver for chi, given the settings of the flow. */
stir_solver stir_rate_solver(stir_settings settings);

/* The solver, which may have served earlier instants of the same bodies, must outlast the rate too. Clear the
 * rate whatever the status. */
stir_status stir_rate_solve(stir_rate *rate, stir_solver *solver, const stir_scene *scene,
                            const stir_field *flow, stir_error *error);
void stir_rate_clear(stir_rate *rate);

/* The velocity, and the pressure at density 1, -phi_t - (|W|^2 - |stream|^2) / 2. */
stir_status stir_rate_pressure(const stir_rate *rate, stir_targets targets, cplx *velocity, double *pressure);

/* The rate of change of phi at points that move with their boundaries; up to a constant on each that
 * spins. */
stir_status stir_rate_following(const stir_rate *rate, stir_boundary_points points, double *rates);

#endif
