#include "flow/solve/operator.h"

#include "base/dense.h"
#include "base/memory.h"
#include "base/parallel.h"
#include "base/status.h"
#include "flow/direct/entries.h"
#include "fmm/sum.h"

/* However much slack GMRES allows in its last steps, a product keeps three digits. */
#define LOOSEST_SUM 1e-3

void stir_operator_clear(stir_operator *system) {
    for (int64_t k = 0; system->corrections && k < system->batch_count * stir_field_sides(system->field);
         k++) {
        free(system->corrections[k].runs);
    }
    stir_pools_free(system->pools, system->threads);
    free(system->corrections);
    free(system->values);
    for (int way = 0; way < 2; way++) {
        free(system->facing[way].tightness);
        free(system->facing[way].patches);
    }
    stir_sum_free(system->sum);
    *system = (stir_operator){0};
}

typedef struct {
    const stir_operator *system;
    stir_batch_corrections *corrections;
    int64_t first, count;
    bool mirrored;
    stir_fine_point fine_points[STIR_BATCH];
    bool ok;
} node_batch;

static void open_batch(const stir_operator *system, int64_t batch, bool mirrored, node_batch *nodes) {
    const stir_field *field = system->field;
    nodes->system = system;
    nodes->corrections = &system->corrections[batch * stir_field_sides(field) + mirrored];
    nodes->first = batch * STIR_BATCH;
    nodes->count = min_count(STIR_BATCH, field->node_count - nodes->first);
    nodes->mirrored = mirrored;
    nodes->ok = true;
}

static void load_targets(node_batch *nodes) {
    for (int64_t i = 0; i < nodes->count; i++)
        nodes->fine_points[i] = stir_node_point(nodes->system->field, nodes->first + i, nodes->mirrored);
}

static void note_facing(const stir_operator *system, int64_t node, int64_t patch, double tightness) {
    const stir_facing facing = system->facing[tightness < 0 ? STIR_THROUGH_BODY : STIR_ACROSS_FLUID];
    if (fabs(tightness) > facing.tightness[node]) {
        facing.tightness[node] = fabs(tightness);
        facing.patches[node] = patch;
    }
}

static stir_matrix_line line_at(const stir_field *field, stir_fine_point point, cplx factor) {
    return (stir_matrix_line){.point = {point.at, field->is_fine ? point.rest : 0}, .factor = factor};
}

/* What the patch's exact weights add to its plain sum at each member of the run. */
static void fill_rows(const node_batch *nodes, const stir_field_patch *patch, stir_close_run run,
                      double *rows) {
    const stir_field *field = nodes->system->field;
    const int64_t order = patch->patch.count;
    stir_gathered close;
    cplx weights[STIR_BATCH * STIR_MAX_GAUSS_ORDER];
    double tightness[STIR_BATCH];
    stir_matrix_line targets[STIR_BATCH], sources[STIR_MAX_GAUSS_ORDER];
    stir_gather(field, nodes->fine_points, run, &close);
    patch->boundary->kind->weights(patch->boundary, patch->index, close.count, close.fine_points, weights,
                                   tightness);
    for (int64_t i = 0; i < close.count; i++) {
        const int64_t node = nodes->first + close.places[i];
        const cplx normal = stir_node_normal(field, node, nodes->mirrored);
        for (int64_t k = i * order; k < (i + 1) * order; k++)
            rows[k] = dot(conj(normal), weights[k]);
        targets[i] = line_at(field, close.fine_points[i], normal);
        note_facing(nodes->system, node, patch->number, tightness[i]);
    }
    for (int64_t k = 0; k < order; k++)
        sources[k] = line_at(field, stir_node_point(field, patch->first_node + k, false),
                             patch->boundary->unit_charges[patch->patch.first + k]);
    stir_add_plain_entries((stir_lines){close.count, targets}, (stir_lines){order, sources}, -1, false,
                           (stir_matrix){rows, order});
}

static int64_t length_of_rows(const stir_field_patch *patch, stir_close_run run) {
    return patch->boundary->kind->weights ? __builtin_popcountll(run.members) * patch->patch.count : 0;
}

