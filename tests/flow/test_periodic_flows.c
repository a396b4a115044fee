/* Channels, cascades and arrays with known answers. */
#include "support/allocation.h"
#include "support/flows.h"
#include "support/specimens.h"

static stir_scene *repeating(int count, cplx first, cplx second, cplx stream) {
    stir_scene *scene = empty_scene();
    assert_ok(
        stir_scene_set_periods(scene, count, (stir_complex[]){to_public(first), to_public(second)}, NULL));
    assert_ok(stir_scene_set_stream(scene, to_public(stream), NULL));
    return scene;
}

static void assert_conductivity(const stir_scene *scene, double xx, double xy, double yy, double bound) {
    double tensor[4];
    assert_ok(stir_conductivity(scene, NULL, tensor, NULL, NULL));
    assert_near(tensor[0], xx, bound);
    assert_near(tensor[1], xy, bound);
    assert_near(tensor[2], xy, bound);
    assert_near(tensor[3], yy, bound);
}

static void a_disk_in_a_channel_has_its_added_mass(void **state) {
    (void)state;
    stir_scene *scene = empty_scene();
    assert_ok(stir_scene_set_channel(scene, 3, 7, NULL));
    add_moving_body(scene, ellipse_specimen(5 * I - 40, 1, 1, 0), 1, 0, 0);
    double matrix[9];
    assert_ok(stir_added_mass(scene, NULL, matrix, NULL, NULL));
    assert_near(matrix[0], 1.51836388275323 * STIR_PI, 1e-10);
    stir_flow *flow = flow_of(scene, 1e-12);
    assert_near(energy_of(flow), 1.51836388275323 * STIR_PI / 2, 1e-12);
    stir_flow_free(flow);
    stir_scene_free(scene);
}

/* The strip 0 < y < pi goes onto the half-plane by exp z. */
static void a_vortex_in_a_channel_has_endless_images(void **state) {
    (void)state;
    const cplx a = complex_of(0.3, 1);
    stir_scene *scene = repeating(0, 0, 0, 0.5);
    assert_ok(stir_scene_set_channel(scene, 0, STIR_PI, NULL));
    assert_ok(stir_scene_add_vortex(scene, to_public(a), 2 * STIR_PI, NULL));
    stir_flow *flow = flow_of(scene, 1e-12);
    for (int k = -10; k <= 10; k++) {
        const cplx z = complex_of(0.3 * k * k * k, STIR_PI * (k + 10) / 20), e = cexp(z);
        assert_near(conj(velocity_at(flow, z)), 0.5 - I * (e / (e - cexp(a)) - e / (e - cexp(conj(a)))),
                    1e-13);
        assert_near(psi_at(flow, z) - psi_at(flow, 0),
                    0.5 * cimag(z) - log(cabs((e - cexp(a)) / (e - cexp(conj(a))))), 1e-12);
    }
    assert_false(is_finite_point(velocity_at(flow, 3.2 * I)));
    stir_flow_free(flow);
    stir_scene_free(scene);
}

/* Plates [-1, 1] at a pitch p, in a stream across them. */
static void a_cascade_of_plates_has_its_closed_form(void **state) {
    (void)state;
    const double pitches[] = {0.1, 1, 30};
    for (int k = 0; k < 3; k++) {
        const cplx turn = unit_at(k);
        const double scale = STIR_PI / pitches[k];
        stir_scene *scene = repeating(1, I * pitches[k] * turn, 0, I * turn);
        add_moving_body(scene, slit_specimen(-turn, turn), 0, 0, 0);
        stir_flow *flow = flow_of(scene, 1e-10);
        uint64_t seed = 3;
        for (int i = 0; i < 30; i++) {
            const cplx z = random_point(&seed, 2) + 1000 * I * pitches[k] * (i % 2),
                       ratio = sinh(scale) / csinh(scale * z);
            const cplx exact = conj(-I / csqrt(1 - ratio * ratio));
            assert_near(velocity_at(flow, z * turn), exact * turn, 1e-9 * larger(cabs(exact), 1));
        }
        stir_flow_free(flow);
        stir_scene_free(scene);
    }
}

/* Disks that fill half the plane, by Rayleigh's method: the mean speed between two rows, over the stream. */
static void arrays_of_disks_have_rayleighs_values(void **state) {
    (void)state;
    const cplx seconds[] = {I, unit_at(STIR_PI / 3)};
    const double speeds[] = {3.08019782618883, 3.00472632564691};
    for (int k = 0; k < 2; k++) {
        const double radius = sqrt(cimag(seconds[k]) / (2 * STIR_PI));
        stir_scene *scene = repeating(2, seconds[k] + 3, -1, 1);
        add_moving_body(scene, ellipse_specimen(0.5, radius, radius, 0), 0, 0, 0);
        stir_flow *flow = flow_of(scene, 1e-12);
        double mean = 0;
        for (int i = 0; i < 40; i++)
            mean += creal(velocity_at(flow, i / 40.0 + seconds[k] / 2)) / 40;
        assert_near(mean, speeds[k], 1e-11);
        assert_conductivity(scene, 1 / speeds[k], 0, 1 / speeds[k], 1e-11);
        stir_flow_free(flow);
        stir_scene_free(scene);
    }
}

/* Squares on a quarter of a square cell give 1 / sqrt 3 (Obnosov, SIAM J. Appl. Math. 59, 1999). Slits do not
 * hinder a flow along them, and a grating of them adds (2 / pi) log sec(pi f / 2) periods to a flow across.
 */
