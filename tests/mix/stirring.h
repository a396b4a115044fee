/* Scenes and runs for the tests of mixing. */
#ifndef STIR_TESTS_STIRRING_H
#define STIR_TESTS_STIRRING_H

#include "stirflow/mix.h"
#include "support/check.h"

#include <string.h>

#define assert_mentions(error, text)                                                                         \
    do {                                                                                                     \
        if (!strstr((error).message, (text)))                                                                \
            fail_msg("\"%s\" does not mention \"%s\"", (error).message, (text));                             \
    } while (0)

static inline stir_scene *empty_scene(void) {
    stir_scene *scene = NULL;
    assert_ok(stir_scene_create(&scene, NULL));
    return scene;
}

static inline stir_shape *ellipse(cplx center, double a, double b) {
    stir_shape *shape = NULL;
    assert_ok(stir_shape_ellipse(to_public(center), a, b, 0, &shape, NULL));
    return shape;
}

static inline stir_shape *disk(cplx center, double radius) {
    return ellipse(center, radius, radius);
}

static inline stir_shape *slit(cplx from, cplx to) {
    stir_shape *shape = NULL;
    assert_ok(stir_shape_slit(to_public(from), to_public(to), &shape, NULL));
    return shape;
}

static inline stir_shape *polygon(int64_t count, const cplx *vertices) {
    stir_shape *shape = NULL;
    assert_ok(stir_shape_polygon(count, (const stir_complex *)vertices, &shape, NULL));
    return shape;
}

static inline stir_shape *square(cplx center, double half) {
    cplx vertices[4];
    cplx corner = complex_of(half, half);
    for (int k = 0; k < 4; k++, corner = times_i(corner))
        vertices[k] = center + corner;
    return polygon(4, vertices);
}

/* These two free the shape. The first returns the body's number. */
static inline int64_t add_body(stir_scene *scene, stir_shape *shape, cplx velocity, double spin) {
    const int64_t body = stir_scene_body_count(scene);
    assert_ok(stir_scene_add_body(scene, shape, NULL, NULL));
    assert_ok(stir_scene_set_motion(scene, body, to_public(velocity), spin, NULL));
    stir_shape_free(shape);
    return body;
}

static inline stir_scene *tank(stir_shape *shape) {
    stir_scene *scene = empty_scene();
    assert_ok(stir_scene_set_vessel(scene, shape, NULL));
    stir_shape_free(shape);
    return scene;
}

static inline void add_shift(stir_scene *scene, int64_t body, double duration, cplx shift, double turn) {
    assert_ok(stir_scene_add_shift(scene, body, duration, to_public(shift), turn, NULL));
}

static inline void add_orbit(stir_scene *scene, int64_t body, double duration, cplx center, double angle,
                             double turn) {
    assert_ok(stir_scene_add_orbit(scene, body, duration, to_public(center), angle, turn, NULL));
}

static inline void add_vortex(stir_scene *scene, cplx position, double circulation) {
    assert_ok(stir_scene_add_vortex(scene, to_public(position), circulation, NULL));
}

/* Frees the scene, which the run has copied. */
static inline stir_mix *start_mix(stir_scene *scene, double duration, double tolerance) {
    stir_settings *settings = NULL;
    assert_ok(stir_settings_create(&settings, NULL));
    assert_ok(stir_settings_set_tolerance(settings, tolerance, NULL));
    stir_mix *mix = NULL;
    stir_error error;
    if (stir_mix_create(scene, duration, settings, &mix, &error) != STIR_OK)
        fail_msg("%s", error.message);
    stir_settings_free(settings);
    stir_scene_free(scene);
    return mix;
}

static inline void advance(stir_mix *mix, double time) {
    stir_error error;
    if (stir_mix_advance(mix, time, &error) != STIR_OK)
        fail_msg("%s", error.message);
}

/* Frees the scene. */
static inline void carry(stir_scene *scene, double duration, double tolerance, int64_t count,
                         const cplx *starts, cplx *ends) {
    stir_mix *mix = start_mix(scene, duration, tolerance);
    assert_ok(stir_mix_set_tracers(mix, count, (const stir_complex *)starts, NULL));
    advance(mix, duration);
    assert_int_equal(stir_mix_tracers(mix, count, (stir_complex *)ends), count);
    stir_mix_free(mix);
}

#endif
