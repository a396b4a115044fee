#include "flow/solve/check.h"

#include "base/memory.h"
#include "base/parallel.h"
#include "base/status.h"

void stir_check_clear(stir_check *check) {
    free(check->firsts);
    free(check->misfits);
    *check = (stir_check){0};
}

/* The misfit where the speed is least between two neighbouring points, which may be a stagnation point. */
static double misfit_between(const cplx *velocities, const double *leaks, double speed) {
    const cplx change = velocities[1] - velocities[0];
    const double share = -dot(velocities[0], change) / abs_squared(change);
    if (!(share > 0 && share < 1))
        return 0;
    return (leaks[0] + share * (leaks[1] - leaks[0])) /
           larger(magnitude(velocities[0] + share * change), speed);
}

typedef struct {
    const stir_field *field;
    const stir_problem *problem;
    const stir_check *check;
    stir_boundary_points points;
    cplx *normals, *values; /* the velocity, or the potential if the problem prescribes psi */
} checking;

static bool place_checks(void *context, int64_t b, int thread) {
    (void)thread;
    const checking *job = context;
    const stir_boundary *boundary = job->field->boundaries[b];
    const int64_t first = job->check->firsts[b];
    boundary->kind->place_checks(boundary, job->points.fine_points + first, job->normals + first);
    for (int64_t i = first; i < first + boundary->check_count; i++)
        job->points.owners[i] = b;
    return true;
}

static bool measure_leaks(void *context, int64_t b, int thread) {
    (void)thread;
    const checking *job = context;
    const stir_field *field = job->field;
    const int64_t first = job->check->firsts[b];
    const stir_fine_point *fine_points = job->points.fine_points + first;
    const cplx *normals = job->normals + first, *velocities = job->values + first;
    double *misfits = job->check->misfits + first;
    const double speed = job->problem->speed;
    const int64_t count = field->boundaries[b]->check_count;
    for (int64_t i = 0; i < count; i++)
        misfits[i] = fabs(dot(
            normals[i], velocities[i] - stir_prescribed_velocity(job->problem, field, b, fine_points[i].at)));
    double before = 0;
    for (int64_t i = 0; i < count; i++) {
        /* The velocity does not pass through the values between those on the two sides of a corner. */
        const bool smooth =
            i + 1 < count && dot(normals[i], normals[i + 1]) > fabs(cross(normals[i], normals[i + 1]));
        const double after = smooth ? misfit_between(velocities + i, misfits + i, speed) : 0;
        misfits[i] = larger(larger(before, after), misfits[i] / larger(magnitude(velocities[i]), speed));
        before = after;
    }
    return true;
}

/* On entry the misfits hold the prescribed psi. Its constant is fitted by least squares of the final misfits.
 */
static bool measure_psi(void *context, int64_t b, int thread) {
    (void)thread;
    const checking *job = context;
    const int64_t first = job->check->firsts[b], count = job->field->boundaries[b]->check_count;
    const cplx *potentials = job->values + first;
    const double scale = job->problem->psi_scale;
    double *misfits = job->check->misfits + first, sum = 0, weights = 0;
    for (int64_t i = 0; i < count; i++) {
        const double weight = pow(scale / larger(magnitude(potentials[i]), scale), 2);
        misfits[i] -= cimag(potentials[i]);
        sum += weight * misfits[i];
        weights += weight;
    }
    for (int64_t i = 0; i < count; i++)
        misfits[i] = fabs(misfits[i] - sum / weights) / larger(magnitude(potentials[i]), scale);
    return true;
}

static stir_status measure(checking *job) {
    const stir_field *field = job->field;
    const stir_problem *problem = job->problem;
    const int threads = stir_threads_if(job->points.count > STIR_PARALLEL_NODES);
    stir_parallel_each(threads, field->boundary_count, place_checks, job);
    STIR_TRY(stir_field_sum(field, stir_targets_of(job->points),
                            problem->psi ? (stir_field_request){.potential = job->values}
                                         : (stir_field_request){.velocity = job->values}));
    if (problem->psi)
        STIR_TRY(problem->psi(problem, job->points, job->check->misfits));
    stir_parallel_each(threads, field->boundary_count, problem->psi ? measure_psi : measure_leaks, job);
    return STIR_OK;
}

stir_status stir_check_field(const stir_field *field, const stir_problem *problem, stir_check *check) {
    int64_t *firsts = STIR_ZEROS(int64_t, field->boundary_count + 1);
    *check = (stir_check){firsts, NULL};
    if (!firsts)
        return STIR_NO_MEMORY;
    for (int64_t b = 0; b < field->boundary_count; b++)
        firsts[b + 1] = firsts[b] + field->boundaries[b]->check_count;
    const int64_t count = firsts[field->boundary_count];
    checking job = {field, problem, check, {0}, STIR_NEW(cplx, count), STIR_NEW(cplx, count)};
    check->misfits = STIR_NEW(double, count);
    const bool ok =
        stir_boundary_points_init(&job.points, count) && job.normals && job.values && check->misfits;
    const stir_status status = ok ? measure(&job) : STIR_NO_MEMORY;
    stir_boundary_points_clear(&job.points);
    free(job.normals);
    free(job.values);
    return status;
}
