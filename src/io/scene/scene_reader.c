/* A scene out of JSON. Messages run from the outside in: file, line, body, cause. */
#include "stirflow/io.h"

#include "base/memory.h"
#include "io/output/paths.h"
#include "io/scene/path_reader.h"
#include "io/scene/shape_reader.h"
#include "scene/scene.h"
#include "stirflow/limits.h"

#include <inttypes.h>
#include <locale.h>
#include <stdio.h>
#include <string.h>
#ifdef __APPLE__
#include <xlocale.h>
#endif

static const char *const SCENE_KEYS[] = {"vessel",  "wall",    "bodies",  "stream",  "vortices", "channel",
                                         "periods", "sources", "density", "$schema", NULL};
static const char *const BODY_KEYS[] = {"name",
                                        "velocity",
                                        "angular_velocity",
                                        "pivot",
                                        "circulation",
                                        "acceleration",
                                        "angular_acceleration",
                                        "trailing_edge",
                                        "attached",
                                        "path",
                                        NULL};
static const char *const VORTEX_KEYS[] = {"position", "circulation", "path", NULL};
static const char *const SOURCE_KEYS[] = {"position", "flux", "path", NULL};
static const char *const WALL_KEYS[] = {"y", NULL};

typedef struct {
    stir_fields fields;
    stir_shape_reader shapes;
    stir_scene *scene;
} scene_reader;

/* Names the part of the scene in which a failure arose. index is negative if there is only one such part. */
static stir_status within(scene_reader *reader, const stir_json *part, const char *noun, int64_t index,
                          stir_status status) {
    if (status == STIR_OK)
        return STIR_OK;
    stir_error *error = reader->fields.error;
    const char *name = stir_json_text(stir_json_get(part, "name"));
    if (index < 0)
        stir_prefix(error, "%s: ", noun);
    else if (name)
        stir_prefix(error, "%s %" PRId64 " (\"%s\"): ", noun, index, stir_excerpt_of_string(name).text);
    else
        stir_prefix(error, "%s %" PRId64 ": ", noun, index);
    return stir_blame(&reader->fields, part, status);
}

static stir_status read_circulation(scene_reader *reader, const stir_json *object, int64_t body) {
    stir_fields *fields = &reader->fields;
    const stir_json *value = stir_json_get(object, "circulation"),
                    *edge = stir_json_get(object, "trailing_edge");
    const char *word = stir_json_text(value);
    stir_complex point = {0};
    double circulation = 0;
    if (word && strcmp(word, "kutta") != 0)
        return STIR_REFUSE_VALUE(fields, value, "\"circulation\" must be a number or \"kutta\", not \"%s\"",
                                 stir_excerpt_of_string(word).text);
    if (edge && !word)
        return STIR_REFUSE_VALUE(fields, edge, "\"trailing_edge\" needs \"circulation\": \"kutta\"");
    STIR_TRY(stir_field_pair(fields, object, "trailing_edge", &point));
    if (word)
        return stir_scene_set_kutta(reader->scene, body, edge ? &point : NULL, fields->error);
    STIR_TRY(stir_field_number(fields, object, "circulation", &circulation));
    return stir_scene_set_circulation(reader->scene, body, circulation, fields->error);
}

static stir_status read_motion(scene_reader *reader, const stir_json *object, int64_t body) {
    stir_fields *fields = &reader->fields;
    stir_complex velocity = {0}, pivot = {0}, acceleration = {0};
    double spin = 0, angular_acceleration = 0;
    STIR_TRY(stir_field_pair(fields, object, "velocity", &velocity));
    STIR_TRY(stir_field_number(fields, object, "angular_velocity", &spin));
    STIR_TRY(stir_field_pair(fields, object, "pivot", &pivot));
    STIR_TRY(stir_field_pair(fields, object, "acceleration", &acceleration));
    STIR_TRY(stir_field_number(fields, object, "angular_acceleration", &angular_acceleration));
    STIR_TRY(stir_scene_set_motion(reader->scene, body, velocity, spin, fields->error));
    STIR_TRY(
        stir_scene_set_acceleration(reader->scene, body, acceleration, angular_acceleration, fields->error));
    STIR_TRY(read_circulation(reader, object, body));
    if (stir_json_get(object, "pivot"))
        STIR_TRY(stir_scene_set_pivot(reader->scene, body, pivot, fields->error));
    bool attached = false;
    STIR_TRY(stir_field_flag(fields, object, "attached", &attached));
    if (attached)
        STIR_TRY(stir_scene_attach(reader->scene, body, fields->error));
    return stir_legs_read(fields, object, NULL, reader->scene, body);
}

