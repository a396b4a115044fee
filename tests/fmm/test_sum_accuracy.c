/* The sums against plain loops in long double. Errors are relative, at each target, to the sum of the terms'
 * sizes, so a small value cannot hide behind a large one elsewhere. */
#include "fmm/sum.h"
#include "support/check.h"

#include <float.h>

enum { MOST = 6000, SAMPLES = 150 };

/* The errors that rounding alone leaves, through series and pair by pair. */
#define ROUNDING 3e-15
#define DIRECT_ROUNDING (6 * DBL_EPSILON)

/* Point i of a set, with a seed of its own. */
typedef cplx layout(uint64_t seed, int64_t i);

static cplx uniform(uint64_t seed, int64_t i) {
    (void)i;
    return random_point(&seed, 1);
}

static cplx circles(uint64_t seed, int64_t i) {
    (void)seed;
    const int64_t disk = i / 300, row = disk / 4;
    return complex_of(disk % 4, row) + (0.03 + 0.115 * (disk % 5)) * unit_at(STIR_PI * (i % 300) / 150);
}

static cplx collinear(uint64_t seed, int64_t i) {
    (void)seed;
    return complex_of(0.5, i);
}

static cplx lattice(uint64_t seed, int64_t i) {
    (void)seed;
    const int64_t row = i / 64;
    return complex_of(i % 64, row);
}

static cplx clusters(uint64_t seed, int64_t i) {
    const cplx centres[] = {0, complex_of(1, 0.3), complex_of(-2, 1), complex_of(1e12, -3e11)};
    const double sizes[] = {1e-12, 1e-12, 1, 1};
    return centres[i % 4] + random_point(&seed, sizes[i % 4]);
}

static cplx spiral(uint64_t seed, int64_t i) {
    return pow(0.97, i) * unit_at(random_between(&seed, 0, 1) + 0.01 * i);
}

static cplx repeated(uint64_t seed, int64_t i) {
    uint64_t again = i % 3 == 0 ? 1 : i % 700;
    return random_point(i % 5 == 0 ? &seed : &again, 1);
}

static cplx last_bits(uint64_t seed, int64_t i) {
    return complex_of(1 + DBL_EPSILON * (i % 3), 1e-19 * floor(random_between(&seed, 0, 40)));
}

static cplx far_away(uint64_t seed, int64_t i) {
    return random_point(&seed, pow(10, i % 61));
}

static layout *const layouts[] = {uniform, circles,  collinear, lattice, clusters,
                                  spiral,  repeated, last_bits, far_away};
enum { LAYOUTS = sizeof layouts / sizeof layouts[0] };

typedef struct {
    cplx value[3];
    double size[3];
} exact_sums;

/* With no targets of its own, the sums are at the sources. */
static struct {
    int64_t source_count, target_count;
    bool own_targets;
    cplx sources[MOST], targets[MOST], charges[MOST];
    double real_charges[MOST];
    int64_t stride;
    exact_sums exact[MOST];
} problem;

static exact_sums sum_exactly(cplx target) {
    long double complex value = 0, slope = 0;
    long double level = 0;
    exact_sums sums = {.size = {DBL_MIN, DBL_MIN, DBL_MIN}};
    for (int64_t j = 0; j < problem.source_count; j++) {
        if (target == problem.sources[j] || problem.charges[j] == 0)
            continue;
        const long double complex offset = (long double complex)target - problem.sources[j];
        const long double square = creall(offset) * creall(offset) + cimagl(offset) * cimagl(offset);
        const long double complex u = conjl(offset) * (1 / square);
        const double size = magnitude(problem.charges[j]), log_distance = 0.5 * log((double)square);
        value += problem.charges[j] * u;
        slope -= problem.charges[j] * u * u;
        level += problem.real_charges[j] * log_distance;
        sums.size[0] += size / sqrt((double)square);
        sums.size[1] += size / (double)square;
        sums.size[2] += fabs(problem.real_charges[j]) * (1 + fabs(log_distance));
    }
    return (exact_sums){{(cplx)value, (cplx)slope, (double)level},
                        {sums.size[0], sums.size[1], sums.size[2]}};
}

static void place(layout *sources, int64_t source_count, layout *targets, int64_t target_count) {
    problem.source_count = source_count;
    problem.own_targets = targets != NULL;
    problem.target_count = targets ? target_count : source_count;
    for (int64_t j = 0; j < source_count; j++)
        problem.sources[j] = sources(1000 * j + 11, j);
    for (int64_t i = 0; i < problem.target_count; i++)
        problem.targets[i] = targets ? targets(1000 * i + 511, i) : problem.sources[i];
}

/* A lone charge is the hardest case, since nothing cancels or dwarfs its error. With lone negative, all
 * sources are charged. */
static void charge(int64_t lone) {
    uint64_t seed = 12;
    for (int64_t j = 0; j < problem.source_count; j++) {
        problem.charges[j] = lone < 0 || j == lone ? 0.5 + random_point(&seed, 1) : 0;
        problem.real_charges[j] = creal(problem.charges[j]);
    }
    problem.stride = lone < 0 ? (problem.target_count / SAMPLES) | 1 : 1;
    for (int64_t i = 0; i < problem.target_count; i += problem.stride)
        problem.exact[i] = sum_exactly(problem.targets[i]);
}

