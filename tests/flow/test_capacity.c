#include "support/allocation.h"
#include "support/check.h"
#include "support/flows.h"
#include "support/specimens.h"

#include "base/settings.h"
#include "stirflow/capacity.h"

#include <string.h>

static void add(stir_scene *scene, stir_shape *shape) {
    add_moving_body(scene, shape, 1, 2, 3); /* which play no part */
}

static stir_shape *disk(cplx center, double radius) {
    stir_shape *shape;
    assert_ok(stir_shape_circle(to_public(center), radius, &shape, NULL));
    return shape;
}

/* The error must be within the estimate, and that within the tolerance. Frees the scene. */
static void assert_capacity(stir_scene *scene, double exact) {
    const double tolerances[] = {1e-4, 1e-11};
    for (int k = 0; k < 2; k++) {
        const stir_settings settings = {.tolerance = tolerances[k]};
        double capacity, estimate;
        assert_ok(scene->has_vessel || scene->domain.wall_count > 0
                      ? stir_capacity(scene, &settings, &capacity, NULL, &estimate, NULL)
                      : stir_logarithmic_capacity(scene, &settings, &capacity, &estimate, NULL));
        assert_near(capacity / exact, 1, estimate + 1e-14);
        assert_at_most(estimate, tolerances[k]);
    }
    stir_scene_free(scene);
}

static stir_scene *scene_of(stir_shape *shape) {
    stir_scene *scene = empty_scene();
    add(scene, shape);
    return scene;
}

/* The arithmetic-geometric mean of 1 and b. */
static double mean_of_gauss(double b) {
    double a = 1;
    for (int step = 0; step < 8; step++) {
        const double geometric = sqrt(a * b);
        a = (a + b) / 2;
        b = geometric;
    }
    return a;
}

/* The slits' values are from Nasser's cci scripts. */
static void condensers_have_their_known_capacities(void **state) {
    (void)state;
    stir_scene *scene = scene_of(regular_polygon(4, 1));
    enclose(scene, regular_polygon(4, 3));
    assert_capacity(scene, 6.215547284858942);
    scene = scene_of(slit_specimen(2 * I, 4 * I));
    assert_ok(stir_scene_set_wall(scene, 0, NULL));
    const double elliptic = 4 * mean_of_gauss(1.0 / 3) / mean_of_gauss(sqrt(8) / 3);
    assert_near(elliptic, 2.55852314234207, 1e-13);
    assert_capacity(scene, elliptic);
    scene = scene_of(slit_specimen(7 + 2 * I, 8 + 2 * I));
    assert_ok(stir_scene_set_channel(scene, 2 - STIR_PI / 2, 2 + STIR_PI / 2, NULL));
    assert_capacity(scene, 2.99266869365819);
    scene = scene_of(disk(0, 1));
    assert_ok(stir_scene_set_wall(scene, -1 - 0x1p-14, NULL));
    assert_capacity(scene, 2 * STIR_PI / acosh(1 + 0x1p-14));
}

/* A wire of radius a errs from a line charge by a share of about a^2. */
static void a_row_above_a_wall_has_a_capacity_for_each_period(void **state) {
    (void)state;
    const double radius = 1e-7;
    stir_scene *scene = scene_of(disk(0, radius));
    assert_ok(stir_scene_set_wall(scene, -0.3, NULL));
    assert_ok(stir_scene_set_periods(scene, 1, &(stir_complex){1, 0}, NULL));
    assert_capacity(scene, 2 * STIR_PI / log(sinh(2 * STIR_PI * 0.3) / (STIR_PI * radius)));
}

static void single_shapes_have_their_logarithmic_capacities(void **state) {
    (void)state;
    stir_shape *ellipse;
    assert_ok(stir_shape_ellipse((stir_complex){3e-6, 1e-6}, 2e-6, 0.5e-6, 0.4, &ellipse, NULL));
    assert_capacity(scene_of(ellipse), 1.25e-6);
    stir_shape *arc;
    assert_ok(stir_shape_arc_slit((stir_complex){1, 0}, to_public(unit_at(4)), 4, &arc, NULL));
    assert_capacity(scene_of(arc), sin(1));
    assert_capacity(scene_of(slit_specimen(100, 400 + 400 * I)), 125);
    assert_capacity(scene_of(regular_polygon(4, sqrt(0.5))), pow(tgamma(0.25), 2) / (4 * pow(STIR_PI, 1.5)));
}

/* z^n takes n radial slits onto one, and capacity to its nth power. */
static stir_scene *star(int n) {
    stir_scene *scene = empty_scene();
    for (int k = 0; k < n; k++)
        add(scene, slit_specimen(0.9 * unit_at(2 * STIR_PI * k / n), unit_at(2 * STIR_PI * k / n)));
    return scene;
}

/* Repeated preimages of an interval under z^2 - c. Each takes the square root of the capacity. */
static stir_scene *cantor_set(int levels, double *capacity) {
    const double c = 2.1, end = 0.5 + sqrt(0.25 + c);
    stir_scene *scene = empty_scene();
    for (int signs = 0; signs < 1 << levels; signs++) {
        double ends[] = {-end, end};
        for (int k = 0; k < 2 * levels; k++)
            ends[k % 2] = (signs >> (k / 2) & 1 ? -1 : 1) * sqrt(ends[k % 2] + c);
        add(scene, slit_specimen(ends[0], ends[1]));
    }
    *capacity = pow(end / 2, 1.0 / (1 << levels));
    return scene;
}

