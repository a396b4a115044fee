/* The rules that evaluate a boundary's field next to it. */
#include "boundary/quadrature/arc_weights.h"
#include "boundary/series/clenshaw.h"
#include "support/check.h"

static void every_width_sums_a_series(void **state) {
    (void)state;
    enum { TERMS = 23 };
    uint64_t seed = 1;
    cplx c[TERMS];
    stir_batch xi, sums;
    for (int k = 0; k < TERMS; k++)
        c[k] = random_point(&seed, 1);
    for (int i = 0; i < STIR_BATCH; i++) {
        xi.re[i] = random_between(&seed, -0.7, 0.7);
        xi.im[i] = random_between(&seed, -0.4, 0.4);
    }
    for (int trial = 0; trial < 2 * STIR_ISA_COUNT; trial++)
        for (int count = 1; count <= STIR_BATCH && stir_isa_runs_here(trial / 2); count += 7) {
            const double m = trial % 2 * 0.3;
            stir_clenshaw_for(trial / 2)->sum(TERMS, c, m, count, &xi, &sums);
            for (int i = 0; i < count; i++) {
                cplx expected = 0, before = 0, u = 1;
                for (int k = 0; k < TERMS; k++) {
                    const cplx next = complex_of(xi.re[i], xi.im[i]) * u - m * before;
                    expected += c[k] * u;
                    before = u;
                    u = next;
                }
                assert_near(complex_of(sums.re[i], sums.im[i]), expected, 1e-14);
            }
        }
}

/* With the density eta', the integral over an arc is a logarithm. */
static void weights_on_a_bent_panel_are_exact_up_to_it(void **state) {
    (void)state;
    stir_gauss gauss;
    stir_gauss_init(&gauss, 20);
    const stir_close_rule rule = {&gauss, 2.6, 1, 1e-15};
    const stir_arc arc = {.degree = 3, .c = {0, 1 + I, 0.1 - 0.05 * I, 0.02 * I}};
    for (int k = 0; k < 200; k++) {
        const cplx s = complex_of(-1.5 + 0.0151 * k, (k % 2 == 0 ? 1 : -1) * pow(10, -(k % 13))),
                   z = stir_arc_at(&arc, s);
        const stir_arc_target target = {z, z - stir_arc_at(&arc, -1), z - stir_arc_at(&arc, 1)};
        cplx weights[STIR_MAX_GAUSS_ORDER], sum = 0;
        stir_arc_weights(&rule, &arc, target, weights);
        for (int j = 0; j < gauss.order; j++)
            sum += weights[j] * stir_arc_slope(&arc, gauss.nodes[j]);
        assert_near(cexp(sum) * target.from_end / target.from_start, 1, 1e-12);
        assert_true(cimag(sum) * cimag(s) < 0 || fabs(creal(s)) > 1);
    }
}

/* Near and far targets share vectors. */
static void every_width_weighs_many_targets_as_it_does_one(void **state) {
    (void)state;
    enum { TARGETS = 21 };
    const stir_arc arc = {.degree = 3, .c = {0, 1 + I, 0.05 - 0.02 * I, 0.01 * I}};
    stir_arc_target targets[TARGETS];
    uint64_t seed = 2;
    for (int i = 0; i < TARGETS; i++) {
        const cplx z = random_point(&seed, i % 3 == 0 ? 9 : 1);
        targets[i] = (stir_arc_target){z, z - stir_arc_at(&arc, -1), z - stir_arc_at(&arc, 1)};
    }
    for (int trial = 0; trial < 5 * STIR_ISA_COUNT; trial++) {
        const int isa = trial / 5, order = 8 + 4 * (trial % 5);
        stir_gauss gauss;
        stir_gauss_init(&gauss, order);
        const stir_close_rule rule = {&gauss, 3, 1, 1e-15};
        cplx weights[TARGETS * STIR_MAX_GAUSS_ORDER], alone[STIR_MAX_GAUSS_ORDER];
        if (!stir_isa_runs_here(isa))
            continue;
        stir_arc_kernel_for(isa)->weigh(&rule, &arc, TARGETS, targets, weights, NULL);
        for (int64_t i = 0; i < TARGETS; i++) {
            cplx sum = 0;
            for (int j = 0; j < order; j++)
                sum += weights[i * order + j] * stir_arc_slope(&arc, gauss.nodes[j]);
            assert_near(cexp(sum) * targets[i].from_end / targets[i].from_start, 1,
                        larger(pow(8, -order), 1e-13));
            stir_arc_kernel_for(isa)->weigh(&rule, &arc, 1, targets + i, alone, NULL);
            assert_memory_equal(alone, weights + i * order, (size_t)order * sizeof *alone);
        }
    }
}

/* The integral of cos 3t dt / (z - cos t) from 0 to pi is 2 pi zeta^-3 / (zeta - 1 / zeta). */
static void weights_on_a_slit_are_exact_on_both_faces(void **state) {
    (void)state;
    enum { PANELS = 5 };
    stir_gauss gauss;
    stir_gauss_init(&gauss, 16);
    const stir_close_rule rule = {&gauss, 3.2, 1, 1e-15};
    const stir_joukowski slit = {.axis = 1, .radius = 0.5, .m = 1, .a = 1};
    for (int k = 0; k < 200; k++) {
        const double size = 1 + pow(10, -(k % 13));
        const stir_wide inverse = wide_quotient(wide_of(0.5), wide_of(size));
        const stir_wide_complex unit = stir_wide_unit_at(wide_of(0.001 + 0.0314 * k));
        const stir_wide_complex z = {wide_product(unit.re, wide_sum(wide_of(size / 2), inverse)),
                                     wide_product(unit.im, wide_difference(wide_of(size / 2), inverse))};
        const cplx zeta = size * wide_complex_rounded(unit);
        cplx weights[STIR_MAX_GAUSS_ORDER], sum = 0;
        for (int panel = 0; panel < PANELS; panel++) {
            const double from = STIR_PI * panel / PANELS, to = STIR_PI * (panel + 1) / PANELS,
                         half = (to - from) / 2;
            stir_slit_weights(&rule, &slit, from, to, z, weights);
            for (int j = 0; j < gauss.order; j++)
                sum += half * weights[j] * cos(3 * (from + half * (1 + gauss.nodes[j])));
        }
        assert_near(sum * zeta * zeta * zeta * (zeta - 1 / zeta), 2 * STIR_PI, 1e-11);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_width_sums_a_series),
        cmocka_unit_test(weights_on_a_bent_panel_are_exact_up_to_it),
        cmocka_unit_test(every_width_weighs_many_targets_as_it_does_one),
        cmocka_unit_test(weights_on_a_slit_are_exact_on_both_faces),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
