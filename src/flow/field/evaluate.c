/* The plain sum over all charges, with each close patch's share of it replaced by that patch's exact field. A
 * few series boundaries need no charges at all. */
#include "flow/field/evaluate.h"

#include "base/memory.h"
#include "base/parallel.h"
#include "base/status.h"
#include "flow/field/close.h"
#include "fmm/sum.h"

#include <string.h>

enum {
    MOST_SERIES_TERMS = 700, /* for which summing every series beats the charges */
    FEW_SOURCES = 500,       /* with so few of either, no plan pays */
    FEW_TARGETS = 128,
    CHUNK = 1 << 22, /* targets in one plan */
};

/* W and psi for a batch; a pointer is NULL if its values are not wanted. */
typedef struct {
    cplx *velocity;
    double *psi;
} outputs;

typedef struct {
    cplx velocity[STIR_BATCH];
    double psi[STIR_BATCH];
} batch_values;

static outputs wanted_of(batch_values *values, outputs like) {
    return (outputs){like.velocity ? values->velocity : NULL, like.psi ? values->psi : NULL};
}

static outputs from_place(outputs all, int64_t first) {
    return (outputs){all.velocity ? all.velocity + first : NULL, all.psi ? all.psi + first : NULL};
}

static void add_values(int64_t count, outputs from, outputs to) {
    for (int64_t i = 0; i < count && to.velocity; i++)
        to.velocity[i] += from.velocity[i];
    for (int64_t i = 0; i < count && to.psi; i++)
        to.psi[i] += from.psi[i];
}

static void sum_plainly(const stir_field *field, int64_t first, int64_t end, stir_fine_points targets,
                        outputs out) {
    const stir_nodes nodes = field->nodes;
    const stir_fine_points sources = stir_field_sources(field, first, end - first);
    if (out.velocity)
        stir_direct_cauchy(sources, nodes.charges + first, targets, out.velocity);
    if (!out.psi)
        return;
    cplx potentials[STIR_BATCH];
    stir_direct_cauchy(sources, nodes.potential_charges + first, targets, potentials);
    stir_direct_log(stir_coarse(field->has_circulation ? sources.count : 0, sources.at),
                    nodes.log_charges + first, targets, out.psi);
    for (int64_t i = 0; i < targets.count; i++)
        out.psi[i] += cimag(potentials[i]);
}

/* Whether a fine point is so near a node that its term would swamp the rest of the plain sum. */
static bool crowds_a_node(const stir_field *field, const stir_field_patch *patch,
                          stir_fine_point fine_point) {
    const cplx *points = field->nodes.points + patch->first_node,
               *rests = field->nodes.rests + patch->first_node;
    const double share = smaller(DBL_EPSILON / field->sum_tolerance, 3e-3),
                 spacing = field->spacings[patch->number];
    for (int64_t k = 0; k < patch->patch.count; k++) {
        const cplx offset = fine_point.at - points[k];
        const double steps = larger(fabs(creal(offset)), fabs(cimag(offset))) / spacing;
        if (steps > 2)
            k += (int64_t)smaller(steps - 2, (double)patch->patch.count);
        else if (abs_squared(offset) < share * share * abs_squared(points[k] - points[k > 0 ? k - 1 : 1]))
            return offset != 0 || fine_point.rest != rests[k];
    }
    return false;
}

typedef struct {
    const stir_field *field;
    const stir_fine_point *fine_points;
    outputs plain, corrections;
    uint64_t resummed;
} batch_work;

static void resum_without(batch_work *work, const stir_field_patch *patch, int place) {
    const stir_fine_points point = {1, &work->fine_points[place].at, &work->fine_points[place].rest};
    batch_values after;
    const outputs own = from_place(work->plain, place);
    sum_plainly(work->field, 0, patch->first_node, point, own);
    sum_plainly(work->field, patch->first_node + patch->patch.count, work->field->source_count, point,
                wanted_of(&after, own));
    add_values(1, wanted_of(&after, own), own);
    work->resummed |= (uint64_t)1 << place;
}

