/* A vortex, a core or a source has w = charge log(z - point). The fast sum has the part of psi that is log |z
 * - point|; the rest is summed here, pair by pair. */
#include "flow/field/angles.h"

#include "base/parallel.h"
#include "boundary/series/series.h"
#include "fmm/green.h"

/* Pairs in one task. */
enum { GRAIN = 20000 };

static cplx log_about(const stir_field *field, int64_t point, stir_fine_point z) {
    const cplx offset =
        stir_fine_offset(z, (stir_fine_point){field->nodes.points[point], field->nodes.rests[point]});
    if (field->periods.count > 0)
        return stir_periodic_log(&field->periods, offset) +
               I * stir_background_angle(&field->periods, z.at, field->nodes.points[point]);
    return offset == 0 ? 0 : complex_of(log(abs_squared(offset)) / 2, carg(offset));
}

static double psi_terms(const stir_field *field, stir_fine_point z) {
    double sum = 0;
    for (int64_t k = field->first_flux; k < field->first_core; k++)
        sum += creal(field->nodes.charges[k]) * cimag(log_about(field, k, z));
    return sum;
}

static double phi_terms(const stir_field *field, stir_fine_point z) {
    double sum = 0;
    for (int64_t k = field->node_count; k < field->source_count; k++) {
        const cplx charge = complex_of(creal(field->nodes.charges[k]), field->nodes.log_charges[k]);
        if (charge != 0)
            sum += creal(charge * log_about(field, k, z));
    }
    for (int64_t b = 0; b < field->boundary_count; b++)
        if (field->boundaries[b]->series_terms > 0)
            sum += stir_series_angle_term(field->boundaries[b], &field->periods, z);
    return sum;
}

typedef struct {
    const stir_field *field;
    stir_targets targets;
    double (*terms)(const stir_field *field, stir_fine_point z);
    double image_sign;
    double *values;
} adding;

static void add_terms(void *context, int64_t begin, int64_t end, int thread) {
    (void)thread;
    const adding *job = context;
    for (int64_t i = begin; i < end; i++) {
        const stir_fine_point z = stir_target_at(job->field, job->targets, i);
        job->values[i] += job->terms(job->field, z);
        if (stir_field_sides(job->field) > 1)
            job->values[i] += job->image_sign * job->terms(job->field, stir_fine_mirrored(z));
    }
}

static void add_all(adding job, double *values) {
    const int64_t terms = job.field->source_count - job.field->node_count + job.field->boundary_count;
    job.values = values;
    stir_parallel_for(stir_thread_limit(), job.targets.count, 1 + GRAIN / (terms + 1), add_terms, &job);
}

void stir_add_source_angles(const stir_field *field, stir_targets targets, double *psi) {
    if (field->first_flux < field->first_core)
        add_all((adding){field, targets, psi_terms, -1, NULL}, psi);
}

void stir_add_phi_logs(const stir_field *field, stir_targets targets, double *phi) {
    if (field->has_circulation)
        add_all((adding){field, targets, phi_terms, 1, NULL}, phi);
}
