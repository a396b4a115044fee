/* Nearest points, sides, distances and deep points, against brute force and exact answers. */
#include "support/specimens.h"

static specimen_trace trace, other_trace;

static void nearest_points_and_sides_match_brute_force(void **state) {
    (void)state;
    uint64_t seed = 1;
    for (int trial = 0; trial < 150; trial++) {
        const double size = pow(10, random_between(&seed, -50, 50));
        const cplx center = random_point(&seed, size * (trial % 3 ? 1 : 1e6));
        stir_shape *shape = random_specimen(&seed, trial % SPECIMEN_KINDS, center, size);
        trace_specimen(shape, &trace);
        for (int i = 0; i < 40; i++) {
            const cplx z = center + random_point(&seed, size * (i % 8 ? 1 : 100));
            const stir_foot foot = stir_shape_nearest(shape, z);
            const double error = trace.error + 1e-13 * size;
            assert_near(foot.distance, trace_distance(&trace, z), error);
            assert_near(magnitude(foot.point - z), foot.distance, shape->rounding + 1e-13 * size);
            assert_int_equal(stir_shape_side(shape, foot.point), STIR_ON_BOUNDARY);
            if (foot.distance > error)
                assert_int_equal(stir_shape_side(shape, z),
                                 trace_encloses(&trace, z) ? STIR_INSIDE : STIR_OUTSIDE);
        }
        stir_shape_free(shape);
    }
}

static void points_a_hair_from_a_boundary_are_on_the_right_side(void **state) {
    (void)state;
    uint64_t seed = 2;
    for (int trial = 0; trial < 200; trial++) {
        stir_shape *shape = random_specimen(&seed, trial % SPECIMEN_KINDS, random_point(&seed, 3), 1);
        for (int i = 0; i < 50; i++) {
            cplx tangent;
            const cplx z = stir_shape_point(shape, random_between(&seed, 0, 2 * STIR_PI), &tangent);
            const cplx inward = 1e-12 * times_i(tangent) / magnitude(tangent);
            assert_int_equal(stir_shape_side(shape, z - inward), STIR_OUTSIDE);
            assert_int_equal(stir_shape_side(shape, z + inward), shape->is_open ? STIR_OUTSIDE : STIR_INSIDE);
            assert_near(stir_shape_nearest(shape, z - inward).distance, 1e-12, 1e-14);
        }
        stir_shape_free(shape);
    }
}

/* A point on the normal has that foot from outside, and from inside until it reaches the major axis. */
static void ellipses_of_any_ratio_give_the_foot_of_the_normal(void **state) {
    (void)state;
    uint64_t seed = 3;
    for (int trial = 0; trial < 20000; trial++) {
        const double b = pow(10, -pow(random_between(&seed, 0, 1.5), 6));
        const double t = pow(10, random_between(&seed, -12, 0.19)) + (trial % 3 == 0) * STIR_PI / 2;
        const cplx foot = complex_of(cos(t), b * sin(t)), normal = complex_of(b * cos(t), sin(t));
        const double height = trial % 2 ? pow(10, random_between(&seed, -14, 6))
                                        : -b * (1 - pow(10, random_between(&seed, -17, 0)));
        stir_shape *ellipse = ellipse_specimen(0, 1, b, 0);
        const stir_foot found = stir_shape_nearest(ellipse, foot + height * normal);
        assert_near(found.distance, fabs(height) * magnitude(normal), 1e-15 * (1 + fabs(height)));
        if (height > 0 && height < 1 && b > 1e-3)
            assert_near(found.curvature * pow(magnitude(normal), 3) / b, 1, 1e-8);
        stir_shape_free(ellipse);
    }
}

static void corners_and_ends_have_infinite_curvature(void **state) {
    (void)state;
    stir_shape *square = outline_specimen(4, (cplx[]){0, 1, 1 + I, I}, 0), *slit = slit_specimen(0, 1);
    assert_true(isinf(stir_shape_nearest(square, 2 + 2 * I).curvature));
    assert_true(isinf(stir_shape_nearest(slit, 2).curvature));
    assert_near(stir_shape_nearest(square, 0.5 + 2 * I).curvature, 0, 0);
    assert_near(stir_shape_nearest(slit, 0.5 + I).curvature, 0, 0);
    stir_shape_free(square);
    stir_shape_free(slit);
}

