/* Takes the targets in chunks, plans a fast sum for each if that pays, and adds the stream and mirror image.
 */
#include "flow/field/evaluate.h"

#include "base/memory.h"
#include "base/parallel.h"
#include "base/status.h"
#include "flow/field/angles.h"
#include "flow/field/batch.h"
#include "fmm/sum.h"

enum {
    FEW_SOURCES = 500, /* with so few of either, no plan pays */
    FEW_TARGETS = 128,
    CHUNK = 1 << 22, /* targets in one plan */
};

/* One chunk of the targets. */
typedef struct {
    const stir_field *field;
    stir_targets targets;
    stir_field_request request;
    int64_t first, count;
    stir_sums plain;      /* at the targets, then at their mirror images; both NULL without a plan */
    cplx *points, *rests; /* of the same, while planning */
    /* With two periods: the gradient of what the sum lacks of phi, and the part of that which is a drift of
     * sources. Round those it is phi that repeats, so their gradient passes to psi. */
    cplx slope, source_slope;
} chunk;

static bool wants_potential(const chunk *part) {
    return part->request.potential || part->request.phi || part->request.psi;
}

/* The sums at a batch of the chunk's targets, or at their mirror images. */
static stir_sums sum_side(const chunk *part, stir_target_batch batch, int64_t first, bool mirrored,
                          stir_batch_sums *room) {
    const bool planned = part->plain.velocity || part->plain.potential;
    const stir_sums sums = planned ? stir_sums_from(part->plain, first + (mirrored ? part->count : 0))
                                   : (stir_sums){part->request.velocity ? room->velocity : NULL,
                                                 wants_potential(part) ? room->potential : NULL};
    if (part->request.owners && !mirrored)
        batch.owners = part->request.owners + part->first + first;
    stir_sum_batch(&batch, planned, sums);
    for (int64_t i = 0; i < batch.count && sums.velocity && part->field->periods.count > 1; i++)
        sums.velocity[i] += part->field->uniform;
    for (int64_t i = 0; i < batch.count && sums.potential && part->field->periods.count > 1; i++)
        sums.potential[i] +=
            dot(part->slope, batch.fine_points[i].at) - conj(part->source_slope) * batch.fine_points[i].at;
    return sums;
}

static void evaluate_batch(const chunk *part, int64_t first) {
    const stir_field *field = part->field;
    const stir_field_request *out = &part->request;
    const int64_t count = min_count(STIR_BATCH, part->count - first), place = part->first + first;
    stir_fine_point fine_points[STIR_BATCH];
    stir_batch_sums rooms[2];
    fine_points[0] = stir_target_at(field, part->targets, place);
    for (int64_t i = 1; i < count; i++)
        fine_points[i] = stir_target_at(field, part->targets, place + i);
    const stir_target_batch batch = {field, out->drift, count, fine_points, NULL, out->own};
    const stir_sums sums = sum_side(part, batch, first, false, &rooms[0]);
    for (int64_t i = 0; i < count && sums.potential && !out->drift; i++)
        sums.potential[i] += conj(field->stream) * fine_points[i].at;
    if (stir_field_sides(field) > 1) {
        for (int64_t i = 0; i < count; i++)
            fine_points[i] = stir_fine_mirrored(fine_points[i]);
        const stir_sums image = sum_side(part, batch, first, true, &rooms[1]);
        for (int64_t i = 0; i < count && sums.velocity; i++)
            sums.velocity[i] += conj(image.velocity[i]);
        for (int64_t i = 0; i < count && sums.potential; i++)
            sums.potential[i] += conj(image.potential[i]);
    }
    for (int64_t i = 0; i < count && sums.velocity && out->velocity; i++)
        out->velocity[place + i] = conj(sums.velocity[i]) + field->stream;
    for (int64_t i = 0; i < count && sums.potential && out->potential; i++)
        out->potential[place + i] = sums.potential[i];
    for (int64_t i = 0; i < count && sums.potential && out->phi; i++)
        out->phi[place + i] = creal(sums.potential[i]);
    for (int64_t i = 0; i < count && sums.potential && out->psi; i++)
        out->psi[place + i] = cimag(sums.potential[i]);
}

static void evaluate_batches(void *context, int64_t begin, int64_t end, int thread) {
    (void)thread;
    for (int64_t i = begin; i < end; i += STIR_BATCH)
        evaluate_batch(context, i);
}

