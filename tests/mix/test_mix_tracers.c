/* Tracers, against exact paths and what every ideal flow conserves. */
#include "base/parallel.h"
#include "dipole.h"
#include "scene/locator.h"
#include "stirring.h"

/* Enough to share their steps; a few take their own. */
enum { CROWD = 2200, FEW = 40 };

static void assert_follow_the_dipole(int count, double tolerance, double bound, double unit, cplx origin) {
    uint64_t seed = 1;
    cplx places[CROWD], starts[CROWD], ends[CROWD];
    for (int i = 0; i < count; i++) {
        const double side = i % 2 ? -1 : 1;
        places[i] = complex_of(random_between(&seed, 1.5, 6), side * random_between(&seed, 0.01, 3));
        starts[i] = origin + unit * places[i];
    }
    stir_scene *scene = empty_scene();
    add_body(scene, disk(origin, unit), 4 * unit, 0);
    carry(scene, 2, tolerance, count, starts, ends);
    for (int i = 0; i < count; i++) {
        const cplx exact =
            8 + from_log_polar(dipole_path(to_log_polar(places[i]), 0, 8, count == FEW ? 8000 : 800));
        assert_near((ends[i] - origin) / unit, exact, bound);
    }
}

static void a_passing_disk_drags_each_tracer_as_the_dipole_does(void **state) {
    (void)state;
    assert_follow_the_dipole(CROWD, 1e-8, 1e-6, 1, 0);
    assert_follow_the_dipole(FEW, 1e-8, 1e-6, 1, 0);
    assert_follow_the_dipole(FEW, 1e-11, 1e-9, 1, 0);
    assert_follow_the_dipole(FEW, 1e-4, 1e-2, 1, 0);
}

static void any_unit_and_origin_serve(void **state) {
    (void)state;
    assert_follow_the_dipole(FEW, 1e-8, 1e-6, 1e-9, 0);
    assert_follow_the_dipole(FEW, 1e-8, 1e-6, 1e9, 0);
    assert_follow_the_dipole(FEW, 1e-8, 1e-6, 1, complex_of(1e5, -1e5));
}

static void a_speck_does_not_pass_unfelt(void **state) {
    (void)state;
    const double radius = 1e-4;
    cplx starts[CROWD], ends[CROWD];
    for (int i = 0; i < CROWD; i++)
        starts[i] = complex_of(0.1 + 0.3 * i / CROWD, radius / 2);
    stir_scene *scene = empty_scene();
    add_body(scene, disk(0, radius), 1, 0);
    add_body(scene, disk(complex_of(0, 500), 100), 0, 0);
    carry(scene, 0.5, 1e-6, CROWD, starts, ends);
    const cplx ahead = complex_of(1000, 0.5);
    const cplx drift = 2000 + from_log_polar(dipole_path(to_log_polar(ahead), 0, 2000, 40000)) - ahead;
    for (int i = 0; i < CROWD; i++)
        assert_near((ends[i] - starts[i]) / radius, drift, 0.01);
}

/* In the frame of the slit from -1 to 1 that moves at i. */
static double slit_stream_function(cplx z) {
    return creal(csqrt(z - 1) * csqrt(z + 1));
}

static void tracers_round_a_slits_end_on_their_streamlines(void **state) {
    (void)state;
    cplx starts[FEW], ends[FEW];
    for (int i = 0; i < FEW; i++)
        starts[i] = complex_of(0.9 - 0.04 * i, pow(10, -0.1 * i) / 2);
    stir_scene *scene = empty_scene();
    add_body(scene, slit(-1, 1), I, 0);
    carry(scene, 6, 1e-8, FEW, starts, ends);
    for (int i = 0; i < FEW; i++) {
        assert_near(slit_stream_function(ends[i] - 6 * I), slit_stream_function(starts[i]), 1e-7);
        assert_at_most(cimag(ends[i]), 6);
    }
}

static void tracers_keep_to_their_face_of_a_slit(void **state) {
    (void)state;
    cplx starts[FEW], ends[FEW];
    for (int i = 0; i < FEW; i++)
        starts[i] = complex_of(0.001 * (i + 1), (i % 2 ? 1 : -1) * pow(10, -0.3 * i - 2));
    stir_scene *scene = empty_scene();
    add_body(scene, slit(-1, 1), I, 0);
    carry(scene, 1, 1e-3, FEW, starts, ends);
    for (int i = 0; i < FEW; i++) {
        assert_at_most(fabs(creal(ends[i])), 0.2);
        assert_true((cimag(ends[i]) - 1) * cimag(starts[i]) > 0);
    }
}

/* Out for a time of 1, and back the same way. */
static stir_scene *there_and_back(void) {
    stir_scene *scene = tank(disk(0, 1));
    add_body(scene, ellipse(-0.45, 0.25, 0.1), 0, 0);
    add_shift(scene, 0, 0.3, complex_of(0.1, 0.15), 0.5);
    add_orbit(scene, 0, 0.7, 0, -0.8, 0);
    add_orbit(scene, 0, 0.7, 0, 0.8, 0);
    add_shift(scene, 0, 0.3, complex_of(-0.1, -0.15), -0.5);
    add_body(scene, slit(0.25, 0.65), 0, 0);
    add_orbit(scene, 1, 1, 0, -0.5, 1);
    add_orbit(scene, 1, 1, 0, 0.5, -1);
    return scene;
}

