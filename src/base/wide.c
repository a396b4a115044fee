#include "base/wide.h"

static const stir_wide TWO_PI = {2 * STIR_PI, 2.4492935982947064e-16};

/* a + b x, for a whole number a. */
static stir_wide horner_step(double a, stir_wide b, stir_wide x) {
    return wide_sum(wide_of(a), wide_product(b, x));
}

/* Taylor's series for |x| up to pi / 4. Their first terms are scaled to have whole coefficients; the tails
 * are below 4e-6, where one double is enough. */
static stir_wide_complex small_turn(stir_wide x) {
    const stir_wide s = wide_negated(wide_product(x, x));
    double sine_tail = 1, cosine_tail = 1;
    for (int k = 20; k > 8; k -= 2) {
        sine_tail = 1 + sine_tail * (s.at * (1.0 / (k * (k + 1))));
        cosine_tail = 1 + cosine_tail * (s.at * (1.0 / (k * (k - 1))));
    }
    const stir_wide sine =
        horner_step(5040, horner_step(840, horner_step(42, exact_sum(1, sine_tail * s.at / 72), s), s), s);
    const stir_wide cosine =
        horner_step(720, horner_step(360, horner_step(30, exact_sum(1, cosine_tail * s.at / 56), s), s), s);
    return (stir_wide_complex){wide_quotient(cosine, wide_of(720)),
                               wide_quotient(wide_product(sine, x), wide_of(5040))};
}

stir_wide_complex stir_wide_turn(stir_wide turns) {
    const double quarters = rint(4 * turns.at);
    stir_wide_complex z = small_turn(wide_product(exact_sum(turns.at - quarters / 4, turns.rest), TWO_PI));
    for (int left = isfinite(quarters) ? (int)((int64_t)quarters & 3) : 0; left > 0; left--)
        z = (stir_wide_complex){wide_negated(z.im), z.re};
    return z;
}

stir_wide_complex stir_wide_unit_at(stir_wide angle) {
    return stir_wide_turn(wide_quotient(angle, TWO_PI));
}
