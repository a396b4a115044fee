/* Lines of a table, and the cells in them. */
#ifndef STIR_IO_TABLES_CELLS_H
#define STIR_IO_TABLES_CELLS_H

#include "io/text/text.h"

#include <stdbool.h>

typedef struct {
    const char *start, *end;
} stir_substring;

/* In the order in which they are tried. A space stands for any run of white space. */
#define STIR_DELIMITERS ";\t,| "

/* The line that begins at start, without its line end. */
stir_substring stir_line_at(const char *start, const stir_text *text);
/* Without white space, Unicode's included, at either end. */
stir_substring stir_trim(stir_substring span);

/* Whether the line holds nothing but white space, delimiters and empty quotes. */
bool stir_is_blank(stir_substring line);
/* Whether the line opens with #, %, ! or //, other than as a spreadsheet's error value such as #N/A. */
bool stir_is_comment(stir_substring line);
/* The line up to any comment that follows white space in it. */
stir_substring stir_before_comment(stir_substring line);

/* The line without commas, semicolons or bars at its end that are not the delimiter. */
stir_substring stir_without_terminator(stir_substring line, char delimiter);

/* Whether the text is one of the words, which a space parts, in either letter case. */
bool stir_is_among(stir_substring text, const char *words);

static inline stir_excerpt stir_show(stir_substring span) {
    return stir_excerpt_of(span.start, span.end);
}

/* Start from {line, delimiter}. */
typedef struct {
    stir_substring rest;
    char delimiter;
    bool finished;
    bool open_quote; /* whether the last cell's closing quote is missing */
} stir_cells;

/* The next cell, trimmed and without its quotes. */
bool stir_next_cell(stir_cells *cells, stir_substring *cell);

#endif