static void keep_run(void *context, stir_close_run run) {
    node_batch *nodes = context;
    stir_batch_corrections *kept = nodes->corrections;
    const stir_field_patch patch = stir_field_patch_at(nodes->system->field, run.patch);
    nodes->ok = nodes->ok && STIR_RESERVE(kept->runs, kept->run_capacity, kept->run_count + 1);
    if (!nodes->ok)
        return;
    kept->runs[kept->run_count++] = run;
    kept->row_length += length_of_rows(&patch, run);
}

static bool keep_rows(const node_batch *nodes, stir_pool *pool) {
    stir_batch_corrections *kept = nodes->corrections;
    if (kept->row_length == 0)
        return true;
    double *rows = kept->rows = stir_pool_take(pool, kept->row_length);
    for (int64_t k = 0; rows && k < kept->run_count; k++) {
        const stir_field_patch patch = stir_field_patch_at(nodes->system->field, kept->runs[k].patch);
        if (patch.boundary->kind->weights)
            fill_rows(nodes, &patch, kept->runs[k], rows);
        rows += length_of_rows(&patch, kept->runs[k]);
    }
    return rows;
}

static bool allocate_facing(stir_operator *system) {
    const stir_field *field = system->field;
    bool has_panels = false;
    for (int64_t b = 0; b < field->boundary_count; b++)
        has_panels = has_panels || field->boundaries[b]->kind->weights;
    for (int way = 0; way < 2 && has_panels; way++) {
        system->facing[way] =
            (stir_facing){STIR_ZEROS(double, field->node_count), STIR_NEW(int64_t, field->node_count), 0};
        if (!system->facing[way].tightness || !system->facing[way].patches)
            return false;
    }
    return true;
}

static bool find_corrections(void *context, int64_t batch, int thread) {
    const stir_operator *system = context;
    for (int mirrored = 0; mirrored < stir_field_sides(system->field); mirrored++) {
        node_batch nodes;
        open_batch(system, batch, mirrored, &nodes);
        load_targets(&nodes);
        stir_find_close(&(stir_close_search){system->field, nodes.count, nodes.fine_points, true,
                                             mirrored ? -1 : nodes.first, keep_run, &nodes});
        if (!nodes.ok || !keep_rows(&nodes, system->pools + thread))
            return false;
    }
    return true;
}

stir_status stir_operator_init(stir_operator *system, stir_field *field) {
    *system =
        (stir_operator){.field = field, .batch_count = (field->node_count + STIR_BATCH - 1) / STIR_BATCH};
    system->corrections = STIR_ZEROS(stir_batch_corrections, system->batch_count * stir_field_sides(field));
    system->values = STIR_NEW(cplx, field->source_count * stir_field_sides(field));
    system->threads = stir_field_threads(field);
    system->pools = STIR_ZEROS(stir_pool, system->threads);
    if (!system->corrections || !system->pools || !system->values || !allocate_facing(system))
        return STIR_NO_MEMORY;
    const bool ok =
        stir_parallel_each(stir_field_threads(field), system->batch_count, find_corrections, system);
    for (int way = 0; way < 2 && system->facing[way].tightness; way++)
        system->facing[way].tightest = stir_worst_misfit(field->node_count, system->facing[way].tightness);
    return ok ? STIR_OK : STIR_NO_MEMORY;
}

stir_status stir_operator_plan(stir_operator *system) {
    const stir_field *field = system->field;
    const int64_t count = stir_field_sides(field) > 1 ? 2 * field->node_count : 0;
    cplx *at = STIR_NEW(cplx, 2 * count);
    if (!at)
        return STIR_NO_MEMORY;
    cplx *rests = at + count;
    for (int64_t i = 0; i < count; i++) {
        const stir_fine_point fine_point =
            stir_node_point(field, i % field->node_count, i >= field->node_count);
        at[i] = fine_point.at;
        rests[i] = fine_point.rest;
    }
    const stir_status status =
        stir_sum_create_periodic(&field->periods, stir_field_sources(field, 0, field->source_count),
                                 (stir_fine_points){count, stir_field_sides(field) > 1 ? at : NULL, rests},
                                 field->sum_tolerance, &system->sum);
    free(at);
    return status;
}

