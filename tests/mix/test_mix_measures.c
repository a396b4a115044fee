/* The material line and the mixing index. */
#include "dipole.h"
#include "mix/run.h"
#include "stirring.h"

#include <stdlib.h>
#include <string.h>

static void set_line(stir_mix *mix, cplx from, cplx to) {
    assert_ok(stir_mix_set_line(mix, 2, (stir_complex[]){to_public(from), to_public(to)}, NULL));
}

/* The point 2 + iy once the disk has gone 7 along x and 7 along y. */
static cplx round_the_bend(double y) {
    const cplx turned = dipole_path(to_log_polar(complex_of(2, y)), 0, 7, 100);
    return dipole_path(turned, STIR_PI / 2, 7, 100);
}

static double exact_length(double low, cplx start, double high, cplx end) {
    const double chord = cabs(from_log_polar(end) - from_log_polar(start));
    if (chord < 0.05 && fabs(cimag(end - start)) < 0.02)
        return chord;
    const cplx middle = round_the_bend((low + high) / 2);
    return exact_length(low, start, (low + high) / 2, middle) +
           exact_length((low + high) / 2, middle, high, end);
}

/* At the bend the line lies 1e-6 from the disk, and the second leg peels some of it off again. */
static void a_line_wrapped_round_a_rod_has_its_exact_length(void **state) {
    (void)state;
    double exact = exact_length(-0x1p-30, round_the_bend(-0x1p-30), 0x1p-30, round_the_bend(0x1p-30));
    for (int k = 0; k < 2 * 120; k++) {
        const double y = (k % 2 ? -1 : 1) * pow(2, -floor(k / 2.0) / 4), next = y * pow(2, -0.25);
        exact += exact_length(y, round_the_bend(y), next, round_the_bend(next));
    }
    const double tolerances[] = {1e-4, 1e-6, 1e-8};
    for (int k = 0; k < 3; k++) {
        stir_scene *scene = empty_scene();
        add_body(scene, disk(0, 1), 0, 0);
        add_shift(scene, 0, 1, 7, 0);
        add_shift(scene, 0, 1, 7 * I, 0);
        stir_mix *mix = start_mix(scene, 2, tolerances[k]);
        set_line(mix, 2 - I, 2 + I);
        advance(mix, 2);
        assert_near(stir_mix_line_length(mix) / exact, 1, 2 * sqrt(tolerances[k]));
        stir_mix_free(mix);
    }
}

static stir_scene *polygon_in_a_stream(int64_t count, const cplx *vertices, cplx stream) {
    stir_scene *scene = empty_scene();
    add_body(scene, polygon(count, vertices), 0, 0);
    assert_ok(stir_scene_set_stream(scene, to_public(stream), NULL));
    return scene;
}

static stir_scene *plate_in_a_stream(void) {
    const cplx vertices[] = {-0.05 - 0.5 * I, 0.05 - 0.5 * I, 0.05 + 0.5 * I, -0.05 + 0.5 * I};
    return polygon_in_a_stream(4, vertices, 1 + 0.5 * I);
}

/* Plain tracers from the line x = -0.6, with more between any two that end far apart. */
static double length_by_tracers(double duration) {
    enum { MOST = 4000 };
    static cplx starts[MOST] = {-0.6 - I, -0.6 + I}, ends[MOST], fresh[MOST], moved[MOST];
    carry(plate_in_a_stream(), duration, 1e-9, 2, starts, ends);
    for (int64_t count = 2;;) {
        int64_t added = 0;
        double length = 0;
        for (int64_t i = 1; i < count; i++) {
            length += cabs(ends[i] - ends[i - 1]);
            if (cabs(ends[i] - ends[i - 1]) > 0.02)
                fresh[added++] = (starts[i] + starts[i - 1]) / 2;
        }
        if (added == 0)
            return length;
        assert_true(count + added <= MOST);
        carry(plate_in_a_stream(), duration, 1e-9, added, fresh, moved);
        for (int64_t i = count - 1, to = (count += added) - 1; added > 0; to--) {
            const bool is_fresh = cimag(fresh[added - 1]) > cimag(starts[i]);
            starts[to] = is_fresh ? fresh[added - 1] : starts[i];
            ends[to] = is_fresh ? moved[--added] : ends[i--];
        }
    }
}

