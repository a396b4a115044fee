/* Mixing in channels and with periods. */
#include "base/settings.h"
#include "flow/field/evaluate.h"
#include "flow/flow.h"
#include "mix/motion/motion.h"
#include "mix/motion/period.h"
#include "stirflow/mix.h"
#include "support/allocation.h"
#include "support/flows.h"
#include "support/quoted.h"
#include "support/specimens.h"

#include <stdio.h>

enum { TRACERS = 24, DOMAINS = 5 };

static const char *const domains[DOMAINS] = {
    "'periods': [[2, 0.1]]", "'periods': [[2, 0], [0.3, 2.2]]", "'channel': {'y': [-1, 1]}",
    "'channel': {'y': [-1, 1]}, 'periods': [[2, 0]]", "'wall': {'y': -1}, 'periods': [[2, 0]]"};

static stir_scene *scene_in(const char *domain, const char *rest) {
    char text[1000];
    (void)snprintf(text, sizeof text, "{%s, %s}", domain, rest);
    return quoted_scene(text);
}

static stir_mix *mix_of(const stir_scene *scene, double duration, double tolerance) {
    stir_mix *mix;
    stir_error error;
    if (stir_mix_create(scene, duration, &(stir_settings){.tolerance = tolerance}, &mix, &error) != STIR_OK)
        fail_msg("%s", error.message);
    return mix;
}

static void carry(const stir_scene *scene, double duration, double tolerance, int count, cplx *points) {
    stir_mix *mix = mix_of(scene, duration, tolerance);
    stir_error error;
    assert_ok(stir_mix_set_tracers(mix, count, (stir_complex *)points, NULL));
    if (stir_mix_advance(mix, duration, &error) != STIR_OK)
        fail_msg("%s", error.message);
    stir_mix_tracers(mix, count, (stir_complex *)points);
    stir_mix_free(mix);
}

/* In several cells. */
static void scatter(uint64_t seed, cplx *points) {
    for (int k = 0; k < TRACERS; k++)
        points[k] = random_point(&seed, 0.95) + 2 * (k % 5 - 2);
}

/* The first two points are the scene's vortices. */
static void find_rates(const stir_motion *motion, stir_scene *posed, double time, const cplx *points,
                       cplx *rates) {
    assert_ok(stir_motion_place(motion, time, time, posed));
    posed->vortices[0].position = points[0];
    posed->vortices[1].position = points[1];
    stir_flow *flow = flow_of(posed, 1e-7);
    assert_ok(stir_field_evaluate(flow->field, (stir_targets){TRACERS, NULL, points}, rates, NULL));
    stir_flow_free(flow);
}

/* The classical Runge-Kutta method, with a solve at every stage. */
static void carry_by_solves(const stir_scene *scene, double duration, int steps, cplx *points) {
    stir_motion *motion = stir_motion_create(scene);
    stir_scene *posed;
    assert_ok(stir_scene_copy(scene, &posed));
    const double h = duration / steps, offsets[] = {0, 0.5, 0.5, 1}, weights[] = {1, 2, 2, 1};
    for (int step = 0; step < steps; step++) {
        cplx rates[TRACERS] = {0}, start[TRACERS], stage[TRACERS];
        memcpy(start, points, sizeof start);
        for (int s = 0; s < 4; s++) {
            for (int k = 0; k < TRACERS; k++)
                stage[k] = start[k] + offsets[s] * h * rates[k];
            find_rates(motion, posed, (step + offsets[s]) * h, stage, rates);
            for (int k = 0; k < TRACERS; k++)
                points[k] += h * weights[s] / 6 * rates[k];
        }
    }
    stir_scene_free(posed);
    stir_motion_free(motion);
}

static void tracers_go_as_fresh_solves_carry_them(void **state) {
    (void)state;
    for (int d = 0; d < DOMAINS; d++) {
        stir_scene *scene = scene_in(
            domains[d], "'stream': [0.6, 0], 'vortices': [{'position': [0.1, 0.1], 'circulation': 0.1}, "
                        "{'position': [3, -0.6], 'circulation': -0.3}], 'bodies': ["
                        "{'shape': 'ellipse', 'center': [0.8, 0.5], 'semi_axes': [0.25, 0.18], 'velocity': "
                        "[0.9, -0.1], 'angular_velocity': 1}, "
                        "{'shape': 'circle', 'center': [-4.1, -0.55], 'radius': 0.25, 'circulation': 0.2}]");
        cplx points[TRACERS], expected[TRACERS];
        stir_locator *locator = stir_locator_create(scene);
        scatter(1, points);
        points[0] = scene->vortices[0].position;
        points[1] = scene->vortices[1].position;
        for (int k = 2; k < TRACERS; k++)
            while (!stir_in_fluid(locator, points[k]))
                points[k] += 0.3;
        stir_locator_free(locator);
        memcpy(expected, points, sizeof points);
        carry(scene, 0.6, 1e-6, TRACERS, points);
        carry_by_solves(scene, 0.6, 30, expected);
        for (int k = 0; k < TRACERS; k++)
            assert_near(points[k], expected[k], 1e-4);
        stir_scene_free(scene);
    }
}

