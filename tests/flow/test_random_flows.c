/* Properties of seeded random scenes. */
#include "support/flows.h"
#include "support/specimens.h"

#include <stdlib.h>

static probes at;

static void mixes_of_all_shapes_meet_the_boundary_condition(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < 24; seed++) {
        const double tolerance = pow(10, -4.0 - 3.0 * (double)(seed % 3));
        stir_scene *scene = random_scene(seed, (scene_recipe){4, true, 1e-4});
        stir_flow *flow = flow_of(scene, tolerance);
        place_probes(scene, seed, &at);
        assert_at_most(worst_leak(flow, &at), 10 * tolerance);
        stir_flow_free(flow);
        stir_scene_free(scene);
    }
}

static void the_error_stays_below_ten_times_its_estimate(void **state) {
    (void)state;
    for (uint64_t seed = 100; seed < 116; seed++) {
        const bool all_shapes = seed % 2 == 1;
        stir_scene *scene = random_scene(seed, (scene_recipe){3, all_shapes, all_shapes ? 1e-3 : 0.03});
        stir_flow *reference = flow_of(scene, 1e-10);
        place_probes(scene, seed, &at);
        for (int trial = 0; trial < 4; trial++) {
            stir_flow *flow;
            const stir_status status =
                solve_to(scene, trial == 0 ? 1e-2 : 1e-6, trial < 2 ? 0 : 8 << 2 * (trial - 1), &flow, NULL);
            assert_true(status == STIR_OK || (trial >= 2 && status == STIR_INACCURATE));
            /* An estimate that promises no digit needs no check. */
            if (stir_flow_error_estimate(flow) < 0.1)
                assert_at_most(worst_difference(flow, reference, &at),
                               10 * stir_flow_error_estimate(flow) + 1e-9);
            stir_flow_free(flow);
        }
        stir_flow_free(reference);
        stir_scene_free(scene);
    }
}

/* So many nodes that the solve starts from a draft on fewer. */
static void a_large_array_meets_the_boundary_condition(void **state) {
    (void)state;
    enum { SIDE = 16 };
    uint64_t seed = 7;
    stir_scene *scene = empty_scene();
    for (int column = 0; column < SIDE; column++)
        for (int row = 0; row < SIDE; row++) {
            const double radius = random_between(&seed, 0.2, 0.47);
            add_moving_body(scene, ellipse_specimen(complex_of(column, row), radius, radius, 0),
                            random_point(&seed, 0.7), 0, random_between(&seed, -1, 1));
        }
    stir_flow *flow = flow_of(scene, 1e-10);
    assert_true(stir_flow_nodes(flow) > 10000);
    place_probes(scene, seed, &at);
    assert_at_most(worst_leak(flow, &at), 1e-10);
    stir_flow_free(flow);
    stir_scene_free(scene);
}

/* By the trapezoidal rule on an ellipse confocal with the body's, a little outside it. */
static double circulation_round(const stir_flow *flow, const stir_shape *shape) {
    enum { POINTS = 2000 };
    static cplx points[POINTS], velocities[POINTS];
    const double a = shape->a * cosh(0.02) + shape->b * sinh(0.02),
                 b = shape->b * cosh(0.02) + shape->a * sinh(0.02);
    for (int k = 0; k < POINTS; k++)
        points[k] = shape->center + shape->axis * complex_of(a * cos(2 * STIR_PI * k / POINTS),
                                                             b * sin(2 * STIR_PI * k / POINTS));
    assert_ok(
        stir_flow_evaluate(flow, POINTS, (stir_complex *)points, (stir_complex *)velocities, NULL, NULL));
    double sum = 0;
    for (int k = 0; k < POINTS; k++)
        sum += dot(velocities[k], shape->axis * complex_of(-a * sin(2 * STIR_PI * k / POINTS),
                                                           b * cos(2 * STIR_PI * k / POINTS)));
    return sum * 2 * STIR_PI / POINTS;
}

static void each_body_has_its_circulation(void **state) {
    (void)state;
    for (uint64_t seed = 200; seed < 212; seed++) {
        stir_scene *scene = random_scene(seed, (scene_recipe){4, seed % 2 == 1, 0.04});
        scene->vortex_count = 0;
        stir_flow *flow = flow_of(scene, 1e-10);
        for (int64_t b = 0; b < scene->body_count; b++)
            if (scene->bodies[b].shape.kind != STIR_CHAIN)
                assert_near(circulation_round(flow, &scene->bodies[b].shape), scene->bodies[b].circulation,
                            1e-9);
        stir_flow_free(flow);
        stir_scene_free(scene);
    }
}