/* The rings of one file are told apart by a number after the body's name, or else the file's. */
static stir_status add_ring(scene_reader *reader, int64_t ring, const char *name) {
    const char *stem =
        name ? name : reader->shapes.outlines.file + stir_folder_length(reader->shapes.outlines.file);
    const size_t size = strlen(stem) + sizeof " 9223372036854775807";
    char *numbered = STIR_NEW(char, (int64_t)size);
    if (!numbered)
        return STIR_NO_MEMORY;
    (void)snprintf(numbered, size, "%s %" PRId64, stem, ring + 1);
    const stir_status status =
        stir_scene_take_body(reader->scene, reader->shapes.list.items[ring], numbered, reader->fields.error);
    free(numbered);
    return status;
}

static stir_status read_body(scene_reader *reader, const stir_json *object) {
    const char *name = NULL;
    STIR_TRY(stir_shapes_read(&reader->shapes, object, BODY_KEYS));
    STIR_TRY(stir_field_text(&reader->fields, object, "name", &name));
    for (int64_t i = 0; i < reader->shapes.list.count; i++) {
        STIR_TRY(reader->shapes.list.count > 1
                     ? add_ring(reader, i, name)
                     : stir_scene_take_body(reader->scene, reader->shapes.list.items[0], name,
                                            reader->fields.error));
        STIR_TRY(read_motion(reader, object, stir_scene_body_count(reader->scene) - 1));
    }
    return STIR_OK;
}

static stir_status read_vessel(scene_reader *reader, const stir_json *object) {
    stir_fields *fields = &reader->fields;
    for (const char *const *key = BODY_KEYS + 1; *key; key++)
        if (stir_json_get(object, *key))
            return STIR_REFUSE_VALUE(fields, stir_json_get(object, *key),
                                     "it is at rest, and takes no \"%s\"", *key);
    reader->shapes.outlines.vessel.object = object;
    STIR_TRY(stir_shapes_read(&reader->shapes, object, NULL));
    if (reader->shapes.list.count > 1)
        return STIR_REFUSE(fields->error, "%s has %" PRId64 " rings, but a vessel must be one",
                           reader->shapes.outlines.file, reader->shapes.list.count);
    return stir_scene_set_vessel(reader->scene, reader->shapes.list.items[0], fields->error);
}

static stir_status read_wall(scene_reader *reader, const stir_json *object) {
    double y = 0;
    STIR_TRY(stir_field_keys(&reader->fields, object, WALL_KEYS, NULL));
    STIR_TRY(stir_field_require(&reader->fields, object, WALL_KEYS, 1));
    STIR_TRY(stir_field_number(&reader->fields, object, "y", &y));
    return stir_scene_set_wall(reader->scene, y, reader->fields.error);
}

static stir_status read_channel(scene_reader *reader, const stir_json *object) {
    stir_fields *fields = &reader->fields;
    STIR_TRY(stir_field_keys(fields, object, WALL_KEYS, NULL));
    STIR_TRY(stir_field_require(fields, object, WALL_KEYS, 1));
    const stir_json *heights = stir_json_get(object, "y");
    if (!stir_json_is(heights, STIR_JSON_LIST) || stir_json_length(heights) != 2)
        return STIR_REFUSE_VALUE(fields, heights, "\"y\" must be the heights of its two walls, [low, high]");
    stir_complex pair = {0};
    STIR_TRY(stir_field_pair(fields, object, "y", &pair));
    return stir_scene_set_channel(reader->scene, pair.re, pair.im, fields->error);
}

static stir_status read_periods(scene_reader *reader, const stir_json *root) {
    stir_fields *fields = &reader->fields;
    const stir_json *list = stir_json_get(root, "periods");
    const stir_json *first = stir_json_is(list, STIR_JSON_LIST) ? stir_json_item(list, 0) : NULL;
    if (!first || (!fields->host && !stir_json_is(first, STIR_JSON_LIST)))
        return STIR_REFUSE_VALUE(fields, list, "\"periods\" must list one or two vectors, as in [[0, 1]]");
    int64_t count = 0;
    stir_complex *periods = NULL;
    stir_status status = stir_field_pairs(fields, root, "periods", &count, &periods);
    if (status == STIR_OK)
        status = stir_scene_set_periods(reader->scene, count, periods, fields->error);
    free(periods);
    return stir_blame(fields, list, status);
}

