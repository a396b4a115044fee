/* Bumps, fences and baffles, against conformal maps and against the same boundary made in another way. */
#include "support/allocation.h"
#include "support/flows.h"
#include "support/specimens.h"

static stir_error error;

static void attach(stir_scene *scene, stir_shape *shape) {
    add_moving_body(scene, shape, 0, 0, 0);
    assert_ok(stir_scene_attach(scene, scene->body_count - 1, NULL));
}

static stir_scene *stream_over_wall(void) {
    stir_scene *scene = empty_scene();
    assert_ok(stir_scene_set_wall(scene, 0, NULL));
    assert_ok(stir_scene_set_stream(scene, (stir_complex){1, 0}, NULL));
    return scene;
}

static stir_scene *tank(void) {
    stir_scene *scene = empty_scene();
    enclose(scene, ellipse_specimen(0, 1, 1, 0));
    return scene;
}

static stir_shape *box(cplx low, cplx high) {
    return outline_specimen(
        4, (cplx[]){low, complex_of(creal(high), cimag(low)), high, complex_of(creal(low), cimag(high))}, 0);
}

/* z = (w - a)^(1 - a) (w + 1 - a)^a takes the upper half plane to that less a fence at the angle (1 - a) pi.
 */
static void a_leaning_fence_matches_its_map(void **state) {
    (void)state;
    for (uint64_t trial = 0; trial < 8; trial++) {
        uint64_t seed = trial;
        const double a = trial == 0 ? 0.5 : random_between(&seed, 0.03, 0.97);
        const cplx tip = pow(1 - a, 1 - a) * pow(a, a) * unit_at(STIR_PI * (1 - a));
        stir_scene *scene = stream_over_wall();
        attach(scene, trial % 2 ? slit_specimen(tip, -tip) : slit_specimen(0, tip));
        stir_flow *flow = flow_of(scene, 1e-10);
        for (int k = 0; k < 60; k++) {
            const cplx w = complex_of(random_between(&seed, -1.5, 1.5), pow(10, -k % 10));
            const cplx z = cpow(w - a, 1 - a) * cpow(w + 1 - a, a),
                       slope = z * ((1 - a) / (w - a) + a / (w + 1 - a));
            if (magnitude(z - tip) < 1e-3)
                continue;
            assert_near(velocity_at(flow, z), conj(1 / slope), 1e-9 * larger(1, 1 / magnitude(slope)));
            assert_near(psi_at(flow, z), cimag(w), 1e-10);
        }
        stir_flow_free(flow);
        stir_scene_free(scene);
    }
}

/* Under z^n, n radial baffles become one, and the Koebe function opens the disk less that to a whole slit
 * plane. */
static cplx opened(cplx z, int count, double tip) {
    const cplx power = cpow(z, count), koebe = power / ((1 + power) * (1 + power));
    const double end = pow(tip, count) / pow(1 + pow(tip, count), 2);
    const cplx root = csqrt(1 - koebe / end);
    return (1 - root) / (1 + root);
}

static void radial_baffles_match_their_map(void **state) {
    (void)state;
    for (int count = 1; count <= 7; count += 2) {
        uint64_t seed = (uint64_t)count;
        const double tip = random_between(&seed, 0.3, 0.95),
                     turn = count < 5 ? 0 : random_between(&seed, 0, 1);
        stir_scene *scene = tank();
        for (int k = 0; k < count; k++) {
            const cplx along = unit_at(turn + 2 * STIR_PI * k / count);
            attach(scene, slit_specimen(tip * along, (k % 2 ? 1 : 1.2) * along));
        }
        assert_ok(stir_scene_add_vortex(scene, (stir_complex){0, 0}, 1, NULL));
        stir_flow *flow = flow_of(scene, 1e-10);
        const double on_vessel = psi_at(flow, unit_at(turn + 0.1));
        for (int k = 0; k < 60; k++) {
            const cplx z = (1 - pow(0.5, 1 + k % 30)) * unit_at(random_between(&seed, 0, 7));
            const double exact = -log(magnitude(opened(z, count, tip))) / (2 * STIR_PI * count);
            assert_near(psi_at(flow, z * unit_at(turn)) - on_vessel, exact, 1e-10);
        }
        stir_flow_free(flow);
        stir_scene_free(scene);
    }
}

