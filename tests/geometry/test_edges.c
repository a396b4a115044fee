/* Shapes with arcs, fillets and Bezier curves, curved slits, and straight sides among sampled arcs. */
#include "geometry/construct/edges.h"
#include "support/allocation.h"
#include "support/specimens.h"

static stir_error error;
static stir_shape *made;

static const cplx SQUARE[] = {-1 - I, 1 - I, 1 + I, -1 + I};

static stir_status rounded(int64_t count, const cplx *vertices, const double *angles, const double *radii) {
    return stir_shape_rounded_polygon(count, (const stir_complex *)vertices, angles, radii, &made, &error);
}

static stir_status joined(int64_t count, const stir_edge *edges, bool is_open, double gap) {
    return stir_shape_of_edges((stir_edge_list){"path", count, edges, is_open, gap}, &made, &error);
}

/* Frees the shape. */
static void assert_made(double area, double bound, int corners, int weak_joints) {
    assert_near(made->area, area, bound);
    for (int64_t k = 0; k < made->piece_count; k++) {
        corners -= made->pieces[k].corner;
        weak_joints -= made->pieces[k].weak;
    }
    assert_int_equal(corners, 0);
    assert_int_equal(weak_joints, 0);
    stir_shape_free(made);
}

static void fillets_and_bulges_give_one_rounded_square(void **state) {
    (void)state;
    assert_ok(rounded(4, SQUARE, NULL, (double[]){0.5, 0.5, 0.5, 0.5}));
    assert_made(3 + STIR_PI / 4, 1e-14, 0, 8);
    cplx vertices[8];
    double angles[8];
    for (int k = 0; k < 8; k++) {
        vertices[k] = complex_of(k % 2 - 0.5, -1) * cpow(I, k >> 1);
        angles[k] = k % 2 * 4 * atan(0.41421356);
    }
    assert_ok(rounded(8, vertices, angles, NULL));
    assert_made(3.785398, 2e-7, 0, 8);
    assert_ok(rounded(4, SQUARE, NULL, (double[]){2, 0, 0, 0}));
    assert_made(STIR_PI, 1e-14, 3, 0);
    assert_ok(rounded(4, SQUARE, NULL, (double[]){1, 1, 1, 1}));
    assert_int_equal(made->kind, STIR_ELLIPSE);
    assert_made(STIR_PI, 1e-14, 0, 0);
}

static double segment_area(double chord, double angle) {
    return chord * chord * (angle - sin(angle)) / (8 * pow(sin(angle / 2), 2));
}

static void two_arcs_make_a_lens_or_a_crescent(void **state) {
    (void)state;
    uint64_t seed = 1;
    for (int trial = 0; trial < 100; trial++) {
        const cplx ends[] = {random_point(&seed, 2), random_point(&seed, 2)};
        const double first = random_between(&seed, 0.2, 6), second = random_between(&seed, 0.1 - first, 3);
        const double chord = magnitude(ends[1] - ends[0]);
        const double area = segment_area(chord, first) + segment_area(chord, second);
        assert_ok(rounded(2, ends, (double[]){first, second}, NULL));
        assert_made(area, 1e-12 * area, 2, 0);
    }
}

/* Each fillet is tangent to both its edges, whether they are lines or arcs, and has the radius asked for. */
static void fillets_fit_between_arcs(void **state) {
    (void)state;
    uint64_t seed = 2;
    for (int trial = 0; trial < 50; trial++) {
        double angles[4], radii[4];
        for (int k = 0; k < 4; k++) {
            angles[k] = (trial >> k) % 2 * random_between(&seed, -0.6, 1);
            radii[k] = random_between(&seed, 0.01, 0.2);
        }
        assert_ok(rounded(4, SQUARE, angles, radii));
        for (int64_t k = 0; k < made->piece_count; k++)
            assert_near(stir_joint_turn(made, k), 0, 1e-12);
        for (int k = 0; k < 4; k++)
            assert_near(stir_shape_nearest(made, SQUARE[k]).curvature * radii[k], 1, 1e-10);
        assert_made(made->area, 0, 0, 8);
    }
}

static stir_edge cubic(cplx a, cplx b, cplx c, cplx d) {
    return (stir_edge){.kind = STIR_BEZIER, .degree = 3, .points = {a, b, c, d}};
}

static void bezier_curves_stay_curves(void **state) {
    (void)state;
    const stir_edge quarter = {STIR_BEZIER, 2, {1, 1 + I, I}, {1, sqrt(0.5), 1}, {0}, 0};
    assert_ok(joined(3, (stir_edge[]){quarter, stir_line_edge(I, 0), stir_line_edge(0, 1)}, false, 0));
    assert_made(STIR_PI / 4, 1e-14, 3, 0);
    /* Handles of no length, as editors write them. */
    const stir_edge resting[] = {cubic(0, 0, 1 + I, 1), cubic(1, 1, 0, 0)};
    assert_ok(joined(2, resting, false, 0));
    assert_made(0.3, 1e-9, 2, 1);
    assert_refused(joined(1, (stir_edge[]){cubic(0, 1 + I, I, 1)}, true, 0), error, "near (0.5, 0.75)");
}