static void a_line_round_corners_has_the_length_that_tracers_give(void **state) {
    (void)state;
    const double expected = length_by_tracers(2.5);
    stir_mix *mix = start_mix(plate_in_a_stream(), 2.5, 1e-2);
    set_line(mix, -0.6 - I, -0.6 + I);
    advance(mix, 2.5);
    assert_near(stir_mix_line_length(mix) / expected, 1, 0.005);
    stir_mix_free(mix);
}

/* The line is hooked on the blunt end, lies along both sides, and leaves the edge as one doubled filament. So
 * it gains twice the stream's speed, as the filament's end gets far from the body. */
static void a_line_leaves_a_sharp_trailing_edge(void **state) {
    (void)state;
    const cplx vertices[] = {0.05 * I, -0.05 * I, 1};
    stir_mix *mix = start_mix(polygon_in_a_stream(3, vertices, 1), 5, 1e-4);
    set_line(mix, -0.2 - 0.3 * I, -0.2 + 0.4 * I);
    advance(mix, 4);
    const double before = stir_mix_line_length(mix);
    advance(mix, 5);
    assert_near(stir_mix_line_length(mix) - before, 2, 0.02);
    stir_mix_free(mix);
}

static void a_vortex_winds_a_line_into_its_exact_spiral(void **state) {
    (void)state;
    stir_scene *scene = empty_scene();
    add_vortex(scene, 0, 2 * STIR_PI);
    stir_mix *mix = start_mix(scene, 10, 1e-8);
    set_line(mix, 0.5, 2);
    assert_true(isnan(stir_mix_growth_rate(mix)));
    advance(mix, 10);
    double lengths[2] = {0};
    for (int k = 0; k < 10000; k++)
        for (int half = 0; half < 2; half++)
            lengths[half] += 1.5e-4 * hypot(1, (half ? 10 : 20) / pow(0.5 + 1.5e-4 * (k + 0.5), 2));
    assert_near(stir_mix_line_length(mix) / lengths[0], 1, 2e-4);
    assert_near(stir_mix_growth_rate(mix), log(lengths[0] / lengths[1]) / 5, 1e-4);
    stir_mix_free(mix);
}

static void a_slit_does_not_cut_a_line(void **state) {
    (void)state;
    stir_scene *scene = empty_scene();
    add_body(scene, slit(-1, 1), 0, 0);
    add_shift(scene, 0, 1, 3 * I, 0);
    add_shift(scene, 0, 1, -3 * I, 0);
    stir_mix *mix = start_mix(scene, 2, 1e-6);
    set_line(mix, complex_of(-2, 0.5), complex_of(2.5, 0.5));
    advance(mix, 1);
    assert_true(stir_mix_line_length(mix) > 4.5 + 2 * 2.5);
    advance(mix, 2);
    assert_near(stir_mix_line_length(mix), 4.5, 0.02);
    stir_mix_free(mix);
}

static void parts_of_a_line_outside_the_fluid_are_left_out(void **state) {
    (void)state;
    stir_scene *scene = tank(disk(0, 1));
    add_body(scene, square(-0.5, 0.1), 0, 0);
    add_body(scene, slit(complex_of(0.5, -0.2), complex_of(0.5, 0.2)), 0.1, 0);
    stir_mix *mix = start_mix(scene, 1, 1e-6);
    stir_error error;
    assert_int_equal(stir_mix_set_line(mix, 2, (stir_complex[]){{2, 0}, {2, 1}}, &error), STIR_BAD_INPUT);
    assert_mentions(error, "no part");
    set_line(mix, -3, 3);
    assert_near(stir_mix_line_length(mix), 1.8, 1e-6);
    stir_complex points[1000];
    const int64_t count = stir_mix_line(mix, 1000, points);
    assert_at_most((double)count, 1000);
    int partings = 0;
    for (int64_t i = 0; i < count; i++)
        partings += isnan(points[i].re) != 0;
    assert_int_equal(partings, 2);
    advance(mix, 1e-6);
    assert_near(stir_mix_line_length(mix), 1.8, 1e-5);
    stir_mix_free(mix);
}

