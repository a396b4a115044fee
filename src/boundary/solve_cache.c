#include "boundary/solve_cache.h"

#include "base/memory.h"

/* Rounding leaves nothing to gain from resolving a boundary beyond this. */
#define FINEST_TOLERANCE 1e-14

/* A panel one length from a corner resolves the density to (3 + sqrt 8)^-order, whatever its size, so the
 * order must meet the tolerance. The density grows as the corner sharpens. */
static int choose_order(double tolerance, double sharpest) {
    const double margin = 40 * larger(1, 3 / sharpest);
    const int needed = (int)ceil(log(margin / tolerance) / log(3 + sqrt(8)) / 4) * 4;
    return (int)min_count(max_count(needed, 8), STIR_MAX_GAUSS_ORDER);
}

static stir_solve_cache *create_with_order(double tolerance, int order) {
    stir_solve_cache *cache = STIR_ZEROS(stir_solve_cache, 1);
    if (!cache)
        return NULL;
    cache->tolerance = larger(tolerance, FINEST_TOLERANCE);
    cache->close_tolerance = larger(1e-3 * tolerance, 1e-16);
    cache->slack = 1;
    stir_gauss_init(&cache->gauss, order);
    /* Panels serve narrow gaps and thin bodies, which magnify quadrature errors. */
    cache->close_level = pow(larger(1e-6 * tolerance, 1e-17), -0.5 / order);
    return cache;
}

stir_solve_cache *stir_solve_cache_create(double tolerance, double sharpest) {
    return create_with_order(tolerance, choose_order(tolerance, sharpest));
}

stir_status stir_solve_cache_raise_order(stir_solve_cache **cache) {
    stir_solve_cache *raised = create_with_order((*cache)->tolerance, STIR_MAX_GAUSS_ORDER);
    if (!raised)
        return STIR_NO_MEMORY;
    raised->replaced = *cache;
    *cache = raised;
    return STIR_OK;
}

void stir_solve_cache_free(stir_solve_cache *cache) {
    while (cache) {
        stir_solve_cache *replaced = cache->replaced;
        for (int64_t i = 0; i < cache->circle_count; i++) {
            free(cache->circles[i]->nodes);
            free(cache->circles[i]->wide_nodes);
            free(cache->circles[i]);
        }
        free(cache->circles);
        stir_fft_cache_clear(&cache->ffts);
        stir_corner_cache_clear(&cache->corners);
        free(cache);
        cache = replaced;
    }
}

/* exp(2 pi i steps / count) */
static stir_wide_complex turned_by(double steps, int64_t count) {
    return stir_wide_turn(wide_quotient(wide_of(steps), wide_of(count)));
}

static stir_unit_circle *create_circle(int64_t count, const stir_fft *fft) {
    stir_unit_circle *circle = STIR_NEW(stir_unit_circle, 1);
    cplx *points = STIR_NEW(cplx, 2 * count + count / 2);
    stir_wide_complex *wide_nodes = STIR_NEW(stir_wide_complex, count);
    if (!circle || !points || !wide_nodes) {
        free(wide_nodes);
        free(circle);
        free(points);
        return NULL;
    }
    *circle = (stir_unit_circle){count, fft, points, wide_nodes, points + count, points + 2 * count};
    for (int64_t p = 0, half = count / 2; p < half; p++) {
        wide_nodes[p] = turned_by(p + 0.25, count);
        wide_nodes[half + p] =
            (stir_wide_complex){wide_negated(wide_nodes[p].re), wide_negated(wide_nodes[p].im)};
        circle->nodes[p] = wide_complex_rounded(wide_nodes[p]);
        circle->nodes[half + p] = -circle->nodes[p];
        circle->checks[p] = wide_complex_rounded(turned_by(p + 0.625, count));
        circle->checks[half + p] = -circle->checks[p];
        circle->twiddles[p] = wide_complex_rounded(turned_by(0.25 * p, count));
    }
    return circle;
}

const stir_unit_circle *stir_cached_circle(stir_solve_cache *cache, int64_t count) {
    for (int64_t i = 0; i < cache->circle_count; i++)
        if (cache->circles[i]->count == count)
            return cache->circles[i];
    const stir_fft *fft = stir_fft_plan(&cache->ffts, count);
    if (!fft || !stir_reserve(&cache->circles, &cache->circle_capacity, cache->circle_count + 1,
                              sizeof(stir_unit_circle *)))
        return NULL;
    stir_unit_circle *circle = create_circle(count, fft);
    if (circle)
        cache->circles[cache->circle_count++] = circle;
    return circle;
}

stir_status stir_solve_cache_complete(stir_solve_cache *cache) {
    const stir_close_rule rule = {.gauss = &cache->gauss, .level = cache->close_level};
    return stir_corners_complete(&cache->corners, &rule, cache->tolerance);
}
