#include "exact_flows.h"

#include "plot/flow/streamlines.h"
#include "support/allocation.h"

#include <stdlib.h>

static const double spacing = 12;

typedef struct {
    lone_body body;
    stir_box window;
} subject;

static const subject subjects[] = {
    {{0, 1, 1, 1, 0, 0}, {-3, -3, 3, 3}},                    /* a dipole */
    {{0, 1, 1, 0, 1, -5}, {-3, -2, 3, 2}},                   /* stagnation points on a body at rest */
    {{0, 1, 1, 0, 1, 15}, {-3, -2, 3, 4}},                   /* and one in the fluid */
    {{0, 1, 0, 0.6 + 0.8 * I, 0, 1}, {-2, -2, 2, 2}},        /* a slit */
    {{0, 1, 0, 0, 1 + 0.5 * I, 0}, {-2, -2, 2, 2}},          /* a slit at rest */
    {{0, 1, 1e-3, I, 0, 0}, {-2, -2, 2, 2}},                 /* a body thinner than a step */
    {{0, 1, 0, I, 0, 0}, {1 - 1e-6, -1e-6, 1 + 1e-6, 1e-6}}, /* a slit's end, close up */
    {{0, 1e-4, 1e-4, 0, 1, 4}, {-2, -2, 2, 2}},              /* a speck, much like a vortex */
    {{4096 - 1024 * I, 1e-3, 4e-4, 1, 0, 0}, {4095.998, -1024.002, 4096.002, -1023.998}},
};
enum { SUBJECTS = sizeof subjects / sizeof *subjects };

typedef struct {
    const lone_body *body;
    stir_scene *scene;
    stir_view view;
    stir_status (*evaluate)(const void *, int64_t, const stir_complex *, stir_complex *, double *);
    bool equal_flux;
    stir_paths lines, heads;
} drawing;

static stir_status trace(void *context) {
    drawing *made = context;
    stir_outlines outlines;
    stir_lattice lattice = {0};
    stir_paths_clear(&made->lines);
    stir_paths_clear(&made->heads);
    stir_status status = stir_outlines_find(made->scene, &made->view, &outlines);
    if (status == STIR_OK)
        status = stir_lattice_sample((stir_flow_sampler){made->evaluate, made->body}, &outlines, 1, &lattice);
    if (status == STIR_OK)
        status = stir_streamlines_trace(&lattice, &outlines, (stir_line_style){spacing, made->equal_flux, 0},
                                        &made->lines);
    if (status == STIR_OK)
        status = stir_arrowheads_place(&lattice, &made->lines, 8, 40, &made->heads);
    stir_lattice_clear(&lattice);
    stir_outlines_clear(&outlines);
    return status;
}

static drawing drawing_of(const subject *what, double length, bool equal_flux) {
    drawing made = {.body = &what->body,
                    .scene = scene_of(&what->body, NULL),
                    .evaluate = evaluate_exactly,
                    .equal_flux = equal_flux};
    assert_ok(stir_view_of(what->window, length, &made.view, NULL));
    assert_ok(trace(&made));
    return made;
}

static void discard(drawing *made) {
    stir_paths_clear(&made->lines);
    stir_paths_clear(&made->heads);
    stir_scene_free(made->scene);
}

static int draw_all(void **state) {
    static drawing drawings[SUBJECTS];
    for (int k = 0; k < SUBJECTS; k++)
        drawings[k] = drawing_of(&subjects[k], 400, false);
    *state = drawings;
    return 0;
}

static int discard_all(void **state) {
    for (int k = 0; k < SUBJECTS; k++)
        discard((drawing *)*state + k);
    return 0;
}

static double flow_at(const drawing *made, cplx point, cplx *velocity) {
    return exact_flow(made->body, stir_from_view(&made->view, point), velocity);
}

static double distance_to_body(const drawing *made, cplx point) {
    return made->view.scale *
           stir_shape_nearest(&made->scene->bodies[0].shape, stir_from_view(&made->view, point)).distance;
}

/* Taken where the line is farthest from the body. */
static double level_of(const drawing *made, stir_path line) {
    cplx farthest = line.points[0], velocity;
    for (int64_t k = 1; k < line.count; k++)
        if (distance_to_body(made, line.points[k]) > distance_to_body(made, farthest))
            farthest = line.points[k];
    return flow_at(made, farthest, &velocity);
}

