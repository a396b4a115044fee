/* What the readers of SVG and DXF both produce: paths of edges, as they stand in the file. */
#ifndef STIR_IO_DRAWINGS_DRAWING_H
#define STIR_IO_DRAWINGS_DRAWING_H

#include "base/status.h"
#include "io/drawings/affine.h"
#include "io/text/text.h"

typedef enum {
    STIR_UNPAINTED,
    STIR_STROKED,
    STIR_FILLED_BY_DEFAULT, /* with no stroke, and perhaps with no thought */
    STIR_FILLED             /* with no stroke */
} stir_paint;

/* How the edges that are being read go into the drawing. */
typedef struct {
    stir_affine map;
    stir_paint paint;
    int64_t line;
} stir_pen;

/* Edges that the file draws one after another. */
typedef struct {
    int64_t first, count;
    stir_pen pen;
    bool is_closed; /* if its ends are apart, by a line that is not among its edges */
} stir_subpath;

enum { STIR_MOST_KINDS_SKIPPED = 8, STIR_MOST_NAMES_SHOWN = 8 };

typedef struct {
    stir_excerpt name;
    int64_t count;
} stir_tally;

/* Start from {select, error}. */
typedef struct {
    const char *select; /* the part to read, or NULL for all that is shown */
    stir_error *error;
    stir_edge *edges;
    stir_subpath *subpaths;
    int64_t edge_count, edge_capacity, subpath_count, subpath_capacity;
    int decimals;      /* the most that any number has */
    int64_t allowance; /* bytes that may yet be read, counting each time that a reference repeats them */
    bool has_selection;
    stir_tally skipped[STIR_MOST_KINDS_SKIPPED], names[STIR_MOST_NAMES_SHOWN];
} stir_drawing;

void stir_drawing_clear(stir_drawing *drawing);

stir_status stir_drawing_begin(stir_drawing *drawing, stir_pen pen);
/* These two act on the subpath that was last begun. */
stir_status stir_drawing_add(stir_drawing *drawing, stir_edge edge);
void stir_drawing_close(stir_drawing *drawing);

/* Whether the text is a finite number. Notes its decimals. */
bool stir_drawing_number(stir_drawing *drawing, const char *start, const char *end, double *number);

/* Charges for reading a part of so many bytes, so deep in groups and references. */
stir_status stir_drawing_spend(stir_drawing *drawing, int64_t bytes, int depth);

/* Counts something that is shown but is no curve, for a note. */
void stir_drawing_skip(stir_drawing *drawing, const char *kind);
/* Remembers a name that could have been selected, for a refusal. */
void stir_drawing_offer(stir_drawing *drawing, const char *name);
/* Such as "13 DIMENSION, 2 TEXT", or without the counts. Empty if there are none. */
stir_error stir_list_tallies(const stir_tally *tallies, int most, bool with_counts);

/* Puts the line before the message of a refusal, and passes the status on. */
stir_status stir_at_line(int64_t line, stir_status status, stir_error *error);

static inline bool stir_is_line(const stir_edge *edge) {
    return edge->kind == STIR_BEZIER && edge->degree == 1;
}

/* Within a few per cent. */
stir_box stir_rough_box(const stir_edge *edges, int64_t count);
double stir_rough_length(const stir_edge *edges, int64_t count);

#endif
