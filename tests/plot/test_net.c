/* Traced lines are level curves at equal steps, and take no notice of cuts. */
#include "plot/flow/net.h"
#include "plot/flow/shading.h"
#include "support/allocation.h"
#include "support/flows.h"
#include "support/specimens.h"

#include <stdlib.h>

typedef struct {
    stir_scene *scene;
    stir_flow *flow;
    stir_outlines outlines;
    stir_lattice lattice;
} sampled;

static stir_status evaluate(const void *flow, int64_t count, const stir_complex *points,
                            stir_complex *velocity, double *psi) {
    return stir_flow_evaluate(flow, count, points, velocity, psi, NULL);
}

static void sample(stir_scene *scene, sampled *made) {
    stir_view view;
    *made = (sampled){.scene = scene, .flow = flow_of(scene, 1e-6)};
    assert_ok(stir_view_of((stir_box){-2, -2, 2, 2}, 400, &view, NULL));
    assert_ok(stir_outlines_find(scene, &view, &made->outlines));
    assert_ok(
        stir_lattice_sample((stir_flow_sampler){evaluate, made->flow}, &made->outlines, 1, &made->lattice));
}

static void release(sampled *made) {
    stir_lattice_clear(&made->lattice);
    stir_outlines_clear(&made->outlines);
    stir_flow_free(made->flow);
    stir_scene_free(made->scene);
}

static stir_status trace_and_forget(void *context) {
    const sampled *made = context;
    stir_paths lines = {0};
    const stir_status status = stir_net_trace(&made->lattice, &made->outlines, STIR_STREAMLINES, 100, &lines);
    stir_paths_clear(&lines);
    return status;
}

/* A source's streamlines, and a vortex's equipotentials, are whole rays at equal angles all round. */
static void rays_go_evenly_round_a_cut(void **state) {
    (void)state;
    for (int family = STIR_STREAMLINES; family <= STIR_EQUIPOTENTIALS; family++) {
        stir_scene *scene = empty_scene();
        assert_ok((family == STIR_STREAMLINES ? stir_scene_add_source
                                              : stir_scene_add_vortex)(scene, (stir_complex){0, 0}, 3, NULL));
        sampled made;
        stir_paths lines = {0};
        sample(scene, &made);
        assert_ok(stir_net_trace(&made.lattice, &made.outlines, (stir_net_family)family, 25, &lines));
        assert_in_range(lines.count, 20, 40);
        cplx sum = 0, first = 0;
        for (int64_t k = 0; k < lines.count; k++) {
            const stir_path line = stir_paths_at(&lines, k);
            const cplx one = stir_from_view(&made.outlines.view, line.points[0]),
                       other = stir_from_view(&made.outlines.view, line.points[line.count - 1]);
            const cplx outer = cabs(one) > cabs(other) ? one : other, direction = outer / cabs(outer);
            assert_true(cabs(outer) > 2 && smaller(cabs(one), cabs(other)) < 0.08);
            first = k == 0 ? direction : first;
            assert_near(remainder(carg(direction / first) * (double)lines.count / (2 * STIR_PI), 1), 0, 0.1);
            sum += direction;
        }
        assert_near(sum, 0, 0.2);
        assert_survives_failed_allocations(trace_and_forget, &made, 1);
        stir_paths_clear(&lines);
        release(&made);
    }
}

static void the_pressure_is_true_between_its_samples(void **state) {
    (void)state;
    stir_scene *scene = empty_scene();
    add_moving_body(scene, ellipse_specimen(0, 0.8, 0.3, 1), 1, 1, 1);
    sampled made;
    stir_pressure *pressure;
    sample(scene, &made);
    assert_ok(stir_pressure_solve(made.flow, NULL, &pressure, NULL));
    assert_ok(stir_lattice_add_pressure(&made.lattice, &made.outlines, pressure));
    for (int64_t node = 0; node < made.lattice.columns * made.lattice.rows; node += 37) {
        const stir_complex z =
            to_public(stir_from_view(&made.outlines.view, stir_lattice_point(&made.lattice, node)));
        double p;
        assert_ok(stir_pressure_evaluate(pressure, 1, &z, &p, NULL));
        if (stir_node_in_fluid(&made.lattice, node))
            assert_near(made.lattice.pressure[node], p, 0.02 * larger(fabs(p), 1));
    }
    stir_pressure_free(pressure);
    release(&made);
}

static void a_slender_body_leaves_the_stream_pale(void **state) {
    (void)state;
    stir_scene *scene = empty_scene();
    assert_ok(stir_scene_set_stream(scene, (stir_complex){3, 0}, NULL));
    add_moving_body(scene, ellipse_specimen(0, 1, 0.1, -0.1), 0, 0, -2);
    sampled made;
    stir_colour_scale scale;
    sample(scene, &made);
    assert_ok(stir_colour_scale_of(&made.lattice, scene, 0, 400, &scale));
    assert_true(scale.low > 1.5 && scale.high < 5);
    const stir_colour colour = stir_scale_colour(&scale, (3 - scale.low) / (scale.high - scale.low));
    assert_true(colour.red > 0.9 && colour.green > 0.9 && colour.blue > 0.9);
    release(&made);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rays_go_evenly_round_a_cut),
        cmocka_unit_test(the_pressure_is_true_between_its_samples),
        cmocka_unit_test(a_slender_body_leaves_the_stream_pale),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
