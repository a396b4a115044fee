#include "support/allocation.h"
#include "support/check.h"

#include "base/fft_plan.h"
#include "base/memory.h"

/* The direct sum for one frequency, with Kahan's compensation. */
static cplx direct_sum(int64_t n, const cplx *in, const cplx *roots, int64_t k) {
    cplx sum = 0, lost = 0;
    for (int64_t p = 0; p < n; p++) {
        const cplx term = in[p] * roots[k * p % n] - lost, next = sum + term;
        lost = (next - sum) - term;
        sum = next;
    }
    return sum;
}

/* The worst error of both directions at every step-th frequency, over the size of a typical result. */
static double transform_error(int64_t n, stir_isa isa, int64_t step) {
    uint64_t seed = (uint64_t)n;
    stir_fft *plan = stir_fft_create(n, isa);
    cplx *in = STIR_NEW(cplx, 4 * n), *forward = in + n, *backward = in + 2 * n, *roots = in + 3 * n;
    for (int64_t p = 0; p < n; p++) {
        in[p] = random_point(&seed, 1);
        roots[p] = unit_at(-2 * STIR_PI * (2 * p < n ? p : p - n) / n);
    }
    stir_fft_forward(plan, in, forward);
    stir_fft_backward(plan, in, backward);
    double worst = 0;
    for (int64_t k = 0; k < n; k += step) {
        const cplx sum = direct_sum(n, in, roots, k);
        const double error = cabs(forward[k] - sum) + cabs(backward[(n - k) % n] - sum);
        assert_true(isfinite(error));
        worst = larger(error / 2, worst);
    }
    free(in);
    stir_fft_free(plan);
    return worst / sqrt((double)n);
}

static void every_short_length_matches_the_direct_sum_at_every_width(void **state) {
    (void)state;
    for (stir_isa isa = 0; isa < STIR_ISA_COUNT; isa++)
        for (int64_t n = 1; n <= 160 && stir_isa_runs_here(isa); n++)
            assert_at_most(transform_error(n, isa, 1), 2e-15);
}

/* Powers of small primes; two large primes; primes that nest; twice a prime. */
static void long_lengths_match_the_direct_sum(void **state) {
    (void)state;
    const int64_t lengths[] = {1 << 16, 57344, 19683, 15625, 44100, 10403, 10201, 2879, 1019, 65537, 200006};
    for (size_t i = 0; i < sizeof lengths / sizeof *lengths; i++)
        assert_at_most(transform_error(lengths[i], stir_best_isa(), lengths[i] / 23), 1e-14);
}

static stir_status plan_twice(void *context) {
    stir_fft_cache cache = {0};
    const stir_fft *plan = stir_fft_plan(&cache, *(int64_t *)context);
    if (plan)
        assert_ptr_equal(plan, stir_fft_plan(&cache, *(int64_t *)context));
    stir_fft_cache_clear(&cache);
    return plan ? STIR_OK : STIR_NO_MEMORY;
}

static void planning_survives_a_lack_of_memory(void **state) {
    (void)state;
    assert_survives_failed_allocations(plan_twice, &(int64_t){(int64_t)2 * 37 * 1439}, 1);
}

static void good_lengths_have_small_factors(void **state) {
    (void)state;
    assert_int_equal(stir_fft_good_length(33), 40);
    assert_int_equal(stir_fft_good_length(1024), 1024);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_short_length_matches_the_direct_sum_at_every_width),
        cmocka_unit_test(long_lengths_match_the_direct_sum),
        cmocka_unit_test(planning_survives_a_lack_of_memory),
        cmocka_unit_test(good_lengths_have_small_factors),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
