/* The periods of motions, their braids, and the entropy of those. */
#include "mix/chaos/entropy.h"
#include "mix/motion/period.h"
#include "motions.h"
#include "stirflow/chaos.h"
#include "support/allocation.h"

#define TURN (2 * STIR_PI)
#define GOLDEN_ENTROPY 0.962423650119207

/* Frees the scene. */
static void assert_periods(stir_scene *scene, double least, double named) {
    stir_motion *motion = stir_motion_create(scene);
    for (int digits = 2; digits <= 6; digits += 2) {
        const double tolerance = pow(10, -digits);
        assert_near(stir_motion_period(motion, tolerance), least, 1e-12);
        assert_near(stir_motion_cycle(motion, tolerance), named, 1e-12);
    }
    stir_motion_free(motion);
    stir_scene_free(scene);
}

static stir_scene *spinning(stir_shape *shape, double spin) {
    stir_scene *scene = empty_scene();
    add_body(scene, shape, 0, spin);
    return scene;
}

static stir_shape *star(int arms, double first_arm) {
    cplx vertices[32];
    for (int k = 0; k < 2 * arms; k++)
        vertices[k] = (k % 2 ? 0.4 : k ? 1 : first_arm) * unit_at(STIR_PI * k / arms);
    return polygon(2 * (int64_t)arms, vertices);
}

static void a_rotor_repeats_with_its_symmetry(void **state) {
    (void)state;
    assert_periods(spinning(slit(-1, 1), TURN), 0.5, 1);
    assert_periods(spinning(ellipse(3, 1, 0.5), -TURN / 3), 1.5, 3);
    for (int arms = 3; arms <= 13; arms++)
        assert_periods(spinning(star(arms, 1), TURN), 1.0 / arms, 1);
    assert_periods(spinning(star(4, 1.1), TURN), 1, 1);
    stir_scene *scene = spinning(star(3, 1), TURN);
    add_body(scene, square(5, 1), 0, 1.5 * TURN);
    assert_periods(scene, 1.0 / 3, 2);
    scene = spinning(square(0, 1), TURN);
    assert_ok(stir_scene_set_pivot(scene, 0, (stir_complex){0.5, 0}, NULL));
    assert_periods(scene, 1, 1);
}

static void some_motions_have_no_period(void **state) {
    (void)state;
    assert_periods(spinning(disk(0, 1), 1), 0, 0);
    stir_scene *scene = spinning(slit(-1, 1), 1);
    add_body(scene, square(5, 1), 0, sqrt(2));
    assert_periods(scene, 0, 0);
    scene = spinning(slit(-1, 1), 1);
    add_vortex(scene, 3, 1);
    assert_periods(scene, 0, 0);
    scene = spinning(disk(0, 1), 0);
    add_shift(scene, 0, 1, 1, 0);
    add_shift(scene, 0, 1, -0.999, 0);
    assert_periods(scene, 0, 0);
    scene = spinning(disk(0, 1), 0);
    add_through(scene, 0, 1, 2, (const cplx[]){1, I}, 0);
    assert_periods(scene, 0, 0);
}

static stir_scene *carousel(int count, double first_radius, double first_circulation) {
    stir_scene *scene = empty_scene();
    for (int k = 0; k < count; k++)
        add_orbit(scene, add_body(scene, disk(unit_at(TURN * k / count), k ? 0.1 : first_radius), 0, 0), 1, 0,
                  TURN, 17);
    assert_ok(stir_scene_set_circulation(scene, 0, first_circulation, NULL));
    return scene;
}

static void like_bodies_may_change_places(void **state) {
    (void)state;
    assert_periods(EXAMPLE("pigtail"), 2, 2);
    assert_periods(carousel(6, 0.1, 0), 1.0 / 6, 1);
    assert_periods(carousel(6, 0.11, 0), 1, 1);
    assert_periods(carousel(6, 0.1, 1), 1, 1);
}

static void a_path_repeats_when_it_closes(void **state) {
    (void)state;
    stir_scene *scene = spinning(disk(1, 0.1), 0);
    add_orbit(scene, 0, 1, 0, 1, 0);
    assert_periods(scene, TURN, TURN);
    scene = spinning(disk(1, 0.1), 0);
    add_orbit(scene, 0, 1, 0, 0.4 * TURN, 0);
    add_shift(scene, 0, 0.5, 0, 0);
    assert_periods(scene, 7.5, 7.5);
    scene = spinning(slit(-1, 1), 0);
    add_shift(scene, 0, 1, 0, TURN / 4);
    ease(scene, 0);
    assert_periods(scene, 2, 2);
    assert_periods(EXAMPLE("blinking-vortices"), 1, 1);
    assert_periods(EXAMPLE("figure-eight"), 1, 1);
    assert_periods(EXAMPLE("twin-rotor"), 0.5, 1);
}

