/* The Riemann-Hilbert problem Re(A f) = gamma + h on sampled closed curves, and Cauchy integrals over them
 * (Theorem 1 of Nasser and Green, Nonlinearity 31 (2018) 815-837).
 *
 * Curve j is sampled at t = 2 pi p / node_counts[j], p = 0, 1, ..., with the domain on its left.
 * Arrays with a value at each node hold the curves one after another; derivatives are with respect
 * to t. A mesh may be graded toward corners: derivatives may be 0, and neighbouring nodes may coincide. */
#ifndef STIRFLOW_RH_H
#define STIRFLOW_RH_H

#include "stirflow/base.h"

#ifdef __cplusplus
extern "C" {
#endif

/* A plan for one boundary and one A. It owns its workspace, so it serves one thread's calls at a time. */
typedef struct stir_rh stir_rh;

/* coefficient is A at each node, nowhere zero. The solution is unique when A is a constant on each curve, in
 * an unbounded domain, or that times (z - alpha) with alpha inside a bounded one. The settings give the
 * progress callback, and the tolerance of the sums and of the relative residual. The arrays are copied. */
STIR_API stir_status stir_rh_create(int64_t curve_count, const int64_t *node_counts,
                                    const stir_complex *points, const stir_complex *derivatives,
                                    const stir_complex *coefficient, const stir_settings *settings,
                                    stir_rh **rh, stir_error *error);
STIR_API void stir_rh_free(stir_rh *rh);

/* GMRES stops at the relative residual given or after max_steps, and restarts every restart steps. */
STIR_API stir_status stir_rh_set_stopping(stir_rh *rh, double residual, int64_t max_steps, int64_t restart,
                                          stir_error *error);

/* Finds mu and h at each node such that (gamma + h + i mu) / A are the boundary values of an analytic f,
 * which is 0 at infinity if the domain is unbounded. h is constant on each curve but for the error of the
 * discretisation. guess, a first guess at mu, may be NULL or mu itself; h may be NULL. STIR_INACCURATE means
 * that GMRES stopped short. */
STIR_API stir_status stir_rh_solve(stir_rh *rh, const double *gamma, const double *guess, double *mu,
                                   double *h, stir_error *error);

/* The GMRES steps and the relative residual of the last solve. */
STIR_API int64_t stir_rh_iterations(const stir_rh *rh);
STIR_API double stir_rh_residual(const stir_rh *rh);

/* An analytic function and its derivative at count targets, from its boundary values. at_infinity points to
 * its value there if the domain is unbounded, and is NULL if it is bounded. Either output may be NULL. The
 * results stay accurate up to and on the boundary; outside the domain they mean nothing. */
STIR_API stir_status stir_cauchy_integral(int64_t curve_count, const int64_t *node_counts,
                                          const stir_complex *points, const stir_complex *derivatives,
                                          const stir_complex *boundary_values,
                                          const stir_complex *at_infinity, int64_t count,
                                          const stir_complex *targets, stir_complex *values,
                                          stir_complex *slopes, stir_error *error);

#ifdef __cplusplus
}
#endif
#endif
