/* The smooth curve through given points. */
#include "geometry/shape/chain.h"
#include "support/allocation.h"
#include "support/specimens.h"

enum { MOST = 200 };
static const double degree = STIR_PI / 180, by_default = -1;
static cplx points[MOST];

static int corners_of(int64_t count, const cplx *given, double corner_angle) {
    stir_shape *shape = outline_specimen(count, given, corner_angle);
    int corners = 0;
    for (int64_t i = 0; i < shape->piece_count; i++)
        corners += shape->pieces[i].corner;
    stir_shape_free(shape);
    return corners;
}

static const cplx *regular(int count) {
    for (int i = 0; i < count; i++)
        points[i] = unit_at(2 * STIR_PI * i / count + 1);
    return points;
}

/* A symmetric NACA four-digit section, for t from 0 to 2 pi, with a sharp or a blunt edge. */
static cplx naca(double t, double thickness, bool blunt) {
    const double root = cos(t / 2), x = root * root, last = blunt ? 0.1015 : 0.1036;
    const double y = 0.2969 * fabs(root) - x * (0.126 + x * (0.3516 - x * (0.2843 - x * last)));
    return complex_of(x, 5 * thickness * (root < 0 ? -y : y));
}

static const cplx *section(int count, double thickness, bool blunt) {
    for (int i = 0; i < count; i++)
        points[i] = naca(2 * STIR_PI * i / (count - 1), thickness, blunt);
    return points;
}

static void an_explicit_angle_keeps_exactly_the_greater_turns(void **state) {
    (void)state;
    assert_int_equal(corners_of(6, regular(6), 59.999 * degree), 6);
    assert_int_equal(corners_of(6, regular(6), 60 * degree), 0);
    assert_int_equal(corners_of(100, regular(100), 0), 100);
    assert_int_equal(corners_of(21, section(21, 0.12, false), 70 * degree), 2);
    assert_int_equal(corners_of(3, regular(3), 180 * degree), 0);
}

static void the_default_suits_drawings_and_sections(void **state) {
    (void)state;
    for (int sides = 3; sides < 14; sides++)
        assert_int_equal(corners_of(sides, regular(sides), by_default), sides <= 8 ? sides : 0);
    assert_int_equal(corners_of(6, (cplx[]){0, 2, 2 + I, 1 + I, 1 + 2 * I, 2 * I}, by_default), 6);
    assert_int_equal(corners_of(5, (cplx[]){0, 2, 2 + I, 1 + 2 * I, I}, by_default), 5);
    assert_int_equal(corners_of(8, (cplx[]){0, 1, 2, 2 + I, 2 + 2 * I, 1 + 2 * I, 2 * I, I}, by_default), 4);
    for (int count = 25; count < MOST; count += 7) {
        assert_int_equal(corners_of(count, section(count, 0.12, false), by_default), 1);
        assert_int_equal(corners_of(count, section(count, 0.12, true), by_default), 2);
    }
}

static double circle_error(int count, double jitter) {
    uint64_t seed = 1;
    for (int i = 0; i < count; i++)
        points[i] = unit_at(2 * STIR_PI * (i + random_between(&seed, 0, jitter)) / count);
    stir_shape *shape = outline_specimen(count, points, by_default);
    double error = 0;
    for (int i = 0; i < 1000; i++)
        error = larger(fabs(magnitude(stir_shape_point(shape, 2 * STIR_PI * i / 1000, NULL)) - 1), error);
    stir_shape_free(shape);
    return error;
}

static void sampled_curves_come_back(void **state) {
    (void)state;
    assert_at_most(circle_error(12, 0), 2e-6);
    assert_at_most(circle_error(64, 0), 1e-10);
    assert_at_most(circle_error(64, 0.9), pow(1.9, 6) * 1e-10); /* sixth order in the longest step */
    stir_shape *shape = outline_specimen(61, section(61, 0.12, false), by_default);
    for (int i = 0; i < 1000; i++)
        assert_at_most(stir_shape_nearest(shape, naca(2 * STIR_PI * i / 1000, 0.12, false)).distance, 1e-5);
    stir_shape_free(shape);
}