static double entropy_of(int64_t strands, int64_t length, const int64_t *word) {
    double entropy = NAN;
    assert_ok(stir_word_entropy(strands, length, word, &entropy));
    return entropy;
}

static void entropies_are_the_known_ones(void **state) {
    (void)state;
    assert_near(entropy_of(3, 2, (const int64_t[]){1, -2}), GOLDEN_ENTROPY, 1e-13);
    assert_near(entropy_of(3, 4, (const int64_t[]){1, 1, -2, -2}), 1.762747174039086, 1e-13);
    assert_near(entropy_of(4, 3, (const int64_t[]){1, 2, -3}), 0.831442945529311, 1e-12);
    assert_near(entropy_of(9, 3, (const int64_t[]){1, 6, -7}), GOLDEN_ENTROPY, 1e-13);
    assert_true(entropy_of(3, 2, (const int64_t[]){1, 2}) == 0);
    assert_true(entropy_of(5, 4, (const int64_t[]){1, 1, 1, -4}) == 0);
    int64_t word[2000];
    for (int k = 0; k < 2000; k++)
        word[k] = k % 2 ? -2 : 1;
    assert_near(entropy_of(3, 2000, word), 1000 * GOLDEN_ENTROPY, 1e-10);
}

/* On three strands the entropy is that of the braid's matrix in SL(2, Z). */
static void random_entropies_are_those_of_the_burau_matrix(void **state) {
    (void)state;
    uint64_t seed = 2;
    for (int trial = 0; trial < 200; trial++) {
        int64_t word[12];
        double m[2][2] = {{1, 0}, {0, 1}};
        for (int k = 0; k < 12; k++) {
            const int which = random_between(&seed, 0, 1) < 0.5,
                      sign = random_between(&seed, 0, 1) < 0.5 ? -1 : 1;
            word[k] = (int64_t)sign * (which + 1);
            for (int row = 0; row < 2; row++)
                m[row][!which] += (which ? -sign : sign) * m[row][which];
        }
        assert_near(entropy_of(3, 12, word), acosh(larger(fabs(m[0][0] + m[1][1]) / 2, 1)), 1e-12);
    }
}

/* Like bodies in a line along the direction, of which neighbours swap as the word says until all are home. */
static stir_scene *braiding(int strands, int length, const int64_t *word, cplx direction, bool hooked) {
    stir_scene *scene = empty_scene();
    for (int b = 0; b < strands; b++) {
        cplx hook[] = {0, 0.2, 0.2 + 0.02 * I, 0.02 + 0.02 * I, 0.02 + 0.2 * I, 0.2 * I};
        for (int k = 0; k < 6; k++)
            hook[k] += b * direction;
        add_body(scene, hooked ? polygon(6, hook) : disk(b * direction, 0.1), 0, 0);
        const cplx first = scene->bodies[b].pivot - b * direction;
        for (int64_t place = b, k = 0; k == 0 || k % length != 0 || place != b; k++) {
            const int64_t left = llabs(word[k % length]) - 1;
            const bool moves = place == left || place == left + 1;
            const double angle = !moves ? 0 : word[k % length] > 0 ? -STIR_PI : STIR_PI;
            add_orbit(scene, b, 1, first + ((double)left + 0.5) * direction, angle, 0);
            place = moves ? 2 * left + 1 - place : place;
        }
    }
    return scene;
}

/* Frees the scene. */
static stir_braid *braid_of(stir_scene *scene) {
    stir_braid *braid = NULL;
    assert_ok(stir_braid_create(scene, NULL, &braid, NULL));
    stir_scene_free(scene);
    return braid;
}

static void rods_in_a_line_give_back_their_word(void **state) {
    (void)state;
    const int64_t word[] = {1, 2, -3, 4, 4, -2, 1};
    const cplx directions[] = {1, I, unit_at(1), unit_at(STIR_PI / 2 - 1e-9)};
    for (int k = 0; k < 8; k++) {
        stir_braid *braid = braid_of(braiding(5, 7, word, directions[k / 2], k % 2));
        int64_t found[7];
        assert_near(stir_braid_period(braid), 7, 1e-12);
        assert_int_equal(stir_braid_word(braid, 7, found), 7);
        assert_near(stir_braid_entropy(braid), entropy_of(5, 7, word), 1e-12);
        assert_memory_equal(found, word, sizeof word);
        stir_braid_free(braid);
    }
}

static void a_turning_line_of_rods_makes_a_twist(void **state) {
    (void)state;
    stir_scene *scene = empty_scene();
    for (int k = 0; k < 7; k++)
        add_orbit(scene, add_body(scene, disk(k - 3, 0.1), 0, 0), 1, 0, TURN, 0);
    stir_braid *braid = braid_of(scene);
    int64_t word[42];
    assert_int_equal(stir_braid_word(braid, 42, word), 42);
    for (int k = 0; k < 42; k++)
        assert_true(word[k] < 0);
    assert_true(stir_braid_entropy(braid) == 0);
    stir_braid_free(braid);
}

