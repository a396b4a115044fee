/* Flows against closed forms. */
#include "stirflow/io.h"
#include "support/flows.h"
#include "support/specimens.h"

static const double distances[] = {1e-12, 1e-7, 1e-3, 0.1, 2};

static void assert_velocity(const stir_flow *flow, cplx z, cplx expected, double bound) {
    assert_near(velocity_at(flow, z), expected, bound * larger(magnitude(expected), 1));
}

/* Milne-Thomson's circle theorem. */
static void a_disk_with_circulation_a_stream_and_a_near_vortex(void **state) {
    (void)state;
    const cplx centre = complex_of(3, -2), motion = complex_of(0.3, 0.8), stream = complex_of(1, -0.2);
    const double radius = 0.5, circulation = -1.5, strength = 0.7, gaps[] = {1, 0.05, 1e-5};
    for (int64_t trial = 0; trial < COUNT_OF(gaps); trial++) {
        const cplx vortex = centre + (radius + gaps[trial]) * unit_at(1),
                   image = radius * radius / conj(vortex - centre);
        stir_scene *scene = empty_scene();
        add_moving_body(scene, ellipse_specimen(centre, radius, radius, 0), motion, 2, circulation);
        assert_ok(stir_scene_set_stream(scene, to_public(stream), NULL));
        assert_ok(stir_scene_add_vortex(scene, to_public(vortex), strength, NULL));
        stir_flow *flow = flow_of(scene, 1e-10);
        double constant = 0;
        for (int k = 0; k < 100; k++) {
            const cplx s = (radius + distances[k % 5]) * unit_at(0.0631 * k), z = centre + s;
            const cplx dipole = (stream - motion) * radius * radius / s;
            const cplx swirl =
                (circulation + strength) / s + strength / (z - vortex) - strength / (s - image);
            assert_velocity(flow, z, stream + conj(-dipole / s + swirl / (2 * STIR_PI * I)), 1e-10);
            const double logarithms =
                (circulation + strength) * log(cabs(s)) + strength * log(cabs((z - vortex) / (s - image)));
            const double psi = cimag(conj(stream) * z + dipole) - logarithms / (2 * STIR_PI);
            if (k == 0)
                constant = psi_at(flow, z) - psi;
            assert_near(psi_at(flow, z), psi + constant, 1e-10);
        }
        assert_true(isinf(energy_of(flow)));
        stir_flow_free(flow);
        stir_scene_free(scene);
    }
}

/* Lamb, Hydrodynamics, sections 71 and 72. A semi-axis of 0 gives a slit. */
static void ellipses_and_slits_that_move_spin_and_circulate(void **state) {
    (void)state;
    const double widths[] = {0.6, 1e-3, 0}, spin = 1.3, circulation = 0.4;
    const cplx motion = complex_of(0.5, 1), axis = unit_at(0.7);
    for (int64_t trial = 0; trial < COUNT_OF(widths); trial++) {
        const double b = widths[trial], r = (1 + b) / 2, m = (1 - b) / (1 + b);
        stir_scene *scene = empty_scene();
        add_moving_body(scene, b > 0 ? ellipse_specimen(0, 1, b, 0.7) : slit_specimen(-axis, axis),
                        motion * axis, spin, circulation);
        stir_flow *flow = flow_of(scene, 1e-10);
        for (int k = 0; k < 90; k++) {
            const cplx zeta = (1 + distances[k % 5]) * unit_at(0.15 + 0.067 * k);
            const cplx slope = complex_of(b * creal(motion), cimag(motion)) / zeta +
                               2 * I * spin * r * r * m / (zeta * zeta) + circulation / (2 * STIR_PI * I);
            assert_velocity(flow, axis * r * (zeta + m / zeta), axis * conj(slope / (r * (zeta - m / zeta))),
                            1e-10);
        }
        stir_flow_free(flow);
        stir_scene_free(scene);
    }
}

static void a_disk_in_the_middle_of_a_round_vessel(void **state) {
    (void)state;
    const double radii[] = {0.3, 0.999}, circulation = 2;
    for (int64_t trial = 0; trial < COUNT_OF(radii); trial++) {
        const double a = radii[trial], share = a * a / ((1 - a) * (1 + a));
        stir_scene *scene = empty_scene();
        enclose(scene, ellipse_specimen(0, 1, 1, 0));
        add_moving_body(scene, ellipse_specimen(0, a, a, 0), 1, 0, circulation);
        stir_flow *flow = flow_of(scene, 1e-9);
        for (int k = 0; k < 50; k++) {
            const cplx z = (a + (1 - a) * (k + 1e-6) / 49.00001) * unit_at(k);
            assert_velocity(flow, z, conj(share * (1 / (z * z) - 1) + circulation / (2 * STIR_PI * I * z)),
                            1e-9);
        }
        const double energy =
            STIR_PI * share * (1 + a * a) / 2 - circulation * circulation * log(a) / (4 * STIR_PI);
        assert_near(energy_of(flow), energy, 1e-9 * energy);
        stir_flow_free(flow);
        stir_scene_free(scene);
    }
}

