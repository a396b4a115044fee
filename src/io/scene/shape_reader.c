#include "io/scene/shape_reader.h"

#include "base/memory.h"
#include "base/number.h"
#include "io/text/suggest.h"
#include "stirflow/limits.h"

#include <inttypes.h>
#include <string.h>

static stir_status read_circle(stir_shape_reader *reader, const stir_json *object) {
    stir_complex center = {0};
    double radius = 0;
    STIR_TRY(stir_field_pair(reader->fields, object, "center", &center));
    STIR_TRY(stir_field_number(reader->fields, object, "radius", &radius));
    stir_shape **slot = stir_next_shape(&reader->list);
    return slot ? stir_shape_circle(center, radius, slot, reader->fields->error) : STIR_NO_MEMORY;
}

static stir_status read_ellipse(stir_shape_reader *reader, const stir_json *object) {
    stir_complex center = {0}, axes = {0};
    double angle = 0;
    STIR_TRY(stir_field_pair(reader->fields, object, "center", &center));
    STIR_TRY(stir_field_pair(reader->fields, object, "semi_axes", &axes));
    STIR_TRY(stir_field_angle(reader->fields, object, "angle_deg", &angle));
    stir_shape **slot = stir_next_shape(&reader->list);
    return slot ? stir_shape_ellipse(center, axes.re, axes.im, angle, slot, reader->fields->error)
                : STIR_NO_MEMORY;
}

static stir_status read_curved_slit(stir_shape_reader *reader, const stir_json *object) {
    if (stir_json_get(object, "from") || stir_json_get(object, "to") || stir_json_get(object, "arc_deg"))
        return STIR_REFUSE(reader->fields->error,
                           "a slit through \"points\" takes no \"from\", \"to\" or \"arc_deg\"");
    int64_t count = 0;
    stir_complex *points = NULL;
    stir_status status = stir_field_pairs(reader->fields, object, "points", &count, &points);
    if (status == STIR_OK)
        status = stir_count_points(&reader->list, count, reader->fields->error);
    if (status == STIR_OK) {
        stir_shape **slot = stir_next_shape(&reader->list);
        status = slot ? stir_shape_curved_slit(count, points, slot, reader->fields->error) : STIR_NO_MEMORY;
    }
    free(points);
    return status;
}

static stir_status read_slit(stir_shape_reader *reader, const stir_json *object) {
    if (stir_json_get(object, "points"))
        return read_curved_slit(reader, object);
    stir_complex from = {0}, to = {0};
    double angle = 0;
    STIR_TRY(stir_field_require(reader->fields, object, (const char *[]){"from", "to"}, 2));
    STIR_TRY(stir_field_pair(reader->fields, object, "from", &from));
    STIR_TRY(stir_field_pair(reader->fields, object, "to", &to));
    STIR_TRY(stir_field_angle(reader->fields, object, "arc_deg", &angle));
    stir_shape **slot = stir_next_shape(&reader->list);
    return slot ? stir_shape_arc_slit(from, to, angle, slot, reader->fields->error) : STIR_NO_MEMORY;
}

typedef struct {
    int64_t count;
    stir_complex *vertices;
    double *angles, *radii;
} polygon;

/* A list with a number for each vertex, where one that closes the polygon need not have its own. */
static stir_status read_per_vertex(stir_fields *fields, const stir_json *object, const char *key,
                                   polygon *shape, double **numbers) {
    if (!stir_json_get(object, key))
        return STIR_OK;
    int64_t count = 0;
    STIR_TRY(stir_field_numbers(fields, object, key, &count, numbers));
    if (count + 1 == shape->count && count > 0 &&
        from_public(shape->vertices[count]) == from_public(shape->vertices[0]))
        shape->count = count;
    if (count == shape->count)
        return STIR_OK;
    return STIR_REFUSE_VALUE(fields, stir_json_get(object, key),
                             "\"%s\" needs a number for each of the %" PRId64 " vertices, not %" PRId64, key,
                             shape->count, count);
}

static stir_status read_fillets(stir_fields *fields, const stir_json *object, polygon *shape) {
    if (!stir_json_is(stir_json_get(object, "fillet"), STIR_JSON_NUMBER))
        return read_per_vertex(fields, object, "fillet", shape, &shape->radii);
    shape->radii = STIR_NEW(double, shape->count);
    for (int64_t i = 0; shape->radii && i < shape->count; i++)
        STIR_TRY(stir_field_number(fields, object, "fillet", shape->radii + i));
    return shape->radii ? STIR_OK : STIR_NO_MEMORY;
}

