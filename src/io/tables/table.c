#include "io/tables/table.h"

#include "base/number.h"
#include "base/status.h"
#include "stirflow/limits.h"

#include <inttypes.h>
#include <string.h>

enum { MOST_LINES_IN_ROW = 100, MOST_SPLIT_CELLS = 4, POINT = 0, COMMA = 1 };

#define REFUSE_AT(table, span, error, format, ...)                                                           \
    STIR_REFUSE(error, "line %" PRId64 ": " format, stir_line_number((table)->text, (span).start),           \
                __VA_ARGS__)

stir_status stir_table_open(const stir_text *text, bool is_outline, stir_table *table, stir_error *error) {
    *table = (stir_table){.text = text};
    STIR_TRY(stir_layout_find(text, is_outline, &table->layout, error));
    table->next = table->layout.first;
    table->commas_delimit = table->layout.delimiter != ',' || table->layout.header.start;
    return STIR_OK;
}

static bool is_number(stir_substring cell, stir_decimal *number) {
    return stir_parse_decimal(cell.start, cell.end, number);
}

/* Cells too many or too few do no harm if they cannot have displaced x or y. */
static bool lines_up(const stir_row *row, const stir_layout *layout) {
    const bool leading = layout->columns[0] + layout->columns[1] == 1;
    if (row->width < layout->width)
        return !layout->needs_all_cells && (leading || layout->delimiter != ' ');
    stir_decimal number;
    const bool split =
        layout->delimiter == ',' && row->numbers[0].whole && row->numbers[1].whole && row->width > 3;
    return !row->surplus.start || (leading && !split && !is_number(row->surplus, &number));
}

static bool is_good(const stir_row *row, const stir_layout *layout) {
    return stir_row_is_point(row) && lines_up(row, layout);
}

/* Tries again without a trailing comment, and with two columns lets tabs and spaces mix. */
static stir_row read_row(stir_substring line, const stir_layout *layout) {
    const stir_row row = stir_row_read(line, layout);
    if (is_good(&row, layout) || row.open_quote)
        return row;
    stir_layout other = *layout;
    const stir_substring bare = stir_before_comment(line);
    stir_row again = stir_row_read(bare, &other);
    if (!is_good(&again, layout) && layout->delimiter == '\t' && layout->width == 2) {
        other.delimiter = ' ';
        again = stir_row_read(bare, &other);
    }
    return is_good(&again, layout) ? again : row;
}

/* A quoted cell may run over several lines, but a stray quote must not swallow rows. */
static stir_status complete_row(const stir_table *table, stir_substring *line, stir_row *row,
                                stir_error *error) {
    for (int lines = 1; row->open_quote && table->layout.delimiter != ' '; lines++) {
        const stir_substring more = stir_line_at(line->end + (*line->end == '\n'), table->text);
        const stir_row swallowed = stir_row_read(more, &table->layout);
        const bool whole = stir_row_is_point(row) || memchr(row->last.start, table->layout.delimiter,
                                                            (size_t)(row->last.end - row->last.start));
        if (!*line->end || lines == MOST_LINES_IN_ROW || (whole && stir_row_is_point(&swallowed)))
            return REFUSE_AT(table, *line, error, "a quote is never closed in \"%s\"", stir_show(*line).text);
        line->end = more.end;
        *row = stir_row_read(*line, &table->layout);
    }
    return STIR_OK;
}

/* Whether the line could be two numbers with decimal commas, as 0,5,-1,25 could. */
static bool could_be_split(stir_substring line, const stir_row *row) {
    if (row->width > MOST_SPLIT_CELLS)
        return false;
    stir_cells cells = {.rest = line, .delimiter = ','};
    stir_decimal number;
    for (stir_substring cell; stir_next_cell(&cells, &cell);)
        if (!is_number(cell, &number) || number.mark)
            return false;
    return true;
}

static void note_marks(stir_table *table, stir_substring line, const stir_row *row) {
    for (int axis = 0; axis < 2; axis++) {
        const stir_decimal *number = &row->numbers[axis];
        stir_substring *seen =
            (number->could_be_group ? table->grouped : table->fractional) + (number->mark == ',');
        if (number->mark && !seen->start)
            *seen = row->cells[axis];
    }
    if (table->commas_delimit)
        return;
    table->commas_delimit = !could_be_split(line, row);
    if (row->width > 2 && !table->split.start)
        table->split = line;
}

static bool is_summary(stir_substring line, const stir_layout *layout) {
    stir_cells cells = {.rest = line, .delimiter = layout->delimiter};
    stir_substring label;
    return stir_next_cell(&cells, &label) && *label.start > '9' &&
           stir_is_among(label, "total totals total: subtotal sum mean average");
}

static stir_status take_point(stir_table *table, const stir_row *row, stir_table_row *line,
                              stir_error *error) {
    const stir_layout *layout = &table->layout;
    if (!lines_up(row, layout))
        return REFUSE_AT(table, line->text, error,
                         "\"%s\" is ambiguous: it has %" PRId64 " cells where the table has %" PRId64 "%s",
                         stir_show(line->text).text, row->width, layout->width,
                         layout->delimiter == ',' ? ". With decimal commas, part the cells by semicolons"
                                                  : "");
    const bool is_lost = table->allows_nan && isnan(row->numbers[0].value) && isnan(row->numbers[1].value);
    for (int axis = 0; axis < 2 && !is_lost; axis++)
        if (!(fabs(row->numbers[axis].value) <= STIR_MAX_MAGNITUDE))
            return REFUSE_AT(table, line->text, error,
                             "%c is \"%s\", but must be finite and at most %g in size", "xy"[axis],
                             stir_show(row->cells[axis]).text, STIR_MAX_MAGNITUDE);
    if (layout->columns[0] > 0 && layout->columns[1] > 0 && is_summary(line->text, layout))
        return REFUSE_AT(table, line->text, error,
                         "\"%s\" is ambiguous: it looks like a summary of the rows. Remove it, or give the "
                         "point another label",
                         stir_show(line->text).text);
    note_marks(table, line->text, row);
    line->kind = STIR_LINE_POINT;
    line->has_remark = row->surplus.start != NULL;
    line->point = (stir_complex){row->numbers[0].value, row->numbers[1].value};
    return STIR_OK;
}