static stir_status read_vortex(scene_reader *reader, const stir_json *object) {
    stir_complex position = {0};
    double circulation = 0;
    STIR_TRY(stir_field_keys(&reader->fields, object, VORTEX_KEYS, NULL));
    STIR_TRY(stir_field_require(&reader->fields, object, VORTEX_KEYS, 1));
    STIR_TRY(stir_field_pair(&reader->fields, object, "position", &position));
    STIR_TRY(stir_field_number(&reader->fields, object, "circulation", &circulation));
    STIR_TRY(stir_scene_add_vortex(reader->scene, position, circulation, reader->fields.error));
    return stir_legs_read(&reader->fields, object, "circulation", reader->scene,
                          STIR_VORTEX(reader->scene->vortex_count - 1));
}

static stir_status read_source(scene_reader *reader, const stir_json *object) {
    stir_complex position = {0};
    double flux = 0;
    STIR_TRY(stir_field_keys(&reader->fields, object, SOURCE_KEYS, NULL));
    STIR_TRY(stir_field_require(&reader->fields, object, SOURCE_KEYS, 1));
    STIR_TRY(stir_field_pair(&reader->fields, object, "position", &position));
    STIR_TRY(stir_field_number(&reader->fields, object, "flux", &flux));
    STIR_TRY(stir_scene_add_source(reader->scene, position, flux, reader->fields.error));
    return stir_legs_read(&reader->fields, object, "flux", reader->scene,
                          STIR_SOURCE(reader->scene->source_count - 1));
}

static stir_status read_fluid(scene_reader *reader, const stir_json *root) {
    const stir_json *sources = NULL;
    double density = 1;
    STIR_TRY(stir_field_list(&reader->fields, root, "sources", STIR_MAX_SOURCES, &sources));
    for (int64_t i = 0; i < stir_json_length(sources); i++) {
        const stir_json *source = stir_json_item(sources, i);
        STIR_TRY(within(reader, source, "source", i, read_source(reader, source)));
    }
    STIR_TRY(stir_field_number(&reader->fields, root, "density", &density));
    return stir_blame(&reader->fields, stir_json_get(root, "density"),
                      stir_scene_set_density(reader->scene, density, reader->fields.error));
}

static stir_status read_surroundings(scene_reader *reader, const stir_json *root) {
    const stir_json *vessel = stir_json_get(root, "vessel"), *wall = stir_json_get(root, "wall");
    if (vessel)
        STIR_TRY(within(reader, vessel, "the vessel", -1, read_vessel(reader, vessel)));
    if (wall)
        STIR_TRY(within(reader, wall, "the wall", -1, read_wall(reader, wall)));
    const stir_json *channel = stir_json_get(root, "channel");
    if (channel && wall)
        return STIR_REFUSE_VALUE(&reader->fields, channel,
                                 "a scene may have a wall or a channel, but not both");
    if (channel)
        STIR_TRY(within(reader, channel, "the channel", -1, read_channel(reader, channel)));
    if (stir_json_get(root, "periods"))
        STIR_TRY(read_periods(reader, root));
    stir_complex stream = {0};
    STIR_TRY(stir_field_pair(&reader->fields, root, "stream", &stream));
    return stir_scene_set_stream(reader->scene, stream, reader->fields.error);
}

static stir_status read_root(scene_reader *reader, const stir_json *root) {
    const stir_json *bodies = NULL, *vortices = NULL;
    const char *schema = NULL;
    STIR_TRY(stir_field_keys(&reader->fields, root, SCENE_KEYS, NULL));
    STIR_TRY(stir_field_text(&reader->fields, root, "$schema", &schema));
    STIR_TRY(stir_field_list(&reader->fields, root, "bodies", STIR_MAX_BODIES, &bodies));
    STIR_TRY(stir_field_list(&reader->fields, root, "vortices", STIR_MAX_VORTICES, &vortices));
    STIR_TRY(stir_scene_create(&reader->scene, reader->fields.error));
    reader->shapes.outlines.origin = &reader->scene->origin;
    STIR_TRY(read_surroundings(reader, root));
    for (int64_t i = 0; i < stir_json_length(bodies); i++) {
        const stir_json *body = stir_json_item(bodies, i);
        const int64_t number = stir_scene_body_count(reader->scene);
        STIR_TRY(within(reader, body, "body", number, read_body(reader, body)));
    }
    for (int64_t i = 0; i < stir_json_length(vortices); i++) {
        const stir_json *vortex = stir_json_item(vortices, i);
        STIR_TRY(within(reader, vortex, "vortex", i, read_vortex(reader, vortex)));
    }
    return read_fluid(reader, root);
}

