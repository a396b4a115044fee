/* What the loads of any scene must satisfy, on seeded scenes. */
#include "loading.h"

enum { BODIES = 3 };

static stir_scene *accelerating_scene(uint64_t seed, double least_gap) {
    stir_scene *scene = random_scene(seed, (scene_recipe){BODIES, true, least_gap});
    for (int64_t b = 0; b < BODIES; b++) {
        scene->bodies[b].pivot += random_point(&seed, 0.3);
        scene->bodies[b].acceleration = random_point(&seed, 1);
        scene->bodies[b].angular_acceleration = random_between(&seed, -1, 1);
    }
    return scene;
}

static void move_shape(stir_shape *shape, stir_placement placement) {
    stir_shape moved;
    assert_ok(stir_shape_place(shape, placement, &moved));
    stir_shape_clear(shape);
    *shape = moved;
}

static double energy_at(const stir_scene *scene, double t) {
    stir_scene *later;
    assert_ok(stir_scene_copy(scene, &later));
    for (stir_body *body = later->bodies; body < later->bodies + later->body_count; body++) {
        const cplx pivot = body->pivot + t * (body->velocity + t * body->acceleration / 2);
        const double angle = t * (body->angular_velocity + t * body->angular_acceleration / 2);
        move_shape(&body->shape, (stir_placement){body->pivot, pivot, unit_at(angle)});
        body->pivot = pivot;
        body->velocity += t * body->acceleration;
        body->angular_velocity += t * body->angular_acceleration;
    }
    stir_flow *flow = flow_of(later, 1e-9);
    const double energy = energy_of(flow);
    stir_flow_free(flow);
    stir_scene_free(later);
    return energy;
}

static void power_is_the_rate_of_change_of_the_energy(void **state) {
    (void)state;
    const double step = 1e-5;
    for (uint64_t seed = 0; seed < 6; seed++) {
        stir_scene *scene = accelerating_scene(seed, 0.03);
        scene->stream = scene->vortex_count = 0;
        scene->bodies[2].circulation = -scene->bodies[0].circulation - scene->bodies[1].circulation;
        const double rate = (energy_at(scene, step) - energy_at(scene, -step)) / (2 * step);
        const loaded all = loads_of(scene, 1e-9);
        assert_near(all.loads[0].power + all.loads[1].power + all.loads[2].power, rate,
                    1e-6 * larger(fabs(rate), 1));
    }
}

static void assert_agree(stir_load got, stir_load expected) {
    assert_near(force_of(got), force_of(expected), got.force_error + expected.force_error);
    assert_near(got.torque, expected.torque, got.torque_error + expected.torque_error);
}

/* Shifted, with the bodies in reverse, and where there is no vessel seen from a frame that moves along x. */
static void redescribe(stir_scene *scene, cplx shift, double drift) {
    const stir_body first = scene->bodies[0];
    scene->bodies[0] = scene->bodies[BODIES - 1];
    scene->bodies[BODIES - 1] = first;
    for (stir_body *body = scene->bodies; body < scene->bodies + BODIES; body++) {
        move_shape(&body->shape, (stir_placement){0, shift, 1});
        body->pivot += shift;
        body->velocity += scene->has_vessel ? 0 : drift;
    }
    for (int64_t k = 0; k < scene->vortex_count; k++)
        scene->vortices[k].position += shift;
    scene->domain = stir_domain_moved(&scene->domain, shift);
    if (scene->has_vessel)
        move_shape(&scene->vessel, (stir_placement){0, shift, 1});
    else
        scene->stream += drift;
}

static void loads_do_not_depend_on_how_a_scene_is_described(void **state) {
    (void)state;
    for (uint64_t seed = 10; seed < 18; seed++) {
        const loaded plain = loads_of(accelerating_scene(seed, 1e-2), 1e-8);
        stir_scene *scene = accelerating_scene(seed, 1e-2);
        redescribe(scene, 37 - 12 * I, -0.9);
        const loaded other = loads_of(scene, 1e-8);
        for (int b = 0; b < BODIES; b++)
            assert_agree(other.loads[BODIES - 1 - b], plain.loads[b]);
        assert_agree(other.vessel, plain.vessel);
    }
}

static void the_error_is_within_its_estimate_and_the_promise(void **state) {
    (void)state;
    for (uint64_t seed = 20; seed < 36; seed++) {
        const double tolerance = pow(10, -3.0 - (double)(seed % 4));
        const loaded rough = loads_of(accelerating_scene(seed, 1e-4), tolerance);
        const loaded fine = loads_of(accelerating_scene(seed, 1e-4), 1e-3 * tolerance);
        for (int b = 0; b < BODIES; b++) {
            assert_agree(rough.loads[b], fine.loads[b]);
            assert_near(force_of(rough.loads[b]), force_of(fine.loads[b]),
                        100 * tolerance * larger(cabs(force_of(fine.loads[b])), 1));
        }
    }
}

/* The trapezoidal rule round an ellipse, among moving bodies of other kinds, in each kind of domain. */
static void the_pressure_adds_up_to_the_force(void **state) {
    (void)state;
    enum { POINTS = 96 };
    for (int domain = 0; domain < 5; domain++) {
        stir_scene *scene = empty_scene();
        add_moving_body(scene, ellipse_specimen(0, 0.5, 0.3, 0), 0.3 - 0.7 * I, 1.2, 0.5);
        add_moving_body(scene, regular_polygon(3, 0.2), -1, 0.4, -0.2);
        move_shape(&scene->bodies[1].shape, (stir_placement){0, 1.1, 1});
        assert_ok(stir_scene_set_acceleration(scene, 0, (stir_complex){0.2, 0.9}, -2, NULL));
        assert_ok(stir_scene_add_vortex(scene, (stir_complex){-0.4, 0.7}, -0.3, NULL));
        assert_ok(stir_scene_add_source(scene, (stir_complex){0.3, -0.8}, 0.6, NULL));
        assert_ok(stir_scene_add_source(scene, (stir_complex){-0.9, -0.2}, -0.6, NULL));
        if (domain == 0)
            enclose(scene, ellipse_specimen(0, 2, 1.4, 0.1));
        if (domain == 1 || domain == 2)
            assert_ok(stir_scene_set_channel(scene, -1.2, 1, NULL));
        if (domain >= 2)
            assert_ok(stir_scene_set_periods(scene, domain == 4 ? 2 : 1, (stir_complex[]){{2.6, 0}, {0.5, 2}},
                                             NULL));
        const loaded all = load(scene, 1e-9);
        stir_complex points[POINTS];
        double p[POINTS], torque = 0;
        cplx force = 0;
        assert_ok(stir_flow_boundary(all.flow, 0, POINTS, points, NULL, NULL, NULL));
        assert_ok(stir_pressure_boundary(all.pressure, 0, POINTS, p, NULL));
        for (int k = 0; k < POINTS; k++) {
            const cplx push =
                -p[k] * complex_of(points[k].re * 0.6, points[k].im / 0.6) * 2 * STIR_PI / POINTS;
            force += push;
            torque += cross(from_public(points[k]), push);
        }
        assert_near(force_of(all.loads[0]), force, 1e-8);
        assert_near(all.loads[0].torque, torque, 1e-8);
        unload(all);
        stir_scene_free(scene);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(power_is_the_rate_of_change_of_the_energy),
        cmocka_unit_test(loads_do_not_depend_on_how_a_scene_is_described),
        cmocka_unit_test(the_error_is_within_its_estimate_and_the_promise),
        cmocka_unit_test(the_pressure_adds_up_to_the_force),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
