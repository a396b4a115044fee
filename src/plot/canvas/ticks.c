#include "plot/canvas/ticks.h"

#include "base/number.h"

#include <stdio.h>
#include <string.h>

#define MINUS "−"

static int decade_of(double value) {
    return (int)floor(log10(value) + 1e-9);
}

double stir_round_down(double value) {
    const double power = pow(10, decade_of(value)), leading = value / power + 1e-9;
    return power * (leading >= 5 ? 5 : leading >= 2 ? 2 : 1);
}

/* Appends to text that has the given size in all. */
static void append(char *text, size_t size, const char *more) {
    const size_t used = strlen(text);
    (void)snprintf(text + used, size - used, "%s", more);
}

static void append_power(char *text, size_t size, int exponent) {
    static const char *const raised[] = {"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
    char digits[16];
    (void)snprintf(digits, sizeof digits, "%d", exponent);
    append(text, size, "10");
    for (const char *digit = digits; *digit; digit++)
        append(text, size, *digit == '-' ? "⁻" : raised[*digit - '0']);
}

static stir_numeral numeral_to(double value, int digits) {
    stir_numeral numeral = {""};
    const int decade = decade_of(value);
    if (decade >= -3 && decade < 6) {
        (void)snprintf(numeral.text, sizeof numeral.text, "%.*g", (int)max_count(digits, decade + 1), value);
        return numeral;
    }
    (void)snprintf(numeral.text, sizeof numeral.text, "%.*g×", digits, value / pow(10, decade));
    if (strcmp(numeral.text, "1×") == 0)
        numeral.text[0] = '\0';
    append_power(numeral.text, sizeof numeral.text, decade);
    return numeral;
}

stir_numeral stir_numeral_of(double value) {
    return numeral_to(value, 3);
}

/* The number with the fewest digits between low and high. */
static double roundest_between(double low, double high) {
    for (int decade = decade_of(larger(fabs(low), fabs(high)));; decade--) {
        const double power = pow(10, decade), candidate = power * round((low + high) / 2 / power);
        if ((low <= candidate && candidate <= high) || power < (high - low) / 10)
            return candidate;
    }
}

static void write_title(stir_axis *axis, const char *name, double offset, int exponent) {
    const bool bracket = offset != 0 && exponent != 0;
    (void)snprintf(axis->title, sizeof axis->title, "%s%.96s", bracket ? "(" : "", name);
    if (offset != 0) {
        append(axis->title, sizeof axis->title, offset > 0 ? " " MINUS " " : " + ");
        append(axis->title, sizeof axis->title, numeral_to(fabs(offset), 15).text);
    }
    if (exponent != 0) {
        append(axis->title, sizeof axis->title, bracket ? ") / " : " / ");
        append_power(axis->title, sizeof axis->title, exponent);
    }
}

static stir_tick *add_tick(stir_axis *axis, double place) {
    if (place < -1e-9 || place > 1 + 1e-9 || axis->count == STIR_MAX_TICKS)
        return NULL;
    axis->ticks[axis->count].place = place;
    return &axis->ticks[axis->count++];
}

stir_axis stir_linear_axis(const char *name, double low, double high, double labels) {
    const double step = stir_round_down(1.6 * (high - low) / larger(labels, 4));
    const double offset = larger(fabs(low), fabs(high)) < 1e4 * step ? 0 : roundest_between(low, high);
    low -= offset;
    high -= offset;
    const int top = decade_of(larger(fabs(low), fabs(high)));
    const int exponent = top < 5 && decade_of(step) >= (top < 0 ? -3 : -4) ? 0 : 3 * (int)floor(top / 3.0);
    const int decimals = (int)max_count(exponent - decade_of(step), 0);
    const int parts = lround(step / pow(10, decade_of(step))) == 2 ? 4 : 5;

    stir_axis axis = {.count = 0};
    write_title(&axis, name, offset, exponent);
    for (int64_t k = (int64_t)floor(low / step * parts); k <= (int64_t)ceil(high / step * parts); k++) {
        const double value = (double)k * step / parts;
        stir_tick *tick = add_tick(&axis, (value - low) / (high - low));
        if (tick && k % parts == 0)
            (void)snprintf(tick->label, sizeof tick->label, "%s%.*f", k < 0 ? MINUS : "",
                           k == 0 ? 0 : decimals, fabs(value) / pow(10, exponent));
    }
    return axis;
}

/* Less than a decade holds too few of the usual ticks. */
static stir_axis short_logarithmic_axis(const char *name, double low, double high, double labels) {
    stir_axis axis = stir_linear_axis(name, low, high, labels);
    for (int k = 0; k < axis.count; k++)
        axis.ticks[k].place = log1p(axis.ticks[k].place * (high - low) / low) / log(high / low);
    return axis;
}

stir_axis stir_logarithmic_axis(const char *name, double low, double high, double labels) {
    const double decades = log10(high) - log10(low);
    if (decades < 0.8)
        return short_logarithmic_axis(name, low, high, labels);
    const int stride = (int)ceil(decades / larger(labels, 3));
    const bool plain = low >= 1e-4 && high < 1e5;
    stir_axis axis = {.count = 0};
    write_title(&axis, name, 0, 0);
    for (int decade = decade_of(low); decade <= decade_of(high); decade++)
        for (int digit = 1; decade % stride == 0 && digit <= (decades < 9 && stride == 1 ? 9 : 1); digit++) {
            stir_tick *tick = add_tick(&axis, (decade + log10(digit) - log10(low)) / decades);
            if (tick && digit == 1 && !plain && decades >= 2)
                append_power(tick->label, sizeof tick->label, decade);
            else if (tick && (digit == 1 || (decades < 2 && (digit == 2 || digit == 5))))
                append(tick->label, sizeof tick->label, stir_numeral_of(digit * pow(10, decade)).text);
        }
    return axis;
}

int stir_axis_label_length(const stir_axis *axis) {
    int longest = 0;
    for (int k = 0; k < axis->count; k++) {
        int characters = 0;
        for (const char *byte = axis->ticks[k].label; *byte; byte++)
            characters += ((unsigned char)*byte & 0xC0) != 0x80;
        longest = (int)max_count(longest, characters);
    }
    return longest;
}
