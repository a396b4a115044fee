/* The first line that reads as a point fixes the delimiter. The nearest line above it that names x and y
 * fixes their columns; without one they come first. Whatever lies above is a title, unless it looks like a
 * row. */
#include "io/tables/layout.h"

#include "base/number.h"
#include "base/status.h"

#include <inttypes.h>
#include <string.h>

static bool read_number(stir_substring cell, stir_decimal *number) {
    return cell.start && stir_parse_decimal(cell.start, cell.end, number);
}

stir_row stir_row_read(stir_substring line, const stir_layout *layout) {
    stir_row row = {0};
    stir_cells cells = {.rest = stir_without_terminator(line, layout->delimiter),
                        .delimiter = layout->delimiter};
    for (; stir_next_cell(&cells, &row.last); row.width++) {
        for (int axis = 0; axis < 2; axis++)
            if (row.width == layout->columns[axis])
                row.cells[axis] = row.last;
        if (row.width >= layout->width && !row.surplus.start && row.last.start < row.last.end)
            row.surplus = row.last;
    }
    for (int axis = 0; axis < 2; axis++)
        row.is_number[axis] = read_number(row.cells[axis], &row.numbers[axis]);
    row.open_quote = cells.open_quote;
    return row;
}

static stir_layout plain_layout(char delimiter) {
    return (stir_layout){.delimiter = delimiter, .columns = {0, 1}};
}

static bool starts_like_number(stir_substring cell) {
    const char *at = cell.start;
    while (at != cell.end && strchr("+-.", *at))
        at++;
    return at != cell.end && *at >= '0' && *at <= '9';
}

/* Titles such as "NACA 0012" and "2024 survey" hold whole numbers among words. */
static stir_likeness likeness_under(stir_substring line, char delimiter, int64_t width) {
    const stir_layout layout = plain_layout(delimiter);
    const stir_row row = stir_row_read(line, &layout);
    bool telling[2];
    for (int axis = 0; axis < 2; axis++)
        telling[axis] =
            row.is_number[axis] && (!row.numbers[axis].whole || (delimiter != ' ' && row.width > 1));
    const bool lost = row.width > 1 && stir_is_among(row.cells[0], "NA N/A #N/A null none ? -");
    if ((row.is_number[0] && starts_like_number(row.cells[1])) || (telling[0] && row.width <= width) ||
        (telling[1] && starts_like_number(row.cells[0])) || (lost && row.width == width))
        return STIR_BROKEN_ROW;
    return telling[1] && row.width == width ? STIR_MAYBE_ROW : STIR_PROSE;
}

/* As a row is whose delimiter was mistyped, but not a date such as 24.12.2025 or a time of day. */
static bool is_mostly_decimals(stir_substring line) {
    int64_t digits = 0, marks = 0, letters = 0, run = 0;
    for (const char *at = line.start; at < line.end; at++) {
        const bool digit = *at >= '0' && *at <= '9';
        if (*at == ':')
            return false;
        digits += digit;
        marks += *at == '.' || *at == ',';
        letters += (unsigned char)*at >= 'A';
        run = digit ? run + 1 : 0;
    }
    const bool date = marks == 2 && run == 4 && digits <= 8 && line.end - line.start == digits + marks;
    return digits >= 3 && marks > 0 && letters <= 1 && !date;
}

stir_likeness stir_likeness_of(stir_substring line, const stir_layout *layout) {
    stir_likeness most = likeness_under(line, layout->delimiter, layout->width);
    for (const char *delimiter = STIR_DELIMITERS; *delimiter; delimiter++)
        if (likeness_under(line, *delimiter, layout->width) == STIR_BROKEN_ROW)
            most = STIR_BROKEN_ROW;
    return most == STIR_PROSE && is_mostly_decimals(line) ? STIR_MAYBE_ROW : most;
}

/* Whether the line is a point under the layout's delimiter and columns. If so, sets the rest of the layout.
 */