/* Spoils the chunk's points. */
static stir_status apply_plan(const chunk *part, stir_sum *sum, int64_t count) {
    const stir_nodes nodes = part->field->nodes;
    const stir_drift *drift = part->request.drift;
    if (part->plain.velocity)
        STIR_TRY(stir_sum_cauchy(sum, (const stir_complex *)nodes.charges,
                                 (stir_complex *)part->plain.velocity, NULL, NULL));
    if (!part->plain.potential)
        return STIR_OK;
    STIR_TRY(stir_sum_cauchy(sum, (const stir_complex *)(drift ? drift->charges : nodes.potential_charges),
                             (stir_complex *)part->plain.potential, NULL, NULL));
    if (drift || !part->field->has_circulation)
        return STIR_OK;
    double *psi = (double *)part->points;
    STIR_TRY(stir_sum_log(sum, nodes.log_charges, psi, NULL));
    for (int64_t i = 0; i < count; i++)
        part->plain.potential[i] += complex_of(0, psi[i]);
    return STIR_OK;
}

static void place_targets(void *context, int64_t begin, int64_t end, int thread) {
    (void)thread;
    const chunk part = *(const chunk *)context;
    for (int64_t i = begin; i < end; i++) {
        const bool mirrored = i >= part.count;
        const stir_fine_point own =
            stir_target_at(part.field, part.targets, part.first + i - (mirrored ? part.count : 0));
        const stir_fine_point fine_point = mirrored ? stir_fine_mirrored(own) : own;
        part.points[i] = fine_point.at;
        if (part.rests)
            part.rests[i] = fine_point.rest;
    }
}

static stir_status sum_fast(chunk *part) {
    const stir_field *field = part->field;
    const int64_t count = stir_field_sides(field) * part->count;
    const stir_fine_points sources = stir_evaluated_sources(field, 0, field->source_count);
    part->points = STIR_NEW(cplx, (sources.rests ? 2 : 1) * count);
    part->plain = (stir_sums){part->request.velocity ? STIR_NEW(cplx, count) : NULL,
                              wants_potential(part) ? STIR_NEW(cplx, count) : NULL};
    stir_sum *sum = NULL;
    stir_status status = STIR_NO_MEMORY;
    if (part->points && !part->request.velocity == !part->plain.velocity &&
        !wants_potential(part) == !part->plain.potential) {
        part->rests = sources.rests ? part->points + count : NULL;
        stir_parallel_for(stir_thread_limit(), count, 8 * (int64_t)STIR_PARALLEL_NODES, place_targets, part);
        status = stir_sum_create_periodic(&field->periods, sources,
                                          (stir_fine_points){count, part->points, part->rests},
                                          field->sum_tolerance, &sum);
    }
    if (status == STIR_OK)
        status = apply_plan(part, sum, count);
    stir_sum_free(sum);
    free(part->points);
    return status;
}

static stir_status evaluate_chunk(chunk *part) {
    const stir_field *field = part->field;
    const int64_t few = (field->series_terms > 0 ? 16 : 4) * (int64_t)STIR_BATCH;
    const bool plan_pays =
        !stir_field_uses_series(field) && part->count > FEW_TARGETS && field->source_count > FEW_SOURCES;
    const stir_status status = plan_pays || field->periods.count > 0 ? sum_fast(part) : STIR_OK;
    if (status == STIR_OK)
        stir_parallel_for(stir_threads_if(part->count > few), part->count, 2 * (int64_t)STIR_BATCH,
                          evaluate_batches, part);
    free(part->plain.velocity);
    free(part->plain.potential);
    return status;
}

static cplx slope_of(const stir_field *field, const cplx *dipoles, int64_t first, int64_t end) {
    cplx total = 0;
    for (int64_t i = first; i < end && field->periods.count > 1; i++)
        total += dipoles[i];
    return 2 * STIR_PI * total / stir_cell_area(&field->periods);
}

cplx stir_mean_slope(const stir_field *field) {
    return slope_of(field, field->nodes.potential_charges, 0, field->node_count);
}

stir_status stir_field_sum(const stir_field *field, stir_targets targets, stir_field_request request) {
    const bool wanted = request.velocity || request.potential || request.phi || request.psi;
    const cplx *dipoles = request.drift ? request.drift->charges : field->nodes.potential_charges;
    for (int64_t first = 0; first < targets.count && wanted; first += CHUNK) {
        chunk part = {.field = field,
                      .targets = targets,
                      .request = request,
                      .first = first,
                      .slope = slope_of(field, dipoles, 0, field->source_count),
                      .source_slope = slope_of(field, dipoles, field->first_flux, field->first_core),
                      .count = min_count(CHUNK, targets.count - first)};
        STIR_TRY(evaluate_chunk(&part));
    }
    if (request.phi)
        stir_add_phi_logs(field, targets, request.phi);
    if (request.psi)
        stir_add_source_angles(field, targets, request.psi);
    return STIR_OK;
}

stir_status stir_field_evaluate(const stir_field *field, stir_targets targets, cplx *velocity, double *psi) {
    stir_field_request request = {0};
    request.velocity = velocity;
    request.psi = psi;
    return stir_field_sum(field, targets, request);
}
