/* Shapes from the caller's parametrised curves. */
#include "support/allocation.h"
#include "support/specimens.h"

/* A formula, and a number for it to use. */
typedef struct {
    cplx (*formula)(double t, double p);
    double p;
} family;

static stir_shape *made;
static stir_error error;

static stir_complex evaluate(void *context, double t) {
    const family *curve = context;
    assert_true(t >= 0 && t <= 2 * STIR_PI);
    return to_public(curve->formula(t, curve->p));
}

static stir_status make(family curve, int64_t corner_count, const double *corners) {
    return stir_shape_curve(evaluate, &curve, corner_count, corners, &made, &error);
}

/* Returns the number of corners and weak joints. */
static int check_fit(family curve, int64_t corner_count, const double *corners, double area, double bound) {
    if (make(curve, corner_count, corners) != STIR_OK)
        fail_msg("%s", error.message);
    for (int i = 0; i < 1000; i++)
        assert_at_most(stir_shape_nearest(made, curve.formula(i * STIR_PI / 500, curve.p)).distance, bound);
    if (area > 0)
        assert_near(made->area, area, 10 * bound);
    int found = 0;
    for (int64_t i = 0; i < made->piece_count; i++)
        found += made->pieces[i].corner || made->pieces[i].weak;
    stir_shape_free(made);
    return found;
}

static cplx flower(double t, double petals) {
    return (1 + 0.3 * cos(petals * t)) * unit_at(-t);
}

static cplx oval(double t, double b) {
    return complex_of(cos(t), b * sin(t));
}

static cplx distant(double t, double x) {
    return x + unit_at(t);
}

static cplx noisy(double t, double noise) {
    return unit_at(t) * (1 + noise * sin(1e9 * t));
}

/* Comes to rest, and all but stays there, at t = 0 and pi. */
static cplx hesitant(double t, double p) {
    return unit_at(t - p * sin(2 * t) / 2);
}

static void smooth_curves_are_fitted_to_rounding(void **state) {
    (void)state;
    for (int petals = 1; petals < 300; petals *= 4)
        assert_int_equal(check_fit((family){flower, petals}, 0, NULL, 1.045 * STIR_PI, 1e-13), 0);
    assert_int_equal(check_fit((family){oval, 1e-3}, 0, NULL, 1e-3 * STIR_PI, 1e-14), 0);
    assert_int_equal(check_fit((family){distant, 1e6}, 0, NULL, STIR_PI, 1e-9), 0);
    assert_int_equal(check_fit((family){noisy, 1e-13}, 0, NULL, STIR_PI, 1e-12), 0);
    assert_int_equal(check_fit((family){hesitant, 1}, 0, NULL, STIR_PI, 1e-14), 0);
}

static cplx diamond(double t, double phase) {
    return unit_at(t - phase) / (fabs(cos(t - phase)) + fabs(sin(t - phase)));
}

/* The Karman-Trefftz section, whose edge has the angle (2 - power) pi; at power 2 it is Joukowski's. */
static cplx section(double t, double power) {
    const cplx z = 1 + (1.1 - 0.1 * I) * (unit_at(t < 2 * STIR_PI ? t : 0) - 1);
    const cplx ratio = z == 1 ? 0 : cpow((z - 1) / (z + 1), power);
    return (1 + ratio) / (1 - ratio);
}

static cplx stadium(double t, double phase) {
    const double along = fmod(t + phase, STIR_PI), side = fmod(t + phase, 2 * STIR_PI) < STIR_PI ? 1 : -1;
    return side * (along < STIR_PI / 2 ? 1 - I * unit_at(2 * along) : 3 - 4 * along / STIR_PI + I);
}

static void listed_corners_are_kept(void **state) {
    (void)state;
    const double quarter = STIR_PI / 2;
    assert_int_equal(check_fit((family){diamond, 0}, 5,
                               (double[]){0, quarter, 2 * quarter, 3 * quarter, 4 * quarter}, 2, 1e-14),
                     4);
    assert_int_equal(check_fit((family){diamond, 1}, 4,
                               (double[]){1, 1 + quarter, 1 + 2 * quarter, 1 + 3 * quarter}, 2, 1e-14),
                     4);
    assert_int_equal(check_fit((family){section, 1.9}, 1, (double[]){0}, 0, 1e-13), 1);
    assert_int_equal(check_fit((family){section, 1.5}, 1, (double[]){2 * STIR_PI}, 0, 1e-13), 1);
}

static void jumps_in_curvature_need_no_listing(void **state) {
    (void)state;
    assert_int_equal(check_fit((family){stadium, 0}, 0, NULL, 4 + STIR_PI, 1e-13), 4);
    check_fit((family){stadium, 0.3}, 0, NULL, 4 + STIR_PI, 1e-13);
}

static cplx spiral(double t, double growth) {
    return (1 + growth * t) * unit_at(t);
}

static cplx broken(double t, double value) {
    return t > 1 && t < 2 ? value * unit_at(t) : unit_at(t);
}

static cplx wound(double t, double times) {
    return unit_at(times * t);
}

static void bad_curves_are_refused(void **state) {
    (void)state;
    assert_refused(make((family){spiral, 1e-9}, 0, NULL), error, "not closed");
    assert_refused(make((family){broken, NAN}, 0, NULL), error, "must be finite");
    assert_refused(make((family){broken, 1.001}, 0, NULL), error, "not smooth near t = 1,");
    assert_refused(make((family){noisy, 1e-7}, 0, NULL), error, "double precision");
    assert_refused(make((family){diamond, 0}, 0, NULL), error, "not smooth near t = 1.5707");
    assert_refused(make((family){diamond, 1}, 0, NULL), error, "not smooth near t = 1,");
    assert_refused(make((family){section, 1.9}, 0, NULL), error, "not smooth near t = 0,");
    assert_refused(make((family){section, 2}, 1, (double[]){0}), error, "cusp at t = 0");
    assert_refused(make((family){wound, 2}, 0, NULL), error, "touches itself");
    assert_refused(make((family){wound, 0}, 0, NULL), error, "is a point");
    assert_refused(make((family){oval, 1}, 2, (double[]){2, 1}), error, "must increase");
    assert_refused(make((family){oval, 1}, 1, (double[]){NAN}), error, "must increase");
    assert_refused(make((family){oval, 1}, 1, NULL), error, "NULL");
    assert_refused(stir_shape_curve(NULL, NULL, 0, NULL, &made, &error), error, "NULL");
}

static stir_status make_flower(void *context) {
    (void)context;
    const stir_status status = make((family){flower, 3}, 0, NULL);
    stir_shape_free(made);
    return status;
}

static void running_out_of_memory_is_a_status(void **state) {
    (void)state;
    assert_survives_failed_allocations(make_flower, NULL, 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(smooth_curves_are_fitted_to_rounding), cmocka_unit_test(listed_corners_are_kept),
        cmocka_unit_test(jumps_in_curvature_need_no_listing), cmocka_unit_test(bad_curves_are_refused),
        cmocka_unit_test(running_out_of_memory_is_a_status)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