static void a_motion_and_its_reverse_bring_tracers_home(void **state) {
    (void)state;
    uint64_t seed = 2;
    cplx starts[CROWD], ends[CROWD];
    for (int i = 0; i < CROWD; i++)
        starts[i] = random_point(&seed, 0.9);
    stir_mix *mix = start_mix(there_and_back(), 2, 1e-8);
    assert_ok(stir_mix_set_tracers(mix, CROWD, (stir_complex *)starts, NULL));
    advance(mix, 1);
    stir_mix_tracers(mix, CROWD, (stir_complex *)ends);
    int strayed = 0;
    for (int i = 0; i < CROWD; i++)
        strayed += cabs(ends[i] - starts[i]) > 0.05;
    assert_true(strayed > CROWD / 4);
    advance(mix, 2);
    stir_mix_tracers(mix, CROWD, (stir_complex *)ends);
    for (int i = 0; i < CROWD; i++) {
        const cplx inner = starts[i] + 0.45;
        if (cabs(starts[i]) > 1 || hypot(creal(inner) / 0.25, cimag(inner) / 0.1) < 1)
            assert_true(isnan(creal(ends[i])) && isnan(cimag(ends[i])));
        else
            assert_near(ends[i], starts[i], 1e-6);
    }
    stir_mix_free(mix);
}

static void a_patch_keeps_its_area(void **state) {
    (void)state;
    const double radius = 0.15;
    cplx starts[CROWD], ends[CROWD];
    for (int i = 0; i < CROWD; i++)
        starts[i] = complex_of(0.05, 0.15) + radius * unit_at(2 * STIR_PI * i / CROWD);
    carry(there_and_back(), 1, 1e-8, CROWD, starts, ends);
    double area = 0, length = 0;
    for (int i = 0; i < CROWD; i++) {
        /* Richardson's extrapolation from the polygons through every point and every second one. */
        area += (8 * cross(ends[i], ends[(i + 1) % CROWD]) - cross(ends[i], ends[(i + 2) % CROWD])) / 12;
        length += cabs(ends[(i + 1) % CROWD] - ends[i]);
    }
    assert_true(length > 1.05 * 2 * STIR_PI * radius);
    assert_near(area / (STIR_PI * radius * radius), 1, 1e-6);
}

static void tracers_on_a_boundary_stay_in_the_fluid(void **state) {
    (void)state;
    cplx starts[FEW], ends[FEW];
    for (int i = 0; i < FEW; i += 4) {
        starts[i] = complex_of(-1, 2.0 * i / FEW - 1);
        starts[i + 1] = complex_of(0.4, 0.4) + 0.2 * unit_at(i);
        starts[i + 2] = complex_of(-0.2, 0.4 * i / FEW - 0.6);
        starts[i + 3] = starts[i + 2] + pow(10, -i / 4.0 - 3);
    }
    stir_scene *scene = tank(square(0, 1));
    add_body(scene, disk(complex_of(0.4, 0.4), 0.2), -0.5, 0);
    add_body(scene, square(complex_of(-0.4, -0.4), 0.2), 0.5, 1);
    stir_mix *mix = start_mix(scene, 1, 1e-3);
    assert_ok(stir_mix_set_tracers(mix, FEW, (stir_complex *)starts, NULL));
    for (int frame = 1; frame <= 2; frame++) {
        advance(mix, frame / 2.0);
        stir_mix_tracers(mix, FEW, (stir_complex *)ends);
        stir_locator *locator = stir_locator_create(stir_mix_scene(mix));
        for (int i = 0; i < FEW; i++)
            assert_true(stir_in_fluid(locator, ends[i]));
        stir_locator_free(locator);
    }
    stir_mix_free(mix);
}

static void carry_on_threads(int threads, const cplx *starts, cplx *ends) {
    stir_set_thread_limit(threads);
    carry(there_and_back(), 0.3, 1e-5, CROWD, starts, ends);
    stir_set_thread_limit(0);
}

static void results_do_not_depend_on_the_threads(void **state) {
    (void)state;
    uint64_t seed = 3;
    cplx starts[CROWD], one[CROWD], three[CROWD];
    for (int i = 0; i < CROWD; i++)
        starts[i] = random_point(&seed, 0.7);
    carry_on_threads(1, starts, one);
    carry_on_threads(3, starts, three);
    assert_memory_equal(one, three, sizeof one);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_passing_disk_drags_each_tracer_as_the_dipole_does),
        cmocka_unit_test(any_unit_and_origin_serve),
        cmocka_unit_test(a_speck_does_not_pass_unfelt),
        cmocka_unit_test(tracers_round_a_slits_end_on_their_streamlines),
        cmocka_unit_test(tracers_keep_to_their_face_of_a_slit),
        cmocka_unit_test(a_motion_and_its_reverse_bring_tracers_home),
        cmocka_unit_test(a_patch_keeps_its_area),
        cmocka_unit_test(tracers_on_a_boundary_stay_in_the_fluid),
        cmocka_unit_test(results_do_not_depend_on_the_threads),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