static void few_and_many_bodies_have_their_logarithmic_capacities(void **state) {
    (void)state;
    assert_capacity(star(5), pow((1 - pow(0.9, 5)) / 4, 0.2));
    double exact;
    stir_scene *scene = cantor_set(5, &exact);
    assert_capacity(scene, exact);
}

/* At potentials 1 and -1, two slits that mirror each other have a wall between them. */
static void the_matrix_gives_the_charges_of_any_potentials(void **state) {
    (void)state;
    stir_scene *pair = scene_of(slit_specimen(1 + I, 2 + 0.5 * I)),
               *half = scene_of(slit_specimen(1 + I, 2 + 0.5 * I));
    add(pair, slit_specimen(1 - I, 2 - 0.5 * I));
    assert_ok(stir_scene_set_channel(pair, -2, 2, NULL));
    assert_ok(stir_scene_set_channel(half, 0, 2, NULL));
    double total, matrix[4];
    assert_ok(stir_capacity(pair, &(stir_settings){.tolerance = 1e-12}, &total, matrix, NULL, NULL));
    assert_near(matrix[0], matrix[3], 1e-11);
    assert_near(total, 2 * (matrix[0] + matrix[1]), 1e-11);
    double single;
    assert_ok(stir_capacity(half, NULL, &single, NULL, NULL, NULL));
    assert_near(matrix[0] - matrix[2], single, 1e-9);
    stir_scene_free(pair);
    stir_scene_free(half);
}

/* Half a disk on the wall is the wall again under z + 1 / z, which takes the slit [ai, bi] to a like one. */
static void an_attached_body_is_part_of_the_ground(void **state) {
    (void)state;
    stir_scene *scene = empty_scene();
    add_moving_body(scene, disk(0, 1), 0, 0, 0);
    assert_ok(stir_scene_attach(scene, 0, NULL));
    add(scene, slit_specimen((1 + sqrt(2)) * I, (2 + sqrt(5)) * I));
    assert_ok(stir_scene_set_wall(scene, 0, NULL));
    double capacity, matrix[4];
    assert_ok(stir_capacity(scene, NULL, &capacity, matrix, NULL, NULL));
    assert_true(matrix[0] == 0 && matrix[1] == 0 && matrix[2] == 0);
    assert_near(matrix[3], 2.55852314234207, 3e-10);
    stir_scene_free(scene);
}

static void what_has_no_capacity_is_refused_by_name(void **state) {
    (void)state;
    stir_scene *scene = scene_of(disk(0, 1));
    stir_error error;
    double capacity;
    assert_int_equal(stir_capacity(scene, NULL, &capacity, NULL, NULL, &error), STIR_BAD_INPUT);
    assert_non_null(strstr(error.message, "logarithmic"));
    assert_int_equal(stir_logarithmic_capacity(scene, NULL, NULL, NULL, NULL), STIR_BAD_INPUT);
    assert_int_equal(stir_logarithmic_capacity(NULL, NULL, &capacity, NULL, NULL), STIR_BAD_INPUT);
    assert_ok(stir_scene_set_periods(scene, 1, &(stir_complex){3, 0}, NULL));
    assert_int_equal(stir_logarithmic_capacity(scene, NULL, &capacity, NULL, &error), STIR_BAD_INPUT);
    assert_non_null(strstr(error.message, "periods"));
    assert_ok(stir_scene_set_wall(scene, -1.5, NULL));
    assert_int_equal(stir_logarithmic_capacity(scene, NULL, &capacity, NULL, &error), STIR_BAD_INPUT);
    assert_non_null(strstr(error.message, "wall"));
    assert_int_equal(stir_capacity(scene, &(stir_settings){.nodes = 8}, &capacity, NULL, NULL, NULL),
                     STIR_INACCURATE);
    stir_scene_free(scene);
}

static stir_status find_capacity(void *scene) {
    double capacity;
    return stir_logarithmic_capacity(scene, &(stir_settings){.tolerance = 1e-2}, &capacity, NULL, NULL);
}

static void both_methods_survive_a_lack_of_memory(void **state) {
    (void)state;
    stir_scene *few = star(2), *many = star(25);
    assert_survives_failed_allocations(find_capacity, few, 1);
    assert_survives_failed_allocations(find_capacity, many, 7);
    stir_scene_free(few);
    stir_scene_free(many);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(condensers_have_their_known_capacities),
        cmocka_unit_test(a_row_above_a_wall_has_a_capacity_for_each_period),
        cmocka_unit_test(single_shapes_have_their_logarithmic_capacities),
        cmocka_unit_test(few_and_many_bodies_have_their_logarithmic_capacities),
        cmocka_unit_test(the_matrix_gives_the_charges_of_any_potentials),
        cmocka_unit_test(an_attached_body_is_part_of_the_ground),
        cmocka_unit_test(what_has_no_capacity_is_refused_by_name),
        cmocka_unit_test(both_methods_survive_a_lack_of_memory),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