static void check_follows_flow(const drawing *made, stir_path line) {
    const double level = level_of(made, line);
    for (int64_t k = 1; k < line.count; k++) {
        const cplx middle = (line.points[k - 1] + line.points[k]) / 2;
        cplx velocity;
        const double miss = fabs(flow_at(made, middle, &velocity) - level) * made->view.scale;
        const double distance = distance_to_body(made, middle);
        if (distance < 1.5) /* under the boundary's own line */
            continue;
        assert_at_most(miss / cabs(velocity), distance > 8 ? 0.1 : 0.3);
        assert_true(dot(line.points[k] - line.points[k - 1], velocity) >= 0);
    }
}

static void lines_keep_their_psi_and_run_with_the_flow(void **state) {
    for (const drawing *made = *state; made < (drawing *)*state + SUBJECTS; made++) {
        assert_true(made->lines.count >= 10);
        for (int64_t k = 0; k < made->lines.count; k++)
            check_follows_flow(made, stir_paths_at(&made->lines, k));
    }
}

static void lines_stay_in_the_fluid_and_end_only_at_its_edge(void **state) {
    for (const drawing *made = *state; made < (drawing *)*state + SUBJECTS; made++) {
        for (int64_t k = 0; k < made->lines.point_count; k++) {
            const cplx z = stir_from_view(&made->view, made->lines.points[k]);
            assert_int_not_equal(stir_shape_side(&made->scene->bodies[0].shape, z), STIR_INSIDE);
        }
        for (int64_t k = 0; k < made->lines.count; k++) {
            const stir_path line = stir_paths_at(&made->lines, k);
            const cplx ends[] = {line.points[0], line.points[line.count - 1]};
            for (int end = 0; end < 2 && ends[0] != ends[1]; end++)
                assert_at_most(
                    smaller(distance_to_body(made, ends[end]), stir_view_depth(&made->view, ends[end])), 0.1);
        }
    }
}

static void lines_cover_the_fluid_at_about_the_spacing(void **state) {
    for (const drawing *made = *state; made < (drawing *)*state + SUBJECTS; made++) {
        double length = 0;
        for (int64_t k = 0; k < made->lines.count; k++)
            length += stir_path_length(stir_paths_at(&made->lines, k));
        const double mean_gap = made->view.width * made->view.height / length;
        assert_at_most(0.7 * spacing, mean_gap);
        assert_at_most(mean_gap, 2.5 * spacing);
    }
}

static void arrowheads_point_downstream_and_keep_clear(void **state) {
    for (const drawing *made = *state; made < (drawing *)*state + SUBJECTS; made++) {
        assert_true(made->heads.count >= 10);
        for (int64_t k = 0; k < made->heads.count; k++) {
            const cplx *ends = stir_paths_at(&made->heads, k).points, middle = (ends[0] + ends[1]) / 2;
            cplx velocity;
            flow_at(made, middle, &velocity);
            assert_at_most(fabs(carg((ends[1] - ends[0]) / velocity)), 0.2);
            assert_at_most(4, smaller(distance_to_body(made, middle), stir_view_depth(&made->view, middle)));
            for (int64_t other = 0; other < k; other++)
                assert_at_most(40, cabs(stir_paths_at(&made->heads, other).points[1] - ends[1]));
        }
    }
}

static void equal_flux_gives_equal_steps_of_psi(void **state) {
    (void)state;
    drawing made = drawing_of(&subjects[0], 400, true);
    double step = INFINITY;
    for (int64_t k = 0; k < made.lines.count; k++)
        step = smaller(step, 2 * fabs(level_of(&made, stir_paths_at(&made.lines, k))));
    assert_at_most(step, 0.2);
    for (int64_t k = 0; k < made.lines.count; k++)
        assert_near(remainder(level_of(&made, stir_paths_at(&made.lines, k)) / step - 0.5, 1), 0, 0.05);
    discard(&made);
}

static void a_flow_at_rest_and_a_window_inside_a_body_have_no_lines(void **state) {
    (void)state;
    const subject empty[] = {{{0, 1, 1, 0, 0, 0}, {-3, -3, 3, 3}},
                             {{0, 1, 1, 1, 0, 0}, {-0.5, -0.5, 0.5, 0.5}}};
    for (int k = 0; k < 2; k++) {
        drawing made = drawing_of(&empty[k], 100, false);
        assert_int_equal(made.lines.count, 0);
        discard(&made);
    }
}

static int64_t points_asked;

static stir_status count_points(const void *body, int64_t count, const stir_complex *points,
                                stir_complex *velocity, double *psi) {
    points_asked += count;
    return evaluate_exactly(body, count, points, velocity, psi);
}