static void correct_run(void *context, stir_close_run run) {
    batch_work *work = context;
    const stir_field_patch patch = stir_field_patch_at(work->field, run.patch);
    stir_gathered close;
    batch_values exact, plain;
    const outputs out = work->corrections, exact_out = wanted_of(&exact, out);
    stir_gather(work->fine_points, run.members, &close);
    patch.boundary->kind->evaluate(patch.boundary, patch.index, close.count, close.fine_points,
                                   exact_out.velocity, exact_out.psi);
    sum_plainly(work->field, patch.first_node, patch.first_node + patch.patch.count,
                stir_gathered_points(&close), wanted_of(&plain, out));
    for (int64_t i = 0; i < close.count; i++) {
        const int place = close.places[i];
        const bool resum =
            !(work->resummed >> place & 1) && crowds_a_node(work->field, &patch, close.fine_points[i]);
        if (resum)
            resum_without(work, &patch, place);
        if (out.velocity)
            out.velocity[place] += exact.velocity[i] - (resum ? 0 : plain.velocity[i]);
        if (out.psi)
            out.psi[place] += exact.psi[i] - (resum ? 0 : plain.psi[i]);
    }
}

static void correct_close_patches(const stir_field *field, int64_t count, const stir_fine_point *fine_points,
                                  outputs out) {
    batch_values corrections;
    memset(&corrections, 0, sizeof corrections);
    batch_work work = {field, fine_points, out, wanted_of(&corrections, out), 0};
    stir_find_close(&(stir_close_search){field, count, fine_points, false, -1, correct_run, &work});
    add_values(count, work.corrections, out);
}

static void add_every_series(const stir_field *field, int64_t count, const stir_fine_point *fine_points,
                             outputs out) {
    batch_values values;
    const outputs one = wanted_of(&values, out);
    for (int64_t b = 0; b < field->boundary_count; b++) {
        field->boundaries[b]->kind->evaluate(field->boundaries[b], 0, count, fine_points, one.velocity,
                                             one.psi);
        add_values(count, one, out);
    }
}

static bool uses_series(const stir_field *field) {
    return field->series_terms > 0 && field->series_terms <= MOST_SERIES_TERMS;
}

/* The field without its stream and mirror image. If planned, out already holds the plain sum. */
static void evaluate_sources(const stir_field *field, int64_t count, const stir_fine_point *fine_points,
                             bool planned, outputs out) {
    if (!planned) {
        cplx points[STIR_BATCH], rests[STIR_BATCH];
        for (int64_t i = 0; i < count; i++) {
            points[i] = fine_points[i].at;
            rests[i] = fine_points[i].rest;
        }
        sum_plainly(field, uses_series(field) ? field->node_count : 0, field->source_count,
                    (stir_fine_points){count, points, rests}, out);
    }
    if (uses_series(field))
        add_every_series(field, count, fine_points, out);
    else
        correct_close_patches(field, count, fine_points, out);
}

static stir_fine_point target_at(const stir_field *field, stir_targets targets, int64_t i) {
    if (targets.fine_points)
        return targets.fine_points[i];
    return field->origin == 0 ? (stir_fine_point){targets.points[i], 0}
                              : stir_fine_point_at(targets.points[i], -field->origin);
}

/* The plain sums at a chunk of targets, followed by those at their mirror images. */
typedef struct {
    int64_t first, count;
    outputs plain; /* both NULL without a plan */
} chunk;

static void evaluate_batch(const stir_field *field, stir_targets targets, const chunk *part, int64_t first,
                           outputs all) {
    const int64_t count = min_count(STIR_BATCH, part->count - first);
    const bool planned = part->plain.velocity || part->plain.psi;
    const outputs out = from_place(all, part->first + first);
    stir_fine_point fine_points[STIR_BATCH];
    batch_values values;
    fine_points[0] = target_at(field, targets, part->first + first);
    for (int64_t i = 1; i < count; i++)
        fine_points[i] = target_at(field, targets, part->first + first + i);
    outputs own = planned ? from_place(part->plain, first) : wanted_of(&values, out);
    evaluate_sources(field, count, fine_points, planned, own);
    for (int64_t i = 0; i < count && out.velocity; i++)
        out.velocity[i] = conj(own.velocity[i]) + field->stream;
    for (int64_t i = 0; i < count && out.psi; i++)
        out.psi[i] = own.psi[i] + cross(field->stream, fine_points[i].at);
    if (stir_field_sides(field) == 1)
        return;
    for (int64_t i = 0; i < count; i++)
        fine_points[i] = stir_fine_mirrored(fine_points[i]);
    own = planned ? from_place(part->plain, part->count + first) : own;
    evaluate_sources(field, count, fine_points, planned, own);
    for (int64_t i = 0; i < count && out.psi; i++)
        own.psi[i] = -own.psi[i];
    add_values(count, own, out);
}

