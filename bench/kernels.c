/* The main kernels on one core, at the sizes that a full-precision sum gives them. A fused multiply-add
 * counts as two operations and a division as one; padding and the zeros of a triangular matrix count as none.
 */
#include "clouds.h"
#include "peak.h"

#include "base/dense.h"
#include "fmm/kernels.h"

#include <stdlib.h>

STIR_DECLARE_KERNELS(peak_kernels, peak_kernels);

enum { LEAF = 40, NEAR = 120, ORDER = 40, ROOM = 136, MATRIX = 96, CALLS = 100 };

typedef struct {
    stir_pascal pascal;
    _Alignas(64) double arrays[12][ROOM], matrices[3][MATRIX * MATRIX];
    stir_sum_kernels kernels;
    stir_split_points leaf, near;
    stir_split values;
    stir_expansion parent, child, far;
    double (*kernel)(void *rig);
    double operations;
} rig;

/* Each returns its number of operations. */

static double peak(void *context) {
    static const peak_kernels *const copies[] = STIR_KERNEL_LIST(peak_kernels);
    return copies[stir_best_isa()]->spin(1000, &((rig *)context)->values.re[ROOM - 1]);
}

static double both_ways(void *context) {
    const rig *r = context;
    r->kernels.pairs->both_ways(&r->near, LEAF, r->values);
    return 25 * LEAF * (NEAR - 0.5 * (LEAF + 1));
}

static double one_way(void *context) {
    const rig *r = context;
    r->kernels.pairs->one_way[STIR_CAUCHY](&r->near, &r->leaf, r->values);
    return 17.0 * LEAF * NEAR;
}

static double form(void *context) {
    const rig *r = context;
    r->kernels.series->form_multipole(&r->leaf, &r->child);
    return 8.0 * LEAF * ORDER;
}

static double evaluate(void *context) {
    const rig *r = context;
    r->kernels.series->evaluate_local(&r->child, &r->leaf, r->values);
    return 8.0 * LEAF * ORDER;
}

static double across(void *context) {
    const rig *r = context;
    r->kernels.series->translate[STIR_ACROSS](&r->pascal, &r->parent, &r->far);
    return (4.0 * ORDER + 26) * ORDER;
}

static double up(void *context) {
    const rig *r = context;
    r->kernels.series->translate[STIR_UP](&r->pascal, &r->child, &r->parent);
    return (2.0 * (ORDER + 1) + 26) * ORDER;
}

static double product(void *context) {
    rig *r = context;
    const stir_matrix a = {r->matrices[0], MATRIX}, b = {r->matrices[1], MATRIX},
                      c = {r->matrices[2], MATRIX};
    stir_dense_for(stir_best_isa())->add_product(MATRIX, MATRIX, MATRIX, 1, a, b, c);
    return 2.0 * MATRIX * MATRIX * MATRIX;
}

static void call_kernel(void *context) {
    rig *r = context;
    r->operations = 0;
    for (int call = 0; call < CALLS; call++)
        r->operations += r->kernel(r);
}

static rig *make_rig(void) {
    rig *r = zeroed(1, sizeof(rig));
    r->kernels = stir_sum_kernels_for(stir_best_isa());
    stir_fill_pascal(&r->pascal);
    stir_split splits[6];
    for (int64_t k = 0; k < 6; k++)
        splits[k] = (stir_split){r->arrays[2 * k], r->arrays[2 * k + 1]};
    cloud c = uniform_points(NEAR);
    for (int64_t i = 0; i < NEAR; i++) {
        split_set(splits[0], i, c.points[i]);
        split_set(splits[1], i, c.charges[i]);
    }
    release_cloud(&c);
    r->near = (stir_split_points){.at = splits[0], .charge = splits[1], .count = NEAR};
    r->leaf = (stir_split_points){.at = splits[0], .charge = splits[1], .count = LEAF};
    r->values = splits[2];
    r->child = (stir_expansion){0, 0.75, splits[3], ORDER};
    r->parent = (stir_expansion){0.5, 1.25, splits[4], ORDER};
    r->far = (stir_expansion){complex_of(4, 2), 1, splits[5], ORDER};
    return r;
}

void bench_kernels(const bench *b) {
    (void)b;
    static const struct {
        const char *name;
        double (*kernel)(void *rig);
    } kernels[] = {{"multiply-adds alone, the peak", peak},
                   {"near pairs, both ways", both_ways},
                   {"near pairs, one way", one_way},
                   {"points to multipole", form},
                   {"multipole to parent", up},
                   {"multipole to local", across},
                   {"local to points", evaluate},
                   {"dense matrix product", product}};
    enum { COUNT = sizeof kernels / sizeof kernels[0], TURNS = 10 };
    rig *r = make_rig();
    double rates[COUNT] = {0};
    for (int turn = 0; turn < TURNS * COUNT; turn++) {
        r->kernel = kernels[turn % COUNT].kernel;
        const double seconds = best_time(call_kernel, r, 0.03);
        rates[turn % COUNT] = larger(rates[turn % COUNT], r->operations / seconds);
    }
    table("Kernels on one core:", "kernel | GFLOP/s | of the peak");
    for (int k = 0; k < COUNT; k++)
        row("%s | %.1f | %.0f%%", kernels[k].name, 1e-9 * rates[k], 100 * rates[k] / rates[0]);
    free(r);
}