/* The flow is steady as seen from the bodies, and tracers keep to its streamlines through many cells. Speeds
 * reach about 3, so psi may drift at ten times the tolerance. */
static void tracers_keep_to_streamlines_past_corners_and_slits(void **state) {
    (void)state;
    const char *const bodies[] = {
        "'stream': [1, 0], 'bodies': [{'shape': 'polygon', 'vertices': [[0, 0.1], [1.2, 0.2], [0.6, 0.9]]}, "
        "{'shape': 'slit', 'from': [0, -0.8], 'to': [2.4, -0.3]}]",
        "'bodies': [{'shape': 'slit', 'from': [0, -0.5], 'to': [2.5, 0.4], 'velocity': [-1, 0]}]"};
    for (int trial = 0; trial < 2 * DOMAINS; trial++) {
        stir_scene *scene = scene_in(domains[trial / 2], bodies[trial % 2]);
        const double duration = trial % 2 ? 2.5 : 8, speed = trial % 2;
        stir_flow *flow = flow_of(scene, 1e-8);
        cplx starts[TRACERS], points[TRACERS];
        scatter((uint64_t)trial, starts);
        memcpy(points, starts, sizeof points);
        carry(scene, duration, 1e-6, TRACERS, points);
        double farthest = 0;
        for (int k = 0; k < TRACERS; k++) {
            const cplx end = points[k] + speed * duration;
            assert_true(is_finite_point(end) == is_finite_point(velocity_at(flow, starts[k])));
            if (!is_finite_point(end))
                continue;
            assert_near(psi_at(flow, end) + speed * cimag(end),
                        psi_at(flow, starts[k]) + speed * cimag(starts[k]), 1e-5 * duration);
            farthest = larger(creal(end - starts[k]), farthest);
        }
        assert_at_most(0.9 * duration, farthest);
        stir_flow_free(flow);
        stir_scene_free(scene);
    }
}

/* A vortex in a channel moves at c cot(pi y / H) / 4H, and Karman's street at c tanh(pi h / a) / 2a. */
static void vortices_move_at_their_known_speeds(void **state) {
    (void)state;
    stir_scene *scene =
        scene_in("'channel': {'y': [0, 2]}", "'vortices': [{'position': [0, 0.4], 'circulation': 3}]");
    cplx points[] = {0.4 * I, 1e5 + I};
    carry(scene, 20, 1e-8, 2, points);
    assert_near(points[0], 0.4 * I + 20 * 3 / tan(0.2 * STIR_PI) / 8, 1e-6);
    assert_near(points[1], 1e5 + I, 1e-7);
    stir_scene_free(scene);
    scene = scene_in(
        "'periods': [[1, 0]]",
        "'vortices': [{'position': [0, 0.28], 'circulation': 2}, {'position': [0.5, 0], 'circulation': -2}]");
    points[0] = 7.5;
    points[1] = 40 * I;
    carry(scene, 3, 1e-8, 2, points);
    assert_near(points[0], 7.5 + 3 * tanh(0.28 * STIR_PI), 1e-6);
    assert_near(points[1], 40 * I, 1e-7);
    stir_scene_free(scene);
}

static double length_after(const stir_scene *scene, double duration, double *error) {
    stir_mix *mix = mix_of(scene, duration, 1e-4);
    assert_ok(stir_mix_set_line(mix, 2, (stir_complex[]){{0.7, -2.5}, {0.7, 2.5}}, NULL));
    assert_ok(stir_mix_advance(mix, duration, NULL));
    const double length = stir_mix_line_length(mix);
    *error = stir_mix_line_length_error(mix);
    stir_mix_free(mix);
    return length;
}

#define PADDLE(x)                                                                                            \
    "{'shape': 'slit', 'from': [" #x ", -0.4], 'to': [" #x                                                   \
    ", 0.4], 'velocity': [1, 0], 'angular_velocity': 1}"

