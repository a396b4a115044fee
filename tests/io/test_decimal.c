/* Decimal conversion against the C library's, which rounds correctly. */
#include "reading.h"

#include "io/text/decimal.h"

#include <float.h>

enum { TRIALS = 100000 };

static const char *formatted(double value, char *text) {
    *stir_format_decimal(value, text) = '\0';
    return text;
}

static bool parse(const char *text, stir_decimal *number) {
    return stir_parse_decimal(text, text + strlen(text), number);
}

static void assert_parses_as(const char *text, double value) {
    stir_decimal number;
    if (!parse(text, &number) || number.value != value)
        fail_msg("%s is not read as %.17g", text, value);
}

static int significant_digits(const char *text) {
    const char *first = text + strspn(text, "-0."), *end = text + strcspn(text, "e");
    while (end[-1] == '0' || end[-1] == '.')
        end--;
    return (int)(end - first) - (memchr(first, '.', (size_t)(end - first)) != NULL);
}

static void assert_round_trip(double value) {
    char text[STIR_DECIMAL_CAPACITY], shorter[64];
    if (strtod(formatted(value, text), NULL) != value)
        fail_msg("%.17g is written as %s", value, text);
    assert_parses_as(text, value);
    const int digits = significant_digits(text);
    (void)snprintf(shorter, sizeof shorter, "%.*e", digits - 2, value);
    if (digits > 1 && fabs(value) >= DBL_MIN && strtod(shorter, NULL) == value)
        fail_msg("%s could be %s", text, shorter);
}

static void familiar_numbers_look_familiar(void **state) {
    (void)state;
    const struct {
        double value;
        const char *text;
    } cases[] = {{0.1, "0.1"},
                 {-2.5, "-2.5"},
                 {100, "100"},
                 {-0.0, "0"},
                 {1e-4, "0.0001"},
                 {1e-5, "1e-05"},
                 {1e15, "1000000000000000"},
                 {1e16, "1e+16"},
                 {0.1 + 0.2, "0.30000000000000004"},
                 {NAN, "nan"},
                 {-NAN, "nan"},
                 {-INFINITY, "-inf"},
                 {-DBL_MIN, "-2.2250738585072014e-308"}};
    char text[STIR_DECIMAL_CAPACITY];
    for (size_t i = 0; i < COUNT(cases); i++)
        assert_string_equal(formatted(cases[i].value, text), cases[i].text);
}

static void every_double_comes_back_from_its_fewest_digits(void **state) {
    (void)state;
    uint64_t seed = 1;
    for (int i = 0; i < TRIALS; i++) {
        const double reach = i % 8 == 0 ? 1020 : 130, fraction = random_between(&seed, -2, 2) / 3;
        assert_round_trip(ldexp(fraction, (int)random_between(&seed, -reach, reach / 2)));
    }
    for (int e = -1073; e <= 1023; e++)
        for (int side = 0; side < 3; side++)
            assert_round_trip(nextafter(ldexp(1, e), ldexp(side, e)));
    for (int e = -60; e <= 60; e++)
        assert_round_trip(pow(10, e));
}

static void any_digits_round_correctly(void **state) {
    (void)state;
    uint64_t seed = 2;
    for (int i = 0; i < TRIALS; i++) {
        char text[64];
        const double value = random_between(&seed, -1, 1);
        const int places = (int)random_between(&seed, 0, 24), exponent = (int)random_between(&seed, -30, 30);
        (void)snprintf(text, sizeof text, "%.*fe%d", places, value, exponent);
        assert_parses_as(text, strtod(text, NULL));
    }
    /* Halfway between two doubles, and then past it by a digit a long way down. */
    char tie[2000] = "9007199254740993.";
    assert_parses_as(tie, 0x1p53);
    memset(tie + strlen(tie), '0', 1500);
    tie[strlen(tie)] = '1';
    assert_parses_as(tie, 0x1p53 + 2);
    assert_parses_as("1e99999999999999999999", INFINITY);
    assert_parses_as("1e-99999999999999999999", 0);
}

static void other_spellings_are_read_and_the_rest_refused(void **state) {
    (void)state;
    const char *const quarters[] = {
        "-.25", "-0,25", "-2.5D-1", "-25.d-02", "\u22120.25", "\u20132,5E\u221201", "-00.250"};
    for (size_t i = 0; i < COUNT(quarters); i++)
        assert_parses_as(quarters[i], -0.25);
    assert_parses_as("+0.5-100", 0.5e-100);
    const char *const bad[] = {"",     "-",   ".",   "e5",    "1e",       "1e+", "1.2.3", "1,234.5",
                               "0x10", "1 2", "--1", "1.5-2", "2024-100", "1f",  "nano"};
    stir_decimal number;
    for (size_t i = 0; i < COUNT(bad); i++)
        if (parse(bad[i], &number))
            fail_msg("\"%s\" is read as a number", bad[i]);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(familiar_numbers_look_familiar),
        cmocka_unit_test(every_double_comes_back_from_its_fewest_digits),
        cmocka_unit_test(any_digits_round_correctly),
        cmocka_unit_test(other_spellings_are_read_and_the_rest_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
