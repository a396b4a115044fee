/* The stored flow against solves made for the purpose, between its instants and right up to the boundaries.
 */
#include "mix/run.h"
#include "stirflow/flow.h"
#include "stirflow/io.h"
#include "stirring.h"

#include <stdio.h>

enum { POINTS = 400 };

/* Across the fluid, and at all heights over the boundaries. */
static cplx random_probe(uint64_t *seed, const stir_scene *scene, int index) {
    const stir_box box = stir_scene_bounds(scene);
    if (index % 4 == 0)
        return stir_box_center(box) + random_point(seed, stir_box_diagonal(box) / 2);
    const int64_t b = (int64_t)random_between(seed, 0, (double)(scene->body_count + scene->has_vessel));
    const stir_shape *shape = b < scene->body_count ? &scene->bodies[b].shape : &scene->vessel;
    const cplx foot = stir_shape_point(shape, random_between(seed, 0, 2 * STIR_PI), NULL);
    return foot + random_point(seed, pow(10, random_between(seed, -7, -1)));
}

static void assert_stored_at(stir_store *store, double time, uint64_t *seed) {
    stir_scene *posed = NULL;
    stir_flow *flow = NULL;
    stir_stored_flow stored;
    assert_ok(stir_scene_copy(store->scene, &posed));
    assert_ok(stir_store_place(store, time, posed, NULL));
    assert_ok(stir_solve(posed, NULL, &flow, NULL));
    assert_ok(stir_store_flow(store, time, true, &stored, NULL));
    cplx points[POINTS], exact[POINTS];
    for (int i = 0; i < POINTS; i++)
        points[i] = random_probe(seed, posed, i);
    assert_ok(stir_flow_evaluate(flow, POINTS, (stir_complex *)points, (stir_complex *)exact, NULL, NULL));
    int in_fluid = 0;
    for (int i = 0; i < POINTS; i++) {
        if (isnan(creal(exact[i])))
            continue;
        in_fluid++;
        const stir_interval *interval = stored.interval;
        const stir_nearest_part near =
            stir_find_nearest(&interval->obstacles, time - stored.offset, STIR_AT_REST, points[i]);
        const stir_query query = {
            .frame = near.part, .y = near.y, .tau = stir_tau_at(interval, time - stored.offset)};
        for (stir_isa isa = 0; isa < STIR_ISA_COUNT; isa++) {
            stir_vicinity vicinity;
            if (!stir_isa_runs_here(isa))
                continue;
            stir_velocity_for(isa)->survey(interval, &query, &vicinity);
            assert_near(vicinity.velocity, exact[i],
                        3 * store->tolerance * larger(cabs(exact[i]), interval->solved.speed));
        }
    }
    assert_true(in_fluid > POINTS / 4);
    stir_flow_free(flow);
    stir_scene_free(posed);
}

/* Frees the scene. */
static void assert_stored(stir_scene *scene, double duration, double tolerance) {
    uint64_t seed = 7;
    stir_mix *mix = start_mix(scene, duration, tolerance);
    for (int k = 0; k < 3; k++)
        assert_stored_at(&mix->store, duration * (k + random_between(&seed, 0, 1)) / 3, &seed);
    assert_ok(stir_mix_verdict(mix, NULL));
    stir_mix_free(mix);
}

static stir_scene *example(const char *name) {
    char path[1024];
    stir_scene *scene = NULL;
    (void)snprintf(path, sizeof path, "%s/examples/%s.json", STIR_SOURCE_DIR, name);
    assert_ok(stir_scene_read(path, &scene, NULL));
    return scene;
}

static void the_mixers_are_stored_to_the_tolerance(void **state) {
    (void)state;
    const char *names[] = {"pigtail",    "paddle",       "planetary",   "baffled-tank",
                           "twin-rotor", "eased-paddle", "figure-eight"};
    for (size_t k = 0; k < sizeof names / sizeof *names; k++)
        assert_stored(example(names[k]), k < 2 ? 7 : 0.3, k % 2 ? 1e-4 : 1e-6);
}

static void every_kind_of_shape_is_stored_above_a_wall(void **state) {
    (void)state;
    stir_scene *scene = NULL;
    assert_ok(stir_scene_parse(
        "{\"wall\": {\"y\": 0}, \"stream\": [0.5, 0], \"vortices\": [{\"position\": [0, 2.5], "
        "\"circulation\": 1}],"
        " \"sources\": [{\"position\": [-1, 0.4], \"flux\": 0.5}], \"bodies\": ["
        "{\"shape\": \"slit\", \"from\": [-0.4, 1], \"to\": [0.4, 1], \"arc_deg\": 100, "
        "\"angular_velocity\": 2},"
        "{\"shape\": \"polygon\", \"vertices\": [[1, 0.6], [2, 0.7], [1, 0.9]], \"arcs_deg\": [20, 0, 90],"
        " \"velocity\": [0, 0.5], \"circulation\": 1},"
        "{\"shape\": \"circle\", \"center\": [-2, 0], \"radius\": 0.4, \"attached\": true},"
        "{\"shape\": \"slit\", \"from\": [3, 0], \"to\": [3.2, 0.6], \"attached\": true}]}",
        NULL, &scene, NULL));
    assert_stored(scene, 0.15, 1e-5);
}

static void later_periods_and_frames_cost_no_solves(void **state) {
    (void)state;
    stir_mix *mix = start_mix(example("pigtail"), 40, 1e-4);
    assert_ok(stir_mix_set_tracers(mix, 1, &(stir_complex){0.3, 0.3}, NULL));
    advance(mix, 2);
    const int64_t intervals = mix->store.count, steps = mix->store.solvers.lanes[0].solver.steps;
    for (int frame = 1; frame <= 77; frame++)
        advance(mix, 2 + 38 * frame / 77.0);
    assert_int_equal(mix->store.count, intervals);
    assert_int_equal(mix->store.solvers.lanes[0].solver.steps, steps);
    stir_mix_free(mix);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_mixers_are_stored_to_the_tolerance),
        cmocka_unit_test(every_kind_of_shape_is_stored_above_a_wall),
        cmocka_unit_test(later_periods_and_frames_cost_no_solves),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
