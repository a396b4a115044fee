#include "io/scene/outline_reader.h"

#include "base/memory.h"
#include "io/output/paths.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

/* A point z of an outline goes to offset + factor z. */
typedef struct {
    cplx factor, offset;
    double corner_angle;
} outline_style;

static stir_status read_style(stir_fields *fields, const stir_json *object, outline_style *style) {
    double scale = 1, angle = 0, corner_angle = -1;
    stir_complex offset = {0};
    STIR_TRY(stir_field_number(fields, object, "scale", &scale));
    STIR_TRY(stir_field_angle(fields, object, "angle_deg", &angle));
    STIR_TRY(stir_field_pair(fields, object, "offset", &offset));
    STIR_TRY(stir_field_angle(fields, object, "corner_deg", &corner_angle));
    const stir_json *corner = stir_json_get(object, "corner_deg");
    if (corner && !(corner_angle >= 0 && corner_angle <= STIR_PI))
        return STIR_REFUSE_VALUE(fields, corner, "\"corner_deg\" must lie between 0 and 180");
    if (scale <= 0)
        return STIR_REFUSE_VALUE(fields, stir_json_get(object, "scale"), "\"scale\" must be positive");
    *style = (outline_style){scale * unit_at(angle), from_public(offset), corner_angle};
    return STIR_OK;
}

static stir_status make_outline(stir_outline_reader *reader, const outline_style *style, int64_t count,
                                const stir_complex *points) {
    STIR_TRY(stir_count_points(reader->shapes, count, reader->fields->error));
    stir_shape **slot = stir_next_shape(reader->shapes);
    stir_complex *placed = slot ? STIR_NEW(stir_complex, count) : NULL;
    if (!placed)
        return STIR_NO_MEMORY;
    for (int64_t i = 0; i < count; i++)
        placed[i] = to_public(style->offset + style->factor * from_public(points[i]));
    const stir_status status =
        stir_shape_outline(count, placed, style->corner_angle, slot, reader->fields->error);
    free(placed);
    return status;
}

static stir_status parse_file(stir_outline_reader *reader, const char *file, const char *select) {
    stir_error *error = reader->fields->error;
    stir_text text;
    stir_outline_clear(&reader->outline);
    stir_drawn_curves_clear(&reader->curves);
    if (stir_has_extension(file, ".dwg"))
        return STIR_REFUSE(error, "DWG cannot be read: save the drawing as DXF");
    STIR_TRY(stir_read_outline_text(reader->fields->host, reader->path, &text, error));
    const stir_status status =
        stir_is_drawing(file)
            ? stir_drawing_parse(file, &text, select, &reader->curves, &reader->origin->notes, error)
            : stir_outline_parse(&text, &reader->outline, error);
    free(text.chars);
    return status;
}

/* The scene keeps the path. */
static stir_status find_path(stir_outline_reader *reader, const char *file) {
    const char *folder = *file == '/' ? "" : reader->folder;
    const size_t length = strlen(folder), size = length + strlen(file) + 2;
    char *path = STIR_NEW(char, (int64_t)size);
    if (!path)
        return STIR_NO_MEMORY;
    (void)snprintf(path, size, "%s%s%s", folder, length > 0 && folder[length - 1] != '/' ? "/" : "", file);
    stir_strings *files = &reader->origin->files;
    const stir_status status = stir_strings_add(files, path);
    reader->path = status == STIR_OK ? files->items[files->count - 1] : NULL;
    free(path);
    return status;
}

static bool is_same_text(const char *a, const char *b) {
    return a && b ? strcmp(a, b) == 0 : a == b;
}

static stir_status load_file(stir_outline_reader *reader, const char *file, const char *select) {
    if (!is_same_text(reader->file, file))
        STIR_TRY(find_path(reader, file));
    else if (is_same_text(reader->select, select))
        return STIR_OK;
    const stir_status status = parse_file(reader, file, select);
    reader->file = status == STIR_OK ? file : NULL;
    reader->select = select;
    if (status != STIR_OK)
        stir_prefix(reader->fields->error, "%s: ", reader->path);
    return status;
}

static stir_status add_rings(stir_outline_reader *reader, const outline_style *style) {
    for (int64_t i = 0; i < reader->outline.ring_count; i++) {
        const stir_outline_ring *ring = &reader->outline.rings[i];
        const stir_status status =
            make_outline(reader, style, ring->count, reader->outline.points.items + ring->first);
        if (status != STIR_OK) {
            stir_prefix(reader->fields->error, "the ring from line %" PRId64 ": ", ring->line);
            return status;
        }
    }
    return STIR_OK;
}

static bool is_polygon(const stir_shape *shape) {
    for (int64_t i = 0; i < shape->piece_count; i++)
        if (shape->pieces[i].degree > 1)
            return false;
    return shape->kind == STIR_CHAIN && !shape->is_open;
}

static stir_status add_smoothed(stir_outline_reader *reader, const outline_style *style,
                                const stir_shape *polygon) {
    stir_complex *points = STIR_NEW(stir_complex, polygon->piece_count);
    for (int64_t i = 0; points && i < polygon->piece_count; i++)
        points[i] = to_public(polygon->pieces[i].start);
    const stir_status status =
        points ? make_outline(reader, style, polygon->piece_count, points) : STIR_NO_MEMORY;
    free(points);
    return status;
}

