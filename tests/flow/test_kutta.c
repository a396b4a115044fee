/* The Kutta condition against exact lifts. */
#include "loading.h"

static const double pi = STIR_PI, incidence = 5 * STIR_PI / 180;

static stir_scene *in_stream(double angle) {
    stir_scene *scene = empty_scene();
    assert_ok(stir_scene_set_stream(scene, to_public(unit_at(angle)), NULL));
    return scene;
}

static stir_scene *with_section(stir_scene *scene, stir_shape *shape) {
    add_moving_body(scene, shape, 0, 0, 0);
    assert_ok(stir_scene_set_kutta(scene, scene->body_count - 1, NULL, NULL));
    return scene;
}

/* Frees the scene. */
static stir_coefficients coefficients_of(stir_scene *scene, double tolerance) {
    const loaded all = load(scene, tolerance);
    stir_coefficients total;
    assert_ok(stir_lift_coefficients(scene, all.loads, NULL, &total, NULL));
    unload(all);
    stir_scene_free(scene);
    return total;
}

static void a_plate_has_its_lift_at_the_quarter_chord(void **state) {
    (void)state;
    for (int k = 0; k < 4; k++) {
        const cplx axis = unit_at(1.7 * k), end = k % 2 ? axis : -axis;
        const stir_coefficients got =
            coefficients_of(with_section(in_stream(1.7 * k + incidence), slit_specimen(-end, end)), 1e-12);
        assert_near(got.chord, 2, 1e-14);
        assert_near(got.lift, 2 * pi * sin(incidence), 1e-12);
        assert_near(got.moment, 0, 1e-12);
    }
}

static void plates_in_tandem_and_in_cascade_have_the_known_ratios(void **state) {
    (void)state;
    const double alone = -pi * sin(incidence);
    stir_scene *scene =
        with_section(with_section(in_stream(incidence), slit_specimen(0, 1)), slit_specimen(2, 3));
    const loaded tandem = loads_of(scene, 1e-11);
    assert_near(tandem.loads[0].circulation / alone, 1.2586579046113, 1e-10);
    assert_near(tandem.loads[1].circulation / alone, 0.7413420953887, 1e-10);
    scene = with_section(in_stream(incidence), slit_specimen(0, 1));
    assert_ok(stir_scene_set_periods(scene, 1, &(stir_complex){0, 1}, NULL));
    const stir_load blade = loads_of(scene, 1e-11).loads[0];
    assert_near(blade.circulation / alone, 2 / pi * tanh(pi / 2), 1e-10);
    assert_near(force_of(blade), -I * blade.circulation * unit_at(incidence), 1e-10);
}

/* Plates in line share out the circulation of one plate as long as they are together. So narrow a slot puts
 * both on panels. */
static void a_slotted_plate_keeps_its_lift(void **state) {
    (void)state;
    stir_scene *scene = with_section(in_stream(incidence), slit_specimen(1, 0));
    const loaded all = loads_of(with_section(scene, slit_specimen(1 + 1e-6, 1.5 + 1e-6)), 1e-9);
    assert_near(all.loads[0].circulation + all.loads[1].circulation, -1.5 * pi * sin(incidence), 1e-8);
}

typedef struct {
    cplx center;
    double power;
} karman_trefftz;

/* The image of a circle through 1; far away the map is the identity. */
static stir_complex section_point(void *context, double t) {
    const karman_trefftz *map = context;
    const cplx zeta = map->center + (1 - map->center) * unit_at(t);
    const cplx ratio = t > 0 && t < 2 * pi ? cpow((zeta - 1) / (zeta + 1), map->power) : 0;
    return to_public(map->power * (1 + ratio) / (1 - ratio));
}

static void karman_trefftz_sections_have_their_exact_loads(void **state) {
    (void)state;
    const double edge_angles[] = {10, 45, 120}, tolerance = 1e-8;
    for (int k = 0; k < 3; k++) {
        karman_trefftz map = {-0.1 + 0.08 * I, 2 - edge_angles[k] / 180};
        stir_shape *shape;
        assert_ok(stir_shape_curve(section_point, &map, 1, (double[]){0}, &shape, NULL));
        stir_scene *scene = with_section(in_stream(incidence), shape);
        assert_ok(stir_scene_set_pivot(scene, 0, (stir_complex){0, 0}, NULL));
        const stir_load got = loads_of(scene, tolerance).loads[0];
        const cplx stream = unit_at(incidence);
        const double circulation = -4 * pi * cross(1 - map.center, stream);
        const double torque = -circulation * dot(map.center, stream) -
                              2 * pi * (map.power * map.power - 1) / 3 * sin(2 * incidence);
        assert_near(got.circulation, circulation, 10 * tolerance);
        assert_near(force_of(got), -I * circulation * stream, got.force_error);
        assert_near(got.torque, torque, got.torque_error);
    }
}

