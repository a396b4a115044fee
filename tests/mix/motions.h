/* Scenes with paths, for the tests of motion. */
#ifndef STIR_TESTS_MOTIONS_H
#define STIR_TESTS_MOTIONS_H

#include "mix/motion/motion.h"
#include "stirflow/io.h"
#include "stirring.h"

#include <stdlib.h>

static inline stir_scene *parsed(const char *json) {
    stir_scene *scene = NULL;
    stir_error error;
    if (stir_scene_parse(json, NULL, &scene, &error) != STIR_OK)
        fail_msg("%s", error.message);
    return scene;
}

static inline stir_scene *example(const char *path) {
    stir_scene *scene = NULL;
    assert_ok(stir_scene_read(path, &scene, NULL));
    return scene;
}

#define EXAMPLE(name) example(STIR_SOURCE_DIR "/examples/" name ".json")

static inline void add_through(stir_scene *scene, int64_t mover, double duration, int64_t count,
                               const cplx *points, double turn) {
    assert_ok(
        stir_scene_add_through(scene, mover, duration, count, (const stir_complex *)points, turn, NULL));
}

static inline void ease(stir_scene *scene, int64_t mover) {
    assert_ok(stir_scene_ease_leg(scene, mover, NULL));
}

#endif
