/* The short cuts in compressing corners, each against the long way. */
#include "boundary/quadrature/compression.h"
#include "support/allocation.h"
#include "support/check.h"

enum { ORDER = 16, DATA = 4 * ORDER, LEVELS = STIR_CORNER_LEVELS * DATA, CORNERS = 40 };

static stir_gauss gauss;
static const stir_close_rule RULE = {.gauss = &gauss, .level = 3.2};

static stir_wedge wedge_of(double turn, double side, cplx bend) {
    return (stir_wedge){
        .count = 2,
        .arms = {{{2, {0, 1, bend}}, -1, false}, {{3, {0, unit_at(turn), I * bend, bend * bend}}, 1, false}},
        .fluid_side = side};
}

static const stir_corner *alone_in(stir_corner_cache *cache, const stir_wedge *wedge, double tolerance) {
    const stir_corner *corner = stir_corner_find(cache, wedge, ORDER, tolerance);
    assert_ok(stir_corners_complete(cache, &RULE, tolerance));
    return corner;
}

/* On smooth data; the density is measured against the largest at its level. */
static void assert_alike(const stir_corner *a, const stir_corner *b, int levels, double bound) {
    static double first[LEVELS], second[LEVELS];
    double data[DATA];
    for (int i = 0, panel = 0; i < DATA; i++, panel = i / ORDER)
        data[i] = cos(1 + panel + gauss.nodes[i % ORDER] / 2);
    stir_corner_expand(a, data, first);
    stir_corner_expand(b, data, second);
    for (int level = 0; level < levels; level++) {
        double largest = 1;
        for (int i = level * DATA; i < (level + 1) * DATA; i++)
            largest = larger(fabs(first[i]), largest);
        for (int i = level * DATA; i < (level + 1) * DATA; i++)
            assert_near(first[i], second[i], bound * largest);
    }
    for (int i = 0; i < DATA; i++) {
        double difference = 0;
        for (int j = 0; j < DATA; j++)
            difference += (stir_corner_map(a)[i * DATA + j] - stir_corner_map(b)[i * DATA + j]) * data[j];
        assert_near(difference, 0, bound);
    }
}

static void interpolated_corners_match_those_compressed_whole(void **state) {
    (void)state;
    for (int trial = 0; trial < 4; trial++) {
        stir_corner_cache many = {0};
        const stir_corner *corners[CORNERS];
        for (int k = 0; k < CORNERS; k++) {
            const double sign = k % 2 ? -1 : 1;
            const stir_wedge wedge = wedge_of(sign * (trial < 2 ? 0.95 + k / 66.0 : 2.59 + k / 250.0),
                                              trial % 2 ? sign : -sign, 0);
            corners[k] = stir_corner_find(&many, &wedge, ORDER, 1e-10);
            assert_ptr_equal(stir_corner_find(&many, &wedge, ORDER, 1e-10), corners[k]);
        }
        assert_ok(stir_corners_complete(&many, &RULE, 1e-10));
        for (int k = 0; k < CORNERS; k += 13) {
            stir_corner_cache one = {0};
            stir_corner *whole = (stir_corner *)stir_corner_find(&one, &corners[k]->wedge, ORDER, 1e-10);
            whole->is_folded = false;
            assert_ok(stir_corners_complete(&one, &RULE, 1e-10));
            assert_non_null(corners[k]->table);
            assert_alike(corners[k], whole, 12, 1e-10);
            stir_corner_cache_clear(&one);
        }
        stir_corner_cache_clear(&many);
    }
}

static void a_curved_corner_needs_only_its_first_levels(void **state) {
    (void)state;
    const stir_wedge wedge = wedge_of(2, -1, 0.04 - 0.05 * I);
    stir_corner_cache loose = {0}, tight = {0};
    const stir_corner *few = alone_in(&loose, &wedge, 1e-8), *more = alone_in(&tight, &wedge, 1e-14);
    assert_true(few->kept_levels < more->kept_levels && 2 * few->kept_levels < few->curved_levels);
    assert_alike(few, more, 10, 1e-8);
    stir_corner_cache_clear(&loose);
    stir_corner_cache_clear(&tight);
}

static stir_status compress_many(void *context) {
    (void)context;
    stir_corner_cache cache = {0};
    bool found = true;
    for (int k = 0; k < 17 && found; k++) {
        const stir_wedge wedge = wedge_of(1 + k / 40.0, 1, k == 0 ? 1e-6 : 0);
        found = stir_corner_find(&cache, &wedge, ORDER, 0.1);
    }
    const stir_status status = found ? stir_corners_complete(&cache, &RULE, 0.1) : STIR_NO_MEMORY;
    stir_corner_cache_clear(&cache);
    return status;
}

static void memory_may_run_out_anywhere(void **state) {
    (void)state;
    assert_survives_failed_allocations(compress_many, NULL, 1);
}

int main(void) {
    stir_gauss_init(&gauss, ORDER);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(interpolated_corners_match_those_compressed_whole),
        cmocka_unit_test(a_curved_corner_needs_only_its_first_levels),
        cmocka_unit_test(memory_may_run_out_anywhere),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
