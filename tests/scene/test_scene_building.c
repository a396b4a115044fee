/* Setting, copying and reading back a scene. */
#include "scene/locator.h"
#include "support/allocation.h"
#include "support/specimens.h"

static stir_scene *scene;
static stir_shape *blob;
static stir_error error;

static int begin(void **state) {
    (void)state;
    blob = outline_specimen(5, (cplx[]){0, 2, 3 + I, 2 + 2 * I, 2 * I}, 2);
    assert_ok(stir_scene_create(&scene, NULL));
    return stir_scene_add_body(scene, blob, "blob", NULL);
}

static int end(void **state) {
    (void)state;
    stir_shape_free(blob);
    stir_scene_free(scene);
    return 0;
}

static void a_path_sets_the_motion_in_any_order_of_calls(void **state) {
    (void)state;
    for (int order = 0; order < 6; order++) {
        const int64_t body = scene->body_count;
        assert_ok(stir_scene_add_body(scene, blob, NULL, NULL));
        for (int call = 0; call < 3; call++) {
            const int which = (order + (order < 3 ? call : 3 - call)) % 3;
            assert_ok(which == 0   ? stir_scene_set_pivot(scene, body, (stir_complex){3, 1}, NULL)
                      : which == 1 ? stir_scene_set_motion(scene, body, (stir_complex){9, 9}, 9, NULL)
                                   : stir_scene_add_orbit(scene, body, 4, (stir_complex){1, 1}, 3, -2, NULL));
        }
        assert_ok(stir_scene_add_shift(scene, body, 1, (stir_complex){5, 5}, 5, NULL));
        assert_near(scene->bodies[body].velocity, 1.5 * I, 0);
        assert_near(scene->bodies[body].angular_velocity, -0.5, 0);
    }
    assert_ok(stir_scene_add_shift(scene, 0, 2, (stir_complex){1, 4}, 0, NULL));
    assert_near(scene->bodies[0].velocity, 0.5 + 2 * I, 0);
    assert_near(scene->bodies[0].pivot, blob->center, 0);
}

static void bad_settings_are_refused(void **state) {
    (void)state;
    const stir_complex fine = {1, 0}, bad = {0, NAN};
    assert_refused(stir_scene_add_body(scene, NULL, NULL, &error), error, "shape is NULL");
    assert_refused(stir_scene_add_body(NULL, blob, NULL, &error), error, "scene is NULL");
    assert_refused(stir_scene_set_motion(scene, 1, fine, 0, &error), error, "no body 1");
    assert_refused(stir_scene_set_motion(scene, STIR_VESSEL, fine, 0, &error), error, "at rest");
    assert_refused(stir_scene_set_motion(scene, 0, bad, 0, &error), error, "velocity must be finite");
    assert_refused(stir_scene_set_pivot(scene, 0, bad, &error), error, "pivot");
    assert_refused(stir_scene_set_circulation(scene, 0, 1e61, &error), error, "limit");
    assert_refused(stir_scene_set_wall(scene, INFINITY, &error), error, "wall");
    assert_refused(stir_scene_set_stream(scene, bad, &error), error, "stream");
    assert_refused(stir_scene_add_vortex(scene, fine, NAN, &error), error, "circulation");
    assert_refused(stir_scene_add_shift(scene, 0, 0, fine, 0, &error), error, "duration must be positive");
    assert_refused(stir_scene_add_shift(scene, 0, 1e-50, fine, 1e50, &error), error, "angular velocity");
    assert_ok(stir_scene_add_orbit(scene, 0, 1, (stir_complex){1e50, 0}, 1e50, 0, NULL));
    assert_refused(stir_scene_check(scene, &error), error, "body 0 (\"blob\"): the velocity is larger");
}

static void a_long_name_is_cut_between_characters(void **state) {
    (void)state;
    char name[202] = "x";
    for (int i = 1; i < 201; i++)
        name[i] = (char)(i % 2 ? 0xC3 : 0xA9);
    assert_ok(stir_scene_add_body(scene, blob, name, NULL));
    assert_string_equal(stir_scene_body_name(scene, 1), name);
    assert_non_null(strstr(stir_scene_label(scene, 1).text, "\xC3\xA9...\")"));
    assert_string_equal(stir_scene_label(scene, STIR_VESSEL).text, "the vessel");
}

static void a_drawn_outline_follows_the_boundary(void **state) {
    (void)state;
    stir_complex points[1000] = {{0, 0}, {7, 7}};
    const int64_t count = stir_scene_outline(scene, 0, 1, points);
    assert_true(points[1].re == 7);
    assert_in_range(count, 20, COUNT_OF(points));
    assert_int_equal(stir_scene_outline(scene, 0, COUNT_OF(points), points), count);
    for (int64_t i = 0; i < count; i++) {
        const cplx middle = (from_public(points[i]) + from_public(points[(i + 1) % count])) / 2;
        assert_at_most(stir_shape_nearest(blob, middle).distance, 3e-4);
    }
    assert_int_equal(stir_scene_outline(scene, STIR_VESSEL, 0, NULL), 0);
    assert_int_equal(stir_scene_outline(scene, 1, 0, NULL), 0);
}

static stir_status extend_and_use(stir_scene *copy) {
    stir_status status = stir_scene_set_vessel(copy, &scene->vessel, NULL);
    for (int i = 0; i < 10 && status == STIR_OK; i++)
        status = stir_scene_add_vortex(copy, (stir_complex){-2, 0.1 * i}, 1, NULL);
    if (status == STIR_OK)
        status = stir_scene_add_shift(copy, 0, 1, (stir_complex){1, 0}, 0, NULL);
    if (status == STIR_OK)
        status = stir_scene_check(copy, NULL);
    if (status != STIR_OK)
        return status;
    assert_string_equal(stir_scene_body_name(copy, 0), "blob");
    assert_true(copy->bodies[0].path.count == 2 && copy->vortex_count == 11);
    assert_near(copy->bodies[0].shape.area, blob->area, 0);
    stir_locator *locator = stir_locator_create(copy);
    status = locator ? STIR_OK : STIR_NO_MEMORY;
    stir_locator_free(locator);
    return status;
}

static stir_status copy_and_use(void *context) {
    stir_scene *copy;
    stir_status status = stir_scene_copy(context, &copy);
    if (status == STIR_OK)
        status = extend_and_use(copy);
    stir_scene_free(copy);
    return status;
}

static void running_out_of_memory_is_a_status(void **state) {
    (void)state;
    stir_shape *vessel = outline_specimen(4, (cplx[]){9, 9 * I, -9, -9 * I}, 0);
    assert_ok(stir_scene_set_vessel(scene, vessel, NULL));
    stir_shape_free(vessel);
    assert_ok(stir_scene_add_shift(scene, 0, 1, (stir_complex){-1, 0}, 0, NULL));
    assert_ok(stir_scene_add_vortex(scene, (stir_complex){-3, 0}, 1, NULL));
    assert_survives_failed_allocations(copy_and_use, scene, 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(a_path_sets_the_motion_in_any_order_of_calls, begin, end),
        cmocka_unit_test_setup_teardown(bad_settings_are_refused, begin, end),
        cmocka_unit_test_setup_teardown(a_long_name_is_cut_between_characters, begin, end),
        cmocka_unit_test_setup_teardown(a_drawn_outline_follows_the_boundary, begin, end),
        cmocka_unit_test_setup_teardown(running_out_of_memory_is_a_status, begin, end)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
