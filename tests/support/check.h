/* cmocka, comparisons of numbers, and seeded random numbers. */
#ifndef STIR_TESTS_CHECK_H
#define STIR_TESTS_CHECK_H

#include "base/number.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

/* Both fail on NaN. */
#define assert_at_most(value, bound)                                                                         \
    do {                                                                                                     \
        const double value_ = (value), bound_ = (bound);                                                     \
        if (!(value_ <= bound_))                                                                             \
            fail_msg("%s is %.17g, above %.17g", #value, value_, bound_);                                    \
    } while (0)
#define assert_near(value, expected, bound) assert_at_most(cabs((cplx)((value) - (expected))), bound)

#define assert_ok(call) assert_int_equal((call), STIR_OK)

/* SplitMix64 (Steele, Lea and Flood, 2014). */
static inline double random_between(uint64_t *seed, double low, double high) {
    uint64_t bits = (*seed += 0x9E3779B97F4A7C15U);
    bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9U;
    bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EBU;
    return low + (high - low) * (double)((bits ^ (bits >> 31)) >> 11) * 0x1p-53;
}

/* In the square of the given half-width about the origin. */
static inline cplx random_point(uint64_t *seed, double reach) {
    const double x = random_between(seed, -reach, reach);
    return complex_of(x, random_between(seed, -reach, reach));
}

#endif