static void a_coarse_nose_does_not_wiggle(void **state) {
    (void)state;
    stir_shape *shape = outline_specimen(30, section(30, 0.09, false), by_default);
    for (int64_t i = 0; i < shape->piece_count; i++)
        for (int k = -5; k <= 5; k++)
            assert_at_most(0, stir_jet_curvature(stir_piece_jet(shape, i, k / 5.0)));
    stir_shape_free(shape);
}

static void long_sides_between_fine_arcs_stay_flat(void **state) {
    (void)state;
    for (int i = 0; i <= 12; i++) {
        points[i] = 5 + unit_at((i - 6) * STIR_PI / 12);
        points[i + 13] = -points[i];
    }
    stir_shape *shape = outline_specimen(26, points, by_default);
    assert_at_most(stir_shape_nearest(shape, I).distance, 0.015);
    stir_shape_free(shape);
}

static void assert_same_curve(const stir_shape *shape, stir_shape *other, double bound) {
    assert_int_equal(shape->piece_count, other->piece_count);
    for (int i = 0; i < 300; i++)
        assert_at_most(stir_shape_nearest(shape, stir_shape_point(other, i * STIR_PI / 150, NULL)).distance,
                       bound);
    stir_shape_free(other);
}

static void direction_start_and_placing_change_nothing(void **state) {
    (void)state;
    uint64_t seed = 2;
    for (int trial = 0; trial < 60; trial++) {
        const int count = 5 + trial % 20;
        const double angle = trial % 3 ? trial % 3 * 1.5 : by_default;
        const cplx factor = pow(10, trial - 30) * unit_at(trial);
        cplx other[MOST];
        random_star(&seed, count, 0.5, points);
        for (int i = 0; i <= count; i++)
            other[i] = factor * (7 + points[(trial + count - i) % count]);
        stir_shape *shape = outline_specimen(count, points, angle);
        assert_same_curve(shape, moved_specimen(outline_specimen(count + 1, other, angle), 1 / factor, -7),
                          1e-11);
        stir_shape_free(shape);
    }
}

static void a_point_written_twice_counts_once(void **state) {
    (void)state;
    stir_shape *clean = outline_specimen(41, section(41, 0.12, false), by_default);
    for (int trial = 0; trial < 41; trial++) {
        const double slip = trial % 4 ? pow(10, -5 * (trial % 4)) : 0;
        section(41, 0.12, false);
        memmove(points + trial + 1, points + trial, (size_t)(41 - trial) * sizeof *points);
        points[trial] += slip * unit_at(trial);
        assert_same_curve(clean, outline_specimen(42, points, by_default), 2 * slip + 1e-14);
    }
    stir_shape_free(clean);
}

static void assert_smooth_between_corners(const stir_shape *shape) {
    for (int64_t i = 0; i < shape->piece_count; i++) {
        const int64_t last = stir_piece_before(shape, i);
        const stir_jet before = stir_piece_jet(shape, last, 1), after = stir_piece_jet(shape, i, -1);
        assert_near(shape->coefficients[shape->pieces[last].first] + before.offset, shape->pieces[i].start,
                    1e-14);
        if (shape->pieces[i].corner)
            continue;
        const double speed = smaller(magnitude(before.first), magnitude(after.first));
        assert_near(carg(after.first / before.first), 0, 1e-14 / speed);
        assert_near(stir_jet_curvature(before), stir_jet_curvature(after), 1e-12 / pow(speed, 3));
    }
}

/* The derivative of the curvature in arc length, at u = -1 or 1. */
static double curvature_slope(const stir_shape *shape, int64_t index, double u) {
    const stir_jet jet = stir_piece_jet(shape, index, u);
    const cplx *c = shape->coefficients + shape->pieces[index].first;
    cplx third = 0;
    for (int k = shape->pieces[index].degree; k >= 3; k--)
        third = third * u + k * (k - 1) * (k - 2) * c[k];
    const cplx bend = jet.second / jet.first;
    return (cimag(third / jet.first) - 3 * creal(bend) * cimag(bend)) / abs_squared(jet.first);
}

static void assert_no_kink_in_curvature(const stir_shape *shape) {
    for (int64_t i = 0; i < shape->piece_count; i++) {
        const int64_t last = stir_piece_before(shape, i);
        const double speed = smaller(magnitude(stir_piece_jet(shape, last, 1).first),
                                     magnitude(stir_piece_jet(shape, i, -1).first));
        if (!shape->pieces[i].corner)
            assert_near(curvature_slope(shape, last, 1), curvature_slope(shape, i, -1),
                        1e-11 / pow(speed, 4));
    }
}