static bool repeats_header(const stir_table *table, stir_substring line) {
    if (!table->layout.header.start)
        return false;
    const stir_substring header = stir_trim(table->layout.header), other = stir_trim(line);
    return header.end - header.start == other.end - other.start &&
           memcmp(header.start, other.start, (size_t)(other.end - other.start)) == 0;
}

/* Where other columns come first, #7,0.5,1 is either a row with a label or one that was switched off. Quotes
 * around the label make it a row, and a space after the hash a comment. */
static stir_status check_comment(const stir_table *table, stir_substring line, bool *is_comment,
                                 stir_error *error) {
    const stir_row row = stir_row_read(line, &table->layout);
    const char *start = stir_trim(line).start;
    const bool fits = stir_row_is_point(&row) && row.width == table->layout.width;
    *is_comment = !fits || *start != '"';
    if (fits && *is_comment && strncmp(start, "# ", 2) != 0)
        return REFUSE_AT(table, line, error,
                         "\"%s\" is ambiguous: it could be a row or a comment. Put quotes around a label, or "
                         "\"# \" before a comment",
                         stir_show(line).text);
    return STIR_OK;
}

stir_status stir_table_next(stir_table *table, stir_table_row *line, stir_error *error) {
    line->text = stir_line_at(table->next, table->text);
    bool is_comment = stir_is_comment(line->text);
    if (is_comment)
        STIR_TRY(check_comment(table, line->text, &is_comment, error));
    if (is_comment) {
        line->kind = STIR_LINE_COMMENT;
    } else if (stir_is_blank(line->text)) {
        line->kind = STIR_LINE_BLANK;
    } else {
        stir_row row = read_row(line->text, &table->layout);
        STIR_TRY(complete_row(table, &line->text, &row, error));
        if (stir_row_is_point(&row))
            STIR_TRY(take_point(table, &row, line, error));
        else
            line->kind = repeats_header(table, line->text) ? STIR_LINE_COMMENT : STIR_LINE_TEXT;
    }
    table->next = line->text.end + (*line->text.end == '\n');
    return STIR_OK;
}

static const char *delimiter_name(char delimiter) {
    return delimiter == ','    ? "commas"
           : delimiter == ';'  ? "semicolons"
           : delimiter == '\t' ? "tabs"
           : delimiter == '|'  ? "bars"
                               : "spaces";
}

stir_status stir_table_refuse(const stir_table *table, stir_substring line, stir_error *error) {
    const stir_row row = stir_row_read(line, &table->layout);
    const int axis = row.is_number[0] ? 1 : 0;
    const stir_substring cell = row.cells[axis];
    const char *advice = "If the line is no point, start it with #";
    if (stir_row_is_point(&row))
        return REFUSE_AT(table, line, error,
                         "\"%s\" is ambiguous: it could be a point or a remark. Put # before the remark",
                         stir_show(line).text);
    if (row.width == 1)
        return REFUSE_AT(table, line, error, "\"%s\" is not an x and a y parted by %s. %s",
                         stir_show(line).text, delimiter_name(table->layout.delimiter), advice);
    if (cell.start == cell.end)
        return REFUSE_AT(table, line, error, "%c is missing from \"%s\"", "xy"[axis], stir_show(line).text);
    const stir_excerpt shown = stir_show(cell);
    const char *mark = strpbrk(shown.text, ".,' \xA0");
    if (mark && mark > shown.text && strpbrk(mark + 1, ".,") && strpbrk(mark, "0123456789") &&
        !shown.text[strspn(shown.text, "+-0123456789.,' \xC2\xA0")])
        advice = "Write it with one decimal mark and no thousands separators";
    return REFUSE_AT(table, line, error, "%c is \"%s\", which is not a number. %s", "xy"[axis], shown.text,
                     advice);
}

/* 1,234 is a fraction if other numbers have decimal commas, or if semicolons part the cells and none has a
 * point. 1.234 is one unless there are decimal commas about. */
static stir_substring doubtful_number(const stir_table *table) {
    const bool points = table->grouped[POINT].start || table->fractional[POINT].start;
    if (table->grouped[COMMA].start &&
        (points || (!table->fractional[COMMA].start && table->layout.delimiter != ';')))
        return table->grouped[COMMA];
    return table->fractional[COMMA].start ? table->grouped[POINT] : (stir_substring){0};
}

stir_status stir_table_finish(const stir_table *table, stir_error *error) {
    const stir_substring doubtful = doubtful_number(table);
    if (doubtful.start)
        return REFUSE_AT(table, doubtful, error,
                         "\"%s\" is ambiguous: its mark could be a decimal one or part thousands. Write all "
                         "numbers with a decimal point and no thousands separators",
                         stir_show(doubtful).text);
    if (!table->commas_delimit && table->split.start)
        return REFUSE_AT(
            table, table->split, error,
            "\"%s\" is ambiguous: some of its commas could be decimal ones. Add a header such as "
            "x,y,z, or part the cells by semicolons",
            stir_show(table->split).text);
    return STIR_OK;
}
