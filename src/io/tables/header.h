/* The names above a table's columns. */
#ifndef STIR_IO_TABLES_HEADER_H
#define STIR_IO_TABLES_HEADER_H

#include "io/tables/cells.h"

typedef struct {
    stir_substring line;
    char delimiter;
    int64_t width;
    int64_t columns[2]; /* of x and y, or -1 */
    bool repeats;       /* whether x or y names two columns equally well */
    bool counts_rows;   /* whether the first column's name is empty, or one such as "id" */
    bool in_comment;
} stir_header;

stir_header stir_header_read(stir_substring line, char delimiter);
/* Whether the line, which may be a comment, names both x and y under any delimiter. */
bool stir_header_find(stir_substring line, stir_header *header);
/* Whether the line is one of units or of dashes, such as may follow a header. */
bool stir_is_subheader(stir_substring line, const stir_header *header);

#endif
