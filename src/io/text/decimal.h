/* Doubles to decimal text and back: exact, fast, and the same in every locale. */
#ifndef STIR_IO_TEXT_DECIMAL_H
#define STIR_IO_TEXT_DECIMAL_H

#include <stdbool.h>

enum { STIR_DECIMAL_CAPACITY = 32 };

/* Writes the fewest digits that read back as value, or nan, inf or -inf, and returns the end of the text. It
 * adds no terminator, but leaves room for one within STIR_DECIMAL_CAPACITY. */
char *stir_format_decimal(double value, char *text);

typedef struct {
    double value;
    char mark;           /* the decimal mark, '.' or ',', or 0 for none */
    bool could_be_group; /* whether the mark might instead part thousands, as in 1,234 */
    bool whole;          /* written with digits alone, after any sign */
} stir_decimal;

/* Whether the whole of the UTF-8 text is one number. Takes either decimal mark, typographic minus signs,
 * Fortran's exponents (1D-3, 0.1-100), nan and inf. */
bool stir_parse_decimal(const char *start, const char *end, stir_decimal *number);

#endif
