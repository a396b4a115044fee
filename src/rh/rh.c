/* The public face of the Riemann-Hilbert solver: it checks and copies what the caller gives. */
#include "stirflow/rh.h"

#include "base/memory.h"
#include "base/status.h"
#include "rh/cauchy.h"
#include "rh/equation.h"
#include "stirflow/limits.h"

#include <float.h>
#include <inttypes.h>
#include <string.h>

enum { DEFAULT_MAX_STEPS = 1000, DEFAULT_RESTART = 200, LONGEST_RESTART = 2000 };

struct stir_rh {
    stir_fft_cache transforms;
    stir_curves curves;
    cplx *coefficient;
    stir_equation *equation;
    stir_settings settings;
    stir_stopping stopping;
    int64_t steps;
    double residual;
};

/* An array of count entries, each of one real part or two. */
static stir_status check_numbers(const char *name, int64_t count, int parts, const void *array,
                                 stir_error *error) {
    const double *numbers = array;
    if (!numbers && count > 0)
        return STIR_REFUSE(error, "%s is NULL", name);
    for (int64_t i = 0; i < count * parts; i++)
        if (!(fabs(numbers[i]) <= STIR_MAX_MAGNITUDE))
            return STIR_REFUSE(error, "%s must be finite and at most %g, but holds %g at index %" PRId64,
                               name, STIR_MAX_MAGNITUDE, numbers[i], i / parts);
    return STIR_OK;
}

static stir_status count_nodes(int64_t curve_count, const int64_t *node_counts, int64_t *nodes,
                               stir_error *error) {
    if (curve_count < 1 || curve_count > STIR_MAX_NODES / STIR_MIN_CURVE_NODES)
        return STIR_REFUSE(error, "there must be from 1 to %d curves, not %" PRId64,
                           STIR_MAX_NODES / STIR_MIN_CURVE_NODES, curve_count);
    if (!node_counts)
        return STIR_REFUSE(error, "the array of node counts is NULL");
    *nodes = 0;
    for (int64_t j = 0; j < curve_count; j++) {
        if (node_counts[j] < STIR_MIN_CURVE_NODES)
            return STIR_REFUSE(error, "a curve needs at least %d nodes, but curve %" PRId64 " has %" PRId64,
                               STIR_MIN_CURVE_NODES, j, node_counts[j]);
        if (node_counts[j] > STIR_MAX_NODES - *nodes)
            return STIR_REFUSE(error, "the curves have more than the limit of %d nodes", STIR_MAX_NODES);
        *nodes += node_counts[j];
    }
    return STIR_OK;
}

static stir_status copy_curves(int64_t curve_count, const int64_t *node_counts, const stir_complex *points,
                               const stir_complex *derivatives, stir_fft_cache *transforms,
                               stir_curves *curves, stir_error *error) {
    int64_t nodes;
    STIR_TRY(count_nodes(curve_count, node_counts, &nodes, error));
    STIR_TRY(check_numbers("the array of points", nodes, 2, points, error));
    STIR_TRY(check_numbers("the array of derivatives", nodes, 2, derivatives, error));
    STIR_TRY(stir_curves_allocate(curve_count, node_counts, transforms, curves));
    memcpy(curves->points, points, (size_t)nodes * sizeof(cplx));
    memcpy(curves->tangents, derivatives, (size_t)nodes * sizeof(cplx));
    return STIR_OK;
}

static stir_status plan(stir_rh *rh, const stir_complex *coefficient, stir_error *error) {
    stir_curves *curves = &rh->curves;
    STIR_TRY(check_numbers("A", curves->nodes, 2, coefficient, error));
    for (int64_t i = 0; i < curves->nodes; i++)
        if (abs_squared(from_public(coefficient[i])) < 1 / (STIR_MAX_MAGNITUDE * STIR_MAX_MAGNITUDE))
            return STIR_REFUSE(error, "A must be nowhere zero, but vanishes at index %" PRId64, i);
    rh->coefficient = stir_duplicate(coefficient, curves->nodes, sizeof(cplx));
    if (!rh->coefficient)
        return STIR_NO_MEMORY;
    double area = 0;
    for (int64_t j = 0; j < curves->count; j++)
        area += stir_curve_area(curves, j);
    curves->bounded = area > 0;
    return stir_equation_create(curves, rh->coefficient, rh->settings.tolerance, &rh->equation);
}

stir_status stir_rh_create(int64_t curve_count, const int64_t *node_counts, const stir_complex *points,
                           const stir_complex *derivatives, const stir_complex *coefficient,
                           const stir_settings *settings, stir_rh **rh, stir_error *error) {
    if (!rh)
        return STIR_REFUSE(error, "the place for the plan is NULL");
    *rh = NULL;
    stir_rh *made = STIR_ZEROS(stir_rh, 1);
    if (!made)
        return stir_explained(STIR_NO_MEMORY, error);
    made->settings = stir_settings_resolve(settings, STIR_DEFAULT_TOLERANCE);
    made->stopping = (stir_stopping){.reduction = made->settings.tolerance,
                                     .max_steps = DEFAULT_MAX_STEPS,
                                     .restart = DEFAULT_RESTART,
                                     .settings = &made->settings};
    stir_status status =
        copy_curves(curve_count, node_counts, points, derivatives, &made->transforms, &made->curves, error);
    if (status == STIR_OK)
        status = plan(made, coefficient, error);
    if (status == STIR_OK)
        *rh = made;
    else
        stir_rh_free(made);
    return stir_explained(status, error);
}

void stir_rh_free(stir_rh *rh) {
    if (!rh)
        return;
    stir_equation_free(rh->equation);
    free(rh->coefficient);
    stir_curves_clear(&rh->curves);
    stir_fft_cache_clear(&rh->transforms);
    free(rh);
}

