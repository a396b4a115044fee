#include "io/scene/shape_reader.h"

#include "base/memory.h"
#include "base/number.h"
#include "io/text/suggest.h"
#include "stirflow/limits.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

/* Where the next shape goes, or NULL if memory ran out. */
static stir_shape **next_slot(stir_shape_reader *reader) {
    if (!stir_reserve(&reader->shapes, &reader->shape_capacity, reader->shape_count + 1,
                      sizeof(stir_shape *)))
        return NULL;
    reader->shapes[reader->shape_count] = NULL;
    return &reader->shapes[reader->shape_count++];
}

static stir_status count_points(stir_shape_reader *reader, int64_t count) {
    reader->point_count += count;
    if (reader->point_count > STIR_MAX_SCENE_POINTS)
        return STIR_REFUSE(reader->fields->error, "the scene's shapes have more points than the limit of %d",
                           STIR_MAX_SCENE_POINTS);
    return STIR_OK;
}

static stir_status read_circle(stir_shape_reader *reader, const stir_json *object) {
    stir_complex center = {0};
    double radius = 0;
    STIR_TRY(stir_field_pair(reader->fields, object, "center", &center));
    STIR_TRY(stir_field_number(reader->fields, object, "radius", &radius));
    stir_shape **slot = next_slot(reader);
    return slot ? stir_shape_circle(center, radius, slot, reader->fields->error) : STIR_NO_MEMORY;
}

static stir_status read_ellipse(stir_shape_reader *reader, const stir_json *object) {
    stir_complex center = {0}, axes = {0};
    double angle = 0;
    STIR_TRY(stir_field_pair(reader->fields, object, "center", &center));
    STIR_TRY(stir_field_pair(reader->fields, object, "semi_axes", &axes));
    STIR_TRY(stir_field_angle(reader->fields, object, "angle_deg", &angle));
    stir_shape **slot = next_slot(reader);
    return slot ? stir_shape_ellipse(center, axes.re, axes.im, angle, slot, reader->fields->error)
                : STIR_NO_MEMORY;
}

static stir_status read_slit(stir_shape_reader *reader, const stir_json *object) {
    stir_complex from = {0}, to = {0};
    STIR_TRY(stir_field_pair(reader->fields, object, "from", &from));
    STIR_TRY(stir_field_pair(reader->fields, object, "to", &to));
    stir_shape **slot = next_slot(reader);
    return slot ? stir_shape_slit(from, to, slot, reader->fields->error) : STIR_NO_MEMORY;
}

static stir_status make_polygon(stir_shape_reader *reader, int64_t count, const stir_complex *vertices) {
    STIR_TRY(count_points(reader, count));
    stir_shape **slot = next_slot(reader);
    return slot ? stir_shape_polygon(count, vertices, slot, reader->fields->error) : STIR_NO_MEMORY;
}

static stir_status read_polygon(stir_shape_reader *reader, const stir_json *object) {
    int64_t count = 0;
    stir_complex *vertices = NULL;
    stir_status status = stir_field_pairs(reader->fields, object, "vertices", &count, &vertices);
    if (status == STIR_OK)
        status = make_polygon(reader, count, vertices);
    free(vertices);
    return status;
}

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