static void a_files_decimals_make_no_corner(void **state) {
    (void)state;
    const stir_edge edges[] = {stir_line_edge(-1 - 1.001 * I, 1 - I),
                               stir_line_edge(1 - I, 1.0002 - I),
                               stir_elliptic_edge(1, 1, I, -STIR_PI / 2, STIR_PI),
                               stir_line_edge(1 + I, I),
                               stir_line_edge(I, -1 + I),
                               stir_line_edge(-1 + I, -1 - I)};
    assert_ok(joined(6, edges, false, 1e-3));
    assert_made(4 + STIR_PI / 2, 2e-3, 2, 2);
}

static void an_arc_slit_is_part_of_its_circle(void **state) {
    (void)state;
    uint64_t seed = 3;
    assert_ok(stir_shape_arc_slit((stir_complex){0, -1}, (stir_complex){0, 1}, STIR_PI, &made, &error));
    assert_near(made->center, 2 / STIR_PI, 1e-15);
    for (int trial = 0; trial < 200; trial++) {
        const cplx z = random_point(&seed, 2);
        const stir_foot foot = stir_shape_nearest(made, z);
        assert_near(foot.point, creal(z) > 0 ? z / magnitude(z) : copysign(1, cimag(z)) * I, 1e-13);
        assert_true(creal(z) > 0 ? fabs(foot.curvature - copysign(1, magnitude(z) - 1)) < 1e-12
                                 : isinf(foot.curvature));
        assert_int_equal(stir_shape_side(made, z), STIR_OUTSIDE);
        assert_int_equal(stir_shape_side(made, foot.point), STIR_ON_BOUNDARY);
    }
    stir_shape_free(made);
}

static void a_curved_slit_passes_smoothly_through_its_points(void **state) {
    (void)state;
    enum { COUNT = 21 };
    cplx points[COUNT];
    for (int k = 0; k < COUNT; k++)
        points[k] = complex_of(0.2 * k, sin(0.2 * k));
    assert_ok(stir_shape_curved_slit(COUNT, (stir_complex *)points, &made, &error));
    assert_true(made->from == points[0] && made->to == points[COUNT - 1]);
    for (int k = 0; k < 2 * COUNT - 1; k++)
        assert_at_most(stir_shape_nearest(made, complex_of(0.1 * k, sin(0.1 * k))).distance,
                       k % 2 ? 1e-3 : 1e-14);
    assert_made(0, 0, 1, 0);
    assert_ok(stir_shape_curved_slit(3, (stir_complex[]){{0, 0}, {1, 1}, {3, 3}}, &made, &error));
    assert_int_equal(made->kind, STIR_SEGMENT);
    stir_shape_free(made);
}

static void a_slit_with_too_many_points_is_thinned_if_they_allow(void **state) {
    (void)state;
    enum { COUNT = 2000 };
    static cplx points[COUNT];
    for (int rough = 0; rough < 2; rough++) {
        for (int k = 0; k < COUNT; k++)
            points[k] = (1 + rough * 1e-4 * sin(k)) * unit_at(1e-3 * k);
        assert_ok(stir_shape_curved_slit(COUNT, (stir_complex *)points, &made, &error));
        assert_true(rough ? made->piece_count == COUNT - 1 : made->piece_count <= 128);
        for (int k = 0; k < COUNT; k++)
            assert_at_most(stir_shape_nearest(made, points[k]).distance, 2e-6);
        stir_shape_free(made);
    }
}

/* A 2 by 1 rectangle with round corners of so many points, turned, with its coordinates rounded to a step. */
static stir_shape *sampled_rectangle(double radius, int arc_points, int side_points, cplx turn, double step) {
    cplx points[200];
    int count = 0;
    for (int corner = 0; corner < 4; corner++) {
        const cplx center =
            complex_of(corner % 3 ? radius - 1 : 1 - radius, corner < 2 ? 0.5 - radius : radius - 0.5);
        const cplx start = center + radius * cpow(I, corner), last = count > 0 ? points[count - 1] : start;
        for (int k = 1; k <= side_points && corner > 0; k++)
            points[count++] = last + (start - last) * k / (side_points + 1);
        for (int k = 0; k < arc_points; k++)
            points[count++] = center + radius * unit_at(STIR_PI / 2 * (corner + k / (arc_points - 1.0)));
    }
    for (int k = 0; k < count; k++)
        points[k] =
            step * complex_of(round(creal(turn * points[k]) / step), round(cimag(turn * points[k]) / step));
    return moved_specimen(outline_specimen(count, points, -1), conj(turn), 0);
}

static void straight_sides_stay_straight_between_sampled_arcs(void **state) {
    (void)state;
    static const double radii[] = {0.05, 0.2, 0.4, 0.5};
    for (int trial = 0; trial < 64; trial++) {
        const double radius = radii[trial % 4], step = trial / 4 % 2 ? 1e-5 : 1e-15;
        made = sampled_rectangle(radius, (int[]){4, 5, 9, 20}[trial / 8 % 4], trial / 32 * 2,
                                 unit_at(trial / 4 % 2), step);
        assert_near(made->bounds.y1, 0.5, 1e-14 + 2 * step);
        assert_near(made->bounds.x1, 1, 2e-4 * radius + 2 * step);
        assert_made(2 - (4 - STIR_PI) * radius * radius, 1e-4, 0, radius < 0.5 ? 8 : 4);
    }
}

