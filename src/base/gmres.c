/* The Arnoldi basis is built by classical Gram-Schmidt, whose passes over the basis run in parallel, and
 * repeated only where orthogonality has suffered. Vectors are cut into fixed chunks, so sums do not depend on
 * the number of threads. Products may lose accuracy as the residual falls (Bouras and Fraysse, 2005). */
#include "base/gmres.h"

#include "base/dense.h"
#include "base/memory.h"
#include "base/number.h"
#include "base/parallel.h"
#include "base/pool.h"
#include "base/status.h"

#include <float.h>
#include <string.h>

enum { CHUNK = 1024, PARALLEL_WORK = 1 << 16 };

/* A basis this near to orthogonal gives the same iterates as an exact one. */
#define ORTHOGONAL_ENOUGH 1e-9
/* A restart cycle that leaves more than this share of the residual has stalled. */
#define STALLED 0.9

typedef struct {
    const stir_gmres *problem;
    const stir_dense_kernels *dense;
    int64_t chunks, restart;
    double **basis; /* taken from the pool as needed */
    stir_pool *pool;
    double *work;
    double *partial;                   /* chunk by chunk */
    double *triangle;                  /* packed by columns */
    double *cosines, *sines, *rotated; /* Givens rotations, and the residual under them */
    double *column, *overlap;
    double rhs_norm, target;
} krylov;

static void free_krylov(krylov *k) {
    stir_pool_clear(k->pool);
    free(k->basis);
    free(k->work);
    free(k->partial);
    free(k->triangle);
    free(k->cosines);
}

static bool allocate_krylov(krylov *k) {
    const int64_t slots = k->restart + 2;
    k->basis = STIR_ZEROS(double *, slots);
    k->work = STIR_NEW(double, k->problem->size);
    k->partial = STIR_NEW(double, slots * k->chunks);
    k->triangle = STIR_NEW(double, (slots + 1) * slots / 2);
    k->cosines = STIR_NEW(double, 5 * slots);
    if (!k->basis || !k->work || !k->partial || !k->triangle || !k->cosines)
        return false;
    k->sines = k->cosines + slots;
    k->rotated = k->sines + slots;
    k->column = k->rotated + slots;
    k->overlap = k->column + slots;
    return true;
}

typedef struct {
    const krylov *space;
    double *w;
    int64_t taken, tested;
    const double *amounts;
} sweeping;

static bool sweep_chunk(void *context, int64_t chunk, int thread) {
    (void)thread;
    const sweeping *job = context;
    const krylov *k = job->space;
    const int64_t first = chunk * CHUNK, count = min_count(CHUNK, k->problem->size - first);
    double *w = job->w + first, *partial = k->partial + chunk * (job->tested + 1);
    for (int64_t j = 0; j < job->taken; j++)
        k->dense->add_scaled(count, -job->amounts[j], k->basis[j] + first, w);
    for (int64_t j = 0; j < job->tested; j++)
        partial[j] = k->dense->dot(count, k->basis[j] + first, w);
    partial[job->tested] = k->dense->dot(count, w, w);
    return true;
}

/* One pass: takes amounts[j] times each of the first `taken` basis vectors from w, then puts in products its
 * products with the first `tested`, followed by its squared norm. */
static void sweep(const krylov *k, double *w, int64_t taken, const double *amounts, int64_t tested,
                  double *products) {
    sweeping job = {.space = k, .taken = taken, .amounts = amounts, .tested = tested};
    job.w = w;
    stir_parallel_each(stir_threads_if(k->problem->size * (taken + tested + 1) > PARALLEL_WORK), k->chunks,
                       sweep_chunk, &job);
    memset(products, 0, (size_t)(tested + 1) * sizeof *products);
    for (int64_t chunk = 0; chunk < k->chunks; chunk++)
        k->dense->add_scaled(tested + 1, 1, k->partial + chunk * (tested + 1), products);
}

static double norm_of(const krylov *k, const double *w) {
    double squared;
    sweep(k, (double *)w, 0, NULL, 0, &squared);
    return sqrt(squared);
}

typedef struct {
    double factor, *w;
} scaling;

static void scale_part(void *context, int64_t begin, int64_t end, int thread) {
    (void)thread;
    const scaling job = *(const scaling *)context;
    for (int64_t i = begin; i < end; i++)
        job.w[i] *= job.factor;
}

static void scale_vector(const krylov *k, double factor, double *w) {
    scaling job = {.factor = factor};
    job.w = w;
    stir_parallel_for(stir_threads_if(k->problem->size > PARALLEL_WORK), k->problem->size, 8 * (int64_t)CHUNK,
                      scale_part, &job);
}

/* Makes basis[count] a unit vector orthogonal to those before it; column gets the coefficients. */
static void orthonormalise(const krylov *k, int64_t count) {
    double *w = k->basis[count];
    sweep(k, w, 0, NULL, count, k->column);
    sweep(k, w, count, k->column, count, k->overlap);
    double squared = k->overlap[count];
    if (k->dense->dot(count, k->overlap, k->overlap) > ORTHOGONAL_ENOUGH * ORTHOGONAL_ENOUGH * squared) {
        sweep(k, w, count, k->overlap, 0, &squared);
        k->dense->add_scaled(count, 1, k->overlap, k->column);
    }
    k->column[count] = sqrt(squared);
    if (squared > 0)
        scale_vector(k, 1 / k->column[count], w);
}