static stir_sum *planned(stir_isa isa, double tolerance) {
    stir_sum *sum = NULL;
    assert_ok(
        stir_sum_create_for(isa, stir_coarse(problem.source_count, problem.sources),
                            stir_coarse(problem.target_count, problem.own_targets ? problem.targets : NULL),
                            tolerance, &sum, NULL));
    return sum;
}

static double worst_error(int quantity, const cplx *values) {
    double worst = 0;
    for (int64_t i = 0; i < problem.target_count; i += problem.stride) {
        const exact_sums *exact = &problem.exact[i];
        assert_true(is_finite_point(values[i]));
        worst = larger(worst, cabs(values[i] - exact->value[quantity]) / exact->size[quantity]);
    }
    return worst;
}

/* Checks all three sums, and returns the error of the plain Cauchy sum. */
static double check(stir_sum *sum, double tolerance) {
    static cplx values[MOST], slopes[MOST];
    static double levels[MOST];
    const stir_complex *charges = (const stir_complex *)problem.charges;
    assert_ok(stir_sum_cauchy(sum, charges, (stir_complex *)values, (stir_complex *)slopes, NULL));
    assert_at_most(worst_error(0, values), tolerance + ROUNDING);
    assert_at_most(worst_error(1, slopes), tolerance + 2 * ROUNDING);
    assert_ok(stir_sum_log(sum, problem.real_charges, levels, NULL));
    for (int64_t i = 0; i < problem.target_count; i++)
        values[i] = levels[i];
    assert_at_most(worst_error(2, values), tolerance + ROUNDING);
    assert_ok(stir_sum_cauchy(sum, charges, (stir_complex *)values, NULL, NULL));
    const double error = worst_error(0, values);
    assert_at_most(error, tolerance + ROUNDING);
    return error;
}

static double plan_and_check(stir_isa isa, double tolerance) {
    stir_sum *sum = planned(isa, tolerance);
    const double error = check(sum, tolerance);
    stir_sum_free(sum);
    return error;
}

static void every_layout_meets_every_tolerance(void **state) {
    (void)state;
    for (int k = 0; k < LAYOUTS; k++) {
        place(layouts[k], 4096, NULL, 0);
        charge(-1);
        for (int digits = 1; digits <= 15; digits += 2)
            plan_and_check(stir_best_isa(), pow(10, -digits));
    }
}

static void lone_charges_come_near_the_tolerance_and_stay_below(void **state) {
    (void)state;
    for (int digits = 3; digits <= 15; digits += 3) {
        const double tolerance = pow(10, -digits);
        double worst = 0;
        for (int k = 0; k < LAYOUTS; k++) {
            place(layouts[k], 1500, NULL, 0);
            stir_sum *sum = planned(stir_best_isa(), tolerance);
            for (int64_t lone = 0; lone < 1500; lone += 299) {
                charge(lone);
                worst = larger(worst, check(sum, tolerance));
            }
            stir_sum_free(sum);
        }
        assert_at_most(tolerance / 10, worst);
    }
}

static void any_layout_serves_as_targets_of_any_other(void **state) {
    (void)state;
    for (int k = 0; k < LAYOUTS * LAYOUTS; k++) {
        place(layouts[k / LAYOUTS], 900, layouts[k % LAYOUTS], 1100);
        charge(-1);
        plan_and_check(stir_best_isa(), k % 2 ? 1e-15 : 1e-8);
    }
}

static void every_width_gives_the_same_accuracy(void **state) {
    (void)state;
    const struct {
        layout *sources, *targets;
        int64_t source_count, target_count;
    } cases[] = {{circles, NULL, 2001, 0}, {spiral, NULL, 1003, 0},    {repeated, uniform, 1005, 807},
                 {uniform, NULL, 77, 0},   {uniform, circles, 3, 601}, {circles, uniform, 1999, 5}};
    for (size_t k = 0; k < sizeof cases / sizeof cases[0]; k++) {
        place(cases[k].sources, cases[k].source_count, cases[k].targets, cases[k].target_count);
        charge(-1);
        for (int isa = 0; isa < STIR_ISA_COUNT; isa++)
            if (stir_isa_runs_here(isa)) {
                plan_and_check(isa, 1e-15);
                plan_and_check(isa, 1e-4);
            }
    }
}

static void every_small_count_works(void **state) {
    (void)state;
    for (int64_t count = 1; count < 300; count += 1 + count / 10) {
        place(uniform, count, NULL, 0);
        charge(-1);
        plan_and_check(stir_best_isa(), 1e-13);
    }
}

static void a_loosened_sum_is_looser_and_can_return(void **state) {
    (void)state;
    place(circles, MOST, NULL, 0);
    charge(150);
    stir_sum *sum = planned(stir_best_isa(), 1e-12);
    const double planned_error = check(sum, 1e-12);
    stir_sum_loosen(sum, 1e-5);
    assert_at_most(1e-8, check(sum, 1e-5));
    stir_sum_loosen(sum, 1e3);
    check(sum, 0.1);
    stir_sum_loosen(sum, 1e-15);
    assert_true(check(sum, 1e-12) == planned_error);
    stir_sum_free(sum);
}

