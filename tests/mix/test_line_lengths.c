/* A material line's length and its error estimate, against exact answers. */
#include "stirring.h"

#define START_X (-1.2)
#define LOW_Y (-0.7)
#define HIGH_Y 0.4
#define DURATION 3

/* A body in a stream, as the image of Re w > 0 under z = scale (e^w + ...). It is an ellipse or a slit if
 * squash is not negative, and else a square, by Schwarz and Christoffel's dz/dw = scale e^w sqrt(1 - e^(-4
 * w)). */
typedef struct {
    double scale, squash;
    cplx stream;
} chart;

static cplx stretch_at(chart c, cplx w) {
    const cplx zeta = cexp(w), inverse = 1 / zeta;
    return c.scale * (c.squash >= 0 ? zeta - c.squash * inverse
                                    : zeta * csqrt(1 - inverse * inverse * inverse * inverse));
}

/* Well away from the body. */
static cplx to_plane(chart c, cplx w) {
    if (c.squash >= 0)
        return c.scale * (cexp(w) + c.squash * cexp(-w));
    cplx sum = 0;
    double binomial = 1;
    for (int k = 0; k < 30; binomial *= (k - 0.5) / (k + 1), k++)
        sum += binomial * cexp((1 - 4 * k) * w) / (1 - 4 * k);
    return c.scale * sum;
}

static cplx chart_of_start(chart c, double y) {
    const cplx z = complex_of(START_X, y);
    cplx w = clog(-z / c.scale) + STIR_PI * I;
    for (int k = 0; k < 12; k++)
        w -= (to_plane(c, w) - z) / stretch_at(c, w);
    return w;
}

static cplx chart_velocity(chart c, cplx w) {
    const cplx zeta = cexp(w);
    return c.scale * conj(conj(c.stream) * zeta - c.stream / zeta) / abs_squared(stretch_at(c, w));
}

static double way_between(chart c, cplx a, cplx b) {
    return cabs(b - a) *
           (cabs(stretch_at(c, a)) + 4 * cabs(stretch_at(c, (a + b) / 2)) + cabs(stretch_at(c, b))) / 6;
}

/* Also measures the path from where it first lies on the body. */
static cplx exact_end(chart c, cplx w, double *path) {
    *path = 0;
    for (double left = DURATION; left > 0;) {
        const double stretch = cabs(stretch_at(c, w)) / c.scale;
        const cplx k1 = chart_velocity(c, w);
        const double detail = c.squash >= 0 ? stretch : stretch * stretch / 4;
        const double step = smaller(smaller(left, 0.02), 0.2 * smaller(c.scale * stretch * stretch,
                                                                       larger(detail, 1e-6) / cabs(k1) / 2));
        const cplx k2 = chart_velocity(c, w + step / 2 * k1), k3 = chart_velocity(c, w + step / 2 * k2);
        const cplx next = w + step / 6 * (k1 + 2 * k2 + 2 * k3 + chart_velocity(c, w + step * k3));
        if (*path > 0 || creal(w) < 1e-4)
            *path += way_between(c, w, next);
        w = complex_of(fabs(creal(next)), cimag(next));
        left -= step;
    }
    return w;
}

static double dividing_y(chart c) {
    double low = LOW_Y, high = HIGH_Y;
    for (int k = 0; k < 60; k++) {
        const cplx w = chart_of_start(c, (low + high) / 2);
        *(cimag(conj(c.stream) * cexp(w) + c.stream * cexp(-w)) > 0 ? &high : &low) = (low + high) / 2;
    }
    return low;
}

/* Points that start nearer the dividing streamline than the last one all lie along its path. */
static double exact_half_length(chart c, double end_y) {
    const double middle = dividing_y(c);
    double length = 0, path;
    cplx last = exact_end(c, chart_of_start(c, end_y), &path);
    for (int k = 1; k < 285; k++) {
        const double depth = pow(1.01, k) - 1;
        const cplx w = exact_end(c, chart_of_start(c, middle + (end_y - middle) * exp(-depth)), &path);
        length += way_between(c, last, w);
        last = w;
    }
    return length + path;
}

static void assert_length(stir_mix *mix, double exact, double share) {
    const double error = stir_mix_line_length_error(mix);
    assert_near(stir_mix_line_length(mix), exact, 3 * error);
    assert_near(stir_mix_line_length(mix) / exact, 1, share);
    assert_at_most(error / exact, 2 * share);
}