/* Frees the scenes. */
static void assert_same_flow(stir_scene *scene, stir_scene *other, cplx corner, cplx opposite) {
    stir_flow *flow = flow_of(scene, 1e-10), *expected = flow_of(other, 1e-10);
    uint64_t seed = 1;
    int compared = 0;
    for (int k = 0; k < 200; k++) {
        const cplx z = complex_of(random_between(&seed, creal(corner), creal(opposite)),
                                  random_between(&seed, cimag(corner), cimag(opposite)));
        const cplx velocity = velocity_at(flow, z), wanted = velocity_at(expected, z);
        assert_true(is_finite_point(velocity) == is_finite_point(wanted));
        compared += is_finite_point(wanted);
        if (is_finite_point(wanted))
            assert_near(velocity, wanted, 1e-9 * larger(1, magnitude(wanted)));
    }
    assert_true(compared > 100);
    stir_flow_free(flow);
    stir_flow_free(expected);
    stir_scene_free(scene);
    stir_scene_free(other);
}

static void a_bump_is_half_of_its_union_with_its_image(void **state) {
    (void)state;
    for (int k = 0; k < 4; k++) {
        const double height = (double[]){-0.95, -0.3, 0.4, 0.95}[k];
        stir_shape *parts[] = {ellipse_specimen(height * I, 1, 1, 0), ellipse_specimen(-height * I, 1, 1, 0)},
                   *whole;
        const stir_complex feet[] = {{-sqrt(1 - height * height), 0}, {sqrt(1 - height * height), 0}};
        if (height > 0)
            assert_ok(stir_shape_union(2, (const stir_shape *const *)parts, &whole, NULL));
        else
            assert_ok(stir_shape_rounded_polygon(2, feet, (double[]){2 * acos(-height), 2 * acos(-height)},
                                                 NULL, &whole, NULL));
        stir_scene *scene = stream_over_wall(), *doubled = empty_scene();
        attach(scene, parts[0]);
        stir_shape_free(parts[1]);
        add_moving_body(doubled, whole, 0, 0, 0);
        assert_ok(stir_scene_set_stream(doubled, (stir_complex){1, 0}, NULL));
        assert_same_flow(scene, doubled, -2, 2 + 2 * I);
    }
}

/* The floor of the narrow channel is the middle of the wide one. */
static void a_channels_two_walls_take_the_same_bodies(void **state) {
    (void)state;
    stir_scene *scenes[2];
    for (int k = 0; k < 2; k++) {
        scenes[k] = empty_scene();
        assert_ok(stir_scene_set_stream(scenes[k], (stir_complex){1, 0}, NULL));
        assert_ok(stir_scene_set_channel(scenes[k], k ? -1 : 0, 1, NULL));
        attach(scenes[k], slit_specimen(1 + 1.1 * I, 1.3 + 0.5 * I));
        attach(scenes[k], box(-0.5 + 0.7 * I, 0.5 + I));
        attach(scenes[k], slit_specimen(0.8 * I, 0.1 + 0.3 * I));
    }
    attach(scenes[1], slit_specimen(1 - 1.1 * I, 1.3 - 0.5 * I));
    attach(scenes[1], box(-0.5 - I, 0.5 - 0.7 * I));
    attach(scenes[1], slit_specimen(-0.8 * I, 0.1 - 0.3 * I));
    assert_same_flow(scenes[0], scenes[1], -1, 2 + I);
}

static void a_thick_baffle_is_a_notch_in_the_vessel(void **state) {
    (void)state;
    const double angle = asin(0.05), x = cos(angle);
    const stir_complex corners[] = {{x, -0.05}, {0.7, -0.05}, {0.7, 0.05}, {x, 0.05}};
    stir_shape *notched;
    assert_ok(stir_shape_rounded_polygon(4, corners, (double[]){0, 0, 0, 2 * (STIR_PI - angle)}, NULL,
                                         &notched, NULL));
    stir_scene *scene = tank(), *other = empty_scene();
    enclose(other, notched);
    attach(scene, box(0.7 - 0.05 * I, 1.3 + 0.05 * I));
    add_moving_body(scene, slit_specimen(-0.5, 0.5), 0, 1, 0.3);
    add_moving_body(other, slit_specimen(-0.5, 0.5), 0, 1, 0.3);
    double with[36], without[9];
    assert_ok(stir_added_mass(scene, NULL, with, NULL, NULL));
    assert_ok(stir_added_mass(other, NULL, without, NULL, NULL));
    for (int i = 0; i < 6; i++)
        for (int j = 0; j < 6; j++)
            assert_near(with[6 * i + j], i < 3 || j < 3 ? 0 : without[3 * (i - 3) + j - 3], 1e-10);
    assert_same_flow(scene, other, -1 - I, 1 + I);
}

