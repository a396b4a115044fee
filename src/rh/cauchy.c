/* The barycentric Cauchy formula (Ioakimidis, Papadakis and Perdios, 1991; Helsing and Ojala, 2008). With
 * E[q](z) the sum of q / (z - eta) over the nodes and w = i eta' / n,
 *
 *     f(z) = E[f w] / E[w]  in a bounded domain,   (f(infinity) + E[f w]) / (1 + E[w])  in an unbounded one.
 *
 * Near the boundary the two quadrature errors cancel. The formula's own derivative loses digits near a node,
 * so f' is integrated from its boundary values, and f' eta' = df/dt needs no division where eta' is 0. */
#include "rh/cauchy.h"

#include "base/memory.h"
#include "base/status.h"
#include "stirflow/sum.h"

#include <string.h>

enum { NO_NODE = -1 };

typedef struct {
    const stir_curves *curves;
    int64_t count;
    stir_sum *sum;
    cplx *charges;
    cplx *scales;     /* the reciprocal of the denominator at each target */
    int64_t *on_node; /* the node that each target coincides with, which the sum leaves out */
} evaluation;

/* Joins the two zeros, and points so near that their squared distance underflows. */
static cplx key_of(cplx z) {
    return z + complex_of(1e-120, 1e-120);
}

/* The slot of an open hash table that holds the node at z, or else a free one. */
static uint64_t slot_of(const int64_t *table, uint64_t mask, const cplx *points, cplx z) {
    const cplx key = key_of(z);
    uint64_t bits[2];
    memcpy(bits, &key, sizeof bits);
    uint64_t slot = (bits[0] ^ (bits[0] >> 32)) * 0x9E3779B97F4A7C15U + bits[1];
    slot = ((slot ^ (slot >> 32)) * 0x9E3779B97F4A7C15U >> 32) & mask;
    while (table[slot] != NO_NODE && key_of(points[table[slot]]) != key)
        slot = (slot + 1) & mask;
    return slot;
}

typedef struct {
    const evaluation *evaluation;
    const cplx *targets;
    const int64_t *table;
    int64_t mask;
} lookup;

static void look_up_targets(void *context, int64_t begin, int64_t end, int thread) {
    (void)thread;
    const lookup job = *(const lookup *)context;
    const cplx *points = job.evaluation->curves->points;
    for (int64_t k = begin; k < end; k++)
        job.evaluation->on_node[k] = job.table[slot_of(job.table, job.mask, points, job.targets[k])];
}

static stir_status find_coincidences(const evaluation *e, const cplx *targets) {
    const cplx *points = e->curves->points;
    int64_t size = 2;
    while (size < 2 * e->curves->nodes)
        size *= 2;
    int64_t *table = STIR_NEW(int64_t, size);
    if (!table)
        return STIR_NO_MEMORY;
    for (int64_t slot = 0; slot < size; slot++)
        table[slot] = NO_NODE;
    for (int64_t i = 0; i < e->curves->nodes; i++)
        table[slot_of(table, size - 1, points, points[i])] = i;
    stir_for_nodes(e->count, look_up_targets, &(lookup){e, targets, table, size - 1});
    free(table);
    return STIR_OK;
}

typedef struct {
    const evaluation *evaluation;
    const cplx *first, *second;
} factors;

static bool charge_curve(void *context, int64_t j, int thread) {
    (void)thread;
    const factors job = *(const factors *)context;
    const stir_curves *curves = job.evaluation->curves;
    cplx *charges = job.evaluation->charges;
    const double step = 1.0 / stir_curve_nodes(curves, j);
    for (int64_t i = curves->first[j], end = curves->first[j + 1]; i < end; i++)
        charges[i] = step * times_i(job.second ? job.first[i] * job.second[i] : job.first[i]);
    return true;
}

/* The Cauchy sum of i first second / n, where second may be NULL for 1. */
static stir_status sum_products(const evaluation *e, const cplx *first, const cplx *second, cplx *sums) {
    stir_for_curves(e->curves, charge_curve, &(factors){e, first, second});
    return stir_sum_cauchy(e->sum, (const stir_complex *)e->charges, (stir_complex *)sums, NULL, NULL);
}

typedef struct {
    const evaluation *evaluation;
    const stir_cauchy_integrand *integrand;
} integral;

static void scale_sums(void *context, int64_t begin, int64_t end, int thread) {
    (void)thread;
    const evaluation *e = ((const integral *)context)->evaluation;
    const stir_cauchy_integrand *f = ((const integral *)context)->integrand;
    const cplx *tangents = e->curves->tangents;
    const cplx constant = e->curves->bounded ? 0 : f->at_infinity;
    for (int64_t k = begin; k < end; k++) {
        const int64_t node = e->on_node[k];
        if (node != NO_NODE && !f->derivative)
            f->values[k] = f->boundary[node];
        else if (node != NO_NODE && abs_squared(tangents[node]) > 0)
            f->values[k] = f->boundary[node] * reciprocal(tangents[node]);
        else
            f->values[k] = (constant + f->values[k]) * e->scales[k];
    }
}

static stir_status integrate(const evaluation *e, const stir_cauchy_integrand *f) {
    STIR_TRY(sum_products(e, f->boundary, f->derivative ? NULL : e->curves->tangents, f->values));
    stir_for_nodes(e->count, scale_sums, &(integral){e, f});
    return STIR_OK;
}

static void invert_scales(void *context, int64_t begin, int64_t end, int thread) {
    (void)thread;
    const evaluation *e = context;
    for (int64_t k = begin; k < end; k++)
        e->scales[k] = reciprocal(e->scales[k] + (e->curves->bounded ? 0 : 1));
}

static stir_status prepare(evaluation *e, const cplx *targets, double tolerance) {
    const stir_curves *curves = e->curves;
    e->charges = STIR_NEW(cplx, curves->nodes);
    e->scales = STIR_NEW(cplx, e->count);
    e->on_node = STIR_NEW(int64_t, e->count);
    if (!e->charges || !e->scales || !e->on_node)
        return STIR_NO_MEMORY;
    STIR_TRY(find_coincidences(e, targets));
    STIR_TRY(stir_sum_create(curves->nodes, (const stir_complex *)curves->points, e->count,
                             (const stir_complex *)targets, tolerance, &e->sum, NULL));
    STIR_TRY(sum_products(e, curves->tangents, NULL, e->scales));
    stir_for_nodes(e->count, invert_scales, e);
    return STIR_OK;
}

stir_status stir_cauchy_evaluate(const stir_curves *curves, int64_t count, const cplx *targets,
                                 double tolerance, int integrand_count,
                                 const stir_cauchy_integrand *integrands) {
    if (count == 0)
        return STIR_OK;
    evaluation e = {.curves = curves, .count = count};
    stir_status status = prepare(&e, targets, tolerance);
    for (int k = 0; k < integrand_count && status == STIR_OK; k++)
        if (integrands[k].values)
            status = integrate(&e, &integrands[k]);
    stir_sum_free(e.sum);
    free(e.charges);
    free(e.scales);
    free(e.on_node);
    return status;
}
