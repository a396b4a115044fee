/* Scenes from JSON that is written with single quotes. */
#ifndef STIR_TESTS_QUOTED_H
#define STIR_TESTS_QUOTED_H

#include "stirflow/io.h"
#include "support/check.h"

#include <string.h>

static inline stir_status parse_quoted(const char *quoted, stir_scene **scene, stir_error *error) {
    char text[1000] = {0};
    assert_true(strlen(quoted) < sizeof text);
    for (size_t k = 0; quoted[k]; k++)
        text[k] = (char)(quoted[k] == '\'' ? '"' : quoted[k]);
    return stir_scene_parse(text, NULL, scene, error);
}

static inline stir_scene *quoted_scene(const char *quoted) {
    stir_scene *scene;
    stir_error error;
    if (parse_quoted(quoted, &scene, &error) != STIR_OK)
        fail_msg("%s", error.message);
    return scene;
}

#endif
