#include "boundary/toolkit.h"

#include "base/memory.h"

/* Rounding leaves nothing to gain from resolving a boundary beyond this. */
#define FINEST_TOLERANCE 1e-14

/* A panel one length from a corner resolves the density to (3 + sqrt 8)^-order, whatever its size, so the
 * order must meet the tolerance. The density grows as the corner sharpens. */
static int choose_order(double tolerance, double sharpest) {
    const double margin = 40 * larger(1, 3 / sharpest);
    const int needed = (int)ceil(log(margin / tolerance) / log(3 + sqrt(8)) / 4) * 4;
    return (int)min_count(max_count(needed, 8), STIR_MAX_ORDER);
}

static stir_toolkit *create_with_order(double tolerance, int order) {
    stir_toolkit *toolkit = STIR_ZEROS(stir_toolkit, 1);
    if (!toolkit)
        return NULL;
    toolkit->tolerance = larger(tolerance, FINEST_TOLERANCE);
    toolkit->close_tolerance = larger(1e-3 * tolerance, 1e-16);
    toolkit->slack = 1;
    stir_gauss_init(&toolkit->gauss, order);
    /* Panels serve narrow gaps and thin bodies, which magnify quadrature errors. */
    toolkit->close_level = pow(larger(1e-6 * tolerance, 1e-17), -0.5 / order);
    return toolkit;
}

stir_toolkit *stir_toolkit_create(double tolerance, double sharpest) {
    return create_with_order(tolerance, choose_order(tolerance, sharpest));
}

stir_status stir_toolkit_raise_order(stir_toolkit **toolkit) {
    stir_toolkit *raised = create_with_order((*toolkit)->tolerance, STIR_MAX_ORDER);
    if (!raised)
        return STIR_NO_MEMORY;
    raised->replaced = *toolkit;
    *toolkit = raised;
    return STIR_OK;
}

void stir_toolkit_free(stir_toolkit *toolkit) {
    while (toolkit) {
        stir_toolkit *replaced = toolkit->replaced;
        for (int64_t i = 0; i < toolkit->ring_count; i++) {
            free(toolkit->rings[i]->nodes);
            free(toolkit->rings[i]->wide_nodes);
            free(toolkit->rings[i]);
        }
        free(toolkit->rings);
        stir_fft_cache_clear(&toolkit->ffts);
        stir_corner_cache_clear(&toolkit->corners);
        free(toolkit);
        toolkit = replaced;
    }
}

static cplx turned_by(long double turns) {
    const long double angle = 2 * acosl(-1) * turns;
    const double rounded = (double)angle;
    return unit_at(rounded) * complex_of(1, (double)(angle - rounded));
}

static stir_ring *create_ring(int64_t count, const stir_fft *fft) {
    stir_ring *ring = STIR_NEW(stir_ring, 1);
    cplx *points = STIR_NEW(cplx, 2 * count + count / 2);
    wide_cplx *wide_nodes = STIR_NEW(wide_cplx, count);
    if (!ring || !points || !wide_nodes) {
        free(wide_nodes);
        free(ring);
        free(points);
        return NULL;
    }
    *ring = (stir_ring){count, fft, points, wide_nodes, points + count, points + 2 * count};
    for (int64_t p = 0; p < count; p++) {
        const long double angle = 2 * acosl(-1) * (p + 0.25L) / count;
        wide_nodes[p] = cosl(angle) + sinl(angle) * I;
        ring->nodes[p] = (cplx)wide_nodes[p];
        ring->checks[p] = turned_by((p + 0.625L) / count);
    }
    for (int64_t k = 0; k < count / 2; k++)
        ring->twiddles[k] = turned_by(0.25L * k / count);
    return ring;
}

const stir_ring *stir_toolkit_ring(stir_toolkit *toolkit, int64_t count) {
    for (int64_t i = 0; i < toolkit->ring_count; i++)
        if (toolkit->rings[i]->count == count)
            return toolkit->rings[i];
    const stir_fft *fft = stir_fft_plan(&toolkit->ffts, count);
    if (!fft ||
        !stir_reserve(&toolkit->rings, &toolkit->ring_capacity, toolkit->ring_count + 1, sizeof(stir_ring *)))
        return NULL;
    stir_ring *ring = create_ring(count, fft);
    if (ring)
        toolkit->rings[toolkit->ring_count++] = ring;
    return ring;
}

stir_status stir_toolkit_complete(stir_toolkit *toolkit) {
    const stir_close_rule rule = {.gauss = &toolkit->gauss, .level = toolkit->close_level};
    return stir_corners_complete(&toolkit->corners, &rule, toolkit->tolerance);
}
