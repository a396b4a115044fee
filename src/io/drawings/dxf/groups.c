#include "io/drawings/dxf/groups.h"

#include "base/memory.h"

#include <inttypes.h>
#include <string.h>
#include <strings.h>

enum { COMMENT = 999, LONGEST_CODE = 4, EMBEDDED_OBJECT = 101 };
/* In radians. It foreshortens by less than 1e-12. */
static const double most_tilt = 1e-6;

/* Terminates and trims the line, and moves on to the next. */
static char *cut_line(char **at) {
    char *start = *at + strspn(*at, " \t"), *end = start + strcspn(start, "\n");
    *at = end + (*end == '\n');
    while (end > start && (end[-1] == ' ' || end[-1] == '\t'))
        end--;
    *end = '\0';
    return start;
}

/* Before R2007, a letter outside the code page is written as \U+00E9. */
static void unescape(char *value) {
    char *to = value = strchr(value, '\\');
    while (value && *value) {
        char digits[5] = "";
        if (strncmp(value, "\\U+", 3) == 0 && strspn(value + 3, "0123456789ABCDEFabcdef") >= 4)
            memcpy(digits, value + 3, 4);
        const int32_t code = (int32_t)strtol(digits, NULL, 16);
        if (code > 0)
            to = stir_put_utf8(code, to);
        else
            *to++ = *value;
        value += code > 0 ? strlen("\\U+00E9") : 1;
    }
    if (to)
        *to = '\0';
}

static stir_status read_group(char **at, int32_t *line, stir_dxf_group *group, stir_error *error) {
    const char *code = "";
    for (; !*code && **at; ++*line)
        code = cut_line(at);
    if (!*code) {
        *group = (stir_dxf_group){0, *line, "EOF"};
        return STIR_OK;
    }
    const char *digits = code + (*code == '-');
    if (!*digits || strlen(digits) > LONGEST_CODE || digits[strspn(digits, "0123456789")])
        return STIR_REFUSE(error,
                           "line %" PRId32 ": \"%s\" is no group code: the file is damaged, or is not DXF",
                           *line, stir_excerpt_of_string(code).text);
    char *value = cut_line(at);
    unescape(value);
    *group = (stir_dxf_group){(int32_t)strtol(code, NULL, 10), ++*line, value};
    return STIR_OK;
}

stir_status stir_dxf_groups(stir_text *text, stir_dxf_group **groups, stir_error *error) {
    *groups = NULL;
    int64_t count = 0, capacity = 0;
    int32_t line = 0;
    for (char *at = text->chars;;) {
        if (!stir_reserve(groups, &capacity, count + 1, sizeof **groups))
            return STIR_NO_MEMORY;
        stir_dxf_group *group = *groups + count;
        STIR_TRY(read_group(&at, &line, group, error));
        if (group->code == 0 && stir_dxf_is(group, "EOF"))
            return STIR_OK;
        count += group->code != COMMENT && (count > 0 || group->code == 0);
    }
}

bool stir_dxf_is(const stir_dxf_group *record, const char *type) {
    return strcasecmp(record->value, type) == 0;
}

const stir_dxf_group *stir_dxf_next(const stir_dxf_group *record) {
    do
        record++;
    while (record->code != 0);
    return record;
}

const stir_dxf_group *stir_dxf_find(const stir_dxf_group *record, int code) {
    for (const stir_dxf_group *group = record + 1; group->code != 0 && group->code != EMBEDDED_OBJECT;
         group++)
        if (group->code == code)
            return group;
    return NULL;
}

const char *stir_dxf_text(const stir_dxf_group *record, int code) {
    const stir_dxf_group *group = stir_dxf_find(record, code);
    return group ? group->value : "";
}

long stir_dxf_integer(const stir_dxf_group *record, int code) {
    return strtol(stir_dxf_text(record, code), NULL, 10);
}

stir_status stir_dxf_value(stir_drawing *drawing, const stir_dxf_group *group, double *number) {
    if (stir_drawing_number(drawing, group->value, group->value + strlen(group->value), number))
        return STIR_OK;
    return STIR_REFUSE(drawing->error, "\"%s\", on line %" PRId32 ", is not a finite number",
                       stir_excerpt_of_string(group->value).text, group->line);
}

/* Angles, bulges and the like often have more decimals than coordinates, and tell nothing of their rounding.
 */
stir_status stir_dxf_number(stir_drawing *drawing, const stir_dxf_group *record, int code, double *number) {
    const stir_dxf_group *group = stir_dxf_find(record, code);
    const int decimals = drawing->decimals;
    const stir_status status = group ? stir_dxf_value(drawing, group, number) : STIR_OK;
    drawing->decimals = decimals;
    return status;
}

stir_status stir_dxf_point(stir_drawing *drawing, const stir_dxf_group *x, cplx *point) {
    double across = 0, up = 0;
    const stir_dxf_group *y = x;
    while (y && (++y)->code != x->code + STIR_DXF_Y)
        if (y->code == 0 || y->code == x->code)
            return STIR_REFUSE(drawing->error, "the point on line %" PRId32 " has no y", x->line);
    if (x) {
        STIR_TRY(stir_dxf_value(drawing, x, &across));
        STIR_TRY(stir_dxf_value(drawing, y, &up));
    }
    *point = complex_of(across, up);
    return STIR_OK;
}

stir_status stir_dxf_facing(stir_drawing *drawing, const stir_dxf_group *record, double *facing) {
    double normal[3] = {0, 0, 1};
    for (int k = 0; k < 3; k++)
        STIR_TRY(stir_dxf_number(drawing, record, STIR_DXF_EXTRUSION + k * STIR_DXF_Y, normal + k));
    if (hypot(normal[0], normal[1]) > most_tilt * fabs(normal[2]))
        return STIR_REFUSE(
            drawing->error,
            "it is tilted out of the xy plane, with the normal (%g, %g, %g): export a flat view", normal[0],
            normal[1], normal[2]);
    *facing = normal[2] < 0 ? -1 : 1;
    return STIR_OK;
}
