/* Sums with periods, against rows of cotangents added pair by pair. */
#include "fmm/green.h"
#include "fmm/sum.h"
#include "support/allocation.h"
#include "support/check.h"

enum { COUNT = 700, TRIED = 25 };

/* In periods. The two limits that rows tend to, above and below, are taken in closed form. */
static stir_green by_rows(const stir_periods *periods, cplx z) {
    const cplx period = periods->vectors[0], tau = periods->vectors[1] / period;
    const double height = cimag(tau);
    const cplx u = z / period - (height > 0 ? nearbyint(cimag(z / period) / height) : 0) * tau;
    stir_green sum = {0, 0};
    for (int row = height > 0 ? -8 : 0; row <= (height > 0 ? 8 : 0); row++) {
        const cplx x = STIR_PI * (u - row * tau);
        if (x == 0)
            sum.log += log(2 * STIR_PI / cabs(period));
        else
            sum.log += (fabs(cimag(x)) > 30 ? fabs(cimag(x)) : log(cabs(2 * csin(x)))) -
                       STIR_PI * fabs(row * height);
        sum.cauchy += x == 0 ? 0 : STIR_PI / ctan(x);
    }
    if (height > 0) {
        sum.cauchy += 2 * STIR_PI * I * cimag(u) / height;
        sum.log -= STIR_PI * cimag(u) * cimag(u) / height;
    }
    return (stir_green){sum.cauchy / period, sum.log};
}

static void check_sums(stir_periods periods, const cplx *sources, const cplx *targets, double tolerance) {
    uint64_t seed = 5;
    cplx charges[COUNT], values[COUNT];
    double strengths[COUNT], logs[COUNT];
    for (int j = 0; j < COUNT; j++) {
        charges[j] = random_point(&seed, 1);
        strengths[j] = creal(charges[j]);
    }
    stir_sum *sum;
    assert_ok(stir_sum_create_periodic(&periods, stir_coarse(COUNT, sources), stir_coarse(COUNT, targets),
                                       tolerance, &sum));
    assert_ok(stir_sum_cauchy(sum, (const stir_complex *)charges, (stir_complex *)values, NULL, NULL));
    assert_ok(stir_sum_log(sum, strengths, logs, NULL));
    stir_sum_free(sum);
    for (int i = 0; i < COUNT; i += COUNT / TRIED * (periods.count > 1 ? 4 : 1)) {
        stir_green exact = {0, 0}, size = {0, 0};
        for (int j = 0; j < COUNT; j++) {
            const stir_green term = by_rows(&periods, (targets ? targets : sources)[i] - sources[j]);
            exact =
                (stir_green){exact.cauchy + charges[j] * term.cauchy, exact.log + strengths[j] * term.log};
            size = (stir_green){size.cauchy + cabs(charges[j] * term.cauchy),
                                size.log + fabs(strengths[j]) * (1 + fabs(term.log))};
        }
        assert_near(values[i], exact.cauchy, tolerance * creal(size.cauchy));
        assert_near(logs[i], exact.log, tolerance * size.log);
    }
}

/* Half on small circles and half scattered, over a box of the given size in periods. */
static void scatter(uint64_t *seed, cplx period, cplx size, cplx *points) {
    cplx center = 0;
    for (int j = 0; j < COUNT; j++) {
        const cplx z = random_point(seed, 0.5),
                   place = complex_of(creal(z) * creal(size), cimag(z) * cimag(size));
        center = j % 70 == 0 ? place : center;
        points[j] = period * (2 * j < COUNT ? center + 0.1 * unit_at(0.09 * j) : place);
    }
}

static void meets_the_tolerance_in_cells_of_any_shape(void **state) {
    (void)state;
    const struct {
        cplx second, size;
    } cells[] = {{0, 1 + I},
                 {0, 1 + 300 * I},
                 {0, 9 + 3 * I},
                 {0, 0.01 + 0.01 * I},
                 {I, 1 + I},
                 {0.5 + 0.8660254 * I, 2 + 2 * I},
                 {0.3 + 100 * I, 1 + 100 * I},
                 {-0.4 + 9 * I, 30 + 30 * I}};
    uint64_t seed = 1;
    for (int k = 0; k < 16; k++) {
        const cplx period = pow(10, k % 5 - 2) * unit_at(k),
                   vectors[] = {period, period * cells[k / 2].second};
        cplx sources[COUNT], targets[COUNT];
        scatter(&seed, period, cells[k / 2].size, sources);
        scatter(&seed, period, 3 * cells[k / 2].size, targets);
        check_sums(stir_periods_of(vectors[1] == 0 ? 1 : 2, vectors), sources, k % 2 ? targets : NULL,
                   k % 3 ? 1e-13 : 1e-5);
    }
}

static stir_status plan_and_free(void *points) {
    const stir_periods periods = {2, {1, 3 * I}};
    stir_sum *sum;
    const stir_status status = stir_sum_create_periodic(&periods, stir_coarse(40, points),
                                                        stir_coarse(30, (cplx *)points + 600), 1e-3, &sum);
    stir_sum_free(sum);
    return status;
}

static void running_out_of_memory_is_a_status(void **state) {
    (void)state;
    uint64_t seed = 2;
    cplx points[COUNT];
    scatter(&seed, 1, 4 + 4 * I, points);
    points[0] = 5;
    assert_survives_failed_allocations(plan_and_free, points, 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(meets_the_tolerance_in_cells_of_any_shape),
                                       cmocka_unit_test(running_out_of_memory_is_a_status)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
