#include "support/check.h"

#include "base/wide.h"

static double distance(stir_wide a, stir_wide b) {
    return fabs(wide_difference(a, b).at);
}

static void sums_and_products_lose_nothing(void **state) {
    (void)state;
    const stir_wide sum = exact_sum(0x1p-80, 3), square = exact_product(1 + 0x1p-52, 1 + 0x1p-52);
    assert_true(sum.at == 3 && sum.rest == 0x1p-80);
    assert_true(square.at == 1 + 0x1p-51 && square.rest == 0x1p-104);
    assert_at_most(distance(wide_scaled(wide_quotient(wide_of(1), wide_of(7)), 7), wide_of(1)), 1e-31);
}

static void turns_have_twenty_digits(void **state) {
    (void)state;
    assert_at_most(distance(stir_wide_turn(wide_quotient(wide_of(-7), wide_of(12))).im, wide_of(0.5)), 1e-20);
    assert_near(stir_wide_unit_at(wide_of(STIR_PI)).im.at, sin(STIR_PI), 1e-30);
    uint64_t seed = 1;
    for (int k = 0; k < 1000; k++) {
        const double angle = random_between(&seed, -7, 7);
        const stir_wide_complex z = stir_wide_unit_at(wide_of(angle)),
                                twice = stir_wide_unit_at(wide_of(2 * angle));
        const stir_wide x2 = wide_product(z.re, z.re), y2 = wide_product(z.im, z.im);
        assert_near(wide_complex_rounded(z), unit_at(angle), 2e-16);
        assert_at_most(distance(wide_sum(x2, y2), wide_of(1)), 1e-20);
        assert_at_most(distance(wide_difference(x2, y2), twice.re), 1e-20);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sums_and_products_lose_nothing),
        cmocka_unit_test(turns_have_twenty_digits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
