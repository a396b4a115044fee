/* Loads, work, impulses, sources and the Kutta condition in a run. */
#include "stirring.h"

#include "base/settings.h"
#include "mix/motion/motion.h"
#include "support/allocation.h"

static const double pi = STIR_PI;

/* Frees the scene. */
static stir_mix *finished(stir_scene *scene, double duration, double tolerance) {
    stir_mix *mix;
    assert_ok(stir_mix_create(scene, duration, &(stir_settings){.tolerance = tolerance}, &mix, NULL));
    assert_ok(stir_mix_advance(mix, duration, NULL));
    stir_scene_free(scene);
    return mix;
}

static stir_work work_at(stir_mix *mix, double time) {
    stir_work work;
    assert_ok(stir_mix_work(mix, time, &work, NULL));
    return work;
}

/* A disk goes out at speed 2, back at speed 1, and rests. Only starting costs anything. */
static void jumps_strike_a_disk_with_its_added_mass(void **state) {
    (void)state;
    const double mass = 3 * pi, changes[] = {2, -3, 1}, works[] = {2, -1.5, -0.5}, times[] = {0, 1, 3};
    stir_scene *scene = empty_scene();
    assert_ok(stir_scene_set_density(scene, 3, NULL));
    add_body(scene, disk(0, 1), 0, 0);
    add_shift(scene, 0, 1, 2, 0);
    add_shift(scene, 0, 2, -2, 0);
    add_shift(scene, 0, 1, 0, 0);
    stir_mix *mix = finished(scene, 40.5, 1e-8);
    stir_impulse impulses[32];
    int64_t count;
    assert_ok(stir_mix_impulses(mix, 32, impulses, &count, NULL));
    assert_int_equal(count, 31);
    for (int k = 0; k < count; k++) {
        assert_near(impulses[k].time, times[k % 3] + 4 * floor(k / 3.0), 1e-12);
        assert_near(from_public(impulses[k].linear), -mass * changes[k % 3], 1e-10);
        assert_near(impulses[k].work, mass * works[k % 3], 1e-10);
    }
    assert_near(work_at(mix, 0).spent, 0, 0);
    assert_near(work_at(mix, 1).net, 2 * mass, 1e-9);
    assert_near(work_at(mix, 40).net, 0, 1e-9);
    assert_near(work_at(mix, 40.5).spent, 11 * 2 * mass, 1e-9);
    stir_mix_free(mix);
}

/* Like disks change places, so the motion repeats with each disk's impulse falling on the other. */
static void impulses_follow_bodies_that_change_places(void **state) {
    (void)state;
    stir_impulse impulses[2][32];
    for (int alike = 0; alike < 2; alike++) {
        stir_scene *scene = empty_scene();
        for (int b = 0; b < 2; b++) {
            add_body(scene, disk(2 * b - 1, 0.4 + (alike ? 0 : 1e-7 * b)), 0, 0);
            assert_ok(stir_scene_add_orbit(scene, b, 1, (stir_complex){0, 0}, pi, 0, NULL));
            add_shift(scene, b, 0.5, 0, 0);
        }
        stir_mix *mix = finished(scene, 5, 1e-6);
        int64_t count;
        assert_ok(stir_mix_impulses(mix, 32, impulses[alike], &count, NULL));
        assert_int_equal(count, 14);
        stir_mix_free(mix);
    }
    for (int k = 0; k < 14; k++) {
        const stir_impulse got = impulses[1][k], expected = impulses[0][k - k % 2 + got.body];
        assert_near(got.time, expected.time, 1e-12);
        assert_near(from_public(got.linear), from_public(expected.linear), 1e-5);
    }
}

static double energy_now(const stir_mix *mix) {
    stir_flow *flow;
    double energy;
    assert_ok(stir_solve(stir_mix_scene(mix), &(stir_settings){.tolerance = 1e-8}, &flow, NULL));
    assert_ok(stir_flow_kinetic_energy(flow, &energy, NULL));
    stir_flow_free(flow);
    return energy;
}

static void the_net_work_is_the_energy(void **state) {
    (void)state;
    stir_scene *scene = tank(disk(0, 2));
    add_body(scene, ellipse(-1, 0.5, 0.2), 0, 0);
    add_body(scene, slit(0.6, 1.4), 0, 0);
    add_shift(scene, 0, 1, 0.6 * I, 2);
    assert_ok(stir_scene_ease_leg(scene, 0, NULL));
    add_shift(scene, 0, 0.5, -0.6 * I, pi - 2);
    assert_ok(stir_scene_add_orbit(scene, 1, 1.5, (stir_complex){0.8, 0}, 2 * pi, pi, NULL));
    stir_mix *mix;
    assert_ok(stir_mix_create(scene, 6, &(stir_settings){.tolerance = 1e-5}, &mix, NULL));
    for (int k = 1; k <= 8; k++) {
        assert_ok(stir_mix_advance(mix, 0.7 * k, NULL));
        const stir_work work = work_at(mix, 0.7 * k);
        assert_near(work.net, energy_now(mix), smaller(work.error, 1e-4));
        assert_true(work.spent > work.net);
    }
    stir_mix_free(mix);
    stir_scene_free(scene);
}

