/* The ellipses whose outside maps onto given slits. */
#include "conformal/mapping.h"
#include "support/allocation.h"

static const stir_shape *ellipse_of(const stir_map *map, int64_t body) {
    return &stir_map_domain(map)->bodies[body].shape;
}

/* The image of the ellipse that lies farthest in a direction, by ever finer scans of the forward map. */
static cplx farthest_image(const stir_map *map, int64_t body, cplx direction) {
    enum { SCANS = 7, SAMPLES = 65 };
    double middle = 0, step = 2 * STIR_PI / SAMPLES;
    cplx images[SAMPLES];
    int best = 0;
    for (int scan = 0; scan < SCANS; scan++) {
        const double first = middle - step * (SAMPLES - 1) / 2;
        for (int k = 0; k < SAMPLES; k++)
            images[k] = stir_shape_point(ellipse_of(map, body), first + step * k, NULL);
        assert_ok(stir_map_forward(map, SAMPLES, (stir_complex *)images, (stir_complex *)images, NULL));
        for (int k = 0; k < SAMPLES; k++) {
            assert_true(is_finite_point(images[k]));
            best = dot(direction, images[k] - images[best]) > 0 ? k : best;
        }
        middle = first + step * best;
        step *= 2.0 / (SAMPLES - 1);
    }
    return images[best];
}

/* How far the ellipses' slits end from those asked for, over their lengths. It maps the ellipses afresh, on
 * other nodes, and uses neither the iteration's mesh nor its way of finding ends. */
static double measured_miss(const stir_scene *scene, const stir_map *found, int64_t nodes) {
    double angles[32], worst = 0;
    assert_true(scene->body_count <= COUNT_OF(angles));
    for (int64_t j = 0; j < scene->body_count; j++)
        angles[j] = carg(scene->bodies[j].shape.axis);
    const stir_settings settings = {.tolerance = 1e-13, .nodes = nodes};
    stir_map *map;
    assert_ok(stir_map_onto_slits(stir_map_domain(found), scene->body_count, angles, &settings, &map, NULL));
    for (int64_t j = 0; j < scene->body_count; j++) {
        const stir_shape *slit = &scene->bodies[j].shape;
        worst = larger(worst, magnitude(farthest_image(map, j, slit->axis) - slit->to) / (2 * slit->a));
        worst = larger(worst, magnitude(farthest_image(map, j, -slit->axis) - slit->from) / (2 * slit->a));
    }
    stir_map_free(map);
    return worst;
}

static void one_slit_has_a_known_ellipse(void **state) {
    (void)state;
    const cplx ends[] = {1 + 2 * I, 4 + 6 * I};
    const double ratios[] = {0.02, 0.2, 1};
    stir_scene *scene = slit_scene(1, ends, false);
    for (int k = 0; k < 2 * COUNT_OF(ratios); k++) {
        const double ratio = ratios[k / 2];
        stir_map *map =
            preimage_of(scene, (stir_settings){.tolerance = 1e-12, .ratio = ratio, .plain_iteration = k % 2});
        stir_complex center;
        double a, b, angle;
        assert_ok(stir_map_ellipse(map, 0, &center, &a, &b, &angle, NULL));
        assert_near(from_public(center), 2.5 + 4 * I, 5e-12);
        assert_near(2 * a, 5 / (1 + ratio), 5e-12);
        assert_near(b / a, ratio, 1e-15);
        assert_near(tan(angle), 4.0 / 3, 1e-14);
        assert_false(is_finite_point(source_of(map, 2.5 + 4 * I)));
        stir_map_free(map);
    }
    stir_scene_free(scene);
}

/* Frees the scene. */
static void check_preimage(stir_scene *scene, stir_settings settings, int64_t nodes) {
    settings.tolerance = 5e-13;
    stir_map *map = preimage_of(scene, settings);
    assert_ok(stir_scene_check(stir_map_domain(map), NULL));
    assert_at_most(measured_miss(scene, map, nodes), 1e-12);
    assert_at_most(worst_round_trip(map, 3), 1e-10);
    stir_map_free(map);
    stir_scene_free(scene);
}

static void the_examples_get_their_slits(void **state) {
    (void)state;
    check_preimage(scene_in(EXAMPLE("slits-tee")), (stir_settings){0}, 750);
    check_preimage(scene_in(EXAMPLE("slits-parallel")), (stir_settings){0}, 750);
    check_preimage(scene_in(EXAMPLE("wall-slits-4")), (stir_settings){0}, 350);
    check_preimage(scene_in(EXAMPLE("slits-2")), (stir_settings){.ratio = 0.2, .plain_iteration = true}, 350);
    check_preimage(scene_in(EXAMPLE("wall-slits-2")), (stir_settings){.ratio = 0.1, .plain_iteration = true},
                   350);
}

static void random_scenes_get_their_slits(void **state) {
    (void)state;
    uint64_t seed = 4;
    for (int trial = 0; trial < 4; trial++)
        check_preimage(random_slits(&seed, 2 + trial, trial % 2), (stir_settings){0}, 500);
}

static void the_estimate_covers_the_miss(void **state) {
    (void)state;
    const stir_settings loose[] = {
        {.tolerance = 1e-2}, {.tolerance = 1e-6}, {.tolerance = 1e-3, .nodes = 48}};
    stir_scene *scene = scene_in(EXAMPLE("slits-2"));
    for (int k = 0; k < COUNT_OF(loose); k++) {
        stir_map *map = preimage_of(scene, loose[k]);
        assert_at_most(stir_map_error_estimate(map), loose[k].tolerance);
        assert_at_most(measured_miss(scene, map, 350), 2 * stir_map_error_estimate(map));
        stir_map_free(map);
    }
    stir_scene_free(scene);
}

