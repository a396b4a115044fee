/* Reading a table line by line, for point tables and outline files alike. Messages name the line. */
#ifndef STIR_IO_TABLES_TABLE_H
#define STIR_IO_TABLES_TABLE_H

#include "io/tables/layout.h"

typedef enum { STIR_LINE_POINT, STIR_LINE_BLANK, STIR_LINE_COMMENT, STIR_LINE_TEXT } stir_line_kind;

typedef struct {
    stir_line_kind kind;
    stir_substring text;
    stir_complex point;
    bool has_remark; /* whether a point is followed by more cells than the table has */
} stir_table_row;

typedef struct {
    const stir_text *text;
    stir_layout layout;
    const char *next;
    /* For the point and the comma: the first number with it that could be grouped thousands, and the first
     * that could not. */
    stir_substring grouped[2], fractional[2];
    stir_substring split; /* the first row whose commas could be decimal ones */
    bool commas_delimit;  /* whether some row rules that out */
    bool allows_nan;      /* whether a row may be nan, nan; set it after opening */
} stir_table;

stir_status stir_table_open(const stir_text *text, bool is_outline, stir_table *table, stir_error *error);

static inline bool stir_table_has_more(const stir_table *table) {
    return *table->next != '\0';
}

/* Refuses a row whose point is not finite or whose columns do not line up. A repeated header is a comment. */
stir_status stir_table_next(stir_table *table, stir_table_row *line, stir_error *error);
/* Refuses a line of text where a point should be, and says why it is none. */
stir_status stir_table_refuse(const stir_table *table, stir_substring line, stir_error *error);
/* After the last line: refuses numbers that can be read in two ways. */
stir_status stir_table_finish(const stir_table *table, stir_error *error);

#endif
