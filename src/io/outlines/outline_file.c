/* Sorts the lines of an outline file into points, the gaps between them, and prose. */
#include "io/outlines/outline_file.h"

#include "base/memory.h"
#include "base/number.h"
#include "base/status.h"
#include "io/outlines/rings.h"
#include "io/tables/table.h"
#include "stirflow/limits.h"

typedef struct {
    stir_table table;
    stir_entry *entries;
    int64_t count, capacity;
    int64_t run_start; /* the first entry after the last gap */
    int64_t line;
    int gap;                /* since the last point */
    bool in_prose;          /* whether text has come since the last point */
    stir_substring suspect; /* text that is a bad row if another point follows */
} outline_reader;

static bool is_closed(const outline_reader *reader) {
    const stir_complex first = reader->entries[reader->run_start].point;
    const stir_complex last = reader->entries[reader->count - 1].point;
    return reader->count - reader->run_start > 3 && first.re == last.re && first.im == last.im;
}

/* Text may follow the last point, or name the next ring once the one before has plainly ended. */
static stir_status take_text(outline_reader *reader, stir_substring text, stir_error *error) {
    const stir_likeness likeness = stir_likeness_of(text, &reader->table.layout);
    const bool ended = reader->count > 0 && (reader->gap > 0 || is_closed(reader));
    if (reader->count == 0 || (!reader->in_prose && likeness >= (ended ? STIR_BROKEN_ROW : STIR_MAYBE_ROW)))
        return stir_table_refuse(&reader->table, text, error);
    if (!reader->suspect.start && (!ended || likeness != STIR_PROSE))
        reader->suspect = text;
    reader->in_prose = true;
    reader->gap = STIR_REMARK;
    return STIR_OK;
}

static stir_status take_point(outline_reader *reader, stir_complex point, stir_error *error) {
    if (reader->suspect.start)
        return stir_table_refuse(&reader->table, reader->suspect, error);
    if (reader->count == STIR_MAX_SCENE_POINTS)
        return STIR_REFUSE(error, "there are more points than the limit of %d", STIR_MAX_SCENE_POINTS);
    if (!STIR_RESERVE(reader->entries, reader->capacity, reader->count + 1))
        return STIR_NO_MEMORY;
    if (reader->gap > 0)
        reader->run_start = reader->count;
    reader->entries[reader->count++] = (stir_entry){point, reader->line, reader->gap};
    reader->gap = 0;
    reader->in_prose = false;
    return STIR_OK;
}

static stir_status take_line(outline_reader *reader, const stir_table_row *line, stir_error *error) {
    /* Past a gap, numbers with words after them are more likely part of a remark. */
    if (line->kind == STIR_LINE_POINT && line->has_remark && reader->count > 0 && reader->gap > 0) {
        reader->in_prose = true;
        return take_text(reader, line->text, error);
    }
    if (line->kind == STIR_LINE_POINT)
        return take_point(reader, line->point, error);
    if (line->kind == STIR_LINE_TEXT)
        return take_text(reader, line->text, error);
    reader->gap =
        line->kind == STIR_LINE_COMMENT ? STIR_REMARK : (int)min_count(reader->gap + 1, STIR_REMARK);
    return STIR_OK;
}

static stir_status read_entries(const stir_text *text, outline_reader *reader, stir_error *error) {
    STIR_TRY(stir_table_open(text, true, &reader->table, error));
    reader->line = stir_line_number(text, reader->table.next);
    while (stir_table_has_more(&reader->table)) {
        stir_table_row line;
        STIR_TRY(stir_table_next(&reader->table, &line, error));
        STIR_TRY(take_line(reader, &line, error));
        for (const char *at = line.text.start; at <= line.text.end; at++)
            reader->line += *at == '\n';
    }
    return stir_table_finish(&reader->table, error);
}

stir_status stir_outline_parse(const stir_text *text, stir_outline *outline, stir_error *error) {
    *outline = (stir_outline){0};
    outline_reader reader = {0};
    stir_status status = read_entries(text, &reader, error);
    if (status == STIR_OK)
        status = stir_assemble_rings(reader.entries, reader.count, outline, error);
    free(reader.entries);
    return stir_explained(status, error);
}

void stir_outline_clear(stir_outline *outline) {
    free(outline->points.items);
    free(outline->rings);
    *outline = (stir_outline){0};
}
