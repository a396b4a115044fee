/* Legs through points, eased legs, and the paths of vortices and sources. */
#include "mix/motion/collision.h"
#include "motions.h"

static cplx eight(double t) {
    return complex_of(sin(2 * STIR_PI * t), sin(4 * STIR_PI * t) / 2);
}

static stir_scene *rod_through(int count, double span) {
    cplx points[64];
    for (int k = 0; k < count; k++)
        points[k] = eight(span * (k + 1) / count);
    stir_scene *scene = empty_scene();
    add_through(scene, add_body(scene, disk(0, 0.1), 0, 0), span, count, points, 0);
    return scene;
}

static stir_pose pose_on(const stir_motion *motion, double time, double within) {
    const stir_course course = stir_motion_course(motion, 0, within);
    return stir_course_pose(&course, time);
}

static void a_closed_curve_is_smooth_at_every_point(void **state) {
    (void)state;
    for (int count = 3; count <= 48; count *= 4) {
        stir_scene *scene = rod_through(count, 1);
        stir_motion *motion = stir_motion_create(scene);
        double time = 0;
        for (int k = 1; k <= 3 * count; k++) {
            time = stir_motion_next_break(motion, time);
            const stir_pose before = pose_on(motion, time, time - 1e-3), after = pose_on(motion, time, time);
            assert_near(time, (double)k / count, 1e-14);
            assert_near(before.to, eight(time), 1e-13);
            assert_near(after.to, eight(time), 1e-13);
            assert_near(before.velocity, after.velocity, 1e-11);
            assert_near(before.acceleration, after.acceleration, 1e-9);
        }
        /* Hall and Meyer's bound for cubic splines: 5 h^4 |f''''| / 384. */
        const double bound = 5 * 9 * pow(2 * STIR_PI / count, 4) / 384;
        for (int k = 0; k < 100; k++)
            assert_near(stir_motion_pose(motion, 0, 0.0173 * k).to, eight(0.0173 * k), bound);
        assert_near(scene->bodies[0].velocity, stir_motion_pose(motion, 0, 1).velocity, 1e-11);
        stir_motion_free(motion);
        stir_scene_free(scene);
    }
}

static void an_open_curve_is_run_again_from_its_end(void **state) {
    (void)state;
    stir_scene *scene = rod_through(4, 0.4);
    stir_motion *motion = stir_motion_create(scene);
    assert_near(scene->bodies[0].acceleration, 0, 1e-11);
    for (int k = 1; k <= 12; k++) {
        assert_near(pose_on(motion, 0.1 * k, 0.1 * k - 0.01).to, eight(0.1 * ((k - 1) % 4 + 1)), 1e-14);
        assert_near(pose_on(motion, 0.1 * k, 0.1 * k).to, eight(0.1 * ((k - 1) % 4 + 1)), 1e-14);
    }
    stir_motion_free(motion);
    stir_scene_free(scene);
}

static void the_start_may_be_listed_among_the_points(void **state) {
    (void)state;
    stir_scene *scene = empty_scene();
    add_through(scene, add_body(scene, disk(1, 0.1), 0, 0), 2, 3, (const cplx[]){1, 2, 3}, 0);
    assert_near(scene->bodies[0].velocity, 1, 1e-14);
    stir_scene_free(scene);
}

static void add_random_legs(stir_scene *scene, int64_t mover, cplx home, bool eased, uint64_t *seed) {
    const double turning = mover < STIR_VORTEX(0) ? 3 : 0;
    cplx points[5];
    for (int k = 0; k < 5; k++)
        points[k] = home + random_point(seed, 0.5 * (k + 1));
    for (int kind = 0; kind < 3; kind++) {
        const double duration = random_between(seed, 0.3, 1), turn = turning * random_between(seed, -1, 1);
        if (kind == 0)
            add_orbit(scene, mover, duration, home + random_point(seed, 0.3), 2, turn);
        else if (kind == 1)
            add_through(scene, mover, duration, 5, points, turn);
        else
            add_shift(scene, mover, duration, random_point(seed, 0.5), turn);
        if (eased)
            ease(scene, mover);
    }
}

static void check_rates(const stir_course *course, double time) {
    const double h = 1e-6;
    const stir_pose pose = stir_course_pose(course, time);
    const stir_pose early = stir_course_pose(course, time - h), late = stir_course_pose(course, time + h);
    const stir_course_limits limits = stir_course_limits_at(course, 0);
    const double slack = 1e-6 * (1 + limits.acceleration), room = 1 + 1e-12;
    assert_near((late.to - early.to) / (2 * h), pose.velocity, slack);
    assert_near((late.velocity - early.velocity) / (2 * h), pose.acceleration, slack);
    assert_near(carg(late.rotation / early.rotation) / (2 * h), pose.spin, slack);
    assert_near((late.spin - early.spin) / (2 * h), pose.angular_acceleration, slack);
    assert_at_most(magnitude(pose.velocity), room * limits.speed);
    assert_at_most(magnitude(pose.acceleration), room * limits.acceleration);
    assert_at_most(fabs(pose.spin), room * limits.spin);
    assert_at_most(fabs(pose.angular_acceleration), room * limits.angular_acceleration);
}

