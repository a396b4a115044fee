/* Scenes of slits, and measures of a map that use only its public interface. */
#ifndef STIR_TESTS_MAPPING_H
#define STIR_TESTS_MAPPING_H

#include "base/settings.h"
#include "scene/scene.h"
#include "stirflow/io.h"
#include "stirflow/map.h"
#include "support/specimens.h"

/* Of the slit [2i, 4i] over the real line: 1 / (psi on the slit - psi on the line) at unit circulation. From
 * the scripts of Nasser and Vuorinen's "Computation of conformal invariants". */
#define UPRIGHT_SLIT_CAPACITY 2.55852314234207

/* Frees the shape. */
static inline void add_shape(stir_scene *scene, stir_shape *shape) {
    assert_ok(stir_scene_add_body(scene, shape, NULL, NULL));
    stir_shape_free(shape);
}

/* The ends come in pairs. */
static inline stir_scene *slit_scene(int64_t count, const cplx *ends, bool wall) {
    stir_scene *scene;
    assert_ok(stir_scene_create(&scene, NULL));
    for (int64_t j = 0; j < count; j++)
        add_shape(scene, slit_specimen(ends[2 * j], ends[2 * j + 1]));
    if (wall)
        assert_ok(stir_scene_set_wall(scene, 0, NULL));
    return scene;
}

#define EXAMPLE(name) STIR_SOURCE_DIR "/examples/" name ".json"

static inline stir_scene *scene_in(const char *path) {
    stir_scene *scene;
    assert_ok(stir_scene_read(path, &scene, NULL));
    return scene;
}

/* Slits from 0.1 to 2 long, at least 0.1 from each other and from the wall. */
static inline stir_scene *random_slits(uint64_t *seed, int64_t count, bool wall) {
    stir_scene *scene = slit_scene(0, NULL, wall);
    while (scene->body_count < count) {
        const cplx center = I + random_point(seed, 1);
        const double length = 0.1 * pow(20, random_between(seed, 0, 1));
        const cplx half = length / 2 * unit_at(random_between(seed, 0, 2 * STIR_PI));
        stir_shape *slit = slit_specimen(center - half, center + half);
        bool clear = !wall || slit->bounds.y0 > 0.1;
        for (int64_t j = 0; j < scene->body_count; j++) {
            const stir_gap gap = stir_shape_gap(slit, &scene->bodies[j].shape);
            clear = clear && magnitude(gap.on_b - gap.on_a) > 0.1;
        }
        if (clear)
            assert_ok(stir_scene_add_body(scene, slit, NULL, NULL));
        stir_shape_free(slit);
    }
    return scene;
}

static inline stir_map *preimage_of(const stir_scene *scene, stir_settings settings) {
    stir_map *map;
    stir_error error;
    if (stir_map_preimage(scene, &settings, &map, &error) != STIR_OK)
        fail_msg("%s", error.message);
    return map;
}

static inline stir_map *map_of(const stir_scene *scene, int64_t count, const double *angles,
                               double tolerance) {
    const stir_settings settings = {.tolerance = tolerance};
    stir_map *map;
    stir_error error;
    if (stir_map_onto_slits(scene, count, angles, &settings, &map, &error) != STIR_OK)
        fail_msg("%s", error.message);
    return map;
}

static inline cplx image_of(const stir_map *map, cplx z) {
    stir_complex point = to_public(z);
    assert_ok(stir_map_forward(map, 1, &point, &point, NULL));
    return from_public(point);
}

static inline cplx source_of(const stir_map *map, cplx w) {
    stir_complex point = to_public(w);
    assert_ok(stir_map_inverse(map, 1, &point, &point, NULL));
    return from_public(point);
}

/* A point at any distance from 1e-13 to 1 from a face of the slit or, one time in four, from an end. */
static inline cplx point_near_slit(uint64_t *seed, const stir_shape *slit) {
    const double distance = pow(10, random_between(seed, -13, 0)), along = random_between(seed, -4, 4) / 3;
    if (fabs(along) > 1)
        return (along > 0 ? slit->to : slit->from) + distance * unit_at(random_between(seed, 0, 2 * STIR_PI));
    return slit->center +
           slit->axis * complex_of(slit->a * along, copysign(distance, random_between(seed, -1, 1)));
}

/* How far forward after inverse moves points near the slits, on the wall and far away, over the larger of 1
 * and their distance from the origin. */
static inline double worst_round_trip(const stir_map *map, uint64_t seed) {
    enum { COUNT = 1200 };
    const stir_scene *image = stir_map_image(map);
    cplx start[COUNT], end[COUNT];
    for (int k = 0; k < COUNT; k++) {
        start[k] = k % 8 > 1 ? point_near_slit(&seed, &image->bodies[k / 8 % image->body_count].shape)
                             : random_point(&seed, k % 16 < 8 ? 3 : 100);
        if (image->domain.wall_count > 0 && (k % 8 == 0 || cimag(start[k]) < image->domain.walls[0].y))
            start[k] = complex_of(creal(start[k]), image->domain.walls[0].y);
    }
    assert_ok(stir_map_inverse(map, COUNT, (stir_complex *)start, (stir_complex *)end, NULL));
    assert_ok(stir_map_forward(map, COUNT, (stir_complex *)end, (stir_complex *)end, NULL));
    double worst = 0;
    for (int k = 0; k < COUNT; k++) {
        assert_true(is_finite_point(end[k]));
        worst = larger(worst, magnitude(end[k] - start[k]) / larger(magnitude(start[k]), 1));
    }
    return worst;
}

#endif