static void a_circular_arc_has_its_exact_circulation(void **state) {
    (void)state;
    for (int reversed = 0; reversed < 2; reversed++) {
        const double turn = 0.8, end = reversed ? -1 : 1;
        stir_shape *shape;
        assert_ok(
            stir_shape_arc_slit((stir_complex){-end, 0}, (stir_complex){end, 0}, -end * turn, &shape, NULL));
        assert_near(loads_of(with_section(in_stream(incidence), shape), 1e-10).loads[0].circulation,
                    -2 * pi * sin(incidence + turn / 4) / cos(turn / 4), 1e-9);
    }
}

/* A cambered section, thickened evenly toward an edge whose base is upright, and so slants across the flow.
 */
static stir_shape *open_section(double base) {
    enum { HALF = 40 };
    cplx points[2 * HALF + 1];
    for (int k = 0; k <= 2 * HALF; k++) {
        const double x = (1 + cos(pi * k / HALF)) / 2;
        const double thickness = 0.15 * sqrt(x) * (1 - x) + base * x / 2;
        points[k] = complex_of(x, 0.2 * x * (1 - x) + (k < HALF ? thickness : -thickness));
    }
    return outline_specimen(2 * HALF + (base > 0), points, -1);
}

/* The slant of the base changes the lift as the root of its width. */
static void an_open_edge_gives_nearly_the_lift_of_the_closed_one(void **state) {
    (void)state;
    const double closed = coefficients_of(with_section(in_stream(incidence), open_section(0)), 1e-5).lift;
    const double bases[] = {2e-4, 2e-3, 2e-2};
    for (int k = 0; k < 3; k++) {
        const double lift =
            coefficients_of(with_section(in_stream(incidence), open_section(bases[k])), 1e-5).lift;
        assert_near(lift / closed, 1, 0.1 * sqrt(bases[k]));
    }
}

static void a_moving_section_is_one_in_a_stream(void **state) {
    (void)state;
    stir_scene *moving = with_section(empty_scene(), open_section(0.01));
    assert_ok(stir_scene_set_motion(moving, 0, to_public(-unit_at(incidence)), 0, NULL));
    const stir_load seen = loads_of(moving, 1e-6).loads[0];
    const stir_load held = loads_of(with_section(in_stream(incidence), open_section(0.01)), 1e-6).loads[0];
    assert_near(force_of(seen), force_of(held), 1e-6);
    assert_near(seen.torque, held.torque, 1e-6);
    assert_near(seen.power, 0, 1e-6);
}

static void assert_section_refused(stir_scene *scene, stir_settings settings, const char *words) {
    stir_error error;
    stir_flow *flow;
    assert_refused(stir_solve(scene, &settings, &flow, &error), error, words);
    stir_scene_free(scene);
}

static void an_edge_that_cannot_be_told_is_refused(void **state) {
    (void)state;
    const stir_settings usual = {0};
    assert_section_refused(with_section(in_stream(0), ellipse_specimen(0, 1, 0.1, 0)), usual,
                           "no sharp edge");
    assert_section_refused(with_section(in_stream(0), regular_polygon(40, 1)), usual, "no sharp edge");
    assert_section_refused(with_section(in_stream(0), slit_specimen(-I, I)), usual, "equally far downstream");
    assert_section_refused(with_section(empty_scene(), slit_specimen(-1, 1)), usual, "no stream passes");
    assert_section_refused(with_section(in_stream(0.1), regular_polygon(3, 1)), (stir_settings){.nodes = 64},
                           "fixed number of nodes");
    stir_scene *scene = with_section(in_stream(0.1), slit_specimen(0, 1));
    assert_ok(stir_scene_set_periods(scene, 2, (stir_complex[]){{0, 1}, {2, 0}}, NULL));
    assert_section_refused(scene, usual, "two periods");
    scene = with_section(in_stream(0), slit_specimen(-I, I));
    assert_ok(stir_scene_set_kutta(scene, 0, &(stir_complex){0, 0.9}, NULL));
    assert_near(loads_of(scene, 1e-12).loads[0].circulation, 2 * pi, 1e-12);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_plate_has_its_lift_at_the_quarter_chord),
        cmocka_unit_test(plates_in_tandem_and_in_cascade_have_the_known_ratios),
        cmocka_unit_test(a_slotted_plate_keeps_its_lift),
        cmocka_unit_test(karman_trefftz_sections_have_their_exact_loads),
        cmocka_unit_test(a_circular_arc_has_its_exact_circulation),
        cmocka_unit_test(an_open_edge_gives_nearly_the_lift_of_the_closed_one),
        cmocka_unit_test(a_moving_section_is_one_in_a_stream),
        cmocka_unit_test(an_edge_that_cannot_be_told_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
