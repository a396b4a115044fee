/* Paths, and the search for collisions along them. */
#include "mix/motion/motion.h"
#include "stirflow/limits.h"
#include "stirring.h"

#include <stdlib.h>

static stir_status try_motion(const stir_scene *scene, double duration, stir_error *error) {
    stir_mix *mix = NULL;
    const stir_status status = stir_mix_create(scene, duration, NULL, &mix, error);
    assert_true((mix != NULL) == (status == STIR_OK));
    stir_mix_free(mix);
    return status;
}

static double time_in(const stir_error *error) {
    assert_mentions(*error, "collides");
    return strtod(strrchr(error->message, ' '), NULL);
}

/* Frees the scene. */
static void assert_collides(stir_scene *scene, const char *parties, double time) {
    stir_error error;
    assert_int_equal(try_motion(scene, 3 * time, &error), STIR_BAD_INPUT);
    assert_mentions(error, parties);
    assert_near(time_in(&error), time, 1e-5 * time);
    assert_ok(try_motion(scene, 0.9999 * time, NULL));
    stir_scene_free(scene);
}

static void paths_repeat_from_where_they_end(void **state) {
    (void)state;
    const cplx center = complex_of(2, 1), shift = complex_of(0.3, -0.1);
    stir_scene *scene = empty_scene();
    add_body(scene, ellipse(5, 1, 0.5), 0, 0);
    add_shift(scene, 0, 0.1, shift, 0.7);
    add_orbit(scene, 0, 0.2, center, 1.1, -0.2);
    stir_motion *motion = stir_motion_create(scene);
    cplx pivot = 5;
    for (int period = 0; period < 200; period++) {
        const double time = 0.3 * period + 0.15;
        const stir_course course = stir_motion_course(motion, 0, time);
        const stir_pose pose = stir_course_pose(&course, time);
        const cplx arm = (pivot + shift - center) * unit_at(1.1 / 4);
        assert_near(pose.to, center + arm, 1e-11);
        assert_near(pose.velocity, 5.5 * times_i(arm), 1e-10);
        assert_near(pose.rotation, unit_at(0.5 * period + 0.65), 1e-12);
        assert_near(stir_motion_course(motion, 0, course.end).end, 0.3 * period + 0.4, 1e-12);
        pivot = center + (pivot + shift - center) * unit_at(1.1);
    }
    stir_motion_free(motion);
    stir_scene_free(scene);
}

static void the_briefest_graze_is_found(void **state) {
    (void)state;
    for (int hits = 0; hits < 2; hits++) {
        stir_scene *scene = empty_scene();
        add_body(scene, disk(0, 1), 0, 0);
        add_body(scene, disk(complex_of(-1000, hits ? 2 - 1e-8 : 2 + 1e-8), 1), 100, 0);
        if (hits) {
            assert_collides(scene, "body 0 collides with body 1", 10 - 2e-6);
        } else {
            assert_ok(try_motion(scene, 30, NULL));
            stir_scene_free(scene);
        }
    }
}

static void each_kind_of_boundary_is_named(void **state) {
    (void)state;
    stir_scene *scene = tank(square(0, 1));
    add_body(scene, slit(complex_of(-0.9, -0.9), complex_of(0.9, 0.9)), 0, 1);
    assert_collides(scene, "the vessel", asin(1 / (0.9 * sqrt(2))) - STIR_PI / 4);

    scene = empty_scene();
    assert_ok(stir_scene_set_wall(scene, -1, NULL));
    add_body(scene, square(0, 0.8), 50, -2);
    assert_collides(scene, "the wall", (asin(1 / (0.8 * sqrt(2))) - STIR_PI / 4) / 2);

    scene = tank(disk(0, 1));
    add_body(scene, disk(0, 0.1), 0, 0);
    add_shift(scene, 0, 1, 0.32, 0);
    add_shift(scene, 0, 1, -0.1, 0);
    assert_collides(scene, "the vessel", 6 + 0.24 / 0.32);

    scene = empty_scene();
    add_body(scene, slit(-1, 1), 0, 0);
    add_body(scene, slit(3, 4), -4, 0);
    assert_collides(scene, "body 0 collides with body 1", 0.5);
}

static void sweeping_at_a_hairs_breadth_is_allowed(void **state) {
    (void)state;
    stir_scene *scene = tank(disk(0, 1));
    add_body(scene, disk(0.9 - 1e-7, 0.1), 0, 0);
    add_orbit(scene, 0, 1, 0, 1, 30);
    assert_ok(try_motion(scene, 10, NULL));
    stir_scene_free(scene);

    scene = empty_scene();
    assert_ok(stir_scene_set_wall(scene, -1 - 1e-7, NULL));
    add_body(scene, square(0, 1), 5, 0);
    add_body(scene, square(2 + 1e-7, 1), 5, 0);
    assert_ok(try_motion(scene, 100, NULL));
    stir_scene_free(scene);
}