/* work has room for the points, and is spoiled. */
static stir_status apply_plan(const stir_field *field, stir_sum *sum, int64_t count, cplx *work,
                              outputs plain) {
    const stir_nodes nodes = field->nodes;
    if (plain.velocity)
        STIR_TRY(stir_sum_cauchy(sum, (const stir_complex *)nodes.charges, (stir_complex *)plain.velocity,
                                 NULL, NULL));
    if (!plain.psi)
        return STIR_OK;
    if (field->has_circulation)
        STIR_TRY(stir_sum_log(sum, nodes.log_charges, plain.psi, NULL));
    STIR_TRY(stir_sum_cauchy(sum, (const stir_complex *)nodes.potential_charges, (stir_complex *)work, NULL,
                             NULL));
    for (int64_t i = 0; i < count; i++)
        plain.psi[i] = cimag(work[i]) + (field->has_circulation ? plain.psi[i] : 0);
    return STIR_OK;
}

typedef struct {
    const stir_field *field;
    stir_targets targets;
    const chunk *part;
    cplx *points, *rests;
} placing;

static void place_targets(void *context, int64_t begin, int64_t end, int thread) {
    (void)thread;
    const placing job = *(const placing *)context;
    for (int64_t i = begin; i < end; i++) {
        const bool mirrored = i >= job.part->count;
        const stir_fine_point own =
            target_at(job.field, job.targets, job.part->first + i - (mirrored ? job.part->count : 0));
        const stir_fine_point fine_point = mirrored ? stir_fine_mirrored(own) : own;
        job.points[i] = fine_point.at;
        if (job.rests)
            job.rests[i] = fine_point.rest;
    }
}

static stir_status sum_fast(const stir_field *field, stir_targets targets, chunk *part, outputs like) {
    const int64_t count = stir_field_sides(field) * part->count;
    cplx *points = STIR_NEW(cplx, (field->is_fine ? 2 : 1) * count);
    part->plain =
        (outputs){like.velocity ? STIR_NEW(cplx, count) : NULL, like.psi ? STIR_NEW(double, count) : NULL};
    stir_sum *sum = NULL;
    stir_status status = STIR_NO_MEMORY;
    if (points && !like.velocity == !part->plain.velocity && !like.psi == !part->plain.psi) {
        cplx *rests = field->is_fine ? points + count : NULL;
        stir_parallel_for(stir_thread_limit(), count, 8 * (int64_t)STIR_PARALLEL_NODES, place_targets,
                          &(placing){field, targets, part, points, rests});
        status =
            stir_sum_create_for(stir_best_isa(), stir_field_sources(field, 0, field->source_count),
                                (stir_fine_points){count, points, rests}, field->sum_tolerance, &sum, NULL);
    }
    if (status == STIR_OK)
        status = apply_plan(field, sum, count, points, part->plain);
    stir_sum_free(sum);
    free(points);
    return status;
}

typedef struct {
    const stir_field *field;
    stir_targets targets;
    const chunk *part;
    outputs out;
} evaluation;

static void evaluate_batches(void *context, int64_t begin, int64_t end, int thread) {
    (void)thread;
    const evaluation *job = context;
    for (int64_t i = begin; i < end; i += STIR_BATCH)
        evaluate_batch(job->field, job->targets, job->part, i, job->out);
}

static void evaluate_chunk(const stir_field *field, stir_targets targets, const chunk *part, outputs out) {
    const int64_t few = (field->series_terms > 0 ? 16 : 4) * (int64_t)STIR_BATCH;
    stir_parallel_for(stir_threads_if(part->count > few), part->count, 2 * (int64_t)STIR_BATCH,
                      evaluate_batches, &(evaluation){field, targets, part, out});
}

stir_status stir_field_evaluate(const stir_field *field, stir_targets targets, cplx *velocity, double *psi) {
    outputs out;
    out.velocity = velocity;
    out.psi = psi;
    stir_status status = STIR_OK;
    for (int64_t first = 0; first < targets.count && status == STIR_OK && (velocity || psi); first += CHUNK) {
        chunk part = {first, min_count(CHUNK, targets.count - first), {NULL, NULL}};
        if (!uses_series(field) && part.count > FEW_TARGETS && field->source_count > FEW_SOURCES)
            status = sum_fast(field, targets, &part, out);
        if (status == STIR_OK)
            evaluate_chunk(field, targets, &part, out);
        free(part.plain.velocity);
        free(part.plain.psi);
    }
    return status;
}
