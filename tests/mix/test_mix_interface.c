/* Bad calls, cancelling, and running out of memory. */
#include "stirflow/limits.h"
#include "stirring.h"
#include "support/allocation.h"

static const stir_complex corners[] = {{-2, 1.5}, {2, 2.5}};

static stir_scene *rod(void) {
    stir_scene *scene = empty_scene();
    add_body(scene, disk(0, 1), 1, 0);
    return scene;
}

static void bad_calls_are_refused(void **state) {
    (void)state;
    stir_mix *mix = start_mix(rod(), 1, 1e-3);
    const stir_complex bad[] = {{3, 3}, {NAN, 0}}, same[] = {{3, 3}, {3, 3}};
    const stir_status statuses[] = {
        stir_mix_create(stir_mix_scene(mix), 1, NULL, NULL, NULL),
        stir_mix_set_tracers(NULL, 2, corners, NULL),
        stir_mix_set_tracers(mix, 2, NULL, NULL),
        stir_mix_set_tracers(mix, -1, corners, NULL),
        stir_mix_set_tracers(mix, STIR_MAX_TRACERS + 1, corners, NULL),
        stir_mix_set_tracers(mix, 2, bad, NULL),
        stir_mix_set_line(mix, 1, corners, NULL),
        stir_mix_set_line(mix, 2, bad, NULL),
        stir_mix_set_line(mix, 2, same, NULL),
        stir_mix_set_dye(mix, 0, corners[0], corners[1], same[0], same[0], NULL),
        stir_mix_set_dye(mix, 10, corners[1], corners[0], same[0], same[0], NULL),
        stir_mix_set_dye(mix, 10, corners[0], corners[1], bad[0], bad[1], NULL),
        stir_mix_set_dye(mix, 10, (stir_complex){0, 0}, (stir_complex){0.1, 0.1}, same[0], same[0], NULL),
        stir_mix_advance(NULL, 1, NULL),
        stir_mix_advance(mix, 1.001, NULL),
        stir_mix_advance(mix, NAN, NULL)};
    for (size_t k = 0; k < sizeof statuses / sizeof *statuses; k++)
        assert_int_equal(statuses[k], STIR_BAD_INPUT);
    advance(mix, 0.5);
    assert_int_equal(stir_mix_advance(mix, 0.25, NULL), STIR_BAD_INPUT);
    assert_int_equal(stir_mix_set_tracers(mix, 2, corners, NULL), STIR_BAD_INPUT);
    assert_true(isnan(stir_mix_time(NULL)) && isnan(stir_mix_line_length(NULL)) && !stir_mix_scene(NULL));
    stir_mix_free(mix);
    stir_mix_free(NULL);
}

typedef struct {
    double cancel_at, last;
} watcher;

static int watch(void *context, const char *stage, double fraction) {
    watcher *w = context;
    if (strcmp(stage, "stirring") != 0)
        return 0;
    assert_true(fraction >= w->last && fraction <= 1);
    w->last = fraction;
    return fraction >= w->cancel_at;
}

static void a_cancelled_run_can_go_on(void **state) {
    (void)state;
    cplx straight[2], resumed[2];
    carry(rod(), 20, STIR_MIX_TOLERANCE, 2, (const cplx *)corners, straight);
    watcher w = {.cancel_at = 0.5};
    stir_settings *settings = NULL;
    assert_ok(stir_settings_create(&settings, NULL));
    stir_settings_set_progress(settings, watch, &w);
    stir_scene *scene = rod();
    stir_mix *mix = NULL;
    assert_ok(stir_mix_create(scene, 20, settings, &mix, NULL));
    assert_ok(stir_mix_set_tracers(mix, 2, corners, NULL));
    assert_int_equal(stir_mix_advance(mix, 20, NULL), STIR_CANCELLED);
    assert_near(stir_mix_time(mix), 10, 5);
    w.cancel_at = 2;
    advance(mix, 20);
    stir_mix_tracers(mix, 2, (stir_complex *)resumed);
    for (int i = 0; i < 2; i++)
        assert_near(resumed[i], straight[i], 1e-6);
    stir_mix_free(mix);
    stir_scene_free(scene);
    stir_settings_free(settings);
}

typedef struct {
    stir_scene *scene;
    stir_settings *settings;
    bool with_line;
} job;

static stir_status run_job(void *context) {
    const job *j = context;
    stir_mix *mix = NULL;
    stir_status status = stir_mix_create(j->scene, 8, j->settings, &mix, NULL);
    if (status == STIR_OK)
        status = stir_mix_set_tracers(mix, 2, corners, NULL);
    if (status == STIR_OK)
        status = stir_mix_set_dye(mix, 8, corners[0], corners[1], corners[0], corners[1], NULL);
    if (status == STIR_OK && j->with_line)
        status = stir_mix_set_line(mix, 2, (stir_complex[]){{1.5, -40}, {1.5, 40}}, NULL);
    if (status == STIR_OK)
        status = stir_mix_advance(mix, 0.5, NULL);
    stir_mix_free(mix);
    return status;
}

static void failed_allocations_are_survived(void **state) {
    (void)state;
    job j = {.scene = rod(), .with_line = true};
    assert_ok(stir_settings_create(&j.settings, NULL));
    assert_ok(stir_settings_set_tolerance(j.settings, 1e-2, NULL));
    assert_survives_failed_allocations(run_job, &j, 1);
    j.with_line = false;
    add_vortex(j.scene, complex_of(0, -4), 1);
    assert_survives_failed_allocations(run_job, &j, 3);
    stir_scene_free(j.scene);
    stir_settings_free(j.settings);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bad_calls_are_refused),
        cmocka_unit_test(a_cancelled_run_can_go_on),
        cmocka_unit_test(failed_allocations_are_survived),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