/* Frees the shape. Frames cut the run into steps of other lengths. */
static void assert_line_in_a_stream(stir_shape *shape, chart c, int trials) {
    const double exact = exact_half_length(c, LOW_Y) + exact_half_length(c, HIGH_Y);
    for (int trial = 0; trial < trials; trial++) {
        const double tolerance = trial < 2 ? 1e-4 : 1e-6;
        stir_scene *scene = empty_scene();
        assert_ok(stir_scene_add_body(scene, shape, NULL, NULL));
        assert_ok(stir_scene_set_stream(scene, to_public(c.stream), NULL));
        stir_mix *mix = start_mix(scene, DURATION, tolerance);
        assert_ok(stir_mix_set_line(mix, 2, (stir_complex[]){{START_X, LOW_Y}, {START_X, HIGH_Y}}, NULL));
        for (int frame = 1, frames = trial % 2 ? 50 : 1; frame <= frames; frame++)
            advance(mix, (double)frame * DURATION / frames);
        assert_length(mix, exact, sqrt(tolerance));
        stir_mix_free(mix);
    }
    stir_shape_free(shape);
}

/* The flow stagnates a hundredth of the slit from its end. */
static void a_line_round_a_slanted_slit_has_its_exact_length(void **state) {
    (void)state;
    assert_line_in_a_stream(slit(-0.5, 0.5), (chart){0.25, 1, 1 + 0.2 * I}, 3);
}

static void a_line_that_meets_a_slit_almost_edge_on_has_its_exact_length(void **state) {
    (void)state;
    assert_line_in_a_stream(slit(-0.5, 0.5), (chart){0.25, 1, 0.6 + 0.03 * I}, 1);
}

static void a_line_round_a_thin_ellipse_has_its_exact_length(void **state) {
    (void)state;
    assert_line_in_a_stream(ellipse(0, 0.5, 0.06), (chart){0.28, 0.44 / 0.56, 1 + 0.1 * I}, 3);
}

static void a_line_round_a_square_has_its_exact_length(void **state) {
    (void)state;
    const double side = 0.4, capacity = side * pow(tgamma(0.25), 2) / (4 * pow(STIR_PI, 1.5)),
                 r = side / sqrt(2);
    assert_line_in_a_stream(polygon(4, (cplx[]){r, r * I, -r, -r * I}), (chart){capacity, -1, 1 + 0.3 * I},
                            3);
}

static stir_shape *random_blade(uint64_t *seed, int kind, cplx center) {
    const cplx half = 0.24 * unit_at(random_between(seed, 0, STIR_PI)), across = 0.1 * times_i(half);
    stir_shape *shape = NULL;
    if (kind == 0)
        return slit(center - half, center + half);
    if (kind == 1)
        return polygon(4, (cplx[]){center - half - across, center + half - across, center + half + across,
                                   center - half + across});
    assert_ok(stir_shape_ellipse(to_public(center), 0.24, 0.04, carg(half), &shape, NULL));
    return shape;
}

/* Two blades orbit and turn for a time of 1, and then turn back. If they retrace their way they are ellipses,
 * since what a sharp edge has done to a line cannot be undone to any finite accuracy. */
static stir_mix *random_blades(uint64_t seed, bool retrace, double tolerance) {
    const int kind = (int)(seed % 3);
    stir_scene *scene = tank(disk(0, 1));
    const double orbit = random_between(&seed, 0.5, 1.2);
    for (int body = 0; body < 2; body++) {
        add_body(scene, random_blade(&seed, retrace ? 2 : (kind + body) % 3, body ? 0.3 : -0.3), 0, 0);
        const double turn = random_between(&seed, -2, 2), other_turn = random_between(&seed, -3, 3);
        add_orbit(scene, body, 1, 0, orbit, turn);
        add_orbit(scene, body, 1, 0, retrace ? -orbit : -0.7 * orbit, retrace ? -turn : other_turn);
    }
    stir_mix *mix = start_mix(scene, 2, tolerance);
    assert_ok(stir_mix_set_line(mix, 2, (stir_complex[]){{-0.8, 0.31}, {0.8, 0.27}}, NULL));
    return mix;
}

static void seeded_motions_keep_within_their_estimates(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < 3; seed++) {
        stir_mix *mix = random_blades(seed, false, 1e-4), *finer = random_blades(seed, false, 3e-6);
        for (int time = 1; time <= 2; time++) {
            advance(mix, time);
            advance(finer, time);
            assert_length(mix, stir_mix_line_length(finer), 0.01);
        }
        stir_mix_free(mix);
        stir_mix_free(finer);
    }
}

static void a_retraced_motion_straightens_the_line(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < 3; seed++) {
        stir_mix *mix = random_blades(seed, true, 1e-4);
        const double start = stir_mix_line_length(mix);
        advance(mix, 1);
        assert_true(stir_mix_line_length(mix) > 1.03 * start);
        advance(mix, 2);
        assert_length(mix, start, 0.01);
        stir_mix_free(mix);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_line_round_a_slanted_slit_has_its_exact_length),
        cmocka_unit_test(a_line_that_meets_a_slit_almost_edge_on_has_its_exact_length),
        cmocka_unit_test(a_line_round_a_thin_ellipse_has_its_exact_length),
        cmocka_unit_test(a_line_round_a_square_has_its_exact_length),
        cmocka_unit_test(seeded_motions_keep_within_their_estimates),
        cmocka_unit_test(a_retraced_motion_straightens_the_line),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