static void rates_are_the_derivatives_and_within_their_bounds(void **state) {
    (void)state;
    uint64_t seed = 3;
    for (int trial = 0; trial < 20; trial++) {
        stir_scene *scene = empty_scene();
        add_random_legs(scene, add_body(scene, ellipse(0, 0.2, 0.1), 0, 0), 0, trial % 2, &seed);
        stir_motion *motion = stir_motion_create(scene);
        stir_pose last = stir_motion_pose(motion, 0, 0);
        for (double time = 0; time < 6;) {
            const stir_course course = stir_motion_course(motion, 0, time);
            const stir_pose first = stir_course_pose(&course, time);
            assert_near(first.to, last.to, 1e-12);
            assert_near(first.rotation, last.rotation, 1e-12);
            if (trial % 2) {
                assert_near(first.velocity, last.velocity, 1e-10);
                assert_near(first.acceleration, last.acceleration, 1e-8);
            }
            for (int k = 0; k <= 10; k++)
                check_rates(&course, time + 0.1 * k * (course.end - time));
            time = course.end;
            last = stir_course_pose(&course, time);
        }
        stir_motion_free(motion);
        stir_scene_free(scene);
    }
}

static void a_leg_sets_the_strength_for_its_own_time(void **state) {
    (void)state;
    stir_scene *scene =
        parsed("{\"vortices\": [{\"position\": [5, 5], \"circulation\": 7}, {\"position\": [0, 0],"
               " \"circulation\": 2, \"path\": [{\"duration\": 1, \"circulation\": 0},"
               " {\"duration\": 2, \"shift\": [1, 0]}]}],"
               " \"sources\": [{\"position\": [0, 3], \"path\": [{\"duration\": 4, \"flux\": -1}]}]}");
    assert_true(scene->vortices[1].circulation == 0 && scene->sources[0].flux == -1);
    stir_scene *posed = NULL;
    assert_ok(stir_scene_copy(scene, &posed));
    stir_motion *motion = stir_motion_create(scene);
    assert_ok(stir_motion_place(motion, 3, 2, posed));
    assert_true(posed->vortices[1].circulation == 2 && posed->vortices[1].drive.velocity == 0.5);
    assert_ok(stir_motion_place(motion, 3, 3, posed));
    assert_true(posed->vortices[1].circulation == 0 && posed->vortices[1].position == 1);
    assert_true(posed->vortices[0].circulation == 7 && !posed->vortices[0].drive.held);
    stir_motion_free(motion);
    stir_scene_free(posed);
    stir_scene_free(scene);
}

static stir_status refusal(const stir_scene *scene, double duration, stir_error *error) {
    stir_motion *motion = stir_motion_create(scene);
    const stir_status status = stir_refuse_motion(motion, duration, &(stir_settings){0}, error);
    stir_motion_free(motion);
    return status;
}

static void assert_refused(const char *json, const char *cause) {
    stir_scene *scene = NULL;
    stir_error error;
    stir_status status = stir_scene_parse(json, NULL, &scene, &error);
    if (status == STIR_OK)
        status = refusal(scene, 10, &error);
    assert_int_equal(status, STIR_BAD_INPUT);
    assert_mentions(error, cause);
    stir_scene_free(scene);
}

#define ROD "\"bodies\": [{\"shape\": \"circle\", \"center\": [0, 0], \"radius\": 1"
#define VORTEX "\"vortices\": [{\"position\": [3, 0], "

static void mistakes_are_named(void **state) {
    (void)state;
    assert_refused("{" ROD ", \"path\": [{\"duration\": 1, \"through\": []}]}]}", "from 1 to");
    assert_refused("{" ROD ", \"path\": [{\"duration\": 1, \"through\": [[1, 0]], \"shift\": [1, 0]}]}]}",
                   "not both");
    assert_refused("{" ROD ", \"path\": [{\"duration\": 1, \"circulation\": 1}]}]}", "unknown key");
    assert_refused("{" VORTEX "\"path\": [{\"duration\": 1}]}]}", "\"circulation\"");
    assert_refused("{" VORTEX "\"circulation\": 1, \"path\": [{\"duration\": 1, \"turn_deg\": 9}]}]}",
                   "unknown key");
    assert_refused("{" ROD "}], " VORTEX
                   "\"circulation\": 1, \"path\": [{\"duration\": 1, \"shift\": [-0.5, 0]}]}]}",
                   "body 0 collides with vortex 0 at time 4");
    assert_refused("{" ROD ", \"velocity\": [0, 1]}], \"sources\": [{\"position\": [0, 3], \"flux\": 1}]}",
                   "body 0 collides with source 0 at time 2");
    assert_refused("{" ROD
                   ", \"velocity\": [0, 1]}, {\"shape\": \"slit\", \"from\": [6, 4], \"to\": [7, 4]}],"
                   " \"periods\": [[6, 0]]}",
                   "collides with a copy of body 1 at time 3");
    assert_refused("{\"vessel\": {\"shape\": \"circle\", \"center\": [0, 0], \"radius\": 2}, \"sources\": ["
                   "{\"position\": [1, 0], \"flux\": 1}, {\"position\": [-1, 0], \"flux\": -1,"
                   " \"path\": [{\"duration\": 1.5}, {\"duration\": 1, \"flux\": 0}]}]}",
                   "at time 1.5: the sources' fluxes add up to 1");
}