static bool fits(stir_substring line, stir_layout *layout) {
    stir_row row = stir_row_read(stir_before_comment(line), layout);
    if (!stir_row_is_point(&row))
        row = stir_row_read(line, layout);
    stir_decimal last;
    layout->width = row.width;
    layout->needs_all_cells = layout->delimiter == ' ' && read_number(row.last, &last);
    layout->first = line.start;
    return stir_row_is_point(&row);
}

/* "1 234,5<tab>2" is two cells, of which the first is bad, and not three. */
static bool is_parted_by_tabs(stir_substring line) {
    const stir_layout layout = plain_layout('\t');
    const stir_row row = stir_row_read(line, &layout);
    return row.cells[0].start != row.cells[0].end && row.cells[1].start != row.cells[1].end;
}

static bool fits_any(stir_substring line, const int64_t columns[2], stir_layout *layout) {
    for (const char *delimiter = STIR_DELIMITERS; *delimiter; delimiter++) {
        *layout = (stir_layout){.delimiter = *delimiter, .columns = {columns[0], columns[1]}};
        if (fits(line, layout) && !(*delimiter == ' ' && is_parted_by_tabs(line)))
            return true;
    }
    return false;
}

static bool fits_plainly(stir_substring line, stir_layout *layout) {
    return fits_any(line, (const int64_t[]){0, 1}, layout);
}

/* The next line, from at, that is not blank. */
static bool next_line(const stir_text *text, const char **at, stir_substring *line) {
    while (*at < text->chars + text->size) {
        *line = stir_line_at(*at, text);
        *at = line->end + (*line->end == '\n');
        if (!stir_is_blank(*line))
            return true;
    }
    return false;
}

/* MSES and its kin put the four limits of their grid between the name and the points. */
static bool is_domain_line(const stir_text *text, const char *after, const stir_layout *layout) {
    stir_substring line;
    stir_layout next;
    while (next_line(text, &after, &line))
        if (!stir_is_comment(line))
            return (layout->width == 4 || layout->width == 5) && fits_plainly(line, &next) && next.width == 2;
    return false;
}

/* What lies above the first point. */
typedef struct {
    const stir_text *text;
    stir_header header; /* width 0 if no line names x and y */
    const char *end;
} preamble;

static bool find_first_point(bool is_outline, preamble *above, stir_layout *layout) {
    stir_substring line;
    const char *domain = NULL;
    for (const char *at = above->text->chars; next_line(above->text, &at, &line);) {
        const bool comment = stir_is_comment(line), named = above->header.width > 0;
        above->end = domain ? domain : line.start;
        if (!comment &&
            ((named && fits_any(line, above->header.columns, layout)) || fits_plainly(line, layout))) {
            if (!is_outline || domain || !is_domain_line(above->text, at, layout))
                return true;
            domain = line.start;
        } else if (!comment || !named || above->header.in_comment) {
            stir_header_find(line, &above->header);
        }
    }
    return false;
}

static stir_status refuse_header(const preamble *above, const stir_header *header, const char *cause,
                                 stir_error *error) {
    return STIR_REFUSE(error, "line %" PRId64 ": the header \"%s\" is ambiguous: %s",
                       stir_line_number(above->text, header->line.start), stir_show(header->line).text,
                       cause);
}

/* Every line below a header is a row, after any units. */
static stir_status follow_header(const preamble *above, stir_layout *layout, stir_error *error) {
    const stir_header *header = &above->header;
    if (header->repeats)
        return refuse_header(above, header, "it names x or y twice", error);
    memcpy(layout->columns, header->columns, sizeof layout->columns);
    layout->header = header->line;
    layout->first = header->line.end;
    stir_substring line;
    for (const char *at = header->line.end;
         next_line(above->text, &at, &line) && stir_is_subheader(line, header);)
        layout->first = at;
    return STIR_OK;
}

