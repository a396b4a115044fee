/* Pressure and loads against exact answers. */
#include "loading.h"
#include "support/allocation.h"

static const double pi = STIR_PI;

/* Kirchhoff's equations, in the body's own axes, with the lift of the circulation. */
static void assert_kirchhoff(stir_shape *shape, const double masses[3], double circulation, double bound) {
    const cplx axis = unit_at(0.7), u = 0.4 - 0.9 * I, a = -0.3 + 0.5 * I;
    const double spin = 1.3, spin_rate = -0.6, density = 2.5;
    stir_scene *scene = empty_scene();
    add_moving_body(scene, moved_specimen(shape, axis, 3 - I), axis * u, spin, circulation);
    assert_ok(stir_scene_set_acceleration(scene, 0, to_public(axis * a), spin_rate, NULL));
    assert_ok(stir_scene_set_density(scene, density, NULL));
    const stir_load got = loads_of(scene, 1e-10).loads[0];
    const cplx own = a - spin * I * u, impulse = complex_of(masses[0] * creal(u), masses[1] * cimag(u));
    const cplx force =
        circulation * I * u - spin * I * impulse - complex_of(masses[0] * creal(own), masses[1] * cimag(own));
    const double torque = -masses[2] * spin_rate - cross(u, impulse);
    assert_near(force_of(got), density * axis * force, bound);
    assert_near(got.torque, density * torque, bound);
    assert_near(got.power, -density * (dot(force, u) + torque * spin), bound);
    assert_true(got.force_error < 1e-7 && got.torque_error < 1e-7);
}

static void lone_bodies_obey_kirchhoffs_equations(void **state) {
    (void)state;
    const double square = 4.753758460905903;
    assert_kirchhoff(ellipse_specimen(0, 2, 0.5, 0), (double[]){pi / 4, 4 * pi, pi * 3.75 * 3.75 / 8}, 0.8,
                     1e-11);
    assert_kirchhoff(slit_specimen(-1, 1), (double[]){0, pi, pi / 8}, -1.1, 1e-11);
    assert_kirchhoff(outline_specimen(4, (cplx[]){1 + I, -1 + I, -1 - I, 1 - I}, 0),
                     (double[]){square, square, 0.724575739}, 0.5, 5e-9);
}

static void a_disk_has_its_classical_pressure(void **state) {
    (void)state;
    const cplx u = 0.6 + 0.8 * I, a = 2 - I, stream = -0.5;
    stir_scene *scene = empty_scene();
    add_moving_body(scene, ellipse_specimen(0, 1, 1, 0), u, 3, 0);
    assert_ok(stir_scene_set_acceleration(scene, 0, to_public(a), 1, NULL));
    assert_ok(stir_scene_set_stream(scene, to_public(stream), NULL));
    const loaded all = load(scene, 1e-12);
    stir_complex points[9];
    double p[9];
    assert_ok(stir_flow_boundary(all.flow, 0, 9, points, NULL, NULL, NULL));
    assert_ok(stir_pressure_boundary(all.pressure, 0, 9, p, NULL));
    for (int k = 0; k < 18; k++) {
        const cplx z = k < 9 ? from_public(points[k]) : (1 + pow(10, k - 15)) * unit_at(k), v = stream - u;
        const double exact = creal(a / z) + (abs_squared(v) - abs_squared(conj(v) - v / (z * z))) / 2;
        assert_near(k < 9 ? p[k] : pressure_at(&all, z), exact, 1e-12);
    }
    assert_true(isnan(pressure_at(&all, 0.5)));
    unload(all);
    stir_scene_free(scene);
}

/* By the circle theorem its images are a source at the inverse point and a sink at the centre. */
static void a_source_beside_a_disk_draws_it_in(void **state) {
    (void)state;
    const double flux = 3, distance = 1.5;
    const cplx at = distance * unit_at(0.4);
    stir_scene *scene = empty_scene();
    add_moving_body(scene, ellipse_specimen(0, 1, 1, 0), 0, 0, 0);
    assert_ok(stir_scene_add_source(scene, to_public(at), flux, NULL));
    const loaded all = load(scene, 1e-12);
    for (int k = 0; k < 12; k++) {
        const cplx z = (1.001 + k * k / 20.0) * unit_at(k + 1), image = 1 / conj(at);
        const cplx w = flux / (2 * pi) * (clog(z - at) + clog(1 - image / z));
        const cplx slope = flux / (2 * pi) * (1 / (z - at) + 1 / (z - image) - 1 / z);
        double phi;
        assert_ok(stir_flow_potential(all.flow, 1, (stir_complex[]){to_public(z)}, &phi, NULL));
        assert_near(complex_of(phi, psi_at(all.flow, z)), w, 1e-12);
        assert_near(velocity_at(all.flow, z), conj(slope), 1e-12);
        assert_near(pressure_at(&all, z), -abs_squared(slope) / 2, 1e-12);
    }
    assert_near(force_of(all.loads[0]),
                unit_at(0.4) * flux * flux / (2 * pi * distance * (distance * distance - 1)), 1e-12);
    assert_true(isinf(energy_of(all.flow)) && isnan(pressure_at(&all, at)));
    unload(all);
    stir_scene_free(scene);
}

/* A free vortex runs along a wall, and the pressure beneath it is half as low as if it were held. */
static void a_vortex_moves_with_the_fluid(void **state) {
    (void)state;
    stir_scene *scene = empty_scene();
    assert_ok(stir_scene_set_wall(scene, 0, NULL));
    assert_ok(stir_scene_add_vortex(scene, (stir_complex){0, 1}, pi, NULL));
    for (int held = 0; held < 2; held++) {
        scene->vortices[0].drive.held = held;
        const loaded all = load(scene, 1e-10);
        for (int x = 0; x < 3; x++) {
            const double speed = 1.0 / (1 + x * x);
            assert_near(pressure_at(&all, x), (held ? 0 : speed / 4) - speed * speed / 2, 1e-14);
        }
        unload(all);
    }
    stir_scene_free(scene);
}