static void random_paths_collide_when_their_scenes_first_fail(void **state) {
    (void)state;
    uint64_t seed = 8;
    for (int trial = 0; trial < 30; trial++) {
        stir_scene *scene = tank(trial % 3 ? disk(0, 3) : square(0, 3)), *posed = NULL;
        add_random_legs(scene, add_body(scene, disk(-1.5, 0.3), 0, 0), -1.5, trial % 2, &seed);
        add_random_legs(scene, add_body(scene, ellipse(0, 0.6, 0.1), 0, 0), 0, true, &seed);
        add_random_legs(scene, add_body(scene, square(1.5, 0.3), 0, 0), 1.5, trial % 2, &seed);
        add_vortex(scene, 1.5 * I, 1);
        add_random_legs(scene, STIR_VORTEX(0), 1.5 * I, trial % 2, &seed);
        stir_error error;
        assert_int_equal(refusal(scene, 50, &error), STIR_BAD_INPUT);
        const double time = strtod(strrchr(error.message, ' '), NULL);
        stir_motion *motion = stir_motion_create(scene);
        assert_ok(stir_scene_copy(scene, &posed));
        for (int k = 0; k <= 200; k++) {
            const double now = k < 200 ? time * (k + 0.99) / 200 : time * (1 + 2e-5);
            assert_ok(stir_motion_place(motion, now, now, posed));
            assert_int_equal(stir_scene_check(posed, NULL), k < 200 ? STIR_OK : STIR_BAD_INPUT);
        }
        stir_motion_free(motion);
        stir_scene_free(posed);
        stir_scene_free(scene);
    }
}

/* An ideal flow has no memory, so where the fluid ends depends on the stirrers' way and not on their pace. */
static void easing_does_not_change_where_the_fluid_ends(void **state) {
    (void)state;
    const cplx starts[] = {0.3 * I, -0.2 - 0.25 * I, 0.6}, points[] = {0.2 * I, 0.2, 0.1 - 0.2 * I};
    cplx ends[2][3];
    for (int eased = 0; eased < 2; eased++) {
        stir_scene *scene = tank(disk(0, 1));
        add_through(scene, add_body(scene, ellipse(-0.2, 0.2, 0.1), 0, 0), 1, 3, points, 1);
        if (eased)
            ease(scene, 0);
        carry(scene, 1, 1e-7, 3, starts, ends[eased]);
    }
    for (int k = 0; k < 3; k++) {
        assert_at_most(1e-3, magnitude(ends[0][k] - starts[k]));
        assert_near(ends[1][k], ends[0][k], 1e-6);
    }
}

/* In the frame of a vortex that is dragged along, the flow is steady: psi = -log r - U y stays the same. */
static void a_dragged_vortex_keeps_its_streamlines(void **state) {
    (void)state;
    const cplx starts[] = {0.5 * I, 1 - 0.3 * I, 2 + I};
    cplx ends[3];
    stir_scene *scene = empty_scene();
    add_vortex(scene, 0, 2 * STIR_PI);
    add_through(scene, STIR_VORTEX(0), 2, 2, (const cplx[]){1.5, 3}, 0);
    carry(scene, 2, 1e-9, 3, starts, ends);
    for (int k = 0; k < 3; k++)
        assert_near(log(magnitude(ends[k] - 3)) + 1.5 * cimag(ends[k]),
                    log(magnitude(starts[k])) + 1.5 * cimag(starts[k]), 1e-7);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_closed_curve_is_smooth_at_every_point),
        cmocka_unit_test(an_open_curve_is_run_again_from_its_end),
        cmocka_unit_test(the_start_may_be_listed_among_the_points),
        cmocka_unit_test(rates_are_the_derivatives_and_within_their_bounds),
        cmocka_unit_test(a_leg_sets_the_strength_for_its_own_time),
        cmocka_unit_test(mistakes_are_named),
        cmocka_unit_test(random_paths_collide_when_their_scenes_first_fail),
        cmocka_unit_test(easing_does_not_change_where_the_fluid_ends),
        cmocka_unit_test(a_dragged_vortex_keeps_its_streamlines),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