static void corners_and_slits_have_their_conductivity(void **state) {
    (void)state;
    stir_scene *scene = repeating(2, 2, 2 * I, 0);
    add_moving_body(scene, outline_specimen(4, (cplx[]){0.5, 1.5, 1.5 + I, 0.5 + I}, 0), 1, 1, 0);
    assert_conductivity(scene, 1 / sqrt(3), 0, 1 / sqrt(3), 1e-10);
    stir_scene_free(scene);
    const cplx turn = unit_at(0.5);
    const double share = 1 - 1e-3, across = 100 / (100 - 2 / STIR_PI * log(cos(STIR_PI * share / 2)));
    scene = repeating(2, turn, 100 * I * turn, 0);
    add_moving_body(scene, slit_specimen(0, share * turn), 0, 0, 0);
    const cplx part = (1 - across) / 2 * turn * turn;
    assert_conductivity(scene, (1 + across) / 2 + creal(part), cimag(part), (1 + across) / 2 - creal(part),
                        1e-10);
    stir_scene_free(scene);
}

/* Keller's limit, sqrt(gap / radius) / pi, whose relative error is about as large as itself. */
static void disks_that_all_but_touch_their_copies_hardly_conduct(void **state) {
    (void)state;
    stir_scene *scene = repeating(2, 1, I, 0);
    add_moving_body(scene, ellipse_specimen(0.3, 0.5 - 5e-5, 0.5 - 5e-5, 0), 0, 0, 0);
    const double limit = sqrt(2e-4) / STIR_PI;
    assert_conductivity(scene, limit, 0, limit, 3 * limit * limit);
    stir_scene_free(scene);
}

/* A point all but on a node, in any cell, needs the sum without that node. */
static void points_on_nodes_agree_with_their_neighbours(void **state) {
    (void)state;
    for (int count = 1; count <= 2; count++) {
        stir_scene *scene = repeating(count, 1.1, complex_of(0.3, 1.3), 1);
        add_moving_body(scene, ellipse_specimen(0, 0.25, 0.25, 0), I, 0, 1);
        assert_ok(stir_scene_add_vortex(scene, (stir_complex){0.5, 0.5}, -1, NULL));
        stir_flow *flow, *other = flow_of(scene, 1e-12);
        assert_ok(solve_to(scene, 1e-12, 128, &flow, NULL));
        for (int k = 0; k < 16; k++) {
            const cplx z =
                0.25 * (1 + pow(10, 0.5 * k - 14)) * unit_at(STIR_PI * (k + 40) / 256) + 1.1 * (k % 3);
            assert_near(velocity_at(flow, z), velocity_at(other, z), 1e-11);
            assert_near(psi_at(flow, z) - psi_at(flow, 0.5), psi_at(other, z) - psi_at(other, 0.5), 1e-11);
        }
        assert_false(is_finite_point(velocity_at(flow, 1100.1)));
        assert_false(is_finite_point(velocity_at(flow, complex_of(0.5 + 7 * 1.1, 0.5))));
        stir_flow_free(flow);
        stir_flow_free(other);
        stir_scene_free(scene);
    }
}

/* Far from its ends, a long block leaves two plain channels, which share the flux by their widths. */
static void a_block_may_be_a_thousand_widths_long(void **state) {
    (void)state;
    stir_scene *scene = repeating(0, 0, 0, 1);
    assert_ok(stir_scene_set_channel(scene, -1, 1, NULL));
    add_moving_body(
        scene, outline_specimen(4, (cplx[]){-0.5 * I, 2000 - 0.5 * I, 2000 + 0.5 * I, 0.5 * I}, 0), 0, 0, 0);
    stir_flow *flow = flow_of(scene, 1e-6);
    assert_near(velocity_at(flow, 700 + 0.6 * I), 2, 1e-5);
    assert_near(velocity_at(flow, -30), 1, 1e-5);
    stir_flow_free(flow);
    stir_scene_free(scene);
}

static stir_status solve_and_evaluate(void *scene) {
    stir_flow *flow = NULL;
    stir_complex z = {7.4, 0.4}, velocity;
    double psi;
    stir_status status = solve_to(scene, 0.1, 0, &flow, NULL);
    if (status == STIR_OK)
        status = stir_flow_evaluate(flow, 1, &z, &velocity, &psi, NULL);
    stir_flow_free(flow);
    return status;
}

static void running_out_of_memory_is_a_status(void **state) {
    (void)state;
    stir_scene *scene = repeating(2, 1, I, 1);
    add_moving_body(scene, regular_polygon(4, 0.3), 0, 0, 1);
    assert_ok(stir_scene_add_vortex(scene, (stir_complex){3.5, 0.5}, -1, NULL));
    assert_survives_failed_allocations(solve_and_evaluate, scene, 1);
    stir_scene_free(scene);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_disk_in_a_channel_has_its_added_mass),
        cmocka_unit_test(a_vortex_in_a_channel_has_endless_images),
        cmocka_unit_test(a_cascade_of_plates_has_its_closed_form),
        cmocka_unit_test(arrays_of_disks_have_rayleighs_values),
        cmocka_unit_test(corners_and_slits_have_their_conductivity),
        cmocka_unit_test(disks_that_all_but_touch_their_copies_hardly_conduct),
        cmocka_unit_test(points_on_nodes_agree_with_their_neighbours),
        cmocka_unit_test(a_block_may_be_a_thousand_widths_long),
        cmocka_unit_test(running_out_of_memory_is_a_status),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
