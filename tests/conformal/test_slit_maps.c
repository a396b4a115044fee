/* Maps from given closed curves onto slits, against closed forms. */
#include "conformal/mapping.h"
#include "support/allocation.h"

static const double upright = STIR_PI / 2;

static stir_scene *scene_of(stir_shape *body, stir_shape *vessel) {
    stir_scene *scene = slit_scene(0, NULL, false);
    if (body)
        add_shape(scene, body);
    if (vessel)
        assert_ok(stir_scene_set_vessel(scene, vessel, NULL));
    stir_shape_free(vessel);
    return scene;
}

static stir_shape *circle(cplx center, double radius) {
    return ellipse_specimen(center, radius, radius, 0);
}

static const stir_shape *slit_of(const stir_map *map, int64_t body) {
    return &stir_map_image(map)->bodies[body].shape;
}

/* Both the ellipse and the slit are Joukowski images of the circle |s| = 1. */
static void an_ellipse_goes_to_a_slit_at_any_angle(void **state) {
    (void)state;
    uint64_t seed = 1;
    for (int trial = 0; trial < 8; trial++) {
        const cplx center = random_point(&seed, 3);
        const double b = pow(0.6, trial), tilt = random_between(&seed, -4, 4);
        const double angle = random_between(&seed, -4, 4);
        stir_scene *scene = scene_of(ellipse_specimen(center, 1, b, tilt), NULL);
        stir_map *map = map_of(scene, 1, &angle, 1e-12);
        assert_near(slit_of(map, 0)->from, center - (1 + b) * unit_at(angle), 1e-12);
        assert_near(slit_of(map, 0)->to, center + (1 + b) * unit_at(angle), 1e-12);
        for (int digits = -1; digits <= 12; digits++) {
            const cplx s = (1 + pow(10, -digits)) * unit_at(random_between(&seed, 0, 2 * STIR_PI));
            const cplx z = center + unit_at(tilt) * ((1 + b) * s + (1 - b) / s) / 2;
            const cplx w = center + (1 + b) * (unit_at(tilt) * s + unit_at(2 * angle - tilt) / s) / 2;
            assert_near(image_of(map, z), w, 1e-11);
            assert_near(source_of(map, w), z, 1e-10);
        }
        assert_false(is_finite_point(image_of(map, center)));
        stir_map_free(map);
        stir_scene_free(scene);
    }
}

/* A lone body's slit is four times its logarithmic capacity long. */
static void a_square_goes_to_a_slit_of_known_length(void **state) {
    (void)state;
    const cplx corners[] = {1 + I, -1 + I, -1 - I, 1 - I};
    const double angle = 0.3, capacity = pow(tgamma(0.25), 2) / (2 * pow(STIR_PI, 1.5));
    stir_scene *scene = scene_of(outline_specimen(4, corners, 0), NULL);
    stir_map *map = map_of(scene, 1, &angle, 1e-8);
    assert_near(slit_of(map, 0)->to, 2 * capacity * unit_at(angle), 4 * capacity * 1e-8);
    stir_map_free(map);
    stir_scene_free(scene);
}

static void the_unit_disk_goes_to_the_half_plane_as_in_the_paper(void **state) {
    (void)state;
    stir_scene *scene = scene_of(NULL, circle(0, 1));
    stir_map *map = map_of(scene, 0, NULL, 1e-12);
    stir_complex to_i, to_infinity;
    assert_ok(stir_map_anchors(map, &to_i, &to_infinity, NULL));
    assert_near(from_public(to_i), 0, 1e-15);
    assert_near(from_public(to_infinity), I, 1e-15);
    const cplx points[] = {0, 0.5 - 0.3 * I, 0.9 * I, -1, (1 - 1e-9) * unit_at(0.4)};
    for (int k = 0; k < COUNT_OF(points); k++) {
        const cplx w = I * (I + points[k]) / (I - points[k]);
        assert_near(image_of(map, points[k]), w, 1e-11);
        assert_near(source_of(map, w), points[k], 1e-11);
    }
    assert_false(is_finite_point(image_of(map, 2)));
    assert_false(is_finite_point(source_of(map, -I)));
    stir_map_free(map);
    stir_scene_free(scene);
}

/* An annulus, and a disk above a wall, with the modulus of the slit [2i, 4i] above a wall. */
static void rings_keep_their_modulus(void **state) {
    (void)state;
    const double modulus = 2 * STIR_PI / UPRIGHT_SLIT_CAPACITY;
    stir_scene *scenes[] = {scene_of(circle(0, exp(-modulus)), circle(0, 1)),
                            scene_of(circle(I * cosh(modulus), 1), NULL)};
    assert_ok(stir_scene_set_wall(scenes[1], 0, NULL));
    for (int k = 0; k < 2; k++) {
        stir_map *map = map_of(scenes[k], 1, &upright, 1e-13);
        assert_near(cimag(slit_of(map, 0)->to) / cimag(slit_of(map, 0)->from), 2, 1e-12);
        stir_map_free(map);
        stir_scene_free(scenes[k]);
    }
}

static const double mixed_angles[] = {0.4, -1.2, 2};

