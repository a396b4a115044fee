/* The Kutta condition, pressure, loads and attached bodies, in channels and with periods. */
#include "stirflow/capacity.h"
#include "stirflow/loads.h"
#include "support/flows.h"
#include "support/quoted.h"
#include "support/specimens.h"

#include <stdio.h>

/* Frees the scene, which has one body. */
static stir_load load_in(stir_scene *scene) {
    stir_flow *flow = flow_of(scene, 1e-10);
    stir_pressure *pressure;
    stir_load load;
    assert_ok(stir_pressure_solve(flow, NULL, &pressure, NULL));
    assert_ok(stir_pressure_loads(pressure, &load, NULL, NULL));
    stir_pressure_free(pressure);
    stir_flow_free(flow);
    stir_scene_free(scene);
    return load;
}

/* Kutta and Joukowski's force holds with the mean of the far velocities. */
static void an_unstaggered_cascade_has_its_lift(void **state) {
    (void)state;
    const cplx stream = unit_at(5 * STIR_PI / 180);
    stir_scene *scene = quoted_scene("{'periods': [[0, 1]], 'stream': [1, 0], 'bodies': [{'shape': 'slit', "
                                     "'from': [0, 0], 'to': [1, 0], 'circulation': 'kutta'}]}");
    assert_ok(stir_scene_set_stream(scene, to_public(stream), NULL));
    const stir_load load = load_in(scene);
    assert_near(load.circulation / (-STIR_PI * cimag(stream)), 2 / STIR_PI * tanh(STIR_PI / 2), 1e-9);
    assert_near(from_public(load.force), -I * load.circulation * stream, 1e-8);
}

static void close_blades_of_every_kind_have_the_force_of_their_circulation(void **state) {
    (void)state;
    const char *const blades[] = {"'shape': 'slit', 'from': [0, 0], 'to': [1, 0.5]",
                                  "'shape': 'slit', 'from': [0, 0], 'to': [1, 0.5], 'arc_deg': -40",
                                  "'shape': 'polygon', 'vertices': [[0, 0], [1, 0.5]], 'arcs_deg': [15, 40]"};
    for (int k = 0; k < 3; k++) {
        char text[300];
        (void)snprintf(
            text, sizeof text,
            "{'periods': [[0, 0.25]], 'stream': [1, 0.9], 'bodies': [{%s, 'circulation': 'kutta'}]}",
            blades[k]);
        const stir_load load = load_in(quoted_scene(text));
        assert_at_most(load.circulation, -0.1);
        assert_near(from_public(load.force), -I * load.circulation * complex_of(1, 0.9), 1e-8);
    }
}

/* In an array that conducts 1 / R, a disk that fills half of its cell has the added mass R - 3/2. */
static void an_accelerating_disk_feels_its_added_mass(void **state) {
    (void)state;
    stir_load load =
        load_in(quoted_scene("{'channel': {'y': [-2, 2]}, 'stream': [3, 0], 'bodies': [{'shape': 'circle', "
                             "'center': [0, 0], 'radius': 1, 'velocity': [1, 0], 'acceleration': [1, 0]}]}"));
    assert_near(from_public(load.force), -1.51836388275323 * STIR_PI, 1e-8);
    load = load_in(
        quoted_scene("{'periods': [[1, 0], [0, 1]], 'bodies': [{'shape': 'circle', 'center': [7, 0.5], "
                     "'radius': 0.3989422804014327, 'velocity': [1, 2], 'acceleration': [0.6, 0.8]}]}"));
    assert_near(from_public(load.force), -(3.08019782618883 - 1.5) * complex_of(0.6, 0.8), 1e-8);
}

static void potential_after(const stir_scene *scene, double time, const stir_complex *points, double *phi) {
    stir_scene *later;
    assert_ok(stir_scene_copy(scene, &later));
    for (int64_t b = 0; b < scene->body_count; b++) {
        const stir_body *body = &scene->bodies[b];
        const stir_placement step = {body->pivot, body->pivot + time * body->velocity,
                                     unit_at(time * body->angular_velocity)};
        stir_shape_clear(&later->bodies[b].shape);
        assert_ok(stir_shape_place(&body->shape, step, &later->bodies[b].shape));
        later->bodies[b].pivot = step.to;
    }
    later->sources[0].position += time * complex_of(1, 0.5);
    stir_flow *flow = flow_of(later, 1e-11);
    assert_ok(stir_flow_potential(flow, 2, points, phi, NULL));
    stir_flow_free(flow);
    stir_scene_free(later);
}

