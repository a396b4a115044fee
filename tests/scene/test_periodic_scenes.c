/* What a scene with a channel or periods refuses, and which of its points are fluid. */
#include "io/reading.h"
#include "scene/locator.h"
#include "support/quoted.h"

#define DISK(x, y, r) "{'shape': 'circle', 'center': [" #x ", " #y "], 'radius': " #r "}"
#define SQUARE "'periods': [[1, 0], [0, 1]]"

static const refusal refusals[] = {
    {"{'periods': [[0.6, 0.8]], 'bodies': [" DISK(0, 0, 0.5) "]}", "body 0 meets its own copy"},
    {"{'periods': [[3, 0], [3.5, 0.5]], 'bodies': [" DISK(9, 9, 0.4) "]}", "body 0 meets its own copy"},
    {"{" SQUARE ", 'bodies': [{'shape': 'slit', 'from': [0, 0], 'to': [2, 1]}]}", "meets its own copy"},
    {"{" SQUARE ", 'bodies': [" DISK(0, 0, 0.3) ", " DISK(70.5, -3, 0.3) "]}", "a copy of body 1 overlap"},
    {"{" SQUARE ", 'bodies': [" DISK(0, 0, 0.3) ", " DISK(1, 0, 0.1) "]}", "body 1 lies inside"},
    {"{'periods': [[1, 0]], 'bodies': [" DISK(
         0, 0, 0.3) "], 'vortices': [{'position': [5, 0.1], 'circulation': 1}]}",
     "vortex 0 at (5, 0.1) lies inside a copy of body 0"},
    {"{'periods': [[0.1, 0]], 'vortices': [{'position': [0, 0], 'circulation': 1}, {'position': [0.3, 0], "
     "'circulation': 1}]}",
     "vortices 0 and 1 coincide"},
    {"{'periods': [[1, 0]], 'wall': {'y': 0}, 'bodies': [{'shape': 'circle', 'center': [0, 0], 'radius': "
     "0.6, 'attached': true}]}",
     "meets its own copy"},
    {"{'periods': [[1, 2], [-2, -4]]}", "parallel"},
    {"{'periods': [[1, 0], [1, 1e-9]]}", "nearly parallel"},
    {"{'periods': [[0, 0]]}", "must have a length"},
    {"{'periods': [0, 1]}", "as in [[0, 1]]"},
    {"{'periods': [[9, 0]], 'vessel': " DISK(0, 0, 1) "}", "a vessel or periods"},
    {"{'channel': {'y': [0, 1]}, 'vessel': " DISK(0, 0, 1) "}", "a vessel or a channel"},
    {"{'channel': {'y': [0, 1]}, 'wall': {'y': 0}}", "a wall or a channel"},
    {"{'channel': {'y': [1, 0]}}", "lower wall comes first"},
    {"{'channel': {'y': 1}}", "[low, high]"},
    {"{'channel': {'y': [0, 1]}, 'stream': [1, 1]}", "parallel to the channel"},
    {"{'channel': {'y': [0, 1]}, 'bodies': [" DISK(0, 0.8, 0.3) "]}", "wholly below y = 1"},
    {"{'channel': {'y': [0, 1]}, 'vortices': [{'position': [0, 2], 'circulation': 1}]}", "over the wall"},
    {"{'channel': {'y': [0, 1]}, 'periods': [[1, 1]]}", "period must be parallel"},
    {"{'wall': {'y': 0}, " SQUARE "}", "not with two"},
    {"{" SQUARE ", 'vortices': [{'position': [0, 0], 'circulation': 2}]}", "circulations add up to 2"},
    {"{" SQUARE ", 'sources': [{'position': [0, 0], 'flux': 2}]}", "fluxes add up to 2"},
    {"{'channel': {'y': [0, 1]}, 'periods': [[4, 0]], 'sources': [{'position': [0, 0.5], 'flux': 2}]}",
     "fluxes add up to 2"},
    {"{'channel': {'y': [0, 1]}, 'bodies': [{'shape': 'slit', 'from': [0, 0.5], 'to': [3000, 0.5]}]}",
     "too long for the channel"},
    {"{" SQUARE ", 'vortices': [{'position': [1e20, 0], 'circulation': 0}]}", "periods from the origin"},
};

static void mistakes_are_named(void **state) {
    (void)state;
    for (size_t k = 0; k < COUNT(refusals); k++) {
        stir_scene *scene;
        stir_error error;
        assert_refused(refusals[k], parse_quoted(refusals[k].input, &scene, &error), &error);
    }
}

static void copies_are_solid_and_their_edges_are_not(void **state) {
    (void)state;
    stir_scene *scene;
    assert_ok(parse_quoted("{'periods': [[1, 0], [0.25, 1]], 'bodies': [" DISK(40.5, 0.5, 0.25) "]}", &scene,
                           NULL));
    stir_locator *locator = stir_locator_create(scene);
    for (int k = -50; k < 50; k++) {
        const cplx center = complex_of(0.5 + 3 * k, 0.5) + (k % 7) * complex_of(0.25, 1);
        assert_false(stir_in_fluid(locator, center + 0.2499 * unit_at(k)));
        assert_true(stir_in_fluid(locator, center + 0.2501 * unit_at(k)));
        assert_true(stir_in_fluid(locator, center + 0.25 * I));
    }
    assert_false(stir_in_fluid(locator, 1e30));
    stir_locator_free(locator);
    stir_scene_free(scene);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(mistakes_are_named),
                                       cmocka_unit_test(copies_are_solid_and_their_edges_are_not)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