stir_status stir_rh_set_stopping(stir_rh *rh, double residual, int64_t max_steps, int64_t restart,
                                 stir_error *error) {
    if (!rh)
        return STIR_REFUSE(error, "the plan is NULL");
    if (!(residual >= 0 && residual < 1))
        return STIR_REFUSE(error, "the relative residual must be at least 0 and below 1, not %g", residual);
    if (max_steps < 1 || restart < 1)
        return STIR_REFUSE(error, "GMRES needs at least one step in all, and one between restarts");
    rh->stopping.reduction = larger(residual, DBL_EPSILON);
    rh->stopping.max_steps = max_steps;
    rh->stopping.restart = min_count(restart, LONGEST_RESTART);
    return STIR_OK;
}

/* The residual is relative to that of mu = 0, whatever the guess. */
static stir_status solve(stir_rh *rh, const double *gamma, const double *guess, double *mu, double *h) {
    const size_t bytes = (size_t)rh->curves.nodes * sizeof *mu;
    stir_stopping stopping = rh->stopping;
    stir_convergence from_zero = {0}, convergence;
    if (guess) {
        double *zero = STIR_ZEROS(double, rh->curves.nodes);
        if (!zero)
            return STIR_NO_MEMORY;
        const stir_status status =
            stir_equation_solve(rh->equation, (stir_stopping){0}, gamma, zero, NULL, &from_zero);
        free(zero);
        STIR_TRY(status);
    }
    if (guess && from_zero.first_residual > 0) {
        memmove(mu, guess, bytes);
        stopping.target = stopping.reduction * from_zero.first_residual;
        stopping.reduction = 0;
    } else {
        memset(mu, 0, bytes);
    }
    STIR_TRY(stir_equation_solve(rh->equation, stopping, gamma, mu, h, &convergence));
    const double scale = guess ? from_zero.first_residual : convergence.first_residual;
    rh->steps = convergence.steps;
    rh->residual = scale == 0 ? 0 : convergence.residual / scale;
    return STIR_OK;
}

stir_status stir_rh_solve(stir_rh *rh, const double *gamma, const double *guess, double *mu, double *h,
                          stir_error *error) {
    if (!rh || !mu)
        return STIR_REFUSE(error, "%s is NULL", rh ? "mu" : "the plan");
    if (mu == gamma || h == mu)
        return STIR_REFUSE(error, "mu must have an array of its own");
    STIR_TRY(check_numbers("gamma", rh->curves.nodes, 1, gamma, error));
    STIR_TRY(check_numbers("the first guess", guess ? rh->curves.nodes : 0, 1, guess, error));
    STIR_TRY(stir_explained(solve(rh, gamma, guess, mu, h), error));
    if (rh->residual <= rh->stopping.reduction)
        return STIR_OK;
    return STIR_FAIL(error, STIR_INACCURATE,
                     "GMRES stopped after %" PRId64 " steps at a relative residual of %.1e, short of %.1e",
                     rh->steps, rh->residual, rh->stopping.reduction);
}

int64_t stir_rh_iterations(const stir_rh *rh) {
    return rh ? rh->steps : 0;
}

double stir_rh_residual(const stir_rh *rh) {
    return rh ? rh->residual : NAN;
}

static stir_status integrate(const stir_curves *curves, stir_cauchy_integrand function, int64_t count,
                             const stir_complex *targets, cplx *slopes, stir_error *error) {
    if (count < 0 || count > STIR_MAX_POINTS)
        return STIR_REFUSE(error, "there must be from 0 to %d targets, not %" PRId64, STIR_MAX_POINTS, count);
    STIR_TRY(check_numbers("the array of boundary values", curves->nodes, 2, function.boundary, error));
    STIR_TRY(check_numbers("the value at infinity", 1, 2, &function.at_infinity, error));
    STIR_TRY(check_numbers("the array of targets", count, 2, targets, error));
    /* The caller's array may lack the alignment that transforms need. */
    cplx *rates = STIR_NEW(cplx, slopes ? 2 * curves->nodes : 0);
    if (!rates)
        return STIR_NO_MEMORY;
    if (slopes) {
        memcpy(rates, function.boundary, (size_t)curves->nodes * sizeof *rates);
        stir_curves_differentiate(curves, rates, rates + curves->nodes, rates);
    }
    const stir_cauchy_integrand both[] = {function,
                                          {.boundary = rates, .derivative = true, .values = slopes}};
    const stir_status status =
        stir_cauchy_evaluate(curves, count, (const cplx *)targets, STIR_MIN_TOLERANCE, 2, both);
    free(rates);
    return status;
}

stir_status stir_cauchy_integral(int64_t curve_count, const int64_t *node_counts, const stir_complex *points,
                                 const stir_complex *derivatives, const stir_complex *boundary_values,
                                 const stir_complex *at_infinity, int64_t count, const stir_complex *targets,
                                 stir_complex *values, stir_complex *slopes, stir_error *error) {
    stir_fft_cache transforms = {0};
    stir_curves curves = {0};
    stir_status status = copy_curves(curve_count, node_counts, points, derivatives,
                                     slopes ? &transforms : NULL, &curves, error);
    curves.bounded = !at_infinity;
    const stir_cauchy_integrand function = {.boundary = (const cplx *)boundary_values,
                                            .at_infinity = at_infinity ? from_public(*at_infinity) : 0,
                                            .values = (cplx *)values};
    if (status == STIR_OK)
        status = integrate(&curves, function, count, targets, (cplx *)slopes, error);
    stir_curves_clear(&curves);
    stir_fft_cache_clear(&transforms);
    return stir_explained(status, error);
}