/* The centroid of a horseshoe lies in the fluid. */
static void a_horseshoe_has_its_circulation_and_none_in_its_bay(void **state) {
    (void)state;
    const cplx vertices[] = {-1 - I, 1 - I, 1 + I, 0.8 + I, 0.8 - 0.8 * I, -0.8 - 0.8 * I, -0.8 + I, -1 + I};
    stir_scene *scene = empty_scene();
    add_moving_body(scene, outline_specimen(COUNT_OF(vertices), vertices, 0), I, 0.5, 3);
    stir_flow *flow = flow_of(scene, 1e-10);
    assert_near(circulation_round(flow, &(stir_shape){.axis = 1, .a = 2, .b = 2}), 3, 1e-9);
    assert_near(circulation_round(flow, &(stir_shape){.axis = 1, .a = 0.7, .b = 0.7}), 0, 1e-9);
    stir_flow_free(flow);
    stir_scene_free(scene);
}

/* psi on a body is that of its motion, plus a constant. */
static void psi_follows_each_boundary(void **state) {
    (void)state;
    enum { POINTS = 60 };
    for (uint64_t seed = 300; seed < 308; seed++) {
        stir_scene *scene = random_scene(seed, (scene_recipe){3, true, 1e-3});
        stir_flow *flow = flow_of(scene, 1e-8);
        for (int64_t b = scene->has_vessel ? STIR_VESSEL : 0; b < scene->body_count; b++) {
            const stir_body body = b == STIR_VESSEL ? (stir_body){0} : scene->bodies[b];
            cplx points[POINTS];
            double psi[POINTS];
            assert_ok(stir_flow_boundary(flow, b, POINTS, (stir_complex *)points, NULL, psi, NULL));
            for (int k = 0; k < POINTS; k++) {
                psi[k] -= cross(body.velocity, points[k]) -
                          body.angular_velocity * abs_squared(points[k] - body.pivot) / 2;
                assert_near(psi[k], psi[0], 1e-8);
            }
        }
        stir_flow_free(flow);
        stir_scene_free(scene);
    }
}

static stir_shape *placed_copy(const stir_shape *shape, cplx factor, cplx shift) {
    stir_shape *copy = calloc(1, sizeof *copy);
    assert_non_null(copy);
    assert_ok(stir_shape_place(shape, (stir_placement){0, shift, factor}, copy));
    return copy;
}

/* Speeds stay as they are. */
static stir_scene *similar_scene(const stir_scene *scene, cplx factor, cplx shift) {
    const double scale = cabs(factor);
    stir_scene *copy = empty_scene();
    for (const stir_body *body = scene->bodies; body < scene->bodies + scene->body_count; body++)
        add_moving_body(copy, placed_copy(&body->shape, factor, shift), body->velocity * factor / scale,
                        body->angular_velocity / scale, body->circulation * scale);
    for (int64_t k = 0; k < scene->vortex_count; k++)
        assert_ok(stir_scene_add_vortex(copy, to_public(scene->vortices[k].position * factor + shift),
                                        scene->vortices[k].circulation * scale, NULL));
    if (scene->has_vessel)
        enclose(copy, placed_copy(&scene->vessel, factor, shift));
    else
        assert_ok(stir_scene_set_stream(copy, to_public(scene->stream * factor / scale), NULL));
    if (scene->domain.wall_count > 0)
        assert_ok(stir_scene_set_wall(copy, scene->domain.walls[0].y * scale + cimag(shift), NULL));
    return copy;
}

static void shift_rotation_and_scale_change_nothing(void **state) {
    (void)state;
    const double scales[] = {1e-30, 1e-6, 7, 1e30};
    for (uint64_t seed = 400; seed < 412; seed++) {
        stir_scene *scene = random_scene(seed, (scene_recipe){3, seed % 3 > 0, 0.01});
        const cplx turn = scene->domain.wall_count > 0 ? 1 : unit_at((double)seed),
                   factor = scales[seed % 4] * turn;
        const cplx shift = scales[seed % 4] * complex_of(300, -70);
        stir_scene *similar = similar_scene(scene, factor, shift);
        stir_flow *flow = flow_of(scene, 1e-9), *other = flow_of(similar, 1e-9);
        uint64_t point_seed = seed;
        for (int compared = 0; compared < 40;) {
            const cplx z = random_point(&point_seed, 2), velocity = velocity_at(flow, z);
            if (!is_finite_point(velocity))
                continue;
            assert_near(velocity_at(other, z * factor + shift), velocity * turn,
                        1e-8 * larger(cabs(velocity), 1));
            compared++;
        }
        stir_flow_free(flow);
        stir_flow_free(other);
        stir_scene_free(scene);
        stir_scene_free(similar);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(mixes_of_all_shapes_meet_the_boundary_condition),
        cmocka_unit_test(the_error_stays_below_ten_times_its_estimate),
        cmocka_unit_test(a_large_array_meets_the_boundary_condition),
        cmocka_unit_test(each_body_has_its_circulation),
        cmocka_unit_test(a_horseshoe_has_its_circulation_and_none_in_its_bay),
        cmocka_unit_test(psi_follows_each_boundary),
        cmocka_unit_test(shift_rotation_and_scale_change_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