static void the_examples_have_their_entropies(void **state) {
    (void)state;
    stir_scene *scenes[] = {EXAMPLE("pigtail"), EXAMPLE("no-braid"), EXAMPLE("figure-eight")};
    const double entropies[] = {GOLDEN_ENTROPY, 0, 1.762747174039086};
    for (int k = 0; k < 3; k++) {
        stir_braid *braid = braid_of(scenes[k]);
        assert_near(stir_braid_entropy(braid), entropies[k], 1e-13);
        stir_braid_free(braid);
    }
    stir_braid *none = braid_of(EXAMPLE("blinking-vortices"));
    assert_true(stir_braid_period(none) == 1 && stir_braid_word(none, 0, NULL) == -1 &&
                isnan(stir_braid_entropy(none)));
    stir_braid_free(none);
}

static void spread_points_are_even_and_in_the_fluid(void **state) {
    (void)state;
    enum { COUNT = 1000 };
    stir_scene *scene = tank(disk(0, 1));
    add_body(scene, disk(0, 0.5), 0, 0);
    cplx points[COUNT];
    assert_ok(
        stir_scene_spread(scene, to_public(-1 - I), to_public(1 + I), COUNT, (stir_complex *)points, NULL));
    double inner = 0;
    for (int k = 0; k < COUNT; k++) {
        assert_near(magnitude(points[k]), 0.75, 0.25);
        inner += magnitude(points[k]) < 0.75;
    }
    assert_near(inner / COUNT, (0.75 * 0.75 - 0.25) / 0.75, 0.02);
    stir_error error;
    assert_int_equal(
        stir_scene_spread(scene, to_public(0), to_public(0.1 + 0.1 * I), 1, (stir_complex *)points, &error),
        STIR_BAD_INPUT);
    assert_mentions(error, "too little fluid");
    stir_scene_free(scene);
}

static void stirrers_that_collide_have_no_braid(void **state) {
    (void)state;
    stir_scene *scene = carousel(1, 0.1, 0);
    add_body(scene, disk(0, 0.1), 0, 0);
    add_body(scene, disk(-1.15, 0.1), 0, 0);
    stir_braid *braid = braid_of(scene);
    assert_true(stir_braid_period(braid) == 1 && stir_braid_word(braid, 0, NULL) == -1);
    stir_braid_free(braid);
}

static stir_status read_and_weave(void *json) {
    stir_scene *scene = NULL;
    stir_braid *braid = NULL;
    stir_status status = stir_scene_parse(json, NULL, &scene, NULL);
    if (status == STIR_OK)
        status = stir_braid_create(scene, NULL, &braid, NULL);
    if (status == STIR_OK)
        assert_int_equal(stir_braid_word(braid, 0, NULL), 2);
    stir_braid_free(braid);
    stir_scene_free(scene);
    return status;
}

static void failed_allocations_are_survived(void **state) {
    (void)state;
    char json[] = "{\"bodies\": [{\"shape\": \"circle\", \"center\": [1, 0], \"radius\": 0.1, \"path\": ["
                  "{\"duration\": 1, \"through\": [[0, 1], [-1, 0], [0, -1], [1, 0]]}]},"
                  "{\"shape\": \"circle\", \"center\": [0, 0], \"radius\": 0.1},"
                  "{\"shape\": \"circle\", \"center\": [3, 0], \"radius\": 0.1}],"
                  "\"vortices\": [{\"position\": [5, 0], \"circulation\": 1, \"path\": ["
                  "{\"duration\": 1, \"through\": [[6, 0], [5, 0]]}]}],"
                  "\"sources\": [{\"position\": [0, 5], \"path\": [{\"duration\": 1, \"flux\": 1}]}]}";
    assert_survives_failed_allocations(read_and_weave, json, 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_rotor_repeats_with_its_symmetry),
        cmocka_unit_test(some_motions_have_no_period),
        cmocka_unit_test(like_bodies_may_change_places),
        cmocka_unit_test(a_path_repeats_when_it_closes),
        cmocka_unit_test(entropies_are_the_known_ones),
        cmocka_unit_test(random_entropies_are_those_of_the_burau_matrix),
        cmocka_unit_test(rods_in_a_line_give_back_their_word),
        cmocka_unit_test(a_turning_line_of_rods_makes_a_twist),
        cmocka_unit_test(the_examples_have_their_entropies),
        cmocka_unit_test(spread_points_are_even_and_in_the_fluid),
        cmocka_unit_test(stirrers_that_collide_have_no_braid),
        cmocka_unit_test(failed_allocations_are_survived),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