/* So many teeth that the ray gives up, and the nearest point decides. */
static void an_outline_that_nearly_halts_holds_its_own_points(void **state) {
    (void)state;
    const cplx points[] = {0.25 * I, 2.25 + 4.75 * I, 4.25 + 4.25 * I, 6.5 * I, -0x1p-13, 0};
    stir_shape *shape = outline_specimen(COUNT_OF(points), points, -1);
    for (int i = 0; i < 2000; i++) {
        const cplx z = stir_shape_point(shape, STIR_PI * i / 1000, NULL);
        assert_near(stir_shape_nearest(shape, z).distance, 0, shape->rounding);
    }
    stir_shape_free(shape);
}

static void a_comb_has_the_right_sides(void **state) {
    (void)state;
    enum { TIPS = 400 };
    cplx points[TIPS + 3] = {[TIPS + 1] = TIPS - I, [TIPS + 2] = -I};
    for (int i = 0; i <= TIPS; i++)
        points[i] = complex_of(i, 30 * (i % 2));
    stir_shape *comb = outline_specimen(COUNT_OF(points), points, 0);
    uint64_t seed = 4;
    for (int trial = 0; trial < 5000; trial++) {
        const double x = random_between(&seed, 0, TIPS), y = random_between(&seed, -0.9, 29.9);
        const bool inside = y < 30 * (1 - fabs(fmod(x, 2) - 1));
        assert_int_equal(stir_shape_side(comb, complex_of(x, y)), inside ? STIR_INSIDE : STIR_OUTSIDE);
    }
    stir_shape_free(comb);
}

/* Zero if b's trace lies on both sides of a, or crosses it. */
static double brute_distance(const stir_shape *a, const stir_shape *b) {
    double least = INFINITY;
    for (int i = 0; i < TRACE_POINTS; i++) {
        const cplx *step = other_trace.points + i;
        if (a->kind == STIR_SEGMENT ? segments_cross(a->from, a->to, step[0], step[1])
                                    : stir_shape_side(a, step[0]) != stir_shape_side(a, step[1]))
            return 0;
        least = smaller(least, stir_shape_nearest(a, step[0]).distance);
        least = smaller(least, stir_shape_nearest(b, trace.points[i]).distance);
    }
    return least;
}

static void check_distance(const stir_shape *a, const stir_shape *b, double exact, double doubt) {
    cplx where;
    const stir_gap gap = stir_shape_gap(a, b);
    assert_at_most(stir_shape_distance(a, b), exact + a->rounding);
    assert_at_most(0.96 * (exact - doubt), stir_shape_distance(a, b));
    assert_near(magnitude(gap.on_a - gap.on_b), exact,
                1e-3 * exact + doubt + 4 * a->rounding + 4 * b->rounding);
    if (exact == 0 || exact > doubt)
        assert_int_equal(stir_shapes_meet(a, b, &where), exact == 0);
}

static void distances_match_brute_force(void **state) {
    (void)state;
    uint64_t seed = 5;
    for (int trial = 0; trial < 250; trial++) {
        stir_shape *a = random_specimen(&seed, trial % SPECIMEN_KINDS, 0, trial % 7 ? 1 : 5);
        stir_shape *b =
            random_specimen(&seed, trial / SPECIMEN_KINDS % SPECIMEN_KINDS, random_point(&seed, 2), 1);
        trace_specimen(a, &trace);
        trace_specimen(b, &other_trace);
        const double exact = brute_distance(a, b);
        check_distance(a, b, exact, exact > 0 ? 1e-3 : 0);
        stir_shape_free(a);
        stir_shape_free(b);
    }
}

/* Shapes slid along the line through their bounds' extreme points have a known gap. */
static void hairline_gaps_are_told_from_contact(void **state) {
    (void)state;
    uint64_t seed = 6;
    for (int trial = 0; trial < 300; trial++) {
        stir_shape *a = random_specimen(&seed, trial % SPECIMEN_KINDS, 0, 1);
        stir_shape *b = random_specimen(&seed, trial / SPECIMEN_KINDS % SPECIMEN_KINDS, 0, 1);
        const cplx right = stir_shape_nearest(a, 1e4).point, left = stir_shape_nearest(b, -1e4).point;
        const cplx turn = (1e4 - right) / (1e4 + left), outward = (1e4 - right) / magnitude(1e4 - right);
        const double gap = trial % 4 ? pow(10, random_between(&seed, -11, -3)) : 0;
        b = moved_specimen(b, turn / magnitude(turn), right + gap * outward - left * turn / magnitude(turn));
        check_distance(a, b, gap, gap > 0 ? 1e-14 : 0);
        stir_shape_free(a);
        stir_shape_free(b);
    }
}

