/* In the notation of potentials.h, the capacity matrix is C = P^-1, and the capacity the sum of its entries.
 * A column of P costs one solve. If the psi of column k strays by e_k, the entries of C err by at most 2 max
 * over j of the sum of e_k |C_kj|, in units of the largest. */
#include "stirflow/capacity.h"

#include "base/dense.h"
#include "base/memory.h"
#include "base/status.h"
#include "flow/capacity/equilibrium.h"
#include "flow/solve/family.h"
#include "stirflow/limits.h"

#include <float.h>
#include <inttypes.h>

/* Up to this many conductors, GMRES would need about as many solves as P has columns. */
enum { FEW_CONDUCTORS = 24, MOST_ATTEMPTS = 3 };

/* The flows' tolerance, as a share of what seems to be needed; and the finest that rounding allows. */
#define FLOW_SHARE 0.25
#define FINEST_FLOW 1e-14

typedef struct {
    stir_conductors conductors;
    stir_settings settings; /* of the flows */
    double tolerance;
    double *matrix; /* P and then C, over the conductors; NULL if the iteration serves */
    double *spreads, *charges;
    double capacity, estimate;
} capacity_job;

static double unit_charge(const stir_problem *problem, int64_t body) {
    return body == problem->index;
}

static stir_problem pose_column(const void *context, int64_t column) {
    const capacity_job *job = context;
    return (stir_problem){
        .circulation = unit_charge, .speed = job->conductors.speed, .index = job->conductors.bodies[column]};
}

static stir_status take_column(void *context, int64_t column, const stir_field *field) {
    const capacity_job *job = context;
    return stir_read_potentials(&job->conductors, field, 1, job->matrix + column * job->conductors.count,
                                &job->spreads[column]);
}

/* Replaces P by its inverse, which is made exactly symmetric. */
static stir_status invert(int64_t n, double *matrix) {
    double *inverse = STIR_ZEROS(double, n *n);
    int64_t *pivots = STIR_NEW(int64_t, n);
    const bool ok = inverse && pivots, regular = ok && stir_lu_factor(n, (stir_matrix){matrix, n}, pivots);
    for (int64_t i = 0; i < n && regular; i++)
        inverse[i * n + i] = 1;
    if (regular)
        stir_lu_solve_many(n, (stir_matrix){matrix, n}, pivots, n, (stir_matrix){inverse, n});
    for (int64_t i = 0; i < n * n; i++)
        matrix[i] = regular ? (inverse[i] + inverse[i % n * n + i / n]) / 2 : NAN;
    free(inverse);
    free(pivots);
    return ok ? STIR_OK : STIR_NO_MEMORY;
}

static stir_status find_matrix(capacity_job *job, stir_error *error) {
    const int64_t n = job->conductors.count;
    const stir_family family = {"capacity", n, pose_column, take_column, job};
    double worst, total_bound = 0;
    const stir_status status =
        stir_solve_family(job->conductors.scene, &job->settings, &family, &worst, error);
    if (!stir_has_result(status))
        return status;
    STIR_TRY(invert(n, job->matrix));
    job->capacity = job->estimate = 0;
    for (int64_t j = 0; j < n; j++) {
        double charge = 0, bound = 0;
        for (int64_t k = 0; k < n; k++) {
            charge += job->matrix[j * n + k];
            bound += job->spreads[k] * fabs(job->matrix[j * n + k]);
        }
        job->capacity += charge;
        job->estimate = larger(job->estimate, 2 * bound);
        total_bound += job->spreads[j] * fabs(charge);
    }
    job->estimate = larger(job->estimate, total_bound);
    return STIR_OK;
}

/* A set of logarithmic capacity c has the capacity 2 pi / log(R / c) in the far circle. */
static stir_status attempt(capacity_job *job, stir_error *error) {
    STIR_TRY(job->matrix ? find_matrix(job, error)
                         : stir_find_equilibrium(&job->conductors, &job->settings, job->tolerance,
                                                 job->charges, &job->capacity, &job->estimate, error));
    if (job->conductors.far_radius > 0) {
        const double logarithm = 2 * STIR_PI / job->capacity;
        job->capacity = job->conductors.far_radius * exp(-logarithm);
        job->estimate *= fabs(logarithm);
    }
    job->estimate = isfinite(job->capacity) ? larger(job->estimate, DBL_EPSILON) : INFINITY;
    return STIR_OK;
}