static void correct_by_series(const node_batch *nodes, const stir_field_patch *patch, stir_close_run run,
                              double *out) {
    const stir_field *field = nodes->system->field;
    stir_gathered close;
    cplx exact[STIR_BATCH], plain[STIR_BATCH];
    stir_gather(field, nodes->fine_points, run, &close);
    patch->boundary->kind->evaluate(patch->boundary, patch->index, close.count, close.fine_points, exact,
                                    NULL);
    stir_direct_cauchy(stir_field_sources(field, patch->first_node, patch->patch.count),
                       field->nodes.charges + patch->first_node, stir_gathered_points(&close), plain);
    for (int64_t i = 0; i < close.count; i++)
        out[close.places[i]] += creal(
            stir_node_normal(field, nodes->first + close.places[i], nodes->mirrored) * (exact[i] - plain[i]));
}

static void add_batch(node_batch *nodes, double *out) {
    const stir_field *field = nodes->system->field;
    const stir_dense_kernels *dense = stir_dense();
    const cplx *values = nodes->system->values + (nodes->mirrored ? field->node_count : 0) + nodes->first;
    const double *row = nodes->corrections->rows;
    for (int64_t i = 0; i < nodes->count; i++)
        out[i] =
            (nodes->mirrored ? out[i] : 0) +
            creal(stir_node_normal(field, nodes->first + i, nodes->mirrored) * (values[i] + field->uniform));
    bool loaded = false;
    for (int64_t k = 0; k < nodes->corrections->run_count; k++) {
        const stir_close_run run = nodes->corrections->runs[k];
        const stir_field_patch patch = stir_field_patch_at(field, run.patch);
        if (!patch.boundary->kind->weights) {
            if (!loaded)
                load_targets(nodes);
            loaded = true;
            correct_by_series(nodes, &patch, run, out);
            continue;
        }
        double products[STIR_BATCH];
        const int64_t count = __builtin_popcountll(run.members);
        dense->apply(count, patch.patch.count, row, patch.boundary->densities + patch.patch.first, products);
        row += count * patch.patch.count;
        for (uint64_t left = run.members, i = 0; left != 0; left &= left - 1)
            out[__builtin_ctzll(left)] += products[i++];
    }
}

typedef struct {
    const stir_operator *system;
    const double *x;
    double *out;
} product;

static bool add_corrected_sum(void *context, int64_t batch, int thread) {
    (void)thread;
    const product *job = context;
    for (int mirrored = 0; mirrored < stir_field_sides(job->system->field); mirrored++) {
        node_batch nodes;
        open_batch(job->system, batch, mirrored, &nodes);
        add_batch(&nodes, job->out + nodes.first);
    }
    return true;
}

static bool add_own_part(void *context, int64_t b, int thread) {
    const product *job = context;
    const stir_field *field = job->system->field;
    const double *x = job->x + field->first_nodes[b];
    double *out = job->out + field->first_nodes[b];
    const stir_boundary *boundary = field->boundaries[b];
    stir_nodes nodes = stir_field_nodes(field, b);
    if (!field->is_fine)
        nodes.rests = NULL;
    boundary->kind->add_own_part(boundary, x, nodes, out, stir_field_scratch(field, thread));
    if (boundary->net_charge_weight == 0)
        return true;
    double net = 0;
    for (int64_t i = 0; i < boundary->node_count; i++)
        net += creal(nodes.charges[i]);
    for (int64_t i = 0; i < boundary->node_count; i++)
        out[i] += boundary->net_charge_weight * net;
    return true;
}

stir_status stir_operator_apply(const stir_operator *system, const double *x, stir_known_part known,
                                double slack, double *normal_velocity) {
    stir_field *field = system->field;
    stir_field_charge(field, x, known);
    stir_sum_loosen(system->sum, smaller(slack * field->sum_tolerance, LOOSEST_SUM));
    STIR_TRY(stir_sum_cauchy(system->sum, (const stir_complex *)field->nodes.charges,
                             (stir_complex *)system->values, NULL, NULL));
    product job = {.system = system, .x = x};
    job.out = normal_velocity;
    stir_parallel_each(stir_field_threads(field), system->batch_count, add_corrected_sum, &job);
    stir_parallel_each(stir_field_threads(field), field->boundary_count, add_own_part, &job);
    return STIR_OK;
}
