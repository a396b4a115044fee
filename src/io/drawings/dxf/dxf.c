/* Walks the entities of model space, and those of the blocks that they insert. */
#include "io/drawings/dxf/dxf.h"

#include "io/drawings/dxf/entities.h"
#include "io/drawings/name_index.h"
#include "stirflow/limits.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { INVISIBLE = 60, COLOUR = 62, PAPER_SPACE = 67, ENTRY_NAME = 3, MEMBER = 340 };
enum { X_SCALE = 41, Y_SCALE = 42, COLUMN_STEP = 44, ROW_STEP = 45, ROTATION = 50, COLUMNS = 70, ROWS = 71 };
/* What matters of a layer; the first is its own flag. Then a flag of a block. */
enum { FROZEN = 1, OFF = 2, CENTRE_LINES = 4 };
enum { EXTERNAL = 4 };
/* What each copy of a block costs beyond its text. */
enum { COPY_BYTES = 16 };

typedef struct {
    stir_drawing *drawing;
    stir_dxf_group *groups;
    /* These give a layer's traits, the place of a block, and whether a handle is in the selected group. */
    stir_name_index layers, blocks, members;
} dxf_reader;

/* What a block's entities take from the INSERT. */
typedef struct {
    stir_affine map;
    const char *layer; /* for those on layer 0 */
    bool is_selected;
    int depth;
} context;

static bool ends_list(const stir_dxf_group *record) {
    return stir_dxf_is(record, "ENDSEC") || stir_dxf_is(record, "ENDBLK") || stir_dxf_is(record, "EOF");
}

static bool is_named(const dxf_reader *reader, const stir_dxf_group *record, const char *layer) {
    stir_drawing *drawing = reader->drawing;
    const char *block = stir_dxf_is(record, "INSERT") ? stir_dxf_text(record, STIR_DXF_NAME) : "";
    const char *handle = stir_dxf_text(record, STIR_DXF_HANDLE);
    stir_drawing_offer(drawing, layer);
    stir_drawing_offer(drawing, *block == '*' ? NULL : block);
    return strcasecmp(layer, drawing->select) == 0 || strcasecmp(block, drawing->select) == 0 ||
           stir_index_find(&reader->members, handle) >= 0 ||
           (*drawing->select == '#' && strcasecmp(handle, drawing->select + 1) == 0);
}

static bool is_centre_type(const char *line_type) {
    return strncasecmp(line_type, "CENTER", strlen("CENTER")) == 0;
}

static int64_t traits_of(const stir_dxf_group *layer) {
    return (stir_dxf_integer(layer, STIR_DXF_FLAGS) & FROZEN) |
           (stir_dxf_integer(layer, COLOUR) < 0 ? OFF : 0) |
           (is_centre_type(stir_dxf_text(layer, STIR_DXF_LINE_TYPE)) ? CENTRE_LINES : 0);
}

static bool has_trait(const dxf_reader *reader, const char *layer, int traits) {
    return max_count(stir_index_find(&reader->layers, layer), 0) & traits;
}

/* A layer that is off still shows a block's entities on other layers; a frozen one does not. */
static bool is_hidden(const dxf_reader *reader, const stir_dxf_group *record, const char *layer) {
    return strcasecmp(layer, "Defpoints") == 0 ||
           has_trait(reader, layer, stir_dxf_is(record, "INSERT") ? FROZEN : FROZEN | OFF);
}

static bool is_centre_line(const dxf_reader *reader, const stir_dxf_group *record, const char *layer) {
    const char *type = stir_dxf_text(record, STIR_DXF_LINE_TYPE);
    return *type && strcasecmp(type, "ByLayer") != 0 ? is_centre_type(type)
                                                     : has_trait(reader, layer, CENTRE_LINES);
}

/* Copy (i, j) of a block takes its point z to map(i column_step + j row_step + inner(z)). */
typedef struct {
    const stir_dxf_group *block;
    stir_affine map, inner;
    double column_step, row_step;
} insertion;

