/* Which scenes are refused, and which points lie in their fluid. */
#include "scene/locator.h"
#include "support/specimens.h"

static stir_scene *scene;
static stir_error error;

static int end_scene(void **state) {
    (void)state;
    stir_scene_free(scene);
    scene = NULL;
    return 0;
}

static void add(stir_shape *shape, const char *name) {
    assert_ok(stir_scene_add_body(scene, shape, name, NULL));
    stir_shape_free(shape);
}

/* Takes over the shapes, any of which may be NULL. */
static void begin(stir_shape *vessel, stir_shape *first, stir_shape *second) {
    end_scene(NULL);
    assert_ok(stir_scene_create(&scene, NULL));
    if (vessel)
        assert_ok(stir_scene_set_vessel(scene, vessel, NULL));
    stir_shape_free(vessel);
    if (first)
        add(first, "rod");
    if (second)
        add(second, NULL);
}

static void expect(const char *words) {
    assert_refused(stir_scene_check(scene, &error), error, words);
}

static stir_shape *disk(cplx center, double radius) {
    return ellipse_specimen(center, radius, radius, 0);
}

static stir_shape *square(cplx center, double half) {
    return moved_specimen(outline_specimen(4, (cplx[]){1, I, -1, -I}, 0), half * (1 + I), center);
}

static void bodies_that_meet_are_named(void **state) {
    (void)state;
    begin(NULL, disk(0, 0.1), disk(0.3, 0.2));
    expect("body 0 (\"rod\") and body 1 overlap or touch near (0.1, 0)");
    begin(NULL, square(0, 1), square(2 + 2 * I, 1));
    expect("overlap or touch near (1, 1)");
    begin(NULL, disk(1e6, 0.1), disk(1e6 + 0.3, 0.2));
    expect("touch near (1000000.1, ");
    begin(NULL, disk(0, 1), disk(0, 1));
    expect("overlap or touch");
    begin(NULL, slit_specimen(-1, 1), slit_specimen(0.5 - I, 0.5 + I));
    expect("cross or touch near (0.5, 0)");
    begin(NULL, slit_specimen(0, 0.3 + 0.9 * I), slit_specimen(0.1 + 0.3 * I, 1));
    expect("cross or touch");
    begin(NULL, slit_specimen(0, 2), slit_specimen(1, 3));
    expect("cross or touch");
    begin(NULL, slit_specimen(0, 0.5), square(0, 1));
    expect("body 0 (\"rod\") lies inside body 1");
    begin(NULL, disk(0, 2), square(0, 1));
    expect("body 1 lies inside body 0 (\"rod\")");
}

static void bodies_must_be_in_the_fluid(void **state) {
    (void)state;
    begin(disk(0, 1), disk(0.7, 0.3), NULL);
    expect("body 0 (\"rod\") touches or crosses the vessel near (1, 0)");
    begin(square(0, 1), disk(0, 0.5), disk(3, 0.5));
    expect("body 1 lies outside the vessel");
    begin(disk(0, 1), square(0, 2), NULL);
    expect("surrounds");
    const char *const causes[] = {"touches the wall", "crosses the wall", "lies under the wall"};
    for (int i = 0; i < 3; i++) {
        begin(NULL, disk(0.3 * I, 0.2), NULL);
        assert_ok(stir_scene_set_wall(scene, 0.1 + 0.3 * i, NULL));
        expect(causes[i]);
    }
}

static void the_domain_must_make_sense(void **state) {
    (void)state;
    begin(NULL, NULL, NULL);
    assert_ok(stir_scene_check(scene, NULL));
    stir_shape *slit = slit_specimen(0, 1);
    assert_refused(stir_scene_set_vessel(scene, slit, &error), error, "slit cannot be the vessel");
    stir_shape_free(slit);
    assert_ok(stir_scene_set_wall(scene, 0, NULL));
    assert_ok(stir_scene_set_stream(scene, to_public(unit_at(STIR_PI)), NULL));
    assert_ok(stir_scene_check(scene, NULL));
    assert_ok(stir_scene_set_stream(scene, (stir_complex){1, 1e-9}, NULL));
    expect("parallel to the wall");
    begin(disk(0, 1), NULL, NULL);
    assert_ok(stir_scene_set_stream(scene, (stir_complex){1, 0}, NULL));
    expect("stream cannot flow in a vessel");
    assert_ok(stir_scene_set_wall(scene, -2, NULL));
    expect("vessel or a wall");
    assert_refused(stir_scene_check(NULL, &error), error, "NULL");
}

static void vortices_must_be_in_the_fluid_and_apart(void **state) {
    (void)state;
    const struct {
        bool walled;
        cplx at;
        const char *words;
    } cases[] = {{false, 0.5, "vortex 1 at (0.5, 0) lies inside body 0 (\"rod\")"},
                 {false, 1, "lies on body 0"},
                 {false, 2.5, "lies on body 1"},
                 {false, 5, "lies on the vessel"},
                 {false, 6, "lies outside the vessel"},
                 {true, -2 * I, "lies on the wall"},
                 {true, -3 * I, "lies under the wall"},
                 {true, 2 * I, "vortices 0 and 1 coincide"}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        begin(cases[i].walled ? NULL : disk(0, 5), square(0, 1), slit_specimen(2, 3));
        if (cases[i].walled)
            assert_ok(stir_scene_set_wall(scene, -2, NULL));
        assert_ok(stir_scene_add_vortex(scene, (stir_complex){0, 2}, 1, NULL));
        assert_ok(stir_scene_check(scene, NULL));
        assert_ok(stir_scene_add_vortex(scene, to_public(cases[i].at), 1, NULL));
        expect(cases[i].words);
    }
}