static void so_do_those_between_elliptic_three_point_or_shallow_arcs(void **state) {
    (void)state;
    made = sampled_rectangle(0.1, 3, 0, 1, 1e-15);
    assert_near(made->bounds.y1, 0.5, 1e-14);
    stir_shape_free(made);
    cplx oval[24], flat[16];
    for (int k = 0; k < 24; k++) {
        const int corner = k / 6;
        const cplx unit = unit_at(STIR_PI / 2 * (corner + k % 6 / 5.0));
        oval[k] = complex_of((corner % 3 ? -1 : 1) + 0.3 * creal(unit),
                             (corner < 2 ? 0.5 : -0.5) + 0.2 * cimag(unit));
    }
    made = outline_specimen(24, oval, -1);
    assert_near(made->bounds.y1, 0.7, 1e-14);
    stir_shape_free(made);
    for (int k = 0; k < 16; k++)
        flat[k] = (k < 8 ? 1 : -1) * (1 + 0.5 * unit_at(1.2 * (k % 8 / 3.5 - 1)));
    made = outline_specimen(16, flat, -1);
    assert_near(made->bounds.y1, 0.5 * sin(1.2), 1e-14);
    assert_made(made->area, 0, 4, 0);
}

static void a_gap_in_a_circles_points_is_no_straight_side(void **state) {
    (void)state;
    cplx points[32];
    for (int k = 0; k < 32; k++)
        points[k] = unit_at(STIR_PI * k / 18);
    made = outline_specimen(32, points, -1);
    assert_made(STIR_PI, 1e-3, 0, 0);
}

static void impossible_arcs_are_refused_by_cause(void **state) {
    (void)state;
    assert_refused(rounded(4, SQUARE, NULL, (double[]){1.5, 1, 0, 0}), error,
                   "take 2.5 of the edge from vertex 0");
    assert_refused(rounded(4, SQUARE, NULL, (double[]){0, -1, 0, 0}), error, "radius must be positive");
    assert_refused(rounded(2, SQUARE, (double[]){1, 1}, (double[]){5, 0}), error, "fits at vertex 0");
    assert_refused(rounded(2, SQUARE, (double[]){0, 0}, NULL), error, "no area");
    assert_refused(rounded(2, SQUARE, (double[]){7, 0}, NULL), error, "less than 360 degrees");
    assert_refused(rounded(2, SQUARE, (double[]){NAN, 0}, NULL), error, "less than 360 degrees");
    assert_refused(rounded(4, SQUARE, (double[]){-STIR_PI, 0, 0, 0}, NULL), error, "cusp at (");
    assert_refused(rounded(4, SQUARE, (double[]){-2.5, -2.5, 0, 0}, NULL), error,
                   "crosses or touches itself");
    const stir_complex loop[] = {{0, 0}, {1, 0}, {1, 1}, {0, 1}, {0, 0}};
    assert_refused(stir_shape_curved_slit(5, loop, &made, &error), error, "ends where it starts");
    assert_refused(stir_shape_curved_slit(1, loop, &made, &error), error, "at least 2 points");
}

static stir_status make_each(void *context) {
    (void)context;
    const stir_complex points[] = {{0, 0}, {1, 0.3}, {2, 0}};
    stir_shape *shapes[3] = {NULL};
    stir_status status =
        stir_shape_rounded_polygon(3, points, (double[]){0, 0, -1}, (double[]){0, 0.1, 0}, shapes, NULL);
    status = status ? status : stir_shape_arc_slit(points[0], points[1], 1, shapes + 1, NULL);
    status = status ? status : stir_shape_curved_slit(3, points, shapes + 2, NULL);
    for (int k = 0; k < 3; k++)
        stir_shape_free(shapes[k]);
    return status;
}

static void memory_may_run_out(void **state) {
    (void)state;
    assert_survives_failed_allocations(make_each, NULL, 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(fillets_and_bulges_give_one_rounded_square),
        cmocka_unit_test(two_arcs_make_a_lens_or_a_crescent),
        cmocka_unit_test(fillets_fit_between_arcs),
        cmocka_unit_test(bezier_curves_stay_curves),
        cmocka_unit_test(a_files_decimals_make_no_corner),
        cmocka_unit_test(an_arc_slit_is_part_of_its_circle),
        cmocka_unit_test(a_curved_slit_passes_smoothly_through_its_points),
        cmocka_unit_test(a_slit_with_too_many_points_is_thinned_if_they_allow),
        cmocka_unit_test(straight_sides_stay_straight_between_sampled_arcs),
        cmocka_unit_test(so_do_those_between_elliptic_three_point_or_shallow_arcs),
        cmocka_unit_test(a_gap_in_a_circles_points_is_no_straight_side),
        cmocka_unit_test(impossible_arcs_are_refused_by_cause),
        cmocka_unit_test(memory_may_run_out),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
