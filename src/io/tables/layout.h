/* Finding out how a table is laid out, and where its rows begin. */
#ifndef STIR_IO_TABLES_LAYOUT_H
#define STIR_IO_TABLES_LAYOUT_H

#include "io/tables/header.h"
#include "io/text/decimal.h"

typedef struct {
    char delimiter;
    int64_t columns[2]; /* of x and y */
    int64_t width;
    bool needs_all_cells;  /* whether a short row could have lost x or y */
    stir_substring header; /* all zeros if there is none */
    const char *first;     /* the first line that is, or was meant as, a row */
} stir_layout;

/* A line seen through a layout. */
typedef struct {
    stir_substring cells[2]; /* x and y; all zeros where missing */
    stir_decimal numbers[2];
    bool is_number[2];
    int64_t width;
    stir_substring last,
        surplus; /* the last cell, and the first that is not empty beyond the layout's width */
    bool open_quote;
} stir_row;

stir_row stir_row_read(stir_substring line, const stir_layout *layout);

static inline bool stir_row_is_point(const stir_row *row) {
    return row->is_number[0] && row->is_number[1];
}

/* How far a line that is no point looks like a row gone wrong rather than like a title or a remark. */
typedef enum { STIR_PROSE, STIR_MAYBE_ROW, STIR_BROKEN_ROW } stir_likeness;
stir_likeness stir_likeness_of(stir_substring line, const stir_layout *layout);

/* In an outline file the first line may be any name, and a line of domain limits may precede the points. */
stir_status stir_layout_find(const stir_text *text, bool is_outline, stir_layout *layout, stir_error *error);

#endif