/* Between points in different cells, so that the mean gradient counts. */
static void pressure_follows_bernoulli_across_cells(void **state) {
    (void)state;
    const char *const domains[] = {"'periods': [[2, 0.3]]", "'periods': [[2, 0.2], [0.4, 2.1]]",
                                   "'channel': {'y': [-1, 1]}",
                                   "'channel': {'y': [-1, 1]}, 'periods': [[2.1, 0]]"};
    const stir_complex points[] = {{0.1, 0.83}, {-5.8, -0.85}};
    for (int k = 0; k < 4; k++) {
        char text[900];
        (void)snprintf(text, sizeof text,
                       "{%s, 'stream': [0.5, 0], 'sources': [{'position': [0.5, -0.7], 'flux': 0.3, 'path': "
                       "[{'duration': 1, 'shift': [1, 0.5]}]}, "
                       "{'position': [-0.9, 0.6], 'flux': -0.3}], 'bodies': ["
                       "{'shape': 'ellipse', 'center': [-0.4, -0.1], 'semi_axes': [0.4, 0.2], 'velocity': "
                       "[0.3, 0.8], 'angular_velocity': 1, 'circulation': 0.4}, "
                       "{'shape': 'polygon', 'vertices': [[0.4, 0], [1, 0.1], [0.6, 0.5]], 'velocity': [-1, "
                       "0.2], 'angular_velocity': -2, 'circulation': -0.4}]}",
                       domains[k]);
        stir_scene *scene = quoted_scene(text);
        stir_flow *flow = flow_of(scene, 1e-10);
        stir_pressure *pressure;
        double p[2], before[2], after[2], rest[2];
        const double step = 1e-4;
        assert_ok(stir_pressure_solve(flow, NULL, &pressure, NULL));
        assert_ok(stir_pressure_evaluate(pressure, 2, points, p, NULL));
        potential_after(scene, -step, points, before);
        potential_after(scene, step, points, after);
        for (int i = 0; i < 2; i++)
            rest[i] = p[i] + (after[i] - before[i]) / (2 * step) +
                      abs_squared(velocity_at(flow, from_public(points[i]))) / 2;
        assert_near(rest[0], rest[1], 1e-6);
        stir_pressure_free(pressure);
        stir_flow_free(flow);
        stir_scene_free(scene);
    }
}

/* With their images they are a cascade of plates, and Rayleigh's square array. */
static void fences_and_bumps_stand_on_either_wall(void **state) {
    (void)state;
    stir_scene *scene =
        quoted_scene("{'channel': {'y': [-1, 0]}, 'stream': [1, 0], 'bodies': [{'shape': 'slit', "
                     "'from': [0, 0], 'to': [0, -0.6], 'attached': true}]}");
    stir_flow *flow = flow_of(scene, 1e-10);
    for (int k = 0; k < 10; k++) {
        const cplx z = complex_of(0.3 * k - 1.4, -0.1 * k),
                   ratio = sin(0.3 * STIR_PI) / csinh(STIR_PI * z / 2);
        assert_near(conj(velocity_at(flow, z)), 1 / csqrt(1 + ratio * ratio), 1e-9);
    }
    stir_flow_free(flow);
    stir_scene_free(scene);
    scene = quoted_scene(
        "{'channel': {'y': [0, 0.5]}, 'periods': [[1, 0]], 'stream': [1, 0], 'bodies': [{'shape': "
        "'circle', 'center': [3, 0], 'radius': 0.3989422804014327, 'attached': true}]}");
    flow = flow_of(scene, 1e-10);
    double mean = 0;
    for (int i = 0; i < 40; i++)
        mean += creal(velocity_at(flow, i / 40.0 + 0.5 * I)) / 40;
    assert_near(mean, 3.08019782618883, 1e-9);
    stir_flow_free(flow);
    stir_scene_free(scene);
}

/* A grating of strips that cover half a plane lies, in effect, log(2) / (4 pi) periods further from the wall.
 */
static void a_grating_above_a_wall_has_its_capacity(void **state) {
    (void)state;
    stir_scene *scene = quoted_scene("{'wall': {'y': 0}, 'periods': [[1, 0]], 'bodies': [{'shape': 'slit', "
                                     "'from': [0, 4], 'to': [0.5, 4]}]}");
    double capacity;
    assert_ok(stir_capacity(scene, NULL, &capacity, NULL, NULL, NULL));
    assert_near(capacity, 1 / (4 + log(2) / (4 * STIR_PI)), 1e-10);
    stir_scene_free(scene);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_unstaggered_cascade_has_its_lift),
        cmocka_unit_test(close_blades_of_every_kind_have_the_force_of_their_circulation),
        cmocka_unit_test(an_accelerating_disk_feels_its_added_mass),
        cmocka_unit_test(pressure_follows_bernoulli_across_cells),
        cmocka_unit_test(fences_and_bumps_stand_on_either_wall),
        cmocka_unit_test(a_grating_above_a_wall_has_its_capacity),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
