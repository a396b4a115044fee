/* A double is m 2^e, and a decimal is w 10^k = w 5^k 2^k. While 5^|k| fits in a word or two, integer
 * arithmetic converts between them exactly. The rest goes to the C library, as text without a decimal mark,
 * which no locale alters. The search for the shortest digits within the rounding interval is that of Adams,
 * "Ryu: fast float-to-string conversion", PLDI 2018. */
#include "io/text/decimal.h"

#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

typedef unsigned __int128 wide;

/* A halfway point between doubles has at most 767 significant digits. */
enum { LAST_FIVE = 27, WORD_DIGITS = 19, DECISIVE_DIGITS = 768, HUGE_EXPONENT = 100000 };

#define FOUR_FIVES(first) (first), 5 * (first), 25 * (first), 125 * (first)
static const uint64_t FIVES[LAST_FIVE + 1] = {FOUR_FIVES(1ULL),
                                              FOUR_FIVES(625ULL),
                                              FOUR_FIVES(390625ULL),
                                              FOUR_FIVES(244140625ULL),
                                              FOUR_FIVES(152587890625ULL),
                                              FOUR_FIVES(95367431640625ULL),
                                              FOUR_FIVES(59604644775390625ULL)};

/* digits 10^exponent */
typedef struct {
    uint64_t digits;
    int exponent;
} scientific;

/* floor(a b / 2^shift), which must fit in a word. */
static uint64_t shifted_product(uint64_t a, wide b, int shift) {
    const wide low = (wide)a * (uint64_t)b, high = (wide)a * (uint64_t)(b >> 64) + (low >> 64);
    return (uint64_t)(shift >= 64 ? high >> (shift - 64) : high << (64 - shift) | (uint64_t)low >> shift);
}

/* For values from 1e-37 to 1e14, where neither end of the rounding interval is a whole number once scaled. */
static scientific shortest_by_integers(double value) {
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    const uint64_t unit_bit = 1ULL << 52, m = bits % unit_bit + unit_bit;
    const int e = (int)(bits >> 52) - 1075;
    /* Scales the value to 17 or 18 digits. The offset lets the conversion round down. */
    const int k = 16 - ((int)((e + 52) * 0.30102999566398120 + 400) - 400), shift = 2 - e - k;
    const wide five = k > LAST_FIVE ? (wide)FIVES[LAST_FIVE] * FIVES[k - LAST_FIVE] : FIVES[k];
    uint64_t low = shifted_product(4 * m - (m == unit_bit ? 1 : 2), five, shift);
    uint64_t high = shifted_product(4 * m + 2, five, shift);
    uint64_t twice = shifted_product(8 * m, five, shift);
    int exponent = -k;
    for (; high / 10 > low / 10; exponent++) {
        low /= 10;
        high /= 10;
        twice /= 10;
    }
    const uint64_t nearest = (twice + 1) / 2;
    return (scientific){nearest > low ? nearest : low + 1, exponent};
}

static double value_by_library(scientific number) {
    char text[STIR_DECIMAL_CAPACITY + 8];
    (void)snprintf(text, sizeof text, "%llue%d", (unsigned long long)number.digits, number.exponent);
    return strtod(text, NULL);
}

static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

static scientific shortest_by_library(double value) {
    scientific number = {0};
    for (int places = 14; places <= 16 && value_by_library(number) != value; places++) {
        char text[2 * STIR_DECIMAL_CAPACITY];
        (void)snprintf(text, sizeof text, "%.*e", places, value);
        const char *at = text;
        for (number.digits = 0; *at != 'e'; at++)
            if (is_digit(*at))
                number.digits = 10 * number.digits + (uint64_t)(*at - '0');
        number.exponent = (int)strtol(at + 1, NULL, 10) - places;
    }
    for (; number.digits % 10 == 0; number.exponent++)
        number.digits /= 10;
    return number;
}

static char *append(char *text, const char *chars, int count) {
    memcpy(text, chars, (size_t)count);
    return text + count;
}

/* Fills backward from end, and returns the first digit. */
static char *spell(uint64_t digits, char *end) {
    for (; digits >= 100; digits /= 100) {
        const unsigned pair = (unsigned)(digits % 100);
        *--end = (char)('0' + pair % 10);
        *--end = (char)('0' + pair / 10);
    }
    for (; digits > 0; digits /= 10)
        *--end = (char)('0' + digits % 10);
    return end;
}

/* The decimal point stands after the first `point` digits, padded with zeros as needed. */
static char *append_fixed(char *text, const char *digits, int count, int point) {
    if (point <= 0)
        return append(append(text, "0.0000", 2 - point), digits, count);
    if (point >= count)
        return append(append(text, digits, count), "0000000000000000", point - count);
    text = append(text, digits, point);
    *text++ = '.';
    return append(text, digits + point, count - point);
}

static char *append_scientific(char *text, scientific number) {
    char buffer[WORD_DIGITS + 1], *const end = buffer + sizeof buffer;
    const char *digits = spell(number.digits, end);
    const int count = (int)(end - digits), point = count + number.exponent;
    if (point > -4 && point <= 16)
        return append_fixed(text, digits, count, point);
    text = append(append_fixed(text, digits, count, 1), point < 0 ? "e-" : "e+", 2);
    digits = spell((uint64_t)abs(point - 1), end);
    if (end - digits < 2)
        *text++ = '0';
    return append(text, digits, (int)(end - digits));
}

