/* What the tests of drawings share. Scenes here have ' for ". */
#ifndef STIR_TESTS_DRAWINGS_H
#define STIR_TESTS_DRAWINGS_H

#include "reading.h"

#include "scene/scene.h"
#include "stirflow/io.h"

#define OUTLINE(file, keys) "{'shape': 'outline', 'file': '" file "'" keys "}"
#define BODIES(file, keys) "{'bodies': [" OUTLINE(file, keys) "]}"

/* A drawing that gives one body, and that body's area and bounds. A slit has no area. */
typedef struct {
    const char *drawing;
    double area;
    stir_box bounds;
} figure;

static inline stir_status parse_scene(const char *json, stir_scene **scene, stir_error *error) {
    char text[1024];
    (void)snprintf(text, sizeof text, "%s", json);
    for (char *at = text; (at = strchr(at, '\''));)
        *at = '"';
    return stir_scene_parse(text, NULL, scene, error);
}

static inline stir_scene *scene_of(const char *json, int64_t body_count) {
    stir_scene *scene;
    stir_error error;
    if (parse_scene(json, &scene, &error) != STIR_OK)
        fail_msg("%s", error.message);
    assert_int_equal(scene->body_count, body_count);
    return scene;
}

static inline void assert_figure(const char *json, figure expected, double tolerance) {
    stir_scene *scene = scene_of(json, 1);
    const stir_shape *shape = &scene->bodies->shape;
    const stir_box got = shape->bounds, box = expected.bounds;
    if (shape->is_open != (expected.area == 0) || !(fabs(shape->area - expected.area) <= tolerance) ||
        !(hypot(hypot(got.x0 - box.x0, got.y0 - box.y0), hypot(got.x1 - box.x1, got.y1 - box.y1)) <=
          tolerance))
        fail_msg("area %.15g in (%.15g, %.15g) to (%.15g, %.15g), for:\n%s", shape->area, got.x0, got.y0,
                 got.x1, got.y1, expected.drawing);
    stir_scene_free(scene);
}

static inline void assert_scene_refused(const char *json, refusal expected) {
    stir_scene *scene;
    stir_error error;
    assert_refused(expected, parse_scene(json, &scene, &error), &error);
}

static inline void assert_note(const stir_scene *scene, int64_t index, const char *words) {
    const char *note = stir_scene_note(scene, index);
    if (words ? !note || !strstr(note, words) : note != NULL)
        fail_msg("note %d is \"%s\", not \"%s\"", (int)index, note ? note : "", words ? words : "");
}

static inline stir_status read_and_free(void *json) {
    stir_scene *scene;
    const stir_status status = parse_scene(json, &scene, NULL);
    stir_scene_free(scene);
    return status;
}

#endif
