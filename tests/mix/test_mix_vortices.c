/* Vortices move with the fluid. */
#include "stirring.h"

static cplx vortex_at(const stir_mix *mix, int index) {
    stir_complex points[2];
    assert_true(stir_mix_vortices(mix, 2, points) > index);
    return from_public(points[index]);
}

static void a_vortex_runs_along_a_wall(void **state) {
    (void)state;
    const double height = 0.25, circulation = 3;
    stir_scene *scene = empty_scene();
    assert_ok(stir_scene_set_wall(scene, -height, NULL));
    add_vortex(scene, 0, circulation);
    stir_mix *mix = start_mix(scene, 5, 1e-9);
    stir_complex rider = {0, 0};
    assert_ok(stir_mix_set_tracers(mix, 1, &rider, NULL));
    advance(mix, 5);
    assert_near(vortex_at(mix, 0), 5 * circulation / (4 * STIR_PI * height), 1e-9);
    stir_mix_tracers(mix, 1, &rider);
    assert_near(from_public(rider), vortex_at(mix, 0), 0);
    stir_mix_free(mix);
}

static void two_vortices_circle_their_centre(void **state) {
    (void)state;
    stir_scene *scene = empty_scene();
    add_vortex(scene, -1, 4 * STIR_PI);
    add_vortex(scene, 2, 2 * STIR_PI);
    stir_mix *mix = start_mix(scene, 30, 1e-9);
    advance(mix, 30);
    assert_near(vortex_at(mix, 0), -unit_at(10), 1e-8);
    assert_near(vortex_at(mix, 1), 2 * unit_at(10), 1e-8);
    stir_mix_free(mix);
}

/* In the frame that turns with the vortex, which is at a in the unit disk. */
static double turning_stream_function(cplx z, double a, double rate) {
    return log(cabs(z - 1 / a) / cabs(z - a)) + rate * abs_squared(z) / 2;
}

static void a_vortex_circles_a_tank_and_carries_tracers(void **state) {
    (void)state;
    enum { COUNT = 12 };
    const double a = 0.5, rate = 1 / (1 - a * a);
    cplx starts[COUNT], ends[COUNT];
    for (int i = 0; i < COUNT; i++)
        starts[i] = a + 0.04 * (i + 1) * unit_at(i);
    stir_scene *scene = tank(disk(0, 1));
    add_vortex(scene, a, 2 * STIR_PI);
    stir_mix *mix = start_mix(scene, 1, 1e-8);
    assert_ok(stir_mix_set_tracers(mix, COUNT, (stir_complex *)starts, NULL));
    advance(mix, 1);
    assert_near(vortex_at(mix, 0), a * unit_at(rate), 1e-7);
    stir_mix_tracers(mix, COUNT, (stir_complex *)ends);
    for (int i = 0; i < COUNT; i++)
        assert_near(turning_stream_function(ends[i] * unit_at(-rate), a, rate),
                    turning_stream_function(starts[i], a, rate), 1e-5);
    stir_mix_free(mix);
}

static void a_tracer_whirls_round_a_vortex_in_its_turning_frame(void **state) {
    (void)state;
    stir_scene *scene = empty_scene();
    add_vortex(scene, 0, 2 * STIR_PI);
    const cplx starts[] = {1e-4, 1, 1e-2};
    cplx ends[3];
    carry(scene, 2, 1e-8, 3, starts, ends);
    assert_near(cabs(ends[0]), 1e-4, 1e-9);
    assert_near(ends[2] / 1e-2, unit_at(2e4), 2e4 * 1e-8);
    assert_near(ends[1], unit_at(2), 1e-7);
}

static void a_tracer_that_whirls_too_fast_is_reported(void **state) {
    (void)state;
    stir_scene *scene = tank(disk(0, 3));
    assert_ok(stir_scene_set_circulation(scene, add_body(scene, disk(0, 5e-5), 0, 0), 2 * STIR_PI, NULL));
    stir_mix *mix = start_mix(scene, 20, 1e-10);
    cplx tracers[] = {1e-4, 1};
    assert_ok(stir_mix_set_tracers(mix, 2, (stir_complex *)tracers, NULL));
    stir_error error;
    assert_int_equal(stir_mix_advance(mix, 1, &error), STIR_INACCURATE);
    assert_int_equal(stir_mix_advance(mix, 2, &error), STIR_INACCURATE);
    assert_mentions(error, "more steps");
    stir_mix_tracers(mix, 2, (stir_complex *)tracers);
    assert_near(cabs(tracers[0]), 1e-4, 1e-6);
    assert_near(tracers[1], unit_at(2), 1e-7);
    stir_mix_free(mix);
}

static void a_vortex_that_meets_a_boundary_ends_the_run(void **state) {
    (void)state;
    stir_scene *scene = empty_scene();
    add_body(scene, slit(-1, 1), 1, 0);
    add_vortex(scene, 2, 0);
    stir_mix *mix = start_mix(scene, 2, 1e-4);
    stir_error error;
    assert_int_equal(stir_mix_advance(mix, 2, &error), STIR_INACCURATE);
    assert_mentions(error, "vortex 0");
    assert_near(stir_mix_time(mix), 1, 1e-3);
    stir_mix_free(mix);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_vortex_runs_along_a_wall),
        cmocka_unit_test(two_vortices_circle_their_centre),
        cmocka_unit_test(a_vortex_circles_a_tank_and_carries_tracers),
        cmocka_unit_test(a_tracer_whirls_round_a_vortex_in_its_turning_frame),
        cmocka_unit_test(a_tracer_that_whirls_too_fast_is_reported),
        cmocka_unit_test(a_vortex_that_meets_a_boundary_ends_the_run),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