/* Crowds of targets around a few sources, one of which stands alone. */
static cplx beside_sources(uint64_t seed, int64_t i) {
    return problem.sources[i % 5 * 100] + 1e-9 + random_point(&seed, 1e-11);
}

static cplx circles_and_a_loner(uint64_t seed, int64_t i) {
    return i == 0 ? complex_of(-3, -3) : circles(seed, i);
}

static void a_very_near_term_is_exact_at_any_tolerance(void **state) {
    (void)state;
    static cplx values[MOST];
    place(circles_and_a_loner, 1500, beside_sources, 1000);
    charge(-1);
    stir_sum *sum = planned(stir_best_isa(), 1e-3);
    assert_ok(stir_sum_cauchy(sum, (stir_complex *)problem.charges, (stir_complex *)values, NULL, NULL));
    assert_at_most(worst_error(0, values), 1e-9);
    stir_sum_free(sum);
}

static void negligible_coordinates_count_as_zero(void **state) {
    (void)state;
    const stir_complex points[] = {{0, 1}, {1e-160, 1}, {0, 3}}, charges[] = {{1, 0}, {1, 0}, {1, 0}};
    stir_complex values[3];
    stir_sum *sum = NULL;
    assert_ok(stir_sum_create(3, points, 0, NULL, 1e-9, &sum, NULL));
    assert_ok(stir_sum_cauchy(sum, charges, values, NULL, NULL));
    assert_near(from_public(values[0]), complex_of(0, 0.5), DIRECT_ROUNDING);
    stir_sum_free(sum);
}

static void unplanned_sums_are_exact(void **state) {
    (void)state;
    static cplx values[MOST];
    static double levels[MOST];
    const int64_t counts[][2] = {{0, 3}, {1, 1}, {17, 600}, {256, 256}, {1001, 3}};
    for (size_t k = 0; k < sizeof counts / sizeof counts[0]; k++) {
        const int64_t sources = counts[k][0], targets = counts[k][1];
        place(repeated, sources, repeated, targets);
        charge(-1);
        const stir_fine_points from = stir_coarse(sources, problem.sources),
                               to = stir_coarse(targets, problem.targets);
        stir_direct_cauchy(from, problem.charges, to, values);
        assert_at_most(worst_error(0, values), DIRECT_ROUNDING);
        stir_direct_log(from, problem.real_charges, to, levels);
        for (int64_t i = 0; i < targets; i++)
            values[i] = levels[i];
        assert_at_most(worst_error(2, values), DIRECT_ROUNDING);
    }
}

/* A shift that takes five digits from every point changes nothing when their rests go along. */
static void rests_restore_what_a_shift_rounds_away(void **state) {
    (void)state;
    static cplx sources[2][MOST], targets[2][MOST], values[MOST];
    const cplx shift = complex_of(1e5, -3e5);
    for (int trial = 0; trial < 4 * STIR_ISA_COUNT; trial++) {
        const stir_isa isa = trial / 4;
        if (!stir_isa_runs_here(isa))
            continue;
        place(circles, trial & 1 ? 2000 : 90, trial & 2 ? uniform : NULL, 1500);
        charge(-1);
        for (int64_t i = 0; i < MOST; i++) {
            sources[0][i] = problem.sources[i] + shift;
            sources[1][i] = problem.sources[i] - (sources[0][i] - shift);
            targets[0][i] = problem.targets[i] + shift;
            targets[1][i] = problem.targets[i] - (targets[0][i] - shift);
        }
        const stir_fine_points from = {problem.source_count, sources[0], sources[1]};
        const stir_fine_points to = {problem.target_count, targets[0], targets[1]};
        stir_sum *sum;
        assert_ok(stir_sum_create_for(isa, from, problem.own_targets ? to : stir_coarse(0, NULL), 1e-15, &sum,
                                      NULL));
        assert_ok(stir_sum_cauchy(sum, (stir_complex *)problem.charges, (stir_complex *)values, NULL, NULL));
        assert_at_most(worst_error(0, values), 4e-15);
        stir_sum_free(sum);
        stir_direct_cauchy(from, problem.charges, to, values);
        assert_at_most(worst_error(0, values), DIRECT_ROUNDING);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_layout_meets_every_tolerance),
        cmocka_unit_test(lone_charges_come_near_the_tolerance_and_stay_below),
        cmocka_unit_test(any_layout_serves_as_targets_of_any_other),
        cmocka_unit_test(every_width_gives_the_same_accuracy),
        cmocka_unit_test(every_small_count_works),
        cmocka_unit_test(a_loosened_sum_is_looser_and_can_return),
        cmocka_unit_test(a_very_near_term_is_exact_at_any_tolerance),
        cmocka_unit_test(negligible_coordinates_count_as_zero),
        cmocka_unit_test(unplanned_sums_are_exact),
        cmocka_unit_test(rests_restore_what_a_shift_rounds_away),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
