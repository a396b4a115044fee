/* What a caller can rely on, apart from the numbers. */
#include "base/parallel.h"
#include "base/settings.h"
#include "stirflow/limits.h"
#include "support/allocation.h"
#include "support/flows.h"
#include "support/specimens.h"

#include <pthread.h>

static void scenes_without_bodies_or_motion_are_valid(void **state) {
    (void)state;
    for (int trial = 0; trial < 6; trial++) {
        stir_scene *scene = empty_scene();
        if (trial % 3 == 1)
            assert_ok(stir_scene_set_wall(scene, -1, NULL));
        if (trial % 3 == 2)
            enclose(scene, regular_polygon(5, 4));
        if (trial >= 3)
            add_moving_body(scene, regular_polygon(3, 0.5), 0, 0, 0);
        stir_flow *flow = flow_of(scene, 1e-10);
        assert_true(velocity_at(flow, 1 + I) == 0);
        assert_true(energy_of(flow) == 0);
        stir_flow_free(flow);
        stir_scene_free(scene);
    }
}

static void points_outside_the_fluid_give_nan_and_bad_points_are_refused(void **state) {
    (void)state;
    stir_scene *scene = empty_scene();
    enclose(scene, ellipse_specimen(0, 3, 2, 0));
    add_moving_body(scene, regular_polygon(4, 0.5), 1, 0, 0);
    assert_ok(stir_scene_add_vortex(scene, (stir_complex){1, 1}, 1, NULL));
    stir_flow *flow = flow_of(scene, 1e-6);
    stir_complex points[] = {{0, 0}, {2, 0}, {4, 0}, {1, 1}, {-2, 0}}, velocities[5];
    double psi[5];
    stir_error error;
    assert_ok(stir_flow_evaluate(flow, 5, points, velocities, psi, NULL));
    for (int k = 0; k < 5; k++)
        assert_true((k % 3 != 1) == !!isnan(velocities[k].re) && (k % 3 != 1) == !!isnan(psi[k]));
    points[2].im = NAN;
    assert_refused(stir_flow_evaluate(flow, 5, points, velocities, psi, &error), error, "point 2");
    assert_refused(stir_flow_evaluate(flow, (int64_t)STIR_MAX_POINTS + 1, points, velocities, psi, &error),
                   error, "number of points");
    assert_refused(stir_flow_boundary(flow, 1, 5, points, NULL, NULL, &error), error, "no boundary 1");
    stir_flow_free(flow);
    assert_refused(solve_to(scene, 1e-6, STIR_MAX_NODES, &flow, &error), error, "past the limit");
    assert_null(flow);
    stir_scene_free(scene);
}

enum { SAMPLES = 600 };

typedef struct {
    const stir_scene *scene;
    stir_settings settings;
    stir_status status;
    stir_complex velocities[SAMPLES];
    double psi[SAMPLES], energy;
} job;

static stir_status run_job(void *context) {
    job *j = context;
    stir_complex points[SAMPLES];
    uint64_t seed = 5;
    for (int k = 0; k < SAMPLES; k++)
        points[k] = to_public(random_point(&seed, 2));
    stir_flow *flow;
    stir_status status = stir_solve(j->scene, &j->settings, &flow, NULL);
    if (status == STIR_OK)
        status = stir_flow_evaluate(flow, SAMPLES, points, j->velocities, j->psi, NULL);
    if (status == STIR_OK)
        status = stir_flow_kinetic_energy(flow, &j->energy, NULL);
    stir_flow_free(flow);
    return status;
}

static void *run_on_thread(void *context) {
    ((job *)context)->status = run_job(context);
    return NULL;
}

static void solves_side_by_side_on_many_threads_match_those_on_one(void **state) {
    (void)state;
    enum { JOBS = 3 };
    static job alone[JOBS], together[JOBS];
    stir_scene *scenes[JOBS];
    pthread_t threads[JOBS];
    stir_set_thread_limit(1);
    for (int k = 0; k < JOBS; k++) {
        scenes[k] = random_scene(k, (scene_recipe){6, k > 0, 1e-3});
        alone[k] = together[k] = (job){.scene = scenes[k], .settings = {.tolerance = 1e-8}};
        assert_ok(run_job(&alone[k]));
    }
    stir_set_thread_limit(3);
    for (int k = 0; k < JOBS; k++)
        assert_int_equal(pthread_create(&threads[k], NULL, run_on_thread, &together[k]), 0);
    for (int k = 0; k < JOBS; k++) {
        assert_int_equal(pthread_join(threads[k], NULL), 0);
        assert_ok(together[k].status);
        assert_memory_equal(alone[k].velocities, together[k].velocities, sizeof alone[k].velocities);
        assert_memory_equal(alone[k].psi, together[k].psi, sizeof alone[k].psi);
        assert_true(alone[k].energy == together[k].energy);
        stir_scene_free(scenes[k]);
    }
}

static stir_scene *one_of_each_kind(void) {
    stir_scene *scene = empty_scene();
    assert_ok(stir_scene_set_wall(scene, -1, NULL));
    add_moving_body(scene, regular_polygon(4, 0.5), 1, 0, 1);
    add_moving_body(scene, ellipse_specimen(1.5 * I, 0.3, 0.2, 0), I, 0, 0);
    add_moving_body(scene, slit_specimen(0.51 - 0.3 * I, 0.51 + 0.4 * I), I, 1, 0);
    return scene;
}

static stir_status find_added_mass(void *context) {
    double matrix[9];
    return stir_added_mass(context, &(stir_settings){.tolerance = 1e-3}, matrix, NULL, NULL);
}

static void running_out_of_memory_is_a_status(void **state) {
    (void)state;
    static job j;
    stir_scene *scene = one_of_each_kind(), *simple = empty_scene();
    add_moving_body(simple, regular_polygon(4, 0.5), 1, 0, 1);
    j = (job){.scene = scene, .settings = {.tolerance = 1e-2}};
    assert_survives_failed_allocations(run_job, &j, 1);
    assert_survives_failed_allocations(find_added_mass, simple, 1);
    for (int k = 0; k < 3; k++)
        add_moving_body(simple, ellipse_specimen(2 + k, 0.2, 0.2, 0), 1, 0, 0);
    j = (job){.scene = simple, .settings = {.tolerance = 0.1, .nodes = 128}};
    assert_survives_failed_allocations(run_job, &j, 1);
    stir_scene_free(scene);
    stir_scene_free(simple);
}

static int cancel_after(void *context, const char *stage, double fraction) {
    assert_true(stage[0] != 0 && fraction >= 0 && fraction <= 1);
    return --*(int *)context < 0;
}

static void a_solve_can_be_cancelled_at_any_report(void **state) {
    (void)state;
    stir_scene *scene = one_of_each_kind();
    stir_flow *flow = NULL;
    int allowed = 0;
    for (; !flow; allowed++) {
        int left = allowed;
        const stir_settings settings = {
            .tolerance = 1e-3, .progress = cancel_after, .progress_context = &left};
        const stir_status status = stir_solve(scene, &settings, &flow, NULL);
        assert_int_equal(status, left < 0 ? STIR_CANCELLED : STIR_OK);
    }
    assert_true(allowed > 3);
    stir_flow_free(flow);
    stir_scene_free(scene);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(scenes_without_bodies_or_motion_are_valid),
        cmocka_unit_test(points_outside_the_fluid_give_nan_and_bad_points_are_refused),
        cmocka_unit_test(solves_side_by_side_on_many_threads_match_those_on_one),
        cmocka_unit_test(running_out_of_memory_is_a_status),
        cmocka_unit_test(a_solve_can_be_cancelled_at_any_report),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