static stir_status read_insertion(const dxf_reader *reader, const stir_dxf_group *record, insertion *copy) {
    stir_drawing *drawing = reader->drawing;
    const char *name = stir_dxf_text(record, STIR_DXF_NAME);
    const int64_t place = stir_index_find(&reader->blocks, name);
    const stir_dxf_group *block = place >= 0 ? reader->groups + place : NULL;
    if (!block || (stir_dxf_integer(block, STIR_DXF_FLAGS) & EXTERNAL))
        return STIR_REFUSE(drawing->error, "the block \"%s\" is not in this file",
                           stir_excerpt_of_string(name).text);
    cplx base, at;
    double x = 1, y = 1, angle = 0, facing;
    STIR_TRY(stir_dxf_point(drawing, stir_dxf_find(block, STIR_DXF_POINT), &base));
    STIR_TRY(stir_dxf_point(drawing, stir_dxf_find(record, STIR_DXF_POINT), &at));
    STIR_TRY(stir_dxf_number(drawing, record, X_SCALE, &x));
    STIR_TRY(stir_dxf_number(drawing, record, Y_SCALE, &y));
    STIR_TRY(stir_dxf_number(drawing, record, ROTATION, &angle));
    STIR_TRY(stir_dxf_number(drawing, record, COLUMN_STEP, &copy->column_step));
    STIR_TRY(stir_dxf_number(drawing, record, ROW_STEP, &copy->row_step));
    STIR_TRY(stir_dxf_facing(drawing, record, &facing));
    copy->map =
        stir_affine_product(stir_scaling(facing, 1), stir_similarity(stir_unit_at_degrees(angle), at));
    copy->inner = stir_affine_product(stir_scaling(x, y), stir_similarity(1, -base));
    copy->block = block;
    return STIR_OK;
}

static int64_t bytes_between(const stir_dxf_group *record, const stir_dxf_group *next) {
    return stir_dxf_is(next, "EOF") ? 0 : next->value - record->value;
}

/* Decides about one entity, and draws it unless it is an INSERT. Whoever selects a hidden layer wants it. */
static stir_status enter(const dxf_reader *reader, const stir_dxf_group *record, context *c,
                         insertion *copy) {
    stir_drawing *drawing = reader->drawing;
    if (stir_dxf_integer(record, INVISIBLE) == 1 ||
        (c->depth == 0 && stir_dxf_integer(record, PAPER_SPACE) == 1))
        return STIR_OK;
    const char *layer = stir_dxf_text(record, STIR_DXF_LAYER);
    c->layer = *layer && strcmp(layer, "0") != 0 ? layer : c->layer;
    const bool is_wanted = drawing->select && is_named(reader, record, c->layer);
    c->is_selected = c->is_selected || is_wanted;
    drawing->has_selection = drawing->has_selection || is_wanted;
    if (c->is_selected && !is_wanted && is_hidden(reader, record, c->layer))
        return STIR_OK;
    if (stir_dxf_is(record, "INSERT"))
        return read_insertion(reader, record, copy);
    if (c->is_selected && is_centre_line(reader, record, c->layer))
        stir_drawing_skip(drawing, "centre line");
    else if (c->is_selected)
        return stir_dxf_entity(drawing, record, (stir_pen){c->map, STIR_STROKED, record->line});
    return STIR_OK;
}

static stir_status blame(const stir_dxf_group *record, stir_status status, stir_error *error) {
    if (status == STIR_BAD_INPUT)
        stir_prefix(error, "%s: ", stir_excerpt_of_string(record->value).text);
    return stir_at_line(record->line, status, error);
}

static stir_status visit_list(const dxf_reader *reader, const stir_dxf_group *head, context outer);

static stir_status insert(const dxf_reader *reader, const stir_dxf_group *record, const insertion *copy,
                          context c) {
    const stir_affine map = stir_affine_product(c.map, copy->map);
    const int64_t rows = max_count(stir_dxf_integer(record, ROWS), 1),
                  columns = max_count(stir_dxf_integer(record, COLUMNS), 1);
    c.depth++;
    for (int64_t j = 0; j < rows; j++)
        for (int64_t i = 0; i < columns; i++) {
            const int64_t bytes = COPY_BYTES + bytes_between(copy->block, stir_dxf_next(copy->block));
            STIR_TRY(
                blame(record, stir_drawing_spend(reader->drawing, bytes, c.depth), reader->drawing->error));
            stir_affine inner = copy->inner;
            inner.origin += complex_of((double)i * copy->column_step, (double)j * copy->row_step);
            c.map = stir_affine_product(map, inner);
            STIR_TRY(visit_list(reader, copy->block, c));
        }
    return STIR_OK;
}

static bool is_part_of_entity(const stir_dxf_group *record) {
    return stir_dxf_is(record, "VERTEX") || stir_dxf_is(record, "SEQEND") || stir_dxf_is(record, "VIEWPORT");
}

