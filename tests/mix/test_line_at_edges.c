/* Material lines that meet sharp edges, where gaps change fastest. */
#include "stirring.h"

#define START_X (-0.7)
#define LOW_Y (-0.6)
#define HIGH_Y 0.4
#define DURATION 3

static stir_mix *line_in_a_stream(stir_shape *shape, cplx stream, double tolerance) {
    stir_scene *scene = empty_scene();
    add_body(scene, shape, 0, 0);
    assert_ok(stir_scene_set_stream(scene, to_public(stream), NULL));
    stir_mix *mix = start_mix(scene, DURATION, tolerance);
    assert_ok(stir_mix_set_line(mix, 2, (stir_complex[]){{START_X, LOW_Y}, {START_X, HIGH_Y}}, NULL));
    return mix;
}

static double final_length(stir_mix *mix, int frames) {
    for (int frame = 1; frame <= frames; frame++)
        advance(mix, (double)frame * DURATION / frames);
    const double length = stir_mix_line_length(mix);
    stir_mix_free(mix);
    return length;
}

/* Joukowski's map, for the slit from 0 to 1, which is Re w = 0. */
static cplx to_plane(cplx w) {
    return (1 + ccosh(w)) / 2;
}

static cplx chart_of_start(double y) {
    return cacosh(2 * complex_of(START_X, y) - 1);
}

static cplx chart_velocity(cplx stream, cplx w) {
    return conj(conj(stream) * cexp(w) - stream * cexp(-w)) / abs_squared(csinh(w));
}

/* Also measures the path from where it first lies on the slit. */
static cplx exact_end(cplx stream, cplx w, double *path) {
    *path = 0;
    for (double left = DURATION; left > 0;) {
        const double step = smaller(left, smaller(0.2 * pow(cabs(csinh(w)), 3), 0.02));
        const cplx a = chart_velocity(stream, w), b = chart_velocity(stream, w + step / 2 * a);
        const cplx c = chart_velocity(stream, w + step / 2 * b), d = chart_velocity(stream, w + step * c);
        const cplx next = w + step / 6 * (a + 2 * b + 2 * c + d);
        if (*path > 0 || creal(w) < 1e-4)
            *path += cabs(to_plane(next) - to_plane(w));
        w = next;
        left -= step;
    }
    return to_plane(w);
}

static double dividing_y(cplx stream) {
    double low = LOW_Y, high = HIGH_Y;
    for (int k = 0; k < 60; k++) {
        const cplx w = chart_of_start((low + high) / 2);
        *(cimag(conj(stream) * cexp(w) + stream * cexp(-w)) > 0 ? &high : &low) = (low + high) / 2;
    }
    return low;
}

/* Points that start nearer the dividing streamline than the last one all lie along its path. */
static double exact_half_length(cplx stream, double end_y) {
    const double middle = dividing_y(stream);
    double length = 0, path;
    cplx last = exact_end(stream, chart_of_start(end_y), &path);
    for (int k = 1; k <= 500; k++) {
        const cplx z = exact_end(stream, chart_of_start(middle + (end_y - middle) * exp(-0.04 * k)), &path);
        length += cabs(z - last);
        last = z;
    }
    return length + path;
}

/* The flow stagnates a hundredth of the slit from its end. Frames cut the run into slabs of other lengths. */
static void a_line_round_a_slanted_slit_has_its_exact_length(void **state) {
    (void)state;
    const cplx stream = 1 + 0.2 * I;
    const double exact = exact_half_length(stream, LOW_Y) + exact_half_length(stream, HIGH_Y);
    for (int trial = 0; trial < 6; trial++) {
        const double tolerance = pow(0.01, 2 + trial % 3);
        const double length =
            final_length(line_in_a_stream(slit(0, 1), stream, tolerance), trial < 3 ? 1 : 60);
        assert_near(length / exact, 1, sqrt(tolerance));
    }
}

static void a_line_that_meets_a_slit_almost_edge_on_is_reported(void **state) {
    (void)state;
    stir_mix *mix = line_in_a_stream(slit(0, 1), 1 + 0.02 * I, 1e-4);
    stir_error error;
    assert_int_equal(stir_mix_advance(mix, DURATION, &error), STIR_INACCURATE);
    assert_mentions(error, "passes a sharp edge or nose too fast to be followed");
    stir_mix_free(mix);
}

static void a_line_round_a_thin_plate_does_not_depend_on_the_frames(void **state) {
    (void)state;
    const cplx plate[] = {-0.02 * I, 1 - 0.02 * I, 1 + 0.02 * I, 0.02 * I};
    const double whole = final_length(line_in_a_stream(polygon(4, plate), 1 + 0.2 * I, 1e-4), 1);
    const double framed = final_length(line_in_a_stream(polygon(4, plate), 1 + 0.2 * I, 1e-4), 60);
    assert_near(whole / framed, 1, 0.01);
}

static void a_line_past_a_wedge_settles_as_the_tolerance_tightens(void **state) {
    (void)state;
    const cplx wedge[] = {-0.1 * I, 1, 0.1 * I};
    const double loose = final_length(line_in_a_stream(polygon(3, wedge), 1 + 0.2 * I, 1e-4), 60);
    const double tight = final_length(line_in_a_stream(polygon(3, wedge), 1 + 0.2 * I, 1e-6), 60);
    assert_near(loose / tight, 1, 0.01);
}

static double length_after_turning_back(double tolerance) {
    stir_scene *scene = tank(disk(0, 1));
    add_body(scene, slit(-0.21 - 0.113 * I, -0.69 + 0.113 * I), 0, 0);
    add_body(scene, slit(0.208 - 0.053 * I, 0.692 + 0.053 * I), 0, 0);
    const double turns[2][2] = {{2.187, 1.017}, {3.158, 0.771}};
    for (int body = 0; body < 2; body++) {
        add_orbit(scene, body, 1, 0, 2 * STIR_PI / 3, turns[body][0]);
        add_orbit(scene, body, 1, 0, -STIR_PI / 2, turns[body][1]);
    }
    stir_mix *mix = start_mix(scene, 2, tolerance);
    assert_ok(stir_mix_set_line(mix, 2, (stir_complex[]){{0.02, -1}, {0.02, 1}}, NULL));
    advance(mix, 2);
    const double length = stir_mix_line_length(mix);
    stir_mix_free(mix);
    return length;
}

static void a_line_shed_by_a_paddle_keeps_its_tip(void **state) {
    (void)state;
    assert_near(length_after_turning_back(1e-6) / length_after_turning_back(1e-7), 1, 1e-3);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_line_round_a_slanted_slit_has_its_exact_length),
        cmocka_unit_test(a_line_that_meets_a_slit_almost_edge_on_is_reported),
        cmocka_unit_test(a_line_round_a_thin_plate_does_not_depend_on_the_frames),
        cmocka_unit_test(a_line_past_a_wedge_settles_as_the_tolerance_tightens),
        cmocka_unit_test(a_line_shed_by_a_paddle_keeps_its_tip),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