/* In the plane, above a wall or in a vessel, for domain from 0 to 2. */
static stir_scene *three_bodies(int domain) {
    stir_scene *scene =
        scene_of(circle(-0.9, 0.4), domain == 2 ? ellipse_specimen(0.1, 2.2, 1.6, 0.2) : NULL);
    add_shape(scene, ellipse_specimen(0.2 + 0.1 * I, 0.6, 0.2, 1));
    add_shape(scene, ellipse_specimen(1 - 0.5 * I, 0.3, 0.1, -0.5));
    if (domain == 1)
        assert_ok(stir_scene_set_wall(scene, -0.9, NULL));
    return scene;
}

static void boundaries_go_to_their_slits_and_back(void **state) {
    (void)state;
    uint64_t seed = 2;
    for (int domain = 0; domain < 3; domain++) {
        stir_scene *scene = three_bodies(domain);
        stir_map *map = map_of(scene, 3, mixed_angles, 1e-12);
        for (int k = 0; k < 60; k++) {
            const stir_shape *slit = slit_of(map, k % 3);
            const cplx z = stir_shape_point(&scene->bodies[k % 3].shape, random_between(&seed, 0, 7), NULL);
            assert_near(slit->axis, unit_at(mixed_angles[k % 3]), 1e-14);
            assert_at_most(stir_shape_nearest(slit, image_of(map, z)).distance, 2e-12 * slit->a);
        }
        if (domain < 2)
            assert_near(image_of(map, 1e7 * I), 1e7 * I, 1e-6);
        assert_at_most(worst_round_trip(map, seed), 1e-10);
        stir_map_free(map);
        stir_scene_free(scene);
    }
}

static void too_few_nodes_are_owned_up_to(void **state) {
    (void)state;
    const stir_settings coarse = {.nodes = 16};
    stir_scene *scene = three_bodies(0);
    stir_map *exact = map_of(scene, 3, mixed_angles, 1e-12), *map;
    stir_error error;
    assert_int_equal(stir_map_onto_slits(scene, 3, mixed_angles, &coarse, &map, &error), STIR_INACCURATE);
    assert_message_has(&error, "above the tolerance");
    assert_int_equal(stir_map_nodes(map), 48);
    for (int j = 0; j < 3; j++)
        assert_near(slit_of(map, j)->to, slit_of(exact, j)->to,
                    10 * stir_map_error_estimate(map) * 2 * slit_of(exact, j)->a);
    stir_map_free(map);
    stir_map_free(exact);
    stir_scene_free(scene);
}

static void bad_requests_are_refused(void **state) {
    (void)state;
    stir_scene *scene = three_bodies(0);
    stir_map *map;
    stir_error error;
    assert_refused(stir_map_onto_slits(scene, 2, mixed_angles, NULL, &map, &error), error, "one for each");
    assert_refused(stir_map_onto_slits(scene, 1, &(double){NAN}, NULL, &map, &error), error, "slit angle");
    assert_refused(stir_map_preimage(scene, NULL, &map, &error), error, "body 0 is a closed body");
    assert_null(map);

    map = map_of(scene, 1, &upright, 1e-6);
    stir_complex point = {NAN, 0};
    assert_refused(stir_map_forward(map, 1, &point, &point, &error), error, "each point");
    assert_refused(stir_map_inverse(map, 1, NULL, &point, &error), error, "NULL");
    assert_refused(stir_map_slit(map, 3, &point, &point, &error), error, "no body 3");
    assert_refused(stir_map_anchors(map, &point, &point, &error), error, "vessel");
    stir_map_free(map);

    add_shape(scene, slit_specimen(3, 4));
    assert_refused(stir_map_onto_slits(scene, 1, &upright, NULL, &map, &error), error, "body 3 is a slit");
    stir_scene_free(scene);
}

static stir_status map_and_return(void *scene) {
    const stir_settings settings = {.tolerance = 1e-2};
    stir_complex point = {0.3, 0.6};
    stir_map *map;
    stir_status status = stir_map_onto_slits(scene, 1, &upright, &settings, &map, NULL);
    if (status == STIR_OK)
        status = stir_map_forward(map, 1, &point, &point, NULL);
    if (status == STIR_OK)
        status = stir_map_inverse(map, 1, &point, &point, NULL);
    stir_map_free(map);
    return status;
}

static void failed_allocations_are_survived(void **state) {
    (void)state;
    const cplx corners[] = {0.3, 0.3 * I, -0.3, -0.3 * I};
    stir_scene *scene = scene_of(outline_specimen(4, corners, 0), circle(0, 1));
    assert_survives_failed_allocations(map_and_return, scene, 1);
    stir_scene_free(scene);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_ellipse_goes_to_a_slit_at_any_angle),
        cmocka_unit_test(a_square_goes_to_a_slit_of_known_length),
        cmocka_unit_test(the_unit_disk_goes_to_the_half_plane_as_in_the_paper),
        cmocka_unit_test(rings_keep_their_modulus),
        cmocka_unit_test(boundaries_go_to_their_slits_and_back),
        cmocka_unit_test(too_few_nodes_are_owned_up_to),
        cmocka_unit_test(bad_requests_are_refused),
        cmocka_unit_test(failed_allocations_are_survived),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