char *stir_format_decimal(double value, char *text) {
    if (isnan(value))
        return append(text, "nan", 3);
    if (value == 0)
        return append(text, "0", 1);
    if (value < 0)
        *text++ = '-';
    value = fabs(value);
    if (isinf(value))
        return append(text, "inf", 3);
    const bool moderate = value >= 1e-37 && value <= 1e14;
    return append_scientific(text, moderate ? shortest_by_integers(value) : shortest_by_library(value));
}

/* Digits with at most one mark among them. */
typedef struct {
    const char *start, *mark, *end;
    uint64_t digits;     /* their value, if there are at most WORD_DIGITS significant ones */
    int64_t significant; /* how many follow the leading zeros */
} mantissa;

static mantissa scan_mantissa(const char *at, const char *end) {
    mantissa found = {.start = at};
    for (; at < end; at++) {
        if (is_digit(*at)) {
            found.digits = 10 * found.digits + (uint64_t)(*at - '0');
            found.significant += found.significant > 0 || *at != '0';
        } else if ((*at == '.' || *at == ',') && !found.mark) {
            found.mark = at;
        } else {
            break;
        }
    }
    found.end = at;
    return found;
}

/* Word processors turn a minus into U+2212 or one of the dashes from U+2010 to U+2014. */
static const char *skip_sign(const char *at, const char *end, bool *negative) {
    *negative = at < end && *at == '-';
    if (at < end && (*at == '-' || *at == '+'))
        return at + 1;
    *negative = end - at >= 3 && *at == '\xE2' &&
                (memcmp(at, "\xE2\x88\x92", 3) == 0 ||
                 (memcmp(at, "\xE2\x80\x90", 3) >= 0 && memcmp(at, "\xE2\x80\x94", 3) <= 0));
    return *negative ? at + 3 : at;
}

static bool scan_exponent(const mantissa *before, const char *end, int64_t *exponent) {
    const char *at = before->end;
    *exponent = 0;
    if (at == end)
        return true;
    /* Fortran drops the letter before three digits. */
    const bool bare = before->mark && end - at == 4 && (*at == '-' || *at == '+') && at[1] != '0';
    if (!bare && !strchr("eEdDqQ", *at++))
        return false;
    bool negative;
    const char *first = skip_sign(at, end, &negative);
    for (at = first; at < end && is_digit(*at); at++)
        if (*exponent < HUGE_EXPONENT * (1 + before->end - before->start))
            *exponent = 10 * *exponent + (*at - '0');
    *exponent = negative ? -*exponent : *exponent;
    return at == end && at > first;
}

/* digits / 10^k. The quotient has over 60 bits, and a remainder sets the last, so it rounds correctly. */
static double exact_quotient(uint64_t digits, int k) {
    const int shift = 63 + __builtin_clzll(digits) - __builtin_clzll(FIVES[k]);
    const wide scaled = (wide)digits << shift;
    const uint64_t quotient = (uint64_t)(scaled / FIVES[k]);
    const uint64_t power_bits = (uint64_t)(1023 - shift - k) << 52;
    double power;
    memcpy(&power, &power_bits, sizeof power);
    return (double)(quotient | ((wide)quotient * FIVES[k] != scaled)) * power;
}

static double long_value(const mantissa *number, int64_t exponent) {
    char text[DECISIVE_DIGITS + STIR_DECIMAL_CAPACITY];
    int count = 0;
    for (const char *at = number->start; at < number->end; at++) {
        if (at == number->mark || (count == 0 && *at == '0'))
            continue;
        if (count <= DECISIVE_DIGITS)
            text[count++] = *at;
        else if (*at != '0')
            text[DECISIVE_DIGITS] = '1';
    }
    (void)snprintf(text + count, sizeof text - (size_t)count, "e%lld",
                   (long long)exponent + number->significant - count);
    return strtod(text, NULL);
}

static double value_of(const mantissa *number, int64_t exponent) {
    if (number->mark)
        exponent -= number->end - number->mark - 1;
    if (number->significant == 0)
        return 0;
    if (number->significant > WORD_DIGITS || exponent > 0 || exponent < -LAST_FIVE)
        return long_value(number, exponent);
    return exact_quotient(number->digits, (int)-exponent);
}

static bool spells(const char *start, const char *end, const char *word) {
    return (size_t)(end - start) == strlen(word) && strncasecmp(start, word, strlen(word)) == 0;
}

bool stir_parse_decimal(const char *start, const char *end, stir_decimal *number) {
    bool negative;
    start = skip_sign(start, end, &negative);
    const mantissa found = scan_mantissa(start, end);
    if (found.end - start == (found.mark ? 1 : 0)) {
        const bool infinite = spells(start, end, "inf") || spells(start, end, "infinity");
        *number = (stir_decimal){.value = !infinite ? NAN : negative ? -INFINITY : INFINITY};
        return infinite || spells(start, end, "nan");
    }
    int64_t exponent;
    if (!scan_exponent(&found, end, &exponent))
        return false;
    const double size = value_of(&found, exponent);
    *number = (stir_decimal){.value = negative ? -size : size, .whole = !found.mark && found.end == end};
    if (found.mark) {
        number->mark = *found.mark;
        number->could_be_group = found.end == end && end - found.mark == 4 && found.mark > start &&
                                 found.mark - start <= 3 && *start != '0';
    }
    return true;
}