static stir_status make_outline(stir_shape_reader *reader, const outline_style *style, int64_t count,
                                const stir_complex *points) {
    STIR_TRY(count_points(reader, count));
    stir_shape **slot = next_slot(reader);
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

/* A pipe or a device could keep the reader waiting for ever. */
static stir_status read_outline_at(const char *path, stir_outline *outline, stir_error *error) {
    struct stat about;
    if (stat(path, &about) == 0 && !S_ISREG(about.st_mode))
        return STIR_REFUSE(error, "this is not an ordinary file");
    stir_text text;
    STIR_TRY(stir_text_read(path, STIR_MAX_SCENE_BYTES, &text, error));
    const stir_status status = stir_outline_parse(&text, outline, error);
    free(text.chars);
    return status;
}

static stir_status load_outline(stir_shape_reader *reader, const char *file) {
    if (reader->file && strcmp(reader->file, file) == 0)
        return STIR_OK;
    const char *folder = *file == '/' ? "" : reader->folder;
    const size_t length = strlen(folder), size = length + strlen(file) + 2;
    char *path = STIR_NEW(char, (int64_t)size);
    if (!path)
        return STIR_NO_MEMORY;
    (void)snprintf(path, size, "%s%s%s", folder, length > 0 && folder[length - 1] != '/' ? "/" : "", file);
    stir_outline_clear(&reader->outline);
    stir_status status = stir_strings_add(&reader->origin->files, path);
    if (status == STIR_OK)
        status = read_outline_at(path, &reader->outline, reader->fields->error);
    reader->file = status == STIR_OK ? file : NULL;
    if (status != STIR_OK)
        stir_prefix(reader->fields->error, "%s: ", path);
    free(path);
    return status;
}

static stir_status read_rings(stir_shape_reader *reader, const stir_json *object,
                              const outline_style *style) {
    const char *file = "";
    STIR_TRY(stir_field_text(reader->fields, object, "file", &file));
    if (!*file)
        return STIR_REFUSE(reader->fields->error, "\"file\" is empty");
    STIR_TRY(load_outline(reader, file));
    for (int64_t i = 0; i < reader->outline.ring_count; i++) {
        const stir_outline_ring *ring = &reader->outline.rings[i];
        const stir_status status =
            make_outline(reader, style, ring->count, reader->outline.points.items + ring->first);
        if (status != STIR_OK) {
            stir_prefix(reader->fields->error, "%s: the ring from line %" PRId64 ": ", file, ring->line);
            return status;
        }
    }
    return STIR_OK;
}

static stir_status read_outline(stir_shape_reader *reader, const stir_json *object) {
    const bool has_file = stir_json_get(object, "file"), has_points = stir_json_get(object, "points");
    if (has_file == has_points)
        return STIR_REFUSE(reader->fields->error, "an outline needs \"points\" or \"file\"%s",
                           has_file ? ", not both" : "");
    outline_style style;
    STIR_TRY(read_style(reader->fields, object, &style));
    if (has_file)
        return read_rings(reader, object, &style);
    int64_t count = 0;
    stir_complex *points = NULL;
    stir_status status = stir_field_pairs(reader->fields, object, "points", &count, &points);
    if (status == STIR_OK)
        status = make_outline(reader, &style, count, points);
    free(points);
    return status;
}

typedef struct {
    const char *name;
    stir_status (*read)(stir_shape_reader *reader, const stir_json *object);
    int required; /* the first so many keys */
    const char *keys[8];
} shape_form;

static const shape_form FORMS[] = {
    {"circle", read_circle, 3, {"shape", "center", "radius"}},
    {"ellipse", read_ellipse, 3, {"shape", "center", "semi_axes", "angle_deg"}},
    {"polygon", read_polygon, 2, {"shape", "vertices"}},
    {"slit", read_slit, 3, {"shape", "from", "to"}},
    {"outline", read_outline, 1, {"shape", "points", "file", "corner_deg", "scale", "angle_deg", "offset"}},
};
#define FORM_NAMES "circle, ellipse, polygon, slit or outline"

/* The key may be there, misspelt. */
static stir_status refuse_shapeless(stir_fields *fields, const stir_json *object) {
    const char *key;
    for (int64_t i = 0; (key = stir_json_key(object, i)); i++) {
        if (stir_guess_key(key, (const char *[]){"shape", NULL}, NULL))
            return STIR_REFUSE_VALUE(fields, stir_json_get(object, key),
                                     "unknown key \"%s\": did you mean \"shape\"?",
                                     stir_excerpt_of_string(key).text);
    }
    return STIR_REFUSE(fields->error, "expected an object in { } with a \"shape\": " FORM_NAMES);
}

static stir_status find_form(stir_fields *fields, const stir_json *object, const shape_form **form) {
    stir_suggestion name = {0};
    STIR_TRY(stir_field_text(fields, object, "shape", &name.word));
    if (!name.word)
        return refuse_shapeless(fields, object);
    for (*form = FORMS; *form < FORMS + sizeof FORMS / sizeof *FORMS; ++*form)
        if (strcmp((*form)->name, name.word) == 0)
            return STIR_OK;
    for (size_t i = 0; i < sizeof FORMS / sizeof *FORMS; i++)
        stir_suggestion_offer(&name, FORMS[i].name);
    const stir_excerpt shown = stir_excerpt_of_string(name.word);
    const stir_json *value = stir_json_get(object, "shape");
    if (name.best)
        return STIR_REFUSE_VALUE(fields, value, "unknown shape \"%s\": did you mean \"%s\"?", shown.text,
                                 name.best);
    return STIR_REFUSE_VALUE(fields, value, "unknown shape \"%s\": use " FORM_NAMES, shown.text);
}

static void drop_shapes(stir_shape_reader *reader) {
    while (reader->shape_count > 0)
        stir_shape_free(reader->shapes[--reader->shape_count]);
}

stir_status stir_shapes_read(stir_shape_reader *reader, const stir_json *object,
                             const char *const *other_keys) {
    drop_shapes(reader);
    const shape_form *form = FORMS;
    STIR_TRY(find_form(reader->fields, object, &form));
    STIR_TRY(stir_field_keys(reader->fields, object, form->keys, other_keys));
    STIR_TRY(stir_field_require(reader->fields, object, form->keys, form->required));
    return form->read(reader, object);
}

void stir_shape_reader_clear(stir_shape_reader *reader) {
    drop_shapes(reader);
    free(reader->shapes);
    stir_outline_clear(&reader->outline);
}