static void gaps_of_a_billionth_are_legal_in_any_unit(void **state) {
    (void)state;
    cplx ring[12];
    for (int i = 0; i < 12; i++)
        ring[i] = unit_at(i * STIR_PI / 6);
    for (int power = -50; power <= 50; power += 25) {
        const double unit = pow(10, power), gap = 1e-9 * unit;
        const cplx far = 1e4 * unit;
        begin(disk(far, unit + gap), disk(far, unit), NULL);
        assert_ok(stir_scene_check(scene, NULL));
        begin(square(far, unit + gap), square(far, unit), NULL);
        assert_ok(stir_scene_check(scene, NULL));
        begin(moved_specimen(outline_specimen(12, ring, -1), unit + gap, far),
              moved_specimen(outline_specimen(12, ring, -1), unit, far), NULL);
        assert_ok(stir_scene_check(scene, NULL));
        begin(NULL, slit_specimen(far, far + unit * (1 + I)),
              slit_specimen(far + gap, far + gap + unit * (1 + I)));
        assert_ok(stir_scene_check(scene, NULL));
    }
}

static bool in_conflict(const stir_shape *a, const stir_shape *b) {
    return stir_shape_distance(a, b) == 0 ||
           stir_shape_side(a, stir_shape_point(b, 1, NULL)) != STIR_OUTSIDE ||
           stir_shape_side(b, stir_shape_point(a, 1, NULL)) != STIR_OUTSIDE;
}

/* Offers random bodies, and keeps those that the check accepts. */
static void fill_scene(uint64_t *seed) {
    for (int trial = 0; trial < 150; trial++) {
        const cplx center = random_point(seed, 6);
        stir_shape *shape =
            random_specimen(seed, trial % SPECIMEN_KINDS, center, random_between(seed, 0.1, 1.2));
        bool bad = stir_shape_distance(shape, &scene->vessel) == 0 ||
                   stir_shape_side(&scene->vessel, stir_shape_point(shape, 1, NULL)) != STIR_INSIDE;
        for (int64_t i = 0; i < scene->body_count; i++)
            bad |= in_conflict(shape, &scene->bodies[i].shape);
        add(shape, NULL);
        assert_int_equal(stir_scene_check(scene, NULL), bad ? STIR_BAD_INPUT : STIR_OK);
        if (bad)
            stir_shape_clear(&scene->bodies[--scene->body_count].shape);
    }
}

static void random_scenes_match_a_look_at_every_body(void **state) {
    (void)state;
    uint64_t seed = 1;
    for (int trial = 0; trial < 8; trial++) {
        begin(trial % 2 ? random_specimen(&seed, 2 + trial / 4, 0, 12) : ellipse_specimen(0, 7, 5, 1), NULL,
              NULL);
        fill_scene(&seed);
        assert_in_range(scene->body_count, 5, 140);
        stir_locator *locator = stir_locator_create(scene);
        for (int i = 0; i < 2000; i++) {
            const cplx z = random_point(&seed, 7);
            bool fluid = stir_shape_side(&scene->vessel, z) == STIR_INSIDE;
            for (int64_t body = 0; body < scene->body_count; body++)
                fluid &= stir_shape_side(&scene->bodies[body].shape, z) == STIR_OUTSIDE;
            assert_int_equal(stir_in_fluid(locator, z), fluid);
        }
        stir_locator_free(locator);
    }
}

static void boundaries_are_fluid_but_slits_are_not(void **state) {
    (void)state;
    begin(NULL, disk(3 * I, 1), slit_specimen(2 + I, 2.3 + 1.9 * I));
    assert_ok(stir_scene_set_wall(scene, 0.1 + 0.2, NULL));
    stir_locator *locator = stir_locator_create(scene);
    const cplx fluid[] = {3 * I + unit_at(1), 0.3 * I, 2.1 + 1e-13 + 1.3 * I, 2.4 + 2.2 * I, 1e300 * I};
    const cplx solid[] = {3 * I + (1 - 1e-13) * unit_at(1), 0.2999999999999 * I, 2.1 + 1.3 * I, 2 + I, NAN};
    for (int i = 0; i < COUNT_OF(fluid); i++) {
        assert_true(stir_in_fluid(locator, fluid[i]));
        assert_false(stir_in_fluid(locator, solid[i]));
    }
    stir_locator_free(locator);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(bodies_that_meet_are_named),
                                       cmocka_unit_test(bodies_must_be_in_the_fluid),
                                       cmocka_unit_test(the_domain_must_make_sense),
                                       cmocka_unit_test(vortices_must_be_in_the_fluid_and_apart),
                                       cmocka_unit_test(gaps_of_a_billionth_are_legal_in_any_unit),
                                       cmocka_unit_test(random_scenes_match_a_look_at_every_body),
                                       cmocka_unit_test(boundaries_are_fluid_but_slits_are_not)};
    return cmocka_run_group_tests(tests, NULL, end_scene);
}
