#include "io/tables/header.h"

#include <string.h>

#define UNITS "m cm mm um \xC2\xB5m \xCE\xBCm nm km in inch ft deg px -"
#define POSITIONS "pos position coord coords coordinate coordinates point points center centre value"
#define JOINERS " _.:-"

typedef enum { NO_MATCH, DECORATED, EXACT } name_match;

static bool is_letter(char c, int axis) {
    return c == "xy"[axis] || c == "XY"[axis];
}

/* Besides x itself: x (mm), x/c, x0, x_mm, x-coordinate, pos_x, and ParaView's Points:0. */
static name_match match_name(stir_substring name, int axis) {
    if (name.end - name.start >= 3 && *name.start == '\'' && name.end[-1] == '\'')
        name = (stir_substring){name.start + 1, name.end - 1};
    if (name.end - name.start == 1)
        return is_letter(*name.start, axis) ? EXACT : NO_MATCH;
    const char *unit = name.start;
    while (unit < name.end && !strchr("([/", *unit))
        unit++;
    name = stir_trim((stir_substring){name.start, unit});
    if (name.start == name.end)
        return NO_MATCH;
    stir_substring after = {name.start + 1, name.end}, before = {name.start, name.end - 1};
    while (after.start < after.end && strchr(JOINERS, *after.start))
        after.start++;
    while (before.start < before.end && strchr(JOINERS, before.end[-1]))
        before.end--;
    const bool leads = is_letter(*name.start, axis) &&
                       (after.start == after.end || stir_is_among(after, "0 1 c i p " UNITS " " POSITIONS));
    const bool trails = is_letter(name.end[-1], axis) && stir_is_among(before, POSITIONS);
    const bool numbered = name.end[-1] == "01"[axis] && stir_is_among(before, "points");
    return leads || trails || numbered ? DECORATED : NO_MATCH;
}

static bool is_bracketed(stir_substring cell) {
    return cell.end - cell.start >= 2 && strchr("([", *cell.start) && strchr(")]", cell.end[-1]);
}

static stir_substring without_marker(stir_substring line) {
    line = stir_trim(line);
    while (line.start < line.end && strchr("#%!/", *line.start))
        line.start++;
    return line;
}

stir_header stir_header_read(stir_substring line, char delimiter) {
    stir_header header = {line, delimiter, .columns = {-1, -1}, .in_comment = stir_is_comment(line)};
    const stir_substring names = header.in_comment ? without_marker(line) : line;
    stir_cells cells = {.rest = stir_without_terminator(names, delimiter), .delimiter = delimiter};
    name_match best[2] = {NO_MATCH, NO_MATCH};
    bool tied[2] = {false, false};
    for (stir_substring name; stir_next_cell(&cells, &name);) {
        const bool empty = name.start == name.end;
        /* Neither the unit in "x (m)" nor the label in "columns: x y" is a column. */
        if (delimiter == ' ' && !empty && (header.width > 0 ? is_bracketed(name) : name.end[-1] == ':'))
            continue;
        if (header.width == 0)
            header.counts_rows =
                empty || stir_is_among(name, "id index idx i n no no. nr number row point node");
        for (int axis = 0; axis < 2; axis++) {
            const name_match match = match_name(name, axis);
            if (match != NO_MATCH && match >= best[axis]) {
                tied[axis] = match == best[axis];
                best[axis] = match;
                header.columns[axis] = header.width;
            }
        }
        header.width++;
    }
    header.repeats = tied[0] || tied[1];
    return header;
}

static bool is_sentence(stir_substring line) {
    stir_cells cells = {.rest = line, .delimiter = ' '};
    for (stir_substring word; stir_next_cell(&cells, &word);)
        if (stir_is_among(word, "and are is of the then in for with vs versus against"))
            return true;
    return false;
}

bool stir_header_find(stir_substring line, stir_header *header) {
    for (const char *delimiter = STIR_DELIMITERS; *delimiter; delimiter++) {
        const stir_header found = stir_header_read(line, *delimiter);
        if (found.columns[0] >= 0 && found.columns[1] >= 0 && !(*delimiter == ' ' && is_sentence(line))) {
            *header = found;
            return true;
        }
    }
    return false;
}

bool stir_is_subheader(stir_substring line, const stir_header *header) {
    if (line.start + strspn(line.start, "-=_+:" STIR_DELIMITERS) >= line.end)
        return true;
    stir_cells cells = {.rest = line, .delimiter = header->delimiter};
    int units = 0;
    stir_substring cell;
    for (int64_t column = 0; stir_next_cell(&cells, &cell); column++) {
        if (column != header->columns[0] && column != header->columns[1])
            continue;
        if (is_bracketed(cell))
            cell = (stir_substring){cell.start + 1, cell.end - 1};
        units += stir_is_among(cell, UNITS);
    }
    return units == 2;
}
