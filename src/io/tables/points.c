#include "io/tables/points.h"

#include "base/memory.h"
#include "base/status.h"
#include "io/tables/table.h"
#include "stirflow/limits.h"

#include <string.h>

stir_status stir_points_add(stir_points *points, stir_complex point, stir_error *error) {
    if (points->count == STIR_MAX_POINTS)
        return STIR_REFUSE(error, "there are more points than the limit of %d", STIR_MAX_POINTS);
    if (!STIR_RESERVE(points->items, points->capacity, points->count + 1))
        return STIR_NO_MEMORY;
    points->items[points->count++] = point;
    return STIR_OK;
}

static stir_status collect(const stir_text *text, bool allows_nan, stir_points *points, stir_error *error) {
    stir_table table;
    STIR_TRY(stir_table_open(text, false, &table, error));
    table.allows_nan = allows_nan;
    /* A header alone gives an array too. */
    if (!STIR_RESERVE(points->items, points->capacity, 1))
        return STIR_NO_MEMORY;
    while (stir_table_has_more(&table)) {
        stir_table_row line;
        STIR_TRY(stir_table_next(&table, &line, error));
        if (line.kind == STIR_LINE_TEXT)
            return stir_table_refuse(&table, line.text, error);
        if (line.kind == STIR_LINE_POINT)
            STIR_TRY(stir_points_add(points, line.point, error));
    }
    return stir_table_finish(&table, error);
}

static stir_status parse(const stir_text *text, bool allows_nan, stir_points *points, stir_error *error) {
    *points = (stir_points){0};
    const stir_status status = collect(text, allows_nan, points, error);
    if (status != STIR_OK) {
        free(points->items);
        *points = (stir_points){0};
    }
    return stir_explained(status, error);
}

stir_status stir_points_parse(const stir_text *text, stir_points *points, stir_error *error) {
    return parse(text, false, points, error);
}

static stir_status read_table(const char *path, bool allows_nan, stir_points *points, stir_error *error) {
    const bool piped = strcmp(path, "-") == 0;
    stir_text text;
    *points = (stir_points){0};
    stir_status status = stir_text_read(piped ? NULL : path, STIR_MAX_TABLE_BYTES, &text, error);
    if (status == STIR_OK)
        status = parse(&text, allows_nan, points, error);
    free(text.chars);
    if (status != STIR_OK)
        stir_prefix(error, "%s: ", piped ? "standard input" : path);
    return status;
}

stir_status stir_points_read(const char *path, stir_points *points, stir_error *error) {
    return read_table(path, false, points, error);
}

stir_status stir_tracers_read(const char *path, stir_points *points, stir_error *error) {
    return read_table(path, true, points, error);
}