static void only_the_wetted_boundary_has_values(void **state) {
    (void)state;
    enum { COUNT = 40 };
    stir_scene *scene = stream_over_wall();
    attach(scene, ellipse_specimen(0, 1, 1, 0));
    attach(scene, box(1e6, 1e6 + 1 + I));
    stir_flow *flow = flow_of(scene, 1e-8);
    cplx points[COUNT], velocities[COUNT];
    for (int body = 0; body < 2; body++) {
        assert_ok(stir_flow_boundary(flow, body, COUNT, (stir_complex *)points, (stir_complex *)velocities,
                                     NULL, NULL));
        for (int k = 0; k < COUNT; k++) {
            assert_true(is_finite_point(velocities[k]) == (cimag(points[k]) > 0));
            if (body == 0 && cimag(points[k]) > 0)
                assert_near(velocities[k], conj(1 - 1 / (points[k] * points[k])), 1e-7);
        }
    }
    stir_flow_free(flow);
    stir_scene_free(scene);
}

/* Frees the scene. */
static void assert_attachment_refused(stir_scene *scene, stir_shape *shape, const char *words) {
    attach(scene, shape);
    assert_refused(stir_scene_check(scene, &error), error, words);
    stir_scene_free(scene);
}

static void what_cannot_be_attached_is_refused_by_cause(void **state) {
    (void)state;
    assert_attachment_refused(empty_scene(), slit_specimen(0, 1), "no vessel or wall");
    assert_attachment_refused(tank(), slit_specimen(0.5, 0.9999), "stops 0.0001 short");
    assert_attachment_refused(tank(), slit_specimen(-2, 2), "leave one of its ends free");
    assert_attachment_refused(tank(), box(-2, 2 + 0.1 * I), "shut off part of the fluid");
    assert_attachment_refused(tank(), box(2, 3 + I), "lies outside");
    assert_attachment_refused(stream_over_wall(), ellipse_specimen(I, 1, 1, 0), "cusp");
    stir_scene *scene = tank();
    attach(scene, slit_specimen(0.5, 1));
    assert_attachment_refused(scene, slit_specimen(0.7 - 0.1 * I, 0.7 + I), "but not to a slit");
    scene = tank();
    add_moving_body(scene, slit_specimen(0.5, 2), 0, 1, 0);
    assert_refused(stir_scene_check(scene, &error), error, "write \"attached\": true");
    assert_ok(stir_scene_attach(scene, 0, NULL));
    assert_attachment_refused(scene, slit_specimen(-0.5, -2), "body 0 is attached, and so takes no motion");
}

static stir_status solve_roughly(void *scene) {
    stir_flow *flow;
    const stir_status status = solve_to(scene, 1e-2, 0, &flow, NULL);
    stir_flow_free(flow);
    return status;
}

static void memory_may_run_out(void **state) {
    (void)state;
    stir_scene *scene = stream_over_wall();
    attach(scene, box(0, 1 + I));
    attach(scene, slit_specimen(0.5 + I, 0.5 + 2 * I));
    assert_survives_failed_allocations(solve_roughly, scene, 1);
    stir_scene_free(scene);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_leaning_fence_matches_its_map),
        cmocka_unit_test(radial_baffles_match_their_map),
        cmocka_unit_test(a_bump_is_half_of_its_union_with_its_image),
        cmocka_unit_test(a_channels_two_walls_take_the_same_bodies),
        cmocka_unit_test(a_thick_baffle_is_a_notch_in_the_vessel),
        cmocka_unit_test(only_the_wetted_boundary_has_values),
        cmocka_unit_test(what_cannot_be_attached_is_refused_by_cause),
        cmocka_unit_test(memory_may_run_out),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