static stir_status make_polygon(stir_shape_reader *reader, const stir_json *object, polygon *shape) {
    stir_fields *fields = reader->fields;
    STIR_TRY(stir_field_pairs(fields, object, "vertices", &shape->count, &shape->vertices));
    STIR_TRY(stir_count_points(&reader->list, shape->count, reader->fields->error));
    STIR_TRY(read_per_vertex(fields, object, "arcs_deg", shape, &shape->angles));
    STIR_TRY(read_fillets(fields, object, shape));
    for (int64_t i = 0; shape->angles && i < shape->count; i++)
        shape->angles[i] = shape->angles[i] / 180 * STIR_PI;
    stir_shape **slot = stir_next_shape(&reader->list);
    return slot ? stir_shape_rounded_polygon(shape->count, shape->vertices, shape->angles, shape->radii, slot,
                                             fields->error)
                : STIR_NO_MEMORY;
}

static stir_status read_curve(stir_shape_reader *reader, const stir_json *object) {
    const stir_scene_host *host = reader->fields->host;
    const stir_json *function = stir_json_get(object, "function");
    if (!host || !stir_json_is(function, STIR_JSON_NUMBER) ||
        !(function->number >= 0 && function->number < host->curve_count))
        return STIR_REFUSE(reader->fields->error,
                           "a curve is a function only in Python; in a file, give its points as an outline");
    int64_t count = 0;
    double *corners = NULL;
    stir_shape **slot = stir_next_shape(&reader->list);
    stir_status status =
        slot ? stir_field_numbers(reader->fields, object, "corners", &count, &corners) : STIR_NO_MEMORY;
    if (status == STIR_OK)
        status = stir_shape_curve(host->curve, host->contexts[(int64_t)function->number], count, corners,
                                  slot, reader->fields->error);
    free(corners);
    return status;
}

static stir_status read_polygon(stir_shape_reader *reader, const stir_json *object) {
    polygon shape = {0};
    const stir_status status = make_polygon(reader, object, &shape);
    free(shape.vertices);
    free(shape.angles);
    free(shape.radii);
    return status;
}

static stir_status add_shapes(stir_shape_reader *reader, const stir_json *object,
                              const char *const *other_keys);

/* The parts gather after the shapes read so far, and then give way to their union. */
static stir_status read_union(stir_shape_reader *reader, const stir_json *object) {
    const int64_t first = reader->list.count;
    const stir_json *parts = NULL;
    STIR_TRY(stir_field_list(reader->fields, object, "parts", STIR_MAX_JOINED_SHAPES, &parts));
    for (int64_t i = 0; i < stir_json_length(parts); i++) {
        const stir_status status = add_shapes(reader, stir_json_item(parts, i), NULL);
        if (status != STIR_OK) {
            stir_prefix(reader->fields->error, "part %" PRId64 ": ", i);
            return stir_blame(reader->fields, stir_json_item(parts, i), status);
        }
    }
    const int64_t count = reader->list.count - first;
    stir_shape **slot = stir_next_shape(&reader->list);
    STIR_TRY(slot ? stir_shape_union(count, (const stir_shape *const *)reader->list.items + first, slot,
                                     reader->fields->error)
                  : STIR_NO_MEMORY);
    stir_shape *joined = *slot;
    *slot = reader->list.items[first];
    reader->list.items[first] = joined;
    stir_drop_shapes(&reader->list, first + 1);
    return STIR_OK;
}

static stir_status read_outline(stir_shape_reader *reader, const stir_json *object) {
    return stir_outline_read(&reader->outlines, object);
}

typedef struct {
    const char *name;
    stir_status (*read)(stir_shape_reader *reader, const stir_json *object);
    int required; /* the first so many keys */
    const char *keys[9];
} shape_form;

static const shape_form FORMS[] = {
    {"circle", read_circle, 3, {"shape", "center", "radius"}},
    {"ellipse", read_ellipse, 3, {"shape", "center", "semi_axes", "angle_deg"}},
    {"polygon", read_polygon, 2, {"shape", "vertices", "arcs_deg", "fillet"}},
    {"slit", read_slit, 1, {"shape", "from", "to", "arc_deg", "points"}},
    {"curve", read_curve, 2, {"shape", "function", "corners"}},
    {"union", read_union, 2, {"shape", "parts"}},
    {"outline",
     read_outline,
     1,
     {"shape", "points", "file", "corner_deg", "scale", "angle_deg", "offset", "select"}},
};
#define FORM_NAMES "circle, ellipse, polygon, slit, outline or union"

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

static stir_status add_shapes(stir_shape_reader *reader, const stir_json *object,
                              const char *const *other_keys) {
    const shape_form *form = FORMS;
    STIR_TRY(find_form(reader->fields, object, &form));
    STIR_TRY(stir_field_keys(reader->fields, object, form->keys, other_keys));
    STIR_TRY(stir_field_require(reader->fields, object, form->keys, form->required));
    return form->read(reader, object);
}

stir_status stir_shapes_read(stir_shape_reader *reader, const stir_json *object,
                             const char *const *other_keys) {
    stir_drop_shapes(&reader->list, 0);
    return add_shapes(reader, object, other_keys);
}

void stir_shape_reader_clear(stir_shape_reader *reader) {
    stir_drop_shapes(&reader->list, 0);
    free(reader->list.items);
    stir_outline_reader_clear(&reader->outlines);
}