/* Narrow gaps magnify the flows' errors, by a factor that only the result tells. */
static stir_status converge(capacity_job *job, stir_error *error) {
    double last = INFINITY;
    job->settings.tolerance = larger(FLOW_SHARE * job->tolerance, FINEST_FLOW);
    for (int attempts = 1;; attempts++) {
        STIR_TRY(attempt(job, error));
        if (job->estimate <= job->tolerance)
            return STIR_OK;
        if (attempts == MOST_ATTEMPTS || job->settings.tolerance == FINEST_FLOW ||
            !(job->estimate < last / 2))
            return STIR_FAIL(error, STIR_INACCURATE,
                             "the tolerance %g was not reached: the capacity's error is about %.1e",
                             job->tolerance, job->estimate);
        last = job->estimate;
        job->settings.tolerance =
            larger(job->settings.tolerance * FLOW_SHARE * job->tolerance / last, FINEST_FLOW);
    }
}

static stir_status solve(capacity_job *job, bool wants_matrix, stir_error *error) {
    const int64_t n = job->conductors.count;
    const bool is_direct = wants_matrix || n <= FEW_CONDUCTORS;
    job->matrix = is_direct ? STIR_NEW(double, n *n) : NULL;
    job->spreads = STIR_NEW(double, n);
    job->charges = STIR_ZEROS(double, n);
    if ((is_direct && !job->matrix) || !job->spreads || !job->charges)
        return STIR_NO_MEMORY;
    return n > 0 ? converge(job, error) : STIR_OK;
}

static void spread_over_bodies(const capacity_job *job, double *matrix) {
    const int64_t bodies = job->conductors.scene->body_count, *places = job->conductors.places;
    for (int64_t i = 0; i < bodies; i++)
        for (int64_t j = 0; j < bodies; j++)
            matrix[i * bodies + j] = places[i] < 0 || places[j] < 0
                                         ? 0
                                         : job->matrix[places[i] * job->conductors.count + places[j]];
}

static stir_status find_capacity(const stir_scene *scene, const stir_settings *settings, double *capacity,
                                 double *matrix, double *error_estimate, stir_error *error) {
    capacity_job job = {.settings = stir_settings_resolve(settings, STIR_DEFAULT_TOLERANCE)};
    job.tolerance = job.settings.tolerance;
    stir_status status = stir_conductors_create(scene, &job.conductors);
    if (status == STIR_OK)
        status = solve(&job, matrix, error);
    if (stir_has_result(status)) {
        *capacity = job.capacity;
        if (matrix)
            spread_over_bodies(&job, matrix);
        if (error_estimate)
            *error_estimate = job.estimate;
    }
    stir_conductors_clear(&job.conductors);
    free(job.matrix);
    free(job.spreads);
    free(job.charges);
    return stir_explained(status, error);
}

static stir_status check_call(const stir_scene *scene, const double *capacity, stir_error *error) {
    if (!capacity)
        return STIR_REFUSE(error, "the place for the capacity is NULL");
    STIR_TRY(stir_scene_check(scene, error));
    if (scene->domain.periods.count > 0 && scene->domain.wall_count == 0)
        return STIR_REFUSE(error, "a scene with periods has a capacity only beside a wall or in a channel");
    return STIR_OK;
}

stir_status stir_capacity(const stir_scene *scene, const stir_settings *settings, double *capacity,
                          double *matrix, double *error_estimate, stir_error *error) {
    STIR_TRY(check_call(scene, capacity, error));
    if (!stir_has_ground(scene))
        return STIR_REFUSE(error,
                           "a condenser needs a vessel, a wall or a channel; in the open plane, ask for the "
                           "logarithmic capacity");
    if (matrix && scene->body_count > STIR_MAX_CAPACITY_BODIES)
        return STIR_REFUSE(error, "the capacity matrix of %" PRId64 " bodies is past the limit of %d",
                           scene->body_count, STIR_MAX_CAPACITY_BODIES);
    return find_capacity(scene, settings, capacity, matrix, error_estimate, error);
}

stir_status stir_logarithmic_capacity(const stir_scene *scene, const stir_settings *settings,
                                      double *capacity, double *error_estimate, stir_error *error) {
    STIR_TRY(check_call(scene, capacity, error));
    if (stir_has_ground(scene))
        return STIR_REFUSE(error,
                           "logarithmic capacity is that of bodies in the open plane, but the scene has a %s",
                           scene->has_vessel ? "vessel" : stir_walls_noun(&scene->domain));
    return find_capacity(scene, settings, capacity, NULL, error_estimate, error);
}