static void assert_never_crosses(const stir_shape *shape) {
    enum { EACH = 24 };
    static cplx trace[MOST * EACH + 1];
    const int64_t count = shape->piece_count * EACH;
    for (int64_t i = 0; i <= count; i++)
        trace[i] = stir_shape_point(shape, 2 * STIR_PI * (i % count) / count, NULL);
    for (int64_t i = 0; i < count; i++)
        for (int64_t j = 0; j < i; j++)
            assert_false(segments_cross(trace[i], trace[i + 1], trace[j], trace[j + 1]));
}

static void wild_points_give_a_simple_smooth_curve_through_them(void **state) {
    (void)state;
    uint64_t seed = 3;
    for (int trial = 0; trial < 100; trial++) {
        const int count = 3 + trial % 25;
        random_star(&seed, count, 0.02, points);
        for (int i = 0; i < count && trial % 4 == 0; i++)
            points[i] = complex_of(creal(points[i]), 0.02 * cimag(points[i]));
        stir_shape *shape = outline_specimen(count, points, trial % 3 ? STIR_PI : 2);
        for (int i = 0; i < count; i++)
            assert_int_equal(stir_shape_side(shape, points[i]), STIR_ON_BOUNDARY);
        for (int64_t i = 0; i < shape->piece_count && trial % 3; i++)
            assert_false(shape->pieces[i].corner);
        assert_smooth_between_corners(shape);
        assert_no_kink_in_curvature(shape);
        assert_never_crosses(shape);
        stir_shape_free(shape);
    }
}

/* The Joukowski section has a true cusp, which its points only approach. */
static void a_sharp_edge_stays_open(void **state) {
    (void)state;
    for (int count = 16; count < MOST; count += 15) {
        for (int i = 0; i < count; i++) {
            const cplx z = -0.1 + 0.1 * I + (1.1 - 0.1 * I) * unit_at(2 * STIR_PI * i / count);
            points[i] = z + 1 / z;
        }
        stir_shape *shape = outline_specimen(count, points, 2.5);
        const cplx back = -stir_piece_jet(shape, count - 1, 1).first;
        assert_true(shape->pieces[0].corner);
        assert_at_most(carg((points[count - 1] - points[0]) / (points[1] - points[0])) / 3,
                       carg(back / stir_piece_jet(shape, 0, -1).first));
        stir_shape_free(shape);
    }
}

static void points_that_cross_are_refused(void **state) {
    (void)state;
    stir_shape *shape;
    stir_error error;
    for (int i = 0; i < 30; i++)
        points[i] = complex_of(cos(i * STIR_PI / 15 + 0.1), sin(2 * i * STIR_PI / 15 + 0.2));
    assert_refused(stir_shape_outline(30, (stir_complex *)points, by_default, &shape, &error), error,
                   "outline crosses");
    assert_refused(stir_shape_outline(30, (stir_complex *)points, NAN, &shape, &error), error,
                   "corner angle");
}

static stir_status make_outline(void *context) {
    stir_shape *shape;
    const stir_status status = stir_shape_outline(20, context, 2.9, &shape, NULL);
    stir_shape_free(shape);
    return status;
}

static void running_out_of_memory_is_a_status(void **state) {
    (void)state;
    uint64_t seed = 4;
    random_star(&seed, 20, 0.02, points);
    assert_survives_failed_allocations(make_outline, points, 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(an_explicit_angle_keeps_exactly_the_greater_turns),
                                       cmocka_unit_test(the_default_suits_drawings_and_sections),
                                       cmocka_unit_test(sampled_curves_come_back),
                                       cmocka_unit_test(a_coarse_nose_does_not_wiggle),
                                       cmocka_unit_test(long_sides_between_fine_arcs_stay_flat),
                                       cmocka_unit_test(direction_start_and_placing_change_nothing),
                                       cmocka_unit_test(a_point_written_twice_counts_once),
                                       cmocka_unit_test(wild_points_give_a_simple_smooth_curve_through_them),
                                       cmocka_unit_test(a_sharp_edge_stays_open),
                                       cmocka_unit_test(points_that_cross_are_refused),
                                       cmocka_unit_test(running_out_of_memory_is_a_status)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
