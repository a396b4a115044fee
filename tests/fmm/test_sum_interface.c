/* What the sums promise besides accuracy: refusals, empty sets, threads, memory and work on awkward sets. */
#include "base/parallel.h"
#include "fmm/plan.h"
#include "stirflow/limits.h"
#include "support/allocation.h"
#include "support/check.h"

#include <pthread.h>

enum { COUNT = 20000 };

static stir_complex sources[COUNT], targets[COUNT], charges[COUNT];
static double real_charges[COUNT];

static int scatter_points(void **state) {
    (void)state;
    uint64_t seed = 5;
    for (int64_t i = 0; i < COUNT; i++) {
        sources[i] = to_public(random_point(&seed, 1));
        targets[i] = to_public(random_point(&seed, 2));
        charges[i] = to_public(random_point(&seed, 1));
        real_charges[i] = charges[i].re;
    }
    return 0;
}

static void assert_refused(stir_status status, const stir_error *error, const char *cause) {
    assert_int_equal(status, STIR_BAD_INPUT);
    if (!strstr(error->message, cause))
        fail_msg("\"%s\" lacks \"%s\"", error->message, cause);
}

static void bad_plans_are_refused_with_the_cause(void **state) {
    (void)state;
    stir_error e;
    stir_sum *sum = (stir_sum *)&e;
    const stir_complex bad[] = {{0, 0}, {NAN, 0}, {0, 0}, {0, -INFINITY}, {1e101, 0}, {1e-200, 0}};
    assert_refused(stir_sum_create(2, bad, 0, NULL, 1e-9, &sum, &e), &e, "source 1 is");
    assert_null(sum);
    assert_refused(stir_sum_create(2, sources, 2, bad + 2, 1e-9, &sum, &e), &e, "target 1 is");
    assert_refused(stir_sum_create(1, bad + 4, 0, NULL, 1e-9, &sum, &e), &e, "at most 1e+100");
    assert_refused(stir_sum_create(1, bad, 1, bad + 5, 1e-9, &sum, &e), &e, "smaller unit");
    assert_refused(stir_sum_create(2, NULL, 0, NULL, 1e-9, &sum, &e), &e, "sources are NULL");
    assert_refused(stir_sum_create(-1, sources, 0, NULL, 1e-9, &sum, &e), &e, "not -1");
    assert_refused(stir_sum_create(2, sources, STIR_MAX_POINTS + 1, targets, 1e-9, &sum, &e), &e, "targets");
    assert_refused(stir_sum_create(2, sources, 0, NULL, 1e-9, NULL, &e), &e, "NULL");
    const double tolerances[] = {0, 9e-16, 0.2, NAN};
    for (int k = 0; k < 4; k++)
        assert_refused(stir_sum_create(2, sources, 0, NULL, tolerances[k], &sum, &e), &e, "tolerance");
}

static void bad_charges_are_refused_and_leave_the_plan_usable(void **state) {
    (void)state;
    static stir_complex bad[COUNT], values[COUNT];
    static double bad_real[COUNT], levels[COUNT];
    for (int64_t count = 50; count <= 5000; count *= 100) {
        stir_error e;
        stir_sum *sum = NULL;
        assert_ok(stir_sum_create(count, sources, 0, NULL, 1e-9, &sum, NULL));
        assert_refused(stir_sum_cauchy(NULL, charges, values, NULL, &e), &e, "sum is NULL");
        assert_refused(stir_sum_cauchy(sum, NULL, values, NULL, &e), &e, "charges are NULL");
        assert_refused(stir_sum_log(sum, real_charges, NULL, &e), &e, "values is NULL");
        bad[17].im = NAN;
        bad_real[23] = INFINITY;
        assert_refused(stir_sum_cauchy(sum, bad, values, NULL, &e), &e, "charge 17 is not finite");
        assert_refused(stir_sum_log(sum, bad_real, levels, &e), &e, "charge 23 is not finite");
        bad[17].im = 1.7e308;
        assert_refused(stir_sum_cauchy(sum, bad, values, NULL, &e), &e, "overflows");
        assert_ok(stir_sum_cauchy(sum, charges, values, NULL, NULL));
        assert_ok(stir_sum_log(sum, real_charges, levels, NULL));
        stir_sum_free(sum);
    }
}