/* The fluid's momentum is minus that of what the disk displaces, and the vessel takes up the difference. */
static void a_vessel_bears_the_rest(void **state) {
    (void)state;
    for (int polygonal = 0; polygonal < 2; polygonal++) {
        stir_scene *scene = empty_scene();
        enclose(scene, polygonal ? regular_polygon(5, 3) : ellipse_specimen(0, 2, 2, 0));
        add_moving_body(scene, ellipse_specimen(polygonal ? 0.7 : 0, 1, 1, 0), polygonal ? I : 0, 0,
                        polygonal);
        assert_ok(stir_scene_set_acceleration(scene, 0, (stir_complex){1, 0}, 0, NULL));
        const loaded all = loads_of(scene, 1e-10);
        assert_near(force_of(all.loads[0]) + force_of(all.vessel), pi, 1e-9);
        if (!polygonal)
            assert_near(force_of(all.loads[0]), -pi * 5 / 3, 1e-12);
    }
}

/* Half of a disk, and half of a plate, in a stream: with its image each is the whole. */
static void attached_bodies_have_loads_of_their_own(void **state) {
    (void)state;
    for (int fence = 0; fence < 2; fence++) {
        stir_scene *scene = empty_scene();
        assert_ok(stir_scene_set_wall(scene, 0, NULL));
        assert_ok(stir_scene_set_stream(scene, (stir_complex){1, 0}, NULL));
        add_moving_body(scene, fence ? slit_specimen(-I, I) : ellipse_specimen(0, 1, 1, 0), 0, 0, 0);
        assert_ok(stir_scene_attach(scene, 0, NULL));
        const stir_load got = loads_of(scene, 1e-10).loads[0];
        assert_near(force_of(got), fence ? I * pi / 2 : I * (5.0 / 3), 1e-9);
        assert_near(got.torque, 0, 1e-9);
    }
}

static void bad_requests_are_refused(void **state) {
    (void)state;
    stir_error error;
    stir_flow *flow;
    stir_pressure *pressure;
    stir_scene *scene = empty_scene();
    assert_refused(stir_scene_set_density(scene, 0, &error), error, "density");
    add_moving_body(scene, slit_specimen(-1, 1), I, 0, 0);
    assert_refused(stir_scene_set_acceleration(scene, 0, (stir_complex){NAN, 0}, 0, &error), error,
                   "acceleration");
    assert_ok(stir_solve(scene, &(stir_settings){.slit_method = STIR_SLITS_PREIMAGE}, &flow, NULL));
    assert_refused(stir_pressure_solve(flow, NULL, &pressure, &error), error, "preimage");
    assert_refused(stir_flow_boundary_potential(flow, 0, 0, NULL, &error), error, "preimage");
    stir_flow_free(flow);
    enclose(scene, ellipse_specimen(0, 2, 2, 0));
    assert_ok(stir_scene_add_source(scene, (stir_complex){0, 1}, 0.3, NULL));
    assert_refused(stir_scene_check(scene, &error), error, "add up to 0.3");
    assert_ok(stir_scene_add_source(scene, (stir_complex){0, -1}, -0.1, NULL));
    assert_ok(stir_scene_add_source(scene, (stir_complex){0, 3}, -0.2, NULL));
    assert_refused(stir_scene_check(scene, &error), error, "source 2 at (0, 3) lies outside the vessel");
    stir_scene_free(scene);
}

static stir_status find_everything(void *scene) {
    const stir_settings settings = {.tolerance = 1e-2};
    stir_flow *flow = NULL;
    stir_pressure *pressure = NULL;
    stir_load loads[MOST_BODIES];
    double values[3];
    stir_status status = stir_solve(scene, &settings, &flow, NULL);
    if (status == STIR_OK)
        status = stir_pressure_solve(flow, &settings, &pressure, NULL);
    if (status == STIR_OK)
        status = stir_pressure_loads(pressure, loads, NULL, NULL);
    if (status == STIR_OK)
        status = stir_pressure_boundary(pressure, 0, 3, values, NULL);
    stir_pressure_free(pressure);
    stir_flow_free(flow);
    return status;
}

static void every_allocation_may_fail(void **state) {
    (void)state;
    stir_scene *scene = empty_scene();
    enclose(scene, ellipse_specimen(0, 4, 4, 0));
    add_moving_body(scene, regular_polygon(3, 0.5), -1, 1, 0);
    add_moving_body(scene, slit_specimen(3, 5), 0, 0, 0);
    assert_ok(stir_scene_set_kutta(scene, 0, NULL, NULL));
    assert_ok(stir_scene_attach(scene, 1, NULL));
    assert_ok(stir_scene_add_vortex(scene, (stir_complex){0, 2}, 1, NULL));
    assert_survives_failed_allocations(find_everything, scene, 1);
    stir_scene_free(scene);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lone_bodies_obey_kirchhoffs_equations),
        cmocka_unit_test(a_disk_has_its_classical_pressure),
        cmocka_unit_test(a_source_beside_a_disk_draws_it_in),
        cmocka_unit_test(a_vortex_moves_with_the_fluid),
        cmocka_unit_test(a_vessel_bears_the_rest),
        cmocka_unit_test(attached_bodies_have_loads_of_their_own),
        cmocka_unit_test(bad_requests_are_refused),
        cmocka_unit_test(every_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