/* The entities after the record that opens a section or a block. */
static stir_status visit_list(const dxf_reader *reader, const stir_dxf_group *head, context outer) {
    stir_drawing *drawing = reader->drawing;
    const stir_dxf_group *record = stir_dxf_next(head);
    for (const stir_dxf_group *next; !ends_list(record); record = next) {
        context c = outer;
        insertion copy = {0};
        next = stir_dxf_next(record);
        STIR_TRY(
            blame(record, stir_drawing_spend(drawing, bytes_between(record, next), c.depth), drawing->error));
        if (!is_part_of_entity(record))
            STIR_TRY(blame(record, enter(reader, record, &c, &copy), drawing->error));
        if (copy.block)
            STIR_TRY(insert(reader, record, &copy, c));
    }
    if (stir_dxf_is(record, "EOF"))
        return STIR_REFUSE(drawing->error, "line %" PRId32 ": the file is cut short", record->line);
    return STIR_OK;
}

/* A dictionary gives the handle of each named group in the line after its name, and comes before it. */
static stir_status index_group(dxf_reader *reader, const stir_dxf_group *record, const char **handle) {
    const bool is_dictionary = stir_dxf_is(record, "DICTIONARY");
    const bool is_wanted = *handle && stir_dxf_is(record, "GROUP") &&
                           strcasecmp(stir_dxf_text(record, STIR_DXF_HANDLE), *handle) == 0;
    for (const stir_dxf_group *group = record + 1; group->code != 0; group++) {
        if (is_dictionary && !*handle && group->code == ENTRY_NAME &&
            stir_dxf_is(group, reader->drawing->select))
            *handle = group[1].value;
        if (is_wanted && group->code == MEMBER)
            STIR_TRY(stir_index_add(&reader->members, group->value, 0));
    }
    return STIR_OK;
}

static stir_status index_records(dxf_reader *reader, const stir_dxf_group **entities) {
    const char *group_handle = NULL;
    for (const stir_dxf_group *record = reader->groups; !stir_dxf_is(record, "EOF");
         record = stir_dxf_next(record)) {
        const char *name = stir_dxf_text(record, STIR_DXF_NAME);
        if (stir_dxf_is(record, "SECTION") && strcasecmp(name, "ENTITIES") == 0 && !*entities)
            *entities = record;
        else if (stir_dxf_is(record, "LAYER"))
            STIR_TRY(stir_index_add(&reader->layers, name, traits_of(record)));
        else if (stir_dxf_is(record, "BLOCK"))
            STIR_TRY(stir_index_add(&reader->blocks, name, record - reader->groups));
        else if (reader->drawing->select)
            STIR_TRY(index_group(reader, record, &group_handle));
    }
    stir_index_sort(&reader->layers);
    stir_index_sort(&reader->blocks);
    stir_index_sort(&reader->members);
    return *entities ? STIR_OK
                     : STIR_REFUSE(reader->drawing->error,
                                   "it has no ENTITIES section: the file is cut short, or is not DXF");
}

stir_status stir_dxf_read(stir_text *text, stir_drawing *drawing) {
    const stir_name_index empty = {.ignores_case = true};
    dxf_reader reader = {drawing, NULL, empty, empty, empty};
    const stir_dxf_group *entities = NULL;
    drawing->allowance = text->size + STIR_MAX_DRAWING_EXPANSION;
    stir_status status = stir_dxf_groups(text, &reader.groups, drawing->error);
    if (status == STIR_OK)
        status = index_records(&reader, &entities);
    if (status == STIR_OK)
        status = visit_list(&reader, entities, (context){stir_scaling(1, 1), "0", !drawing->select, 0});
    free(reader.groups);
    free(reader.layers.entries);
    free(reader.blocks.entries);
    free(reader.members.entries);
    return status;
}

/* ANSI_932 is CP932. */
stir_excerpt stir_dxf_encoding(const stir_text *raw) {
    const char *at = strstr(raw->chars, "$DWGCODEPAGE");
    stir_excerpt name = {0};
    if (!at)
        return name;
    at += strlen("$DWGCODEPAGE");
    at += strspn(at, " \t\r\n3");
    if (strncasecmp(at, "ANSI_", strlen("ANSI_")) == 0 || strncasecmp(at, "DOS", strlen("DOS")) == 0)
        (void)snprintf(name.text, sizeof name.text, "CP%ld",
                       strtol(at + strcspn(at, "0123456789"), NULL, 10));
    return name;
}