static void empty_sets_are_valid(void **state) {
    (void)state;
    stir_sum *sum = NULL;
    stir_complex value = {1, 1}, slope = {1, 1};
    assert_ok(stir_sum_create(0, NULL, 1, targets, 1e-9, &sum, NULL));
    assert_ok(stir_sum_cauchy(sum, NULL, &value, &slope, NULL));
    assert_true(from_public(value) == 0 && from_public(slope) == 0);
    stir_sum_free(sum);
    assert_ok(stir_sum_create(COUNT, sources, 0, targets, 1e-9, &sum, NULL));
    assert_ok(stir_sum_log(sum, real_charges, NULL, NULL));
    stir_sum_free(sum);
    stir_sum_free(NULL);
}

typedef struct {
    int64_t source_count, target_count;
    stir_complex values[COUNT], slopes[COUNT];
    double levels[COUNT];
} trial;

static stir_status run_trial(void *context) {
    trial *t = context;
    stir_sum *sum = NULL;
    stir_status status = stir_sum_create(t->source_count, sources, t->target_count,
                                         t->target_count ? targets : NULL, 1e-7, &sum, NULL);
    if (status == STIR_OK)
        status = stir_sum_cauchy(sum, charges, t->values, t->slopes, NULL);
    if (status == STIR_OK)
        status = stir_sum_log(sum, real_charges, t->levels, NULL);
    stir_sum_free(sum);
    return status;
}

static void *run_trial_on(void *context) {
    return run_trial(context) == STIR_OK ? context : NULL;
}

static void threads_change_no_bit(void **state) {
    (void)state;
    static trial alone, other, beside;
    const int64_t counts[][2] = {{COUNT, 0}, {COUNT, COUNT / 2}, {COUNT, 37}, {37, COUNT}};
    for (int k = 0; k < 4; k++) {
        alone.source_count = other.source_count = beside.source_count = counts[k][0];
        alone.target_count = other.target_count = beside.target_count = counts[k][1];
        stir_set_thread_limit(1);
        assert_ok(run_trial(&alone));
        pthread_t thread;
        void *done = NULL;
        assert_int_equal(pthread_create(&thread, NULL, run_trial_on, &beside), 0);
        stir_set_thread_limit(2 + k);
        assert_ok(run_trial(&other));
        assert_int_equal(pthread_join(thread, &done), 0);
        assert_non_null(done);
        assert_memory_equal(&alone, &other, sizeof alone);
        assert_memory_equal(&alone, &beside, sizeof alone);
    }
    stir_set_thread_limit(0);
}

static void running_out_of_memory_is_a_status(void **state) {
    (void)state;
    static trial t = {.source_count = 700};
    assert_survives_failed_allocations(run_trial, &t, 1);
    t.target_count = 600;
    assert_survives_failed_allocations(run_trial, &t, 1);
}

/* In direct pairs, of which a series takes the time of about 500. */
static double work_per_point(const stir_complex *points) {
    stir_sum *sum = NULL;
    assert_ok(stir_sum_create(COUNT, points, 0, NULL, 1e-15, &sum, NULL));
    const stir_node *nodes = sum->sources.nodes;
    double work = 0;
    for (int64_t n = 0; n < sum->sources.node_count; n++)
        for (int64_t i = 0; i < sum->links.of_target[n].start[STIR_LINK_KINDS]; i++) {
            const stir_link link = sum->links.of_target[n].links[i];
            work += link.kind >= STIR_POINTS_TO_POINTS ? nodes[n].count * nodes[link.source].count : 500;
        }
    stir_sum_free(sum);
    return work / COUNT;
}

static void awkward_sets_take_no_more_work_than_even_ones(void **state) {
    (void)state;
    static stir_complex points[COUNT];
    const double even = work_per_point(sources);
    assert_at_most(even, 1000);
    for (int kind = 0; kind < 4; kind++) {
        for (int64_t i = 0; i < COUNT; i++) {
            const cplx z = from_public(sources[i]);
            const cplx kinds[] = {i % 100 ? 0.25 : z, creal(z), i % 100 ? 1e-12 * z : z, z * pow(0.99, i)};
            points[i] = to_public(kinds[kind]);
        }
        assert_at_most(work_per_point(points), 1.5 * even);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bad_plans_are_refused_with_the_cause),
        cmocka_unit_test(bad_charges_are_refused_and_leave_the_plan_usable),
        cmocka_unit_test(empty_sets_are_valid),
        cmocka_unit_test(threads_change_no_bit),
        cmocka_unit_test(running_out_of_memory_is_a_status),
        cmocka_unit_test(awkward_sets_take_no_more_work_than_even_ones),
    };
    return cmocka_run_group_tests(tests, scatter_points, NULL);
}