/* It is made afresh where it is to stand, so that its pieces meet to the rounding of those coordinates. */
static stir_status add_curve(stir_outline_reader *reader, const outline_style *style,
                             const stir_drawn_curve *curve, const stir_shape *drawn) {
    if (style->corner_angle > 0 && is_polygon(drawn))
        return stir_at_line(curve->line, add_smoothed(reader, style, drawn), reader->fields->error);
    STIR_TRY(stir_count_points(reader->shapes, max_count(curve->count, drawn->piece_count),
                               reader->fields->error));
    stir_shape **slot = stir_next_shape(reader->shapes);
    return slot
               ? stir_drawn_curve_shape(&reader->curves, curve, stir_similarity(style->factor, style->offset),
                                        slot, reader->fields->error)
               : STIR_NO_MEMORY;
}

static bool is_vessels_file(const stir_outline_reader *reader) {
    struct stat own, vessels;
    return reader->vessel.shape &&
           (strcmp(reader->path, reader->vessel.path) == 0 ||
            (stat(reader->path, &own) == 0 && stat(reader->vessel.path, &vessels) == 0 &&
             stir_is_same_node(&own, &vessels)));
}

static stir_status choose_bodies(stir_outline_reader *reader, stir_choice *choice) {
    const stir_shape *vessel = is_vessels_file(reader) ? reader->vessel.shape : NULL;
    STIR_TRY(stir_choose_bodies(&reader->curves, vessel, choice, reader->fields->error));
    if (vessel)
        reader->vessel.unused = 0;
    STIR_TRY(stir_note_left_out(&reader->origin->notes, reader->file, choice->inner, "inside the bodies"));
    return stir_note_left_out(&reader->origin->notes, reader->file, choice->outer, "outside the vessel");
}

static stir_status add_curves(stir_outline_reader *reader, const outline_style *style, bool is_vessel,
                              stir_choice *choice) {
    const int64_t before = reader->shapes->count;
    STIR_TRY(is_vessel ? stir_choose_vessel(&reader->curves, choice, reader->fields->error)
                       : choose_bodies(reader, choice));
    for (int64_t i = 0; i < choice->count; i++) {
        if (!choice->shapes[i])
            continue;
        STIR_TRY(add_curve(reader, style, reader->curves.items + i, choice->shapes[i]));
        if (is_vessel) {
            reader->vessel = (stir_drawn_vessel){reader->vessel.object, reader->file, reader->path,
                                                 choice->shapes[i], choice->inner};
            choice->shapes[i] = NULL;
        }
    }
    return reader->shapes->count > before
               ? STIR_OK
               : STIR_REFUSE(reader->fields->error, "it has no curve but the vessel");
}

static stir_status read_file(stir_outline_reader *reader, const stir_json *object, const char *file,
                             const char *select, const outline_style *style) {
    if (!*file || (select && !*select))
        return STIR_REFUSE(reader->fields->error, "\"%s\" is empty", *file ? "select" : "file");
    STIR_TRY(load_file(reader, file, select));
    stir_choice choice = {0};
    const stir_status status = stir_is_drawing(file)
                                   ? add_curves(reader, style, object == reader->vessel.object, &choice)
                                   : add_rings(reader, style);
    stir_choice_clear(&choice);
    if (status != STIR_OK)
        stir_prefix(reader->fields->error, "%s: ", file);
    return status;
}

stir_status stir_outline_read(stir_outline_reader *reader, const stir_json *object) {
    const bool has_file = stir_json_get(object, "file"), has_points = stir_json_get(object, "points");
    if (has_file == has_points)
        return STIR_REFUSE(reader->fields->error, "an outline needs \"points\" or \"file\"%s",
                           has_file ? ", not both" : "");
    outline_style style;
    const char *file = "", *select = NULL;
    STIR_TRY(read_style(reader->fields, object, &style));
    STIR_TRY(stir_field_text(reader->fields, object, "file", &file));
    STIR_TRY(stir_field_text(reader->fields, object, "select", &select));
    if (select && !stir_is_drawing(file))
        return STIR_REFUSE_VALUE(reader->fields, stir_json_get(object, "select"),
                                 "\"select\" needs a \"file\" that ends in .svg or .dxf");
    if (has_file)
        return read_file(reader, object, file, select, &style);
    int64_t count = 0;
    stir_complex *points = NULL;
    stir_status status = stir_field_pairs(reader->fields, object, "points", &count, &points);
    if (status == STIR_OK)
        status = make_outline(reader, &style, count, points);
    free(points);
    return status;
}

stir_status stir_outline_reader_finish(stir_outline_reader *reader) {
    return stir_note_left_out(&reader->origin->notes, reader->vessel.file, reader->vessel.unused,
                              "inside the vessel; a body with the same \"file\" would take what is there");
}

void stir_outline_reader_clear(stir_outline_reader *reader) {
    stir_outline_clear(&reader->outline);
    stir_drawn_curves_clear(&reader->curves);
    stir_shape_free(reader->vessel.shape);
}