static void the_first_of_many_collisions_is_named(void **state) {
    (void)state;
    enum { SIDE = 60 };
    stir_scene *scene = empty_scene();
    for (int column = 0; column < SIDE; column++)
        for (int row = 0; row < SIDE; row++)
            add_body(scene, disk(complex_of(3 * column, 3 * row), 1),
                     complex_of(1, row == 7 ? 0.01 * column : 0), 0);
    assert_collides(scene, "body 3547 collides with body 3548", 1 / 0.59);
}

static stir_scene *random_wanderers(uint64_t *seed) {
    stir_scene *scene = tank(random_between(seed, 0, 1) < 0.5 ? disk(0, 4) : square(0, 4));
    add_body(scene, disk(-2, 0.3), 0, 0);
    add_body(scene, disk(complex_of(0, -2), 0.2), 0, 0);
    add_body(scene, ellipse(0, 0.6, 0.1), 0, 0);
    add_body(scene, slit(2, complex_of(2, 1)), 0, 0);
    add_body(scene, square(complex_of(0, 2), 0.3), 0, 0);
    for (int64_t b = 0; b < 5; b++) {
        const cplx pivot = scene->bodies[b].pivot + random_point(seed, 0.3), center = random_point(seed, 2);
        const cplx shift = random_point(seed, 0.5), angles = random_point(seed, 1);
        assert_ok(stir_scene_set_pivot(scene, b, to_public(pivot), NULL));
        add_orbit(scene, b, random_between(seed, 0.3, 1), center, creal(angles) / 2, 4 * cimag(angles));
        add_shift(scene, b, random_between(seed, 0.3, 1), shift, 0);
    }
    return scene;
}

static stir_status check_at(const stir_scene *scene, const stir_motion *motion, double time) {
    stir_scene *moved = empty_scene();
    assert_ok(stir_scene_set_vessel(moved, &scene->vessel, NULL));
    for (int64_t b = 0; b < scene->body_count; b++) {
        const stir_course course = stir_motion_course(motion, b, time);
        const stir_pose pose = stir_course_pose(&course, time);
        stir_shape shape;
        assert_ok(stir_shape_place(&scene->bodies[b].shape,
                                   (stir_placement){pose.from, pose.to, pose.rotation}, &shape));
        assert_ok(stir_scene_add_body(moved, &shape, NULL, NULL));
        stir_shape_clear(&shape);
    }
    const stir_status status = stir_scene_check(moved, NULL);
    stir_scene_free(moved);
    return status;
}

static void random_motions_agree_with_the_check_of_each_instant(void **state) {
    (void)state;
    uint64_t seed = 5;
    for (int trial = 0; trial < 30; trial++) {
        stir_scene *scene = random_wanderers(&seed);
        stir_motion *motion = stir_motion_create(scene);
        stir_error error;
        assert_int_equal(try_motion(scene, 200, &error), STIR_BAD_INPUT);
        const double time = time_in(&error);
        for (int k = 0; k < 200; k++)
            assert_ok(check_at(scene, motion, time * (k + 0.99) / 200));
        assert_int_equal(check_at(scene, motion, time * (1 + 2e-5)), STIR_BAD_INPUT);
        stir_motion_free(motion);
        stir_scene_free(scene);
    }
}

static void times_past_the_limits_are_refused(void **state) {
    (void)state;
    stir_scene *scene = empty_scene();
    stir_error error;
    add_body(scene, disk(0, 1), 1, 0);
    assert_int_equal(try_motion(scene, 2.1 * STIR_MAX_MIX_TRAVEL, &error), STIR_BAD_INPUT);
    assert_mentions(error, "widths");
    add_shift(scene, 0, 1e-3, 0, 0);
    assert_int_equal(try_motion(scene, 1.1e-3 * STIR_MAX_MIX_LEGS, &error), STIR_BAD_INPUT);
    assert_mentions(error, "legs");
    const double bad[] = {-1, NAN, INFINITY};
    for (int k = 0; k < 3; k++)
        assert_int_equal(try_motion(scene, bad[k], NULL), STIR_BAD_INPUT);
    assert_int_equal(try_motion(NULL, 1, NULL), STIR_BAD_INPUT);
    stir_scene_free(scene);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(paths_repeat_from_where_they_end),
        cmocka_unit_test(the_briefest_graze_is_found),
        cmocka_unit_test(each_kind_of_boundary_is_named),
        cmocka_unit_test(sweeping_at_a_hairs_breadth_is_allowed),
        cmocka_unit_test(the_first_of_many_collisions_is_named),
        cmocka_unit_test(random_motions_agree_with_the_check_of_each_instant),
        cmocka_unit_test(times_past_the_limits_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