/* The eased disk gains its greatest energy halfway, and has nothing to be struck by. */
static void an_eased_leg_spends_its_greatest_energy(void **state) {
    (void)state;
    stir_scene *scene = empty_scene();
    add_body(scene, disk(0, 1), 0, 0);
    add_shift(scene, 0, 2, 3 * I, 0);
    assert_ok(stir_scene_ease_leg(scene, 0, NULL));
    stir_motion *motion = stir_motion_create(scene);
    const stir_pose early = stir_motion_pose(motion, 0, 0.3), halfway = stir_motion_pose(motion, 0, 1);
    stir_motion_free(motion);
    stir_mix *mix = finished(scene, 4, 1e-8);
    stir_load load;
    int64_t count;
    assert_ok(stir_mix_loads(mix, 0.3, &load, NULL, NULL));
    assert_near(from_public(load.force), -pi * early.acceleration, 1e-10);
    assert_near(work_at(mix, 4).spent, pi * abs_squared(halfway.velocity), 1e-6);
    assert_ok(stir_mix_impulses(mix, 0, NULL, &count, NULL));
    assert_int_equal(count, 0);
    assert_int_equal(stir_mix_loads(mix, 4.1, &load, NULL, NULL), STIR_BAD_INPUT);
    stir_mix_free(mix);
}

/* A vortex runs round a disk. Its images are -c at the inverse point and c at the centre, and the force is
 * the rate of change of their impulse and its own. */
static void a_free_vortex_pulls_on_a_disk(void **state) {
    (void)state;
    stir_scene *scene = empty_scene();
    add_body(scene, disk(0, 1), 0, 0);
    assert_ok(stir_scene_add_vortex(scene, (stir_complex){2, 0}, 2 * pi, NULL));
    stir_mix *mix = finished(scene, 6, 1e-8);
    for (int time = 6; time >= 0; time -= 3) {
        stir_load load;
        assert_ok(stir_mix_loads(mix, time, &load, NULL, NULL));
        assert_near(from_public(load.force), pi / 4 * unit_at(-time / 12.0), 1e-7);
    }
    stir_mix_free(mix);
}

static void the_kutta_circulation_is_found_once_and_kept(void **state) {
    (void)state;
    stir_scene *scene = empty_scene();
    add_body(scene, slit(-1, 1), -unit_at(0.1), 0.4);
    assert_ok(stir_scene_set_kutta(scene, 0, NULL, NULL));
    stir_mix *mix = finished(scene, 1, 1e-6);
    stir_load load;
    assert_ok(stir_mix_loads(mix, 1, &load, NULL, NULL));
    assert_near(load.circulation, -2 * pi * sin(0.1) + 0.4 * pi, 1e-6);
    stir_mix_free(mix);
}

/* Round a lone sink the square of the radius falls steadily. */
static void a_sink_takes_what_reaches_it(void **state) {
    (void)state;
    for (int sign = -1; sign <= 1; sign += 2) {
        stir_scene *scene = empty_scene();
        stir_complex points[] = {{0.6, 0}, {0, 2}};
        stir_mix *mix;
        assert_ok(stir_scene_add_source(scene, (stir_complex){0, 0}, sign * pi, NULL));
        assert_ok(stir_mix_create(scene, 1, &(stir_settings){.tolerance = 1e-8}, &mix, NULL));
        assert_ok(stir_mix_set_tracers(mix, 2, points, NULL));
        assert_ok(stir_mix_advance(mix, 1, NULL));
        stir_mix_tracers(mix, 2, points);
        assert_true(sign < 0 ? isnan(points[0].re) : fabs(points[0].re - sqrt(1.36)) < 1e-6);
        assert_near(from_public(points[1]), I * sqrt(4 + sign), 1e-6);
        stir_mix_free(mix);
        stir_scene_free(scene);
    }
}

static stir_status find_work(void *scene) {
    stir_mix *mix = NULL;
    stir_work work;
    stir_load load;
    stir_status status = stir_mix_create(scene, 1, &(stir_settings){.tolerance = 0.1}, &mix, NULL);
    if (status == STIR_OK)
        status = stir_mix_advance(mix, 1, NULL);
    if (status == STIR_OK)
        status = stir_mix_work(mix, 1, &work, NULL);
    if (status == STIR_OK)
        status = stir_mix_loads(mix, 1, &load, NULL, NULL);
    stir_mix_free(mix);
    return status;
}

static void any_allocation_may_fail(void **state) {
    (void)state;
    stir_scene *scene = empty_scene();
    add_body(scene, slit(-1, 1), 0, 0);
    add_shift(scene, 0, 1, unit_at(3), 0);
    assert_ok(stir_scene_set_kutta(scene, 0, NULL, NULL));
    assert_survives_failed_allocations(find_work, scene, 3);
    stir_scene_free(scene);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(jumps_strike_a_disk_with_its_added_mass),
        cmocka_unit_test(impulses_follow_bodies_that_change_places),
        cmocka_unit_test(the_net_work_is_the_energy),
        cmocka_unit_test(an_eased_leg_spends_its_greatest_energy),
        cmocka_unit_test(a_free_vortex_pulls_on_a_disk),
        cmocka_unit_test(the_kutta_circulation_is_found_once_and_kept),
        cmocka_unit_test(a_sink_takes_what_reaches_it),
        cmocka_unit_test(any_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
