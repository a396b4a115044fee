/* Making circles, ellipses, slits and polygons. */
#include "stirflow/limits.h"
#include "support/specimens.h"

static const stir_complex origin = {0, 0};
static stir_shape *made;
static stir_error error;

static stir_status polygon_of(int64_t count, const cplx *points) {
    return stir_shape_polygon(count, (const stir_complex *)points, &made, &error);
}

static void an_ellipse_puts_its_longer_axis_first(void **state) {
    (void)state;
    stir_shape *ellipse = ellipse_specimen(1, 2, 3, 0);
    assert_true(ellipse->a == 3 && ellipse->b == 2);
    assert_near(ellipse->axis, I, 0);
    assert_true(ellipse->bounds.x0 == -1 && ellipse->bounds.y1 == 3);
    assert_near(ellipse->area, 6 * STIR_PI, 1e-14);
    stir_shape_free(ellipse);
}

static void bad_numbers_are_refused(void **state) {
    (void)state;
    assert_refused(stir_shape_circle(origin, 0, &made, &error), error, "radius must be positive");
    assert_refused(stir_shape_circle(origin, NAN, &made, &error), error, "radius must be finite");
    assert_refused(stir_shape_circle(origin, 1e61, &made, &error), error, "larger than the limit");
    assert_refused(stir_shape_circle(origin, 1e-61, &made, &error), error, "smaller than the limit");
    assert_refused(stir_shape_circle((stir_complex){0, INFINITY}, 1, &made, &error), error, "center");
    assert_refused(stir_shape_circle((stir_complex){1e17, 0}, 1, &made, &error), error, "too small for its");
    assert_refused(stir_shape_circle(origin, 1, NULL, &error), error, "NULL");
    assert_refused(stir_shape_ellipse(origin, 1, -1, 0, &made, &error), error, "second semi-axis");
    assert_refused(stir_shape_ellipse(origin, 1, 1e-17, 0, &made, &error), error, "use a slit");
    assert_refused(stir_shape_ellipse(origin, 1, 2, NAN, &made, &error), error, "angle");
    assert_refused(stir_shape_slit(origin, origin, &made, &error), error, "no length");
    assert_refused(stir_shape_slit(to_public(0.3), to_public(0.1 + 0.2), &made, &error), error, "no length");
    assert_null(made);
}

static void bad_polygons_are_refused(void **state) {
    (void)state;
    assert_refused(polygon_of(2, (cplx[]){0, 1}), error, "at least 3 points");
    assert_refused(polygon_of(3, NULL), error, "NULL");
    assert_refused(polygon_of(STIR_MAX_SHAPE_POINTS + 1, NULL), error, "more than the limit");
    assert_refused(polygon_of(3, (cplx[]){0, 1, NAN}), error, "point 2 of the polygon must be finite");
    assert_refused(polygon_of(4, (cplx[]){0, 1, 1, 0}), error, "3 different points");
    assert_refused(polygon_of(3, (cplx[]){0, 0.1 * (1 + 3.0 * I), 0.3 * (1 + 3.0 * I)}), error, "no area");
    assert_refused(polygon_of(4, (cplx[]){0, 2 + 2 * I, 2, 2 * I}), error, "touches itself near (1, 1)");
    assert_refused(polygon_of(5, (cplx[]){0, 2, 2 + I, 1, I}), error, "touches itself near (1, 0)");
    assert_refused(polygon_of(5, (cplx[]){0, 3, 2, 2 + I, I}), error, "touches itself");
    assert_refused(polygon_of(6, (cplx[]){0, 1, I, 0, 1, I}), error, "touches itself");
}

static void any_way_of_writing_a_polygon_gives_one_shape(void **state) {
    (void)state;
    const cplx written[] = {1, 2, 2, 2 + I, 1.7 + I, 1 + I, 1 + 2 * I, 2 * I, 0.3 * I, 0, 0.1, 1};
    for (int way = 0; way < 2 * COUNT_OF(written); way++) {
        cplx points[COUNT_OF(written)];
        const cplx shift = 1e6 * way, turn = unit_at(way);
        for (int i = 0; i < COUNT_OF(written); i++)
            points[i] =
                shift + turn * written[(way / 2 + (way % 2 ? i : COUNT_OF(written) - i)) % COUNT_OF(written)];
        assert_ok(polygon_of(COUNT_OF(written), points));
        assert_int_equal(made->piece_count, 6);
        assert_near(made->area, 3, 1e-7);
        assert_near(made->center, shift + turn * (1 + I) * 5 / 6, 1e-7);
        assert_true(
            cross(made->pieces[0].start - made->center, made->coefficients[made->pieces[0].first + 1]) > 0);
        stir_shape_free(made);
    }
}

/* Each vertex is within rounding of its neighbours' chord, yet they must not merge into long chords. */
static void a_fine_polygon_far_away_keeps_its_shape(void **state) {
    (void)state;
    enum { COUNT = 20000 };
    static cplx points[COUNT];
    for (int i = 0; i < COUNT; i++)
        points[i] = 1e9 + unit_at(2 * STIR_PI * i / COUNT);
    assert_ok(polygon_of(COUNT, points));
    assert_true(made->piece_count < COUNT);
    for (int i = 0; i < COUNT; i++)
        assert_int_equal(stir_shape_side(made, points[i]), STIR_ON_BOUNDARY);
    stir_shape_free(made);
}

static void very_sharp_angles_are_allowed(void **state) {
    (void)state;
    assert_ok(polygon_of(3, (cplx[]){0, 1, unit_at(1e-9)}));
    stir_shape_free(made);
    assert_ok(polygon_of(6, (cplx[]){0, 2, 2 + I, 1e-9 + I, 0.5 * I + 1e-10, I}));
    stir_shape_free(made);
}

static void crossings_match_brute_force(void **state) {
    (void)state;
    uint64_t seed = 1;
    int refused = 0;
    for (int trial = 0; trial < 2000; trial++) {
        cplx points[31];
        const int count = 4 + trial % 27;
        random_star(&seed, count, 0.3, points);
        points[trial % count] += random_point(&seed, 0.8);
        points[count] = points[0];
        bool crosses = false;
        for (int i = 0; i < count; i++)
            for (int j = 0; j < i; j++)
                crosses |= segments_cross(points[i], points[i + 1], points[j], points[j + 1]);
        assert_int_equal(polygon_of(count, points), crosses ? STIR_BAD_INPUT : STIR_OK);
        refused += crosses;
        stir_shape_free(made);
    }
    assert_in_range(refused, 200, 1800);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(an_ellipse_puts_its_longer_axis_first),
                                       cmocka_unit_test(bad_numbers_are_refused),
                                       cmocka_unit_test(bad_polygons_are_refused),
                                       cmocka_unit_test(any_way_of_writing_a_polygon_gives_one_shape),
                                       cmocka_unit_test(a_fine_polygon_far_away_keeps_its_shape),
                                       cmocka_unit_test(very_sharp_angles_are_allowed),
                                       cmocka_unit_test(crossings_match_brute_force)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