static void a_line_that_outgrows_its_limit_is_dropped(void **state) {
    (void)state;
    stir_scene *scene = empty_scene();
    add_body(scene, disk(0, 1), 1, 0);
    stir_mix *mix = start_mix(scene, 40, 1e-4);
    set_line(mix, 2 - I, 2 + I);
    mix->most_line_points = 150;
    stir_error error;
    assert_int_equal(stir_mix_advance(mix, 40, &error), STIR_INACCURATE);
    assert_mentions(error, "150 points");
    assert_near(stir_mix_time(mix), 40, 0);
    assert_true(isnan(stir_mix_line_length(mix)) && stir_mix_growth_rate(mix) > 0);
    assert_int_equal(stir_mix_line(mix, 0, NULL), 0);
    stir_mix_free(mix);
}

static void the_index_is_the_share_of_kinds_shuffled(void **state) {
    (void)state;
    enum { COUNT = 40000 };
    stir_mix *mix = start_mix(tank(disk(0, 1)), 0, 1e-6);
    assert_true(isnan(stir_mix_index(mix)));
    const stir_complex low = {-1, -1}, high = {1, 1};
    assert_ok(stir_mix_set_dye(mix, COUNT, low, high, low, low, NULL));
    const int64_t count = stir_mix_dye(mix, 0, NULL, NULL);
    assert_near((double)count, COUNT, COUNT / 100.0);
    assert_at_most(stir_mix_index(mix), 1e-12);
    /* With a share s of each kind changed, the concentrations are s and 1 - s. */
    const double shares[] = {0.1, 0.25, 0.5};
    uint64_t seed = 4;
    for (int k = 0; k < 3; k++) {
        for (int64_t i = 0; i < count; i++)
            mix->dyeing.dyed[i] =
                (creal(mix->dyeing.starts[i]) < 0) != (random_between(&seed, 0, 1) < shares[k]);
        double share = NAN;
        assert_ok(stir_unlike_share(&mix->dyeing, mix->cargo.dye.particles, &share));
        assert_near(stir_mixing_index(mix->first_share, share), 4 * shares[k] * (1 - shares[k]), 0.01);
    }
    stir_mix_free(mix);
}

static void a_stream_alone_does_not_mix(void **state) {
    (void)state;
    stir_scene *scene = empty_scene();
    assert_ok(stir_scene_set_stream(scene, (stir_complex){3, -1.0001}, NULL));
    stir_mix *mix = start_mix(scene, 100, 1e-6);
    const stir_complex low = {0, 0}, high = {1, 1};
    assert_ok(stir_mix_set_dye(mix, 10000, low, high, low, high, NULL));
    const double before = stir_mix_index(mix);
    advance(mix, 100);
    assert_near(stir_mix_index(mix), before, 0.005);
    assert_near(before, 0, 0);
    stir_complex points[100];
    uint8_t dyed[100];
    stir_mix_dye(mix, 100, points, dyed);
    for (int i = 1; i < 100; i++)
        assert_true(dyed[i] && points[i].im + 100.01 > points[i].re - 300);
    stir_mix_free(mix);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_line_wrapped_round_a_rod_has_its_exact_length),
        cmocka_unit_test(a_line_round_corners_has_the_length_that_tracers_give),
        cmocka_unit_test(a_line_leaves_a_sharp_trailing_edge),
        cmocka_unit_test(a_vortex_winds_a_line_into_its_exact_spiral),
        cmocka_unit_test(a_slit_does_not_cut_a_line),
        cmocka_unit_test(parts_of_a_line_outside_the_fluid_are_left_out),
        cmocka_unit_test(a_line_that_outgrows_its_limit_is_dropped),
        cmocka_unit_test(the_index_is_the_share_of_kinds_shuffled),
        cmocka_unit_test(a_stream_alone_does_not_mix),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