static stir_status build_scene(const stir_scene_host *host, const stir_text *text, const char *folder,
                               stir_scene **scene, stir_error *error) {
    stir_json *root = NULL;
    STIR_TRY(stir_json_load(text, &root, error));
    scene_reader reader = {
        .fields = {.error = error, .host = host},
        .shapes = {.fields = &reader.fields,
                   .outlines = {.fields = &reader.fields, .shapes = &reader.shapes.list, .folder = folder}}};
    stir_status status = read_root(&reader, root);
    if (status == STIR_OK)
        status = stir_outline_reader_finish(&reader.shapes.outlines);
    if (status == STIR_BAD_INPUT && reader.fields.culprit && !host)
        stir_prefix(error, "line %" PRId64 ": ",
                    stir_line_number(text, text->chars + reader.fields.culprit->offset));
    stir_shape_reader_clear(&reader.shapes);
    free(root);
    if (status == STIR_OK)
        status = stir_scene_check(reader.scene, error);
    if (status == STIR_OK)
        *scene = reader.scene;
    else
        stir_scene_free(reader.scene);
    return status;
}

/* Messages show numbers by the thread's locale. Frees the text. */
static stir_status read_text(const stir_scene_host *host, stir_text *text, const char *folder,
                             stir_scene **scene, stir_error *error) {
    stir_status status = STIR_NO_MEMORY;
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (plain) {
        locale_t callers = uselocale(plain);
        status = build_scene(host, text, folder, scene, error);
        uselocale(callers);
        freelocale(plain);
    }
    free(text->chars);
    return stir_explained(status, error);
}

static stir_status check_arguments(const char *source, const char *noun, stir_scene **scene,
                                   stir_error *error) {
    if (!scene)
        return STIR_REFUSE(error, "the place for the new scene is NULL");
    *scene = NULL;
    return source ? STIR_OK : STIR_REFUSE(error, "the scene's %s is NULL", noun);
}

stir_status stir_scene_parse_for(const stir_scene_host *host, const char *bytes, int64_t size,
                                 const char *folder, stir_scene **scene, stir_error *error) {
    if (size > STIR_MAX_SCENE_BYTES)
        return STIR_REFUSE(error, "the scene's text is longer than the limit of %d bytes",
                           STIR_MAX_SCENE_BYTES);
    stir_text text;
    STIR_TRY(stir_text_decode(bytes, size, &text, error));
    return read_text(host, &text, folder ? folder : "", scene, error);
}

stir_status stir_scene_parse(const char *json, const char *folder, stir_scene **scene, stir_error *error) {
    STIR_TRY(check_arguments(json, "text", scene, error));
    return stir_scene_parse_for(NULL, json, (int64_t)strnlen(json, STIR_MAX_SCENE_BYTES + 1), folder, scene,
                                error);
}

static stir_status read_file(const char *path, stir_scene **scene, stir_error *error) {
    const int length = stir_folder_length(path);
    char *folder = stir_duplicate(path, length + 1, 1);
    if (!folder)
        return stir_explained(STIR_NO_MEMORY, error);
    folder[length] = '\0';
    stir_text text;
    stir_status status = stir_text_read_as(
        path, (stir_text_format){.max_bytes = STIR_MAX_SCENE_BYTES, .check_head = stir_json_check_head},
        &text, error);
    if (status == STIR_OK)
        status = read_text(NULL, &text, folder, scene, error);
    free(folder);
    return status;
}

stir_status stir_scene_read(const char *path, stir_scene **scene, stir_error *error) {
    STIR_TRY(check_arguments(path, "path", scene, error));
    const stir_status status = read_file(path, scene, error);
    if (status != STIR_OK)
        stir_prefix(error, "%s: ", path);
    return status;
}

const char *stir_scene_note(const stir_scene *scene, int64_t index) {
    return scene && index >= 0 && index < scene->origin.notes.count ? scene->origin.notes.items[index] : NULL;
}