/* Loose sums would leave the wall's image off the wall, where no inverse could be found. */
static void a_loose_map_keeps_the_wall(void **state) {
    (void)state;
    const cplx ends[] = {-1 + 0.01 * I, 1 + 0.02 * I};
    stir_scene *scene = slit_scene(1, ends, true);
    stir_map *map = preimage_of(scene, (stir_settings){.tolerance = 1e-5});
    for (int k = -10; k <= 10; k++)
        assert_near(image_of(map, source_of(map, 0.09 * k)), 0.09 * k, 1e-10);
    stir_map_free(map);
    stir_scene_free(scene);
}

static void a_short_slit_beside_a_long_one_is_resolved(void **state) {
    (void)state;
    const cplx ends[] = {-1, 1, 0.01 * I, 1e-5 + 0.01 * I};
    stir_scene *scene = slit_scene(2, ends, false);
    stir_map *map = preimage_of(scene, (stir_settings){.tolerance = 1e-5});
    stir_map *fine = preimage_of(scene, (stir_settings){.tolerance = 1e-9});
    assert_near(ellipse_of(map, 1)->a / ellipse_of(fine, 1)->a, 1, 1e-4);
    stir_map_free(map);
    stir_map_free(fine);
    stir_scene_free(scene);
}

static void acceleration_halves_the_solves(void **state) {
    (void)state;
    stir_scene *scene = scene_in(EXAMPLE("slits-parallel"));
    stir_map *fast = preimage_of(scene, (stir_settings){.tolerance = 1e-8});
    stir_map *plain = preimage_of(scene, (stir_settings){.tolerance = 1e-8, .plain_iteration = true});
    assert_at_most(2 * stir_map_iterations(fast), stir_map_iterations(plain));
    for (int j = 0; j < 4; j++)
        assert_near(ellipse_of(fast, j)->center, ellipse_of(plain, j)->center, 1e-7);
    stir_map_free(fast);
    stir_map_free(plain);
    stir_scene_free(scene);
}

/* Circles for these slits overlap at first, and must end a thousandth of their size apart. On the way the
 * accelerated steps drive them into each other. */
static void a_stalled_iteration_recovers(void **state) {
    (void)state;
    stir_scene *scene = scene_in(EXAMPLE("slits-parallel"));
    stir_map *map = preimage_of(scene, (stir_settings){.tolerance = 1e-5, .ratio = 1});
    assert_ok(stir_scene_check(stir_map_domain(map), NULL));
    assert_at_most(measured_miss(scene, map, 0), 1e-5);
    stir_map_free(map);
    stir_scene_free(scene);
}

/* The first ratios chosen for this V are too round. */
static void a_stall_at_chosen_ratios_recovers(void **state) {
    (void)state;
    const cplx ends[] = {1e-5, 1, 1e-5 * unit_at(0.4), unit_at(0.4)};
    stir_scene *scene = slit_scene(2, ends, false);
    stir_map *map = preimage_of(scene, (stir_settings){.tolerance = 1e-8});
    assert_at_most(measured_miss(scene, map, 0), 1e-8);
    stir_map_free(map);
    stir_scene_free(scene);
}

static void a_hopeless_iteration_says_so(void **state) {
    (void)state;
    const stir_settings settings = {.nodes = 32, .ratio = 1, .plain_iteration = true};
    stir_scene *scene = scene_in(EXAMPLE("slits-parallel"));
    stir_map *map;
    stir_error error;
    assert_int_equal(stir_map_preimage(scene, &settings, &map, &error), STIR_INACCURATE);
    assert_message_has(&error, "largest at body");
    assert_ok(stir_scene_check(stir_map_domain(map), NULL));
    stir_map_free(map);
    stir_scene_free(scene);
}

static int cancel(void *context, const char *stage, double fraction) {
    (void)stage;
    (void)fraction;
    return ++*(int *)context == 3;
}

static void it_can_be_cancelled(void **state) {
    (void)state;
    int calls = 0;
    const stir_settings settings = {.progress = cancel, .progress_context = &calls};
    stir_scene *scene = scene_in(EXAMPLE("slits-2"));
    stir_map *map;
    assert_int_equal(stir_map_preimage(scene, &settings, &map, NULL), STIR_CANCELLED);
    assert_null(map);
    stir_scene_free(scene);
}

static stir_status find_and_free(void *scene) {
    const stir_settings settings = {.tolerance = 1e-3};
    stir_map *map;
    const stir_status status = stir_map_preimage(scene, &settings, &map, NULL);
    stir_map_free(map);
    return status;
}

static void failed_allocations_are_survived(void **state) {
    (void)state;
    stir_scene *scene = scene_in(EXAMPLE("wall-slit"));
    assert_survives_failed_allocations(find_and_free, scene, 1);
    stir_scene_free(scene);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_slit_has_a_known_ellipse),
        cmocka_unit_test(the_examples_get_their_slits),
        cmocka_unit_test(random_scenes_get_their_slits),
        cmocka_unit_test(the_estimate_covers_the_miss),
        cmocka_unit_test(a_loose_map_keeps_the_wall),
        cmocka_unit_test(a_short_slit_beside_a_long_one_is_resolved),
        cmocka_unit_test(acceleration_halves_the_solves),
        cmocka_unit_test(a_stalled_iteration_recovers),
        cmocka_unit_test(a_stall_at_chosen_ratios_recovers),
        cmocka_unit_test(a_hopeless_iteration_says_so),
        cmocka_unit_test(it_can_be_cancelled),
        cmocka_unit_test(failed_allocations_are_survived),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