static void the_lattice_interpolates_most_nodes_closely(void **state) {
    const drawing *made = (drawing *)*state + 3;
    stir_outlines outlines;
    stir_lattice lattice;
    assert_ok(stir_outlines_find(made->scene, &made->view, &outlines));
    assert_ok(stir_lattice_sample((stir_flow_sampler){count_points, made->body}, &outlines, 1, &lattice));
    assert_at_most((double)points_asked, 0.05 * (double)(lattice.columns * lattice.rows));
    for (int64_t node = 0; node < lattice.columns * lattice.rows; node++) {
        cplx velocity;
        const cplx point = stir_lattice_point(&lattice, node);
        const double psi = flow_at(made, point, &velocity) * made->view.scale;
        if (stir_view_depth(&made->view, point) < 0 || distance_to_body(made, point) < 1e-9)
            continue;
        assert_near(lattice.psi[node], psi, 0.02 * (cabs(velocity) + 0.01));
        assert_near(lattice.velocity[node], velocity, 0.01 * (cabs(velocity) + 0.01));
    }
    stir_lattice_clear(&lattice);
    stir_outlines_clear(&outlines);
}

static stir_status evaluate_roughly(const void *body, int64_t count, const stir_complex *points,
                                    stir_complex *velocity, double *psi) {
    uint64_t seed = 7;
    assert_ok(evaluate_exactly(body, count, points, velocity, psi));
    for (int64_t k = 0; k < count; k++)
        psi[k] += random_between(&seed, -1e-9, 1e-9);
    return STIR_OK;
}

static void lines_stay_true_where_psi_is_lost_in_its_error(void **state) {
    (void)state;
    const subject stagnation_point = {{0, 1, 1, 0, 1, 0}, {1 - 2e-6, -1e-5, 1 + 2e-5, 1e-5}};
    drawing made = drawing_of(&stagnation_point, 300, false);
    const int64_t expected = made.lines.count;
    made.evaluate = evaluate_roughly;
    assert_ok(trace(&made));
    assert_in_range(made.lines.count, expected - 2, expected + 2);
    for (int64_t k = 0; k < made.lines.count; k++)
        check_follows_flow(&made, stir_paths_at(&made.lines, k));
    discard(&made);
}

static void outlines_stay_true_at_any_zoom(void **state) {
    (void)state;
    const lone_body body = {.a = 1, .b = 0.3};
    drawing made = {.scene = scene_of(&body, NULL)};
    for (int zoom = 0; zoom <= 11; zoom++) {
        const cplx on_it = complex_of(cos(1), 0.3 * sin(1));
        stir_outlines outlines;
        assert_ok(stir_view_of(stir_box_around(on_it, pow(10, -zoom)), 900, &made.view, NULL));
        assert_ok(stir_outlines_find(made.scene, &made.view, &outlines));
        const stir_path path = stir_paths_at(&outlines.bodies, 0);
        double nearest = INFINITY;
        for (int64_t k = 1; k < path.count; k++) {
            const cplx middle = (path.points[k - 1] + path.points[k]) / 2;
            assert_at_most(-50, stir_view_depth(&made.view, path.points[k]));
            if (stir_view_depth(&made.view, middle) > 0)
                assert_at_most(distance_to_body(&made, middle), 0.05);
            nearest = smaller(nearest, stir_distance_to_segment(stir_to_view(&made.view, on_it),
                                                                path.points[k - 1], path.points[k]));
        }
        assert_at_most(nearest, 0.05);
        assert_at_most((double)path.count, 1000);
        stir_outlines_clear(&outlines);
    }
    discard(&made);
}

static void running_out_of_memory_is_a_status(void **state) {
    (void)state;
    drawing made = drawing_of(&subjects[0], 100, false);
    assert_survives_failed_allocations(trace, &made, 1);
    discard(&made);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lines_keep_their_psi_and_run_with_the_flow),
        cmocka_unit_test(lines_stay_in_the_fluid_and_end_only_at_its_edge),
        cmocka_unit_test(lines_cover_the_fluid_at_about_the_spacing),
        cmocka_unit_test(arrowheads_point_downstream_and_keep_clear),
        cmocka_unit_test(equal_flux_gives_equal_steps_of_psi),
        cmocka_unit_test(a_flow_at_rest_and_a_window_inside_a_body_have_no_lines),
        cmocka_unit_test(the_lattice_interpolates_most_nodes_closely),
        cmocka_unit_test(lines_stay_true_where_psi_is_lost_in_its_error),
        cmocka_unit_test(outlines_stay_true_at_any_zoom),
        cmocka_unit_test(running_out_of_memory_is_a_status),
    };
    return cmocka_run_group_tests(tests, draw_all, discard_all);
}