static void parallel_curves_are_told_apart(void **state) {
    (void)state;
    stir_shape *inner = ellipse_specimen(1 + I, 2, 1, 0.3);
    stir_shape *outer = ellipse_specimen(1 + I, 2 + 2e-9, 1 + 1e-9, 0.3);
    check_distance(inner, outer, 1e-9, 1e-14);
    check_distance(inner, inner, 0, 0);
    stir_shape_free(inner);
    stir_shape_free(outer);
}

static void check_deep_point(stir_shape *shape, double deepest) {
    const cplx z = stir_shape_deep_point(shape);
    assert_int_equal(stir_shape_side(shape, z), STIR_INSIDE);
    assert_at_most(deepest / 2, stir_shape_nearest(shape, z).distance);
    stir_shape_free(shape);
}

static void deep_points_of_awkward_shapes(void **state) {
    (void)state;
    for (int digits = 1; digits <= 9; digits += 2) {
        const double w = pow(10, -digits);
        const cplx horseshoe[] = {0, 1, 1 + I, 1 - w + I, 1 - w + w * I, w + w * I, w + I, I};
        const cplx rectangle[] = {0, 1, 1 + w * I, w * I};
        check_deep_point(moved_specimen(outline_specimen(8, horseshoe, 0), unit_at(1), 0), 0.58 * w);
        check_deep_point(moved_specimen(outline_specimen(4, rectangle, 0), unit_at(1), 0), w / 2);
    }
    check_deep_point(outline_specimen(4, (cplx[]){1.5, 0, 1.5 - 3e-8 * I, 6.5 + 1.5 * I}, 0), 1.4e-8);
    /* A bulb at the end of a long, thin zigzag that has nearly all the vertices. */
    enum { SIDE = 300 };
    cplx points[2 * SIDE + 2] = {[SIDE] = SIDE + 1 - I, [SIDE + 1] = SIDE + 1 + 2 * I};
    for (int i = 0; i < SIDE; i++) {
        points[i] = complex_of(i, i % 2);
        points[2 * SIDE + 1 - i] = points[i] + 0.01 * I;
    }
    check_deep_point(outline_specimen(COUNT_OF(points), points, 0), 0.7);
}

static void deep_points_are_within_half_of_the_deepest(void **state) {
    (void)state;
    uint64_t seed = 7;
    for (int trial = 0; trial < 100; trial++) {
        cplx points[40];
        random_star(&seed, 3 + trial % 38, 0.01, points);
        stir_shape *shape = outline_specimen(3 + trial % 38, points, trial % 3);
        double deepest = 0;
        for (int i = 0; i < 500; i++) {
            const cplx z = random_point(&seed, 1);
            if (stir_shape_side(shape, z) == STIR_INSIDE)
                deepest = larger(deepest, stir_shape_nearest(shape, z).distance);
        }
        check_deep_point(shape, deepest);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(nearest_points_and_sides_match_brute_force),
                                       cmocka_unit_test(points_a_hair_from_a_boundary_are_on_the_right_side),
                                       cmocka_unit_test(ellipses_of_any_ratio_give_the_foot_of_the_normal),
                                       cmocka_unit_test(corners_and_ends_have_infinite_curvature),
                                       cmocka_unit_test(an_outline_that_nearly_halts_holds_its_own_points),
                                       cmocka_unit_test(a_comb_has_the_right_sides),
                                       cmocka_unit_test(distances_match_brute_force),
                                       cmocka_unit_test(hairline_gaps_are_told_from_contact),
                                       cmocka_unit_test(parallel_curves_are_told_apart),
                                       cmocka_unit_test(deep_points_of_awkward_shapes),
                                       cmocka_unit_test(deep_points_are_within_half_of_the_deepest)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
