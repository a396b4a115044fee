/* Stirring past attached bodies and curved slits. */
#include "mix/stirring.h"
#include "stirflow/flow.h"

static stir_scene *stream_with(bool has_wall, stir_shape *shape) {
    stir_scene *scene = empty_scene();
    assert_ok(stir_scene_set_stream(scene, (stir_complex){1, 0}, NULL));
    add_body(scene, shape, 0, 0);
    if (has_wall) {
        assert_ok(stir_scene_set_wall(scene, 0, NULL));
        assert_ok(stir_scene_attach(scene, 0, NULL));
    }
    return scene;
}

/* Frees the scene. */
static double final_length(stir_scene *scene, double low) {
    stir_mix *mix = start_mix(scene, 3, 1e-4);
    assert_ok(stir_mix_set_line(mix, 2, (stir_complex[]){{-1, low}, {-1, 1.5}}, NULL));
    advance(mix, 3);
    const double length = stir_mix_line_length(mix);
    stir_mix_free(mix);
    return length;
}

/* The line's end on the wall runs into the corner at the foot, and stays there. */
static void a_line_over_a_wall_is_half_of_that_round_the_whole_body(void **state) {
    (void)state;
    for (int k = 0; k < 3; k++) {
        double lengths[2];
        for (int has_wall = 0; has_wall < 2; has_wall++) {
            stir_shape *shape = k == 0 ? disk(0, 0.4) : k == 1 ? square(0, 0.5) : slit(-0.4 * I, 0.4 * I);
            lengths[has_wall] = final_length(stream_with(has_wall, shape), has_wall ? 0 : -1.5);
        }
        assert_near(2 * lengths[1], lengths[0], 2e-3 * lengths[0]);
    }
}

static void tracers_keep_to_their_streamlines(void **state) {
    (void)state;
    enum { COUNT = 16 };
    stir_shape *fence;
    assert_ok(stir_shape_arc_slit((stir_complex){1.5, -0.1}, (stir_complex){2, 0.5}, 0.9, &fence, NULL));
    stir_scene *scene = stream_with(true, disk(-0.3 * I, 0.5));
    assert_ok(stir_scene_attach(scene, add_body(scene, slit(0, 0.3 + 0.5 * I), 0, 0), NULL));
    assert_ok(stir_scene_attach(scene, add_body(scene, fence, 0, 0), NULL));
    stir_flow *flow;
    assert_ok(stir_solve(scene, NULL, &flow, NULL));
    cplx points[2 * COUNT];
    double psi[2 * COUNT];
    for (int k = 0; k < COUNT; k++)
        points[k] = complex_of(-1, pow(0.5, k));
    carry(scene, 12, 1e-6, COUNT, points, points + COUNT);
    assert_ok(stir_flow_evaluate(flow, sizeof psi / sizeof *psi, (stir_complex *)points, NULL, psi, NULL));
    for (int k = 0; k < COUNT; k++)
        assert_near(psi[COUNT + k], psi[k], 5e-6);
    assert_true(creal(points[COUNT + 6]) > 2);
    stir_flow_free(flow);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_line_over_a_wall_is_half_of_that_round_the_whole_body),
        cmocka_unit_test(tracers_keep_to_their_streamlines),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