/* The Schwarz-Christoffel map with dz/dzeta = (1 - zeta^-n)^(2/n). */
static cplx polygon_map(int n, cplx zeta) {
    const long double complex step = cpowl(zeta, -n);
    long double complex sum = 0, term = 1;
    for (int k = 0; cabsl(term) > 1e-17; k++) {
        sum += term / (1 - n * k);
        term *= step * (k - 2.0L / n) / (k + 1);
    }
    return (cplx)(zeta * sum);
}

static double worst_error_on_polygon(int n, double tolerance, int64_t nodes, double nearest,
                                     double *estimate) {
    const double radius = tgamma(1 - 1.0 / n) * tgamma(1 + 2.0 / n) / tgamma(1 + 1.0 / n);
    stir_scene *scene = empty_scene();
    add_moving_body(scene, regular_polygon(n, radius), 0, 0, 1);
    assert_ok(stir_scene_set_stream(scene, (stir_complex){1, 0}, NULL));
    stir_flow *flow;
    const stir_status status = solve_to(scene, tolerance, nodes, &flow, NULL);
    assert_true(status == STIR_OK || (nodes > 0 && status == STIR_INACCURATE));
    double worst = 0;
    for (int k = 0; k < 40; k++) {
        const cplx zeta = (k % 2 == 0 ? nearest : 1.5) * unit_at(0.03 + 0.157 * k);
        const cplx exact =
            conj((1 - 1 / (zeta * zeta) + 1 / (2 * STIR_PI * I * zeta)) / cpow(1 - cpow(zeta, -n), 2.0 / n));
        const double error = cabs(velocity_at(flow, polygon_map(n, zeta)) - exact) / larger(cabs(exact), 1);
        assert_true(isfinite(error));
        worst = larger(error, worst);
    }
    *estimate = stir_flow_error_estimate(flow);
    stir_flow_free(flow);
    stir_scene_free(scene);
    return worst;
}

static void regular_polygons_meet_every_tolerance(void **state) {
    (void)state;
    for (int n = 3; n <= 6; n++)
        for (int digits = 3; digits <= 12; digits += 3) {
            double estimate;
            assert_at_most(worst_error_on_polygon(n, pow(10, -digits), 0, 1.002, &estimate),
                           pow(10, -digits));
        }
}

static void the_graded_mesh_converges_and_knows_its_error(void **state) {
    (void)state;
    double before = INFINITY, estimate;
    for (int64_t nodes = 64; nodes <= 1024; nodes *= 4) {
        const double error = worst_error_on_polygon(4, 1e-12, nodes, 1.002, &estimate);
        assert_at_most(error, 10 * estimate);
        assert_at_most(error, before / 30);
        before = error;
    }
    assert_at_most(worst_error_on_polygon(4, 1e-12, 1024, 1.3, &estimate), 1e-10);
}

/* The capacity is from Nasser's cci scripts. */
static void a_slit_above_a_wall_has_the_known_capacity(void **state) {
    (void)state;
    stir_scene *scene = empty_scene();
    assert_ok(stir_scene_set_wall(scene, 0, NULL));
    add_moving_body(scene, slit_specimen(2 * I, 4 * I), 0, 0, 1);
    stir_flow *flow = flow_of(scene, 1e-13);
    assert_near(1 / (psi_at(flow, complex_of(1e-14, 3)) - psi_at(flow, 0.3)), 2.55852314234207, 1e-12);
    assert_near(1 / (2 * energy_of(flow)), 2.55852314234207, 1e-12);
    assert_true(isnan(creal(velocity_at(flow, 3 * I))));
    assert_true(cimag(velocity_at(flow, complex_of(1e-12, 3))) > 0);
    assert_true(cimag(velocity_at(flow, complex_of(-1e-12, 3))) < 0);
    stir_flow_free(flow);
    stir_scene_free(scene);
}

/* Nodes placed in plain doubles would stop this near 2e-12. */
static void slanted_slits_reach_thirteen_digits(void **state) {
    (void)state;
    stir_scene *scene;
    assert_ok(stir_scene_read(STIR_SOURCE_DIR "/examples/slits-2.json", &scene, NULL));
    stir_flow *flow = flow_of(scene, 1e-13);
    assert_at_most(stir_flow_error_estimate(flow), 1e-13);
    stir_flow_free(flow);
    stir_scene_free(scene);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_disk_with_circulation_a_stream_and_a_near_vortex),
        cmocka_unit_test(ellipses_and_slits_that_move_spin_and_circulate),
        cmocka_unit_test(a_disk_in_the_middle_of_a_round_vessel),
        cmocka_unit_test(regular_polygons_meet_every_tolerance),
        cmocka_unit_test(the_graded_mesh_converges_and_knows_its_error),
        cmocka_unit_test(a_slit_above_a_wall_has_the_known_capacity),
        cmocka_unit_test(slanted_slits_reach_thirteen_digits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
