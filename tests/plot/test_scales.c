/* Windows, axes and the colour scale. */
#include "plot/canvas/colours.h"
#include "plot/canvas/ticks.h"
#include "plot/canvas/view.h"
#include "support/check.h"

#include <stdlib.h>
#include <string.h>

static bool take(const char **text, const char *word) {
    const bool found = strncmp(*text, word, strlen(word)) == 0;
    *text += found ? strlen(word) : 0;
    return found;
}

static int take_raised_digit(const char **text) {
    static const char *const digits[] = {"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
    for (int digit = 0; digit < 10; digit++)
        if (take(text, digits[digit]))
            return digit;
    return -1;
}

/* Reads numbers such as −0.5, 10⁻⁶ and 2.5×10⁸, as a person would. */
static double take_number(const char **text) {
    double value = take(text, "−") ? -1 : 1;
    do {
        char *end;
        const double base = strtod(*text, &end);
        assert_true(end > *text);
        *text = end;
        const int sign = take(text, "⁻") ? -1 : 1;
        int exponent = -1;
        for (int digit = take_raised_digit(text); digit >= 0; digit = take_raised_digit(text))
            exponent = 10 * (exponent < 0 ? 0 : exponent) + digit;
        value *= exponent < 0 ? base : pow(base, sign * exponent);
    } while (take(text, "×"));
    return value;
}

static double value_of(const stir_axis *axis, const char *label) {
    const char *title = axis->title;
    take(&title, "(");
    assert_true(take(&title, "x"));
    const double offset = take(&title, " − ")   ? take_number(&title)
                          : take(&title, " + ") ? -take_number(&title)
                                                : 0;
    take(&title, ")");
    const double unit = take(&title, " / ") ? take_number(&title) : 1;
    const double value = offset + unit * take_number(&label);
    assert_string_equal(title, "");
    assert_string_equal(label, "");
    return value;
}

static void check_axis(double low, double high, bool logarithmic) {
    const stir_axis axis = (logarithmic ? stir_logarithmic_axis : stir_linear_axis)("x", low, high, 6);
    int labels = 0;
    for (int k = 0; k < axis.count; k++) {
        if (!axis.ticks[k].label[0])
            continue;
        const double value = value_of(&axis, axis.ticks[k].label);
        assert_near(axis.ticks[k].place,
                    logarithmic ? log(value / low) / log(high / low) : (value - low) / (high - low), 1e-3);
        labels++;
    }
    assert_in_range(labels, 2, 11);
    assert_in_range(stir_axis_label_length(&axis), 1, 8);
}

static void labels_read_back_as_their_places_in_any_unit_and_zoom(void **state) {
    (void)state;
    uint64_t seed = 1;
    for (int trial = 0; trial < 5000; trial++) {
        const double size =
            pow(10, trial % 2 ? random_between(&seed, -50, 50) : random_between(&seed, -7, 7));
        const double middle = size * random_between(&seed, -1, 1);
        const double half = size * pow(10, random_between(&seed, -11.5, 1));
        check_axis(middle - half, middle + half, false);
        check_axis(size, size * pow(10, pow(10, random_between(&seed, -3, 2))), true);
    }
}

static void titles_take_over_what_labels_share(void **state) {
    (void)state;
    assert_string_equal(stir_linear_axis("x", -1.06, 1.06, 6).title, "x");
    assert_string_equal(stir_linear_axis("x", -1.06e-6, 1.06e-6, 6).title, "x / 10⁻⁶");
    assert_string_equal(stir_linear_axis("x", 4095.9, 4096.1, 6).title, "x − 4096");
    assert_string_equal(stir_linear_axis("x", -1 - 2e-9, -1 + 3e-9, 6).title, "(x + 1) / 10⁻⁹");
}

static void windows_keep_their_shape_or_are_refused(void **state) {
    (void)state;
    stir_view view;
    stir_error error;
    assert_ok(stir_view_of((stir_box){1, 2, 5, 4}, 900, &view, &error));
    assert_near(stir_to_view(&view, complex_of(5, 4)), complex_of(900, 450), 1e-12);
    assert_ok(stir_view_of((stir_box){0, 0, 1e-9, 6}, 900, &view, &error));
    assert_near(view.width, 150, 1e-9);
    assert_int_equal(stir_view_of((stir_box){0, 0, 1, NAN}, 900, &view, &error), STIR_BAD_INPUT);
    assert_int_equal(stir_view_of((stir_box){0, 0, 1e300, 1}, 900, &view, &error), STIR_BAD_INPUT);
    assert_int_equal(stir_view_of(stir_box_around(1, 1e-14), 900, &view, &error), STIR_BAD_INPUT);
    assert_non_null(strstr(error.message, "too small"));
}

static double luminance_of(stir_colour colour) {
    const double channels[] = {colour.red, colour.green, colour.blue}, weights[] = {0.2126, 0.7152, 0.0722};
    double sum = 0;
    for (int k = 0; k < 3; k++) {
        assert_true(channels[k] > 0 && channels[k] < 1); /* so none was clipped */
        sum += weights[k] *
               (channels[k] > 0.04045 ? pow((channels[k] + 0.055) / 1.055, 2.4) : channels[k] / 12.92);
    }
    return sum;
}

/* Judged by CIE lightness, which is not the space that the scale is built in. */
static void the_speed_scale_darkens_steadily(void **state) {
    (void)state;
    double lightness[33];
    for (int k = 0; k <= 32; k++)
        lightness[k] = 116 * cbrt(luminance_of(stir_speed_colour(k / 32.0))) - 16;
    const double mean_step = (lightness[0] - lightness[32]) / 32;
    assert_at_most(1.5, mean_step);
    for (int k = 0; k < 32; k++)
        assert_near(lightness[k] - lightness[k + 1], mean_step, 0.2 * mean_step);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(labels_read_back_as_their_places_in_any_unit_and_zoom),
        cmocka_unit_test(titles_take_over_what_labels_share),
        cmocka_unit_test(windows_keep_their_shape_or_are_refused),
        cmocka_unit_test(the_speed_scale_darkens_steadily),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