static void doubling_the_cell_leaves_a_lines_length(void **state) {
    (void)state;
    stir_scene *scene = scene_in("'periods': [[1.5, 0], [0.4, 1.6]]", "'bodies': [" PADDLE(0) "]");
    stir_scene *twice =
        scene_in("'periods': [[3, 0], [0.4, 1.6]]", "'bodies': [" PADDLE(0) ", " PADDLE(-4.5) "]");
    double error, other_error;
    const double length = length_after(scene, 1.2, &error);
    assert_at_most(7, length);
    assert_near(length_after(twice, 1.2, &other_error), length, 3 * (error + other_error));
    assert_at_most(error, 0.01 * length);
    stir_scene_free(scene);
    stir_scene_free(twice);
}

/* The run then solves one period only, and must still carry tracers on through the cells. */
static void travel_to_a_copy_is_a_period(void **state) {
    (void)state;
    const struct {
        const char *motion;
        double period;
    } cases[] = {
        {"'velocity': [0.5, 0]", 4},
        {"'velocity': [1, 2]", 2},
        {"'velocity': [1, 1.4142135623730951]", 0},
        {"'path': [{'duration': 1, 'shift': [0.5, 0.3]}, {'duration': 2, 'shift': [0.5, -0.3]}]", 6}};
    for (int k = 0; k < COUNT_OF(cases); k++) {
        char bodies[300];
        (void)snprintf(bodies, sizeof bodies,
                       "'bodies': [{'shape': 'circle', 'center': [0, 0], 'radius': 0.3, %s}]",
                       cases[k].motion);
        stir_scene *scene = scene_in("'periods': [[2, 0], [0, 1]]", bodies);
        stir_motion *motion = stir_motion_create(scene);
        assert_near(stir_motion_period(motion, 1e-8), cases[k].period, 1e-12);
        stir_motion_free(motion);
        cplx once = 0.9 + 0.1 * I, twice = once;
        if (cases[k].period > 0) {
            carry(scene, 2 * cases[k].period, 1e-6, 1, &once);
            carry(scene, cases[k].period, 1e-6, 1, &twice);
            carry(scene, cases[k].period, 1e-6, 1, &twice);
            assert_near(once, twice, 1e-4);
        }
        stir_scene_free(scene);
    }
}

static void collisions_with_copies_are_seen(void **state) {
    (void)state;
    const char *const bodies[] = {
        "'bodies': [{'shape': 'slit', 'from': [0, -1.1], 'to': [0, 1.1], 'angular_velocity': 1}]",
        "'bodies': [{'shape': 'circle', 'center': [0, 0], 'radius': 0.2}, {'shape': 'circle', 'center': [1, "
        "0], 'radius': 0.2, 'velocity': [1, 0]}]"};
    for (int k = 0; k < 2; k++) {
        stir_scene *scene = scene_in("'periods': [[2, 0]]", bodies[k]);
        stir_mix *mix;
        stir_error error;
        assert_refused(stir_mix_create(scene, 2, NULL, &mix, &error), error, "copy");
        stir_mix_free(mix_of(scene, 0.5, 1e-3));
        stir_scene_free(scene);
    }
}

static stir_status carry_one(void *scene) {
    stir_mix *mix = NULL;
    stir_status status = stir_mix_create(scene, 0.1, &(stir_settings){.tolerance = 0.01}, &mix, NULL);
    if (status == STIR_OK)
        status = stir_mix_set_tracers(mix, 1, &(stir_complex){0.5, 0.4}, NULL);
    if (status == STIR_OK)
        status = stir_mix_advance(mix, 0.1, NULL);
    stir_mix_free(mix);
    return status;
}

static void running_out_of_memory_is_a_status(void **state) {
    (void)state;
    stir_scene *scene =
        scene_in("'periods': [[1, 0]]", "'sources': [{'position': [0.5, 0], 'flux': 0.1}], 'bodies': "
                                        "[{'shape': 'circle', 'center': [0, 0], 'radius': 0.2}]");
    assert_survives_failed_allocations(carry_one, scene, 1);
    stir_scene_free(scene);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(tracers_go_as_fresh_solves_carry_them),
        cmocka_unit_test(tracers_keep_to_streamlines_past_corners_and_slits),
        cmocka_unit_test(vortices_move_at_their_known_speeds),
        cmocka_unit_test(doubling_the_cell_leaves_a_lines_length),
        cmocka_unit_test(travel_to_a_copy_is_a_period),
        cmocka_unit_test(collisions_with_copies_are_seen),
        cmocka_unit_test(running_out_of_memory_is_a_status),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