/* Adds the new column to the triangle; false if the matrix turns out singular or not finite. */
static bool rotate(const krylov *k, int64_t step) {
    double *h = k->column;
    for (int64_t j = 0; j < step; j++) {
        const double upper = k->cosines[j] * h[j] + k->sines[j] * h[j + 1];
        h[j + 1] = k->cosines[j] * h[j + 1] - k->sines[j] * h[j];
        h[j] = upper;
    }
    const double length = hypot(h[step], h[step + 1]);
    if (!(length > 0 && isfinite(length)))
        return false;
    k->cosines[step] = h[step] / length;
    k->sines[step] = h[step + 1] / length;
    h[step] = length;
    k->rotated[step + 1] = -k->sines[step] * k->rotated[step];
    k->rotated[step] *= k->cosines[step];
    memcpy(k->triangle + step * (step + 1) / 2, h, (size_t)(step + 1) * sizeof *h);
    return true;
}

static void update_solution(const krylov *k, int64_t steps, double *x) {
    double *y = k->rotated, unused;
    for (int64_t j = steps - 1; j >= 0; j--) {
        const double *column = k->triangle + j * (j + 1) / 2;
        y[j] /= column[j];
        k->dense->add_scaled(j, -y[j], column, y);
    }
    memset(k->work, 0, (size_t)k->problem->size * sizeof *x);
    sweep(k, k->work, steps, y, 0, &unused);
    if (k->problem->precondition)
        k->problem->precondition(k->problem->context, k->work);
    k->dense->add_scaled(k->problem->size, -1, k->work, x);
}

static stir_status extend_basis(const krylov *k, int64_t step, double residual) {
    const stir_gmres *problem = k->problem;
    const double *direction = k->basis[step];
    if (!k->basis[step + 1])
        k->basis[step + 1] = stir_pool_take(k->pool, problem->size);
    if (!k->basis[step + 1])
        return STIR_NO_MEMORY;
    if (problem->precondition) {
        memcpy(k->work, direction, (size_t)problem->size * sizeof *direction);
        problem->precondition(problem->context, k->work);
        direction = k->work;
    }
    STIR_TRY(
        problem->apply(problem->context, direction, k->basis[step + 1], larger(k->rhs_norm / residual, 1)));
    orthonormalise(k, step + 1);
    return STIR_OK;
}

/* Starts from the residual in basis[0]. */
static stir_status run_cycle(const krylov *k, double *x, stir_gmres_result *result) {
    scale_vector(k, 1 / result->residual, k->basis[0]);
    k->rotated[0] = result->residual;
    int64_t step = 0;
    while (step < k->restart && result->steps < k->problem->max_steps && result->residual > k->target) {
        const double done = log(result->residual / k->rhs_norm) / log(k->target / k->rhs_norm);
        STIR_TRY(stir_report(k->problem->settings, "solving", smaller(larger(done, 0), 1)));
        STIR_TRY(extend_basis(k, step, result->residual));
        result->steps++;
        if (!rotate(k, step))
            break;
        result->residual = fabs(k->rotated[++step]);
    }
    update_solution(k, step, x);
    return STIR_OK;
}

static stir_status find_residual(const krylov *k, const double *rhs, const double *x, double *norm) {
    const stir_gmres *problem = k->problem;
    double *residual = k->basis[0];
    if (norm_of(k, x) == 0) {
        memcpy(residual, rhs, (size_t)problem->size * sizeof *rhs);
    } else {
        STIR_TRY(problem->apply(problem->context, x, residual, 1));
        for (int64_t i = 0; i < problem->size; i++)
            residual[i] = rhs[i] - residual[i];
    }
    *norm = norm_of(k, residual);
    return STIR_OK;
}

static double least_residual(const krylov *k, const double *rhs) {
    const double peak = k->problem->peak;
    if (!(peak > 0 && k->rhs_norm > peak))
        return DBL_EPSILON * k->rhs_norm;
    double squared = 0;
    for (int64_t i = 0; i < k->problem->size; i++)
        squared += smaller(rhs[i] * rhs[i], peak * peak);
    return DBL_EPSILON * sqrt(squared);
}

static stir_status iterate(krylov *k, const double *rhs, double *x, stir_gmres_result *result) {
    k->rhs_norm = norm_of(k, rhs);
    if (k->rhs_norm == 0) {
        memset(x, 0, (size_t)k->problem->size * sizeof *x);
        return STIR_OK;
    }
    k->target = larger(k->problem->target, least_residual(k, rhs));
    k->basis[0] = stir_pool_take(k->pool, k->problem->size);
    if (!k->basis[0])
        return STIR_NO_MEMORY;
    for (double before = INFINITY;;) {
        STIR_TRY(find_residual(k, rhs, x, &result->residual));
        if (!(result->residual > k->target && result->residual < STALLED * before))
            return STIR_OK;
        before = result->residual;
        STIR_TRY(run_cycle(k, x, result));
        if (result->residual <= k->target || result->steps >= k->problem->max_steps)
            return STIR_OK;
    }
}

stir_status stir_gmres_solve(const stir_gmres *problem, const double *rhs, double *x,
                             stir_gmres_result *result) {
    stir_pool pool = {0};
    krylov k = {.problem = problem,
                .pool = &pool,
                .dense = stir_dense(),
                .chunks = (problem->size + CHUNK - 1) / CHUNK};
    k.restart = max_count(1, min_count(min_count(problem->restart, problem->max_steps), problem->size));
    *result = (stir_gmres_result){0};
    const stir_status status = allocate_krylov(&k) ? iterate(&k, rhs, x, result) : STIR_NO_MEMORY;
    free_krylov(&k);
    return status;
}