/* The line just above the first point may name columns without naming both x and y. */
static stir_status check_other_names(const preamble *above, stir_substring line, stir_layout *layout,
                                     stir_error *error) {
    const stir_header header = stir_header_read(line, layout->delimiter);
    const bool misplaced = header.columns[0] > 0 || header.columns[1] == 0 || header.columns[1] > 1;
    if (header.width != layout->width)
        return STIR_OK;
    layout->header = line;
    if (header.width > 2 && header.counts_rows)
        return refuse_header(above, &header, "name the columns of the points x and y", error);
    if (misplaced && layout->delimiter != ' ')
        return refuse_header(above, &header, "it names only one of x and y, and not in its usual place",
                             error);
    return STIR_OK;
}

/* Moves the first row up to any line above it that looks like one, so that reading it names the fault. */
static stir_status check_titles(const preamble *above, bool is_outline, stir_layout *layout,
                                stir_error *error) {
    stir_substring line, last = {0};
    const char *suspect = NULL;
    for (const char *at = above->text->chars;
         next_line(above->text, &at, &line) && line.start < above->end;) {
        if (stir_is_comment(line))
            continue;
        const stir_likeness likeness = stir_likeness_of(line, layout);
        const bool is_name = is_outline && !last.start;
        if (likeness == STIR_PROSE)
            suspect = NULL;
        else if (!suspect && (likeness == STIR_BROKEN_ROW || !is_name))
            suspect = line.start;
        if (likeness == STIR_BROKEN_ROW)
            break;
        last = line;
    }
    if (suspect)
        layout->first = suspect;
    return suspect || !last.start ? STIR_OK : check_other_names(above, last, layout, error);
}

/* A header in a comment, or parted by spaces, may be a mere title. */
static stir_status reconcile(const preamble *above, bool is_outline, stir_layout *layout, stir_error *error) {
    const stir_header *header = &above->header;
    const bool firm = !header->in_comment && header->delimiter != ' ';
    const bool plain = header->columns[0] == 0 && header->columns[1] == 1;
    if (header->width == 0 || (!firm && header->width != 2 && layout->width == 2))
        return check_titles(above, is_outline, layout, error);
    if (firm && (header->width != layout->width || header->delimiter == ';')) {
        layout->delimiter = header->delimiter;
        layout->width = header->width;
    }
    /* In "# x y" above "1 0.5 2", the hash may name a column of row numbers. */
    const bool numbered = layout->width == header->width + 1 &&
                          stir_row_read(stir_line_at(layout->first, above->text), layout).numbers[0].whole;
    const bool harmless = plain && (header->width > layout->width || (header->in_comment && !numbered));
    if (header->width != layout->width && !harmless)
        return refuse_header(above, header, "it does not have one name for each cell of the rows", error);
    if (header->in_comment && plain)
        return check_titles(above, is_outline, layout, error);
    return follow_header(above, layout, error);
}

static stir_status refuse_pointless(const stir_text *text, stir_error *error) {
    stir_substring line, shown = {0};
    int lines = 0;
    for (const char *at = text->chars; lines < 2 && next_line(text, &at, &line);)
        if (!stir_is_comment(line) && (lines++ == 0 || !strpbrk(stir_show(shown).text, ".")))
            shown = line;
    if (!shown.start)
        return STIR_REFUSE(error, "there are no points in it");
    return STIR_REFUSE(error,
                       "there are no points in it: line %" PRId64
                       ", for one, is \"%s\". Start each row with the "
                       "numbers x and y, or name their columns in a header",
                       stir_line_number(text, shown.start), stir_show(shown).text);
}

stir_status stir_layout_find(const stir_text *text, bool is_outline, stir_layout *layout, stir_error *error) {
    preamble above = {.text = text};
    if (find_first_point(is_outline, &above, layout))
        return reconcile(&above, is_outline, layout, error);
    if (above.header.width == 0)
        return refuse_pointless(text, error);
    *layout = (stir_layout){.delimiter = above.header.delimiter, .width = above.header.width};
    return follow_header(&above, layout, error);
}
