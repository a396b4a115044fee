/* The solver and the Cauchy integral against manufactured analytic functions. */
#include "stirflow/rh.h"
#include "support/allocation.h"
#include "support/check.h"

#include <string.h>

enum { CURVES = 3, ROOM = 2048 };

typedef struct {
    int64_t curves, nodes, counts[CURVES];
    int curve_of[ROOM];
    cplx eta[ROOM], tangent[ROOM], a[ROOM], f[ROOM];
    double gamma[ROOM], mu[ROOM], h[ROOM];
} problem;

static const cplx holes[] = {-0.8 + 0.1 * I, 0.7 - 0.3 * I};
static const cplx alpha = 0.1 + 0.7 * I;
static const double angles[CURVES] = {0.3, -1.1, 2.0}, constants[CURVES] = {0.5, -2, 1.25};

static problem p;

/* Analytic outside the holes, and zero at infinity. */
static cplx exact(cplx z) {
    return (1 + I) / (z - holes[0]) + 0.1 * I / ((z - holes[1]) * (z - holes[1]));
}

static cplx exact_slope(cplx z) {
    return -(1 + I) / cpow(z - holes[0], 2) - 0.2 * I / cpow(z - holes[1], 3);
}

static void add_node(cplx z, cplx tangent) {
    p.eta[p.nodes] = z;
    p.tangent[p.nodes] = tangent;
    p.f[p.nodes] = exact(z);
    p.curve_of[p.nodes++] = (int)p.curves;
}

static cplx flower(cplx center, double radius, double turn, double t, cplx *tangent) {
    const cplx spoke = radius * unit_at(turn * t);
    *tangent = spoke * (I * turn * (1 + 0.1 * cos(3 * t)) - 0.3 * sin(3 * t));
    return center + spoke * (1 + 0.1 * cos(3 * t));
}

static void add_flower(cplx center, double radius, double turn, int64_t n) {
    for (int64_t k = 0; k < n; k++) {
        cplx tangent;
        const cplx z = flower(center, radius, turn, 2 * STIR_PI * k / n, &tangent);
        add_node(z, tangent);
    }
    p.counts[p.curves++] = n;
}

/* Graded so hard that the nodes beside each corner round onto it. */
static void add_square(cplx center, int64_t n) {
    const int64_t per_side = n / 4;
    cplx corner = 0.4 + 0.4 * I;
    for (int side = 0; side < 4; side++, corner *= -I)
        for (int64_t k = 0; k < per_side; k++) {
            const double u = (double)k / per_side, rise = pow(u, 8), fall = pow(1 - u, 8);
            const double rate = 8 * pow(u * (1 - u), 7) / pow(rise + fall, 2);
            const cplx edge = -I * corner - corner;
            add_node(center + corner + edge * rise / (rise + fall), edge * rate * 2 / STIR_PI);
        }
    p.counts[p.curves++] = n;
}

static void pose(bool bounded) {
    for (int64_t i = 0; i < p.nodes; i++) {
        p.a[i] = unit_at(angles[p.curve_of[i]]) * (bounded ? p.eta[i] - alpha : 1);
        p.gamma[i] = creal(p.a[i] * p.f[i]) - constants[p.curve_of[i]];
    }
}

static void build(bool bounded) {
    memset(&p, 0, sizeof p);
    add_flower(holes[0], 0.4, -1, 150);
    add_flower(holes[1], 0.3, -1, 125);
    if (bounded)
        add_flower(0, 2, 1, 300);
    pose(bounded);
}

static stir_status plan(double tolerance, stir_rh **rh, stir_error *error) {
    *rh = NULL;
    stir_settings *settings;
    stir_status status = stir_settings_create(&settings, NULL);
    if (status != STIR_OK)
        return status;
    assert_ok(stir_settings_set_tolerance(settings, tolerance, NULL));
    status = stir_rh_create(p.curves, p.counts, (stir_complex *)p.eta, (stir_complex *)p.tangent,
                            (stir_complex *)p.a, settings, rh, error);
    stir_settings_free(settings);
    return status;
}

static void assert_solved(const double *h, double bound) {
    for (int64_t i = 0; i < p.nodes; i++) {
        assert_near(p.mu[i], cimag(p.a[i] * p.f[i]), bound);
        assert_near(p.h[i], h[p.curve_of[i]], bound);
    }
}

static void solve_and_compare(double tolerance, const double *h, double bound) {
    stir_rh *rh;
    assert_ok(plan(tolerance, &rh, NULL));
    assert_ok(stir_rh_solve(rh, p.gamma, NULL, p.mu, p.h, NULL));
    assert_at_most(stir_rh_residual(rh), tolerance);
    assert_solved(h, bound);
    stir_rh_free(rh);
}

static void mixed_angles_in_both_domains(void **state) {
    (void)state;
    for (int bounded = 0; bounded < 2; bounded++) {
        build(bounded);
        solve_and_compare(1e-14, constants, 1e-12);
        solve_and_compare(1e-6, constants, 1e-4);
    }
}

static void any_coefficient(void **state) {
    (void)state;
    for (int bounded = 0; bounded < 2; bounded++) {
        build(bounded);
        for (int64_t i = 0; i < p.nodes; i++) {
            p.a[i] *= cexp(0.4 * conj(p.eta[i]) + 0.3 * I * abs_squared(p.eta[i]));
            p.gamma[i] = creal(p.a[i] * p.f[i]);
        }
        solve_and_compare(1e-14, (double[CURVES]){0}, 1e-11);
    }
}

static void graded_mesh_with_coinciding_nodes(void **state) {
    (void)state;
    memset(&p, 0, sizeof p);
    add_square(holes[0], 1024);
    add_flower(holes[1], 0.3, -1, 128);
    assert_true(p.eta[0] == p.eta[1] && p.tangent[0] == 0);
    pose(false);
    stir_rh *rh;
    assert_ok(plan(1e-13, &rh, NULL));
    assert_ok(stir_rh_solve(rh, p.gamma, NULL, p.mu, p.h, NULL));
    assert_solved(constants, 1e-10);
    stir_rh_free(rh);
}

static void plan_serves_more_problems_and_guesses(void **state) {
    (void)state;
    build(true);
    stir_rh *rh;
    assert_ok(plan(1e-12, &rh, NULL));
    assert_ok(stir_rh_solve(rh, p.gamma, NULL, p.mu, NULL, NULL));
    const int64_t cold_steps = stir_rh_iterations(rh);
    for (int64_t i = 0; i < p.nodes; i++) {
        p.f[i] += 1e-7 * cexp(p.eta[i]);
        p.gamma[i] = creal(p.a[i] * p.f[i]) - constants[p.curve_of[i]];
    }
    assert_ok(stir_rh_solve(rh, p.gamma, p.mu, p.mu, p.h, NULL));
    assert_solved(constants, 1e-10);
    assert_at_most(stir_rh_iterations(rh), 0.6 * cold_steps);
    memset(p.gamma, 0, sizeof p.gamma);
    memset(p.f, 0, sizeof p.f);
    assert_ok(stir_rh_solve(rh, p.gamma, p.mu, p.mu, p.h, NULL));
    assert_solved((double[CURVES]){0}, 0);
    stir_rh_free(rh);
}

static void stopping_short_is_reported(void **state) {
    (void)state;
    build(false);
    stir_rh *rh;
    stir_error error;
    assert_ok(plan(1e-14, &rh, NULL));
    assert_ok(stir_rh_set_stopping(rh, 1e-13, 3, 100, NULL));
    assert_int_equal(stir_rh_solve(rh, p.gamma, NULL, p.mu, p.h, &error), STIR_INACCURATE);
    assert_non_null(strstr(error.message, "after 3 steps"));
    assert_true(stir_rh_residual(rh) > 1e-13);
    assert_ok(stir_rh_set_stopping(rh, 1e-13, 100, 3, NULL));
    assert_ok(stir_rh_solve(rh, p.gamma, NULL, p.mu, p.h, NULL));
    assert_solved(constants, 1e-11);
    stir_rh_free(rh);
}

static stir_status integrate(bool bounded, int64_t count, const cplx *targets, cplx *values, cplx *slopes) {
    const stir_complex far = {2, -1};
    return stir_cauchy_integral(p.curves, p.counts, (stir_complex *)p.eta, (stir_complex *)p.tangent,
                                (stir_complex *)p.f, bounded ? NULL : &far, count,
                                (const stir_complex *)targets, (stir_complex *)values, (stir_complex *)slopes,
                                NULL);
}

static void cauchy_integral_up_to_the_boundary(void **state) {
    (void)state;
    enum { COUNT = 400 };
    cplx targets[COUNT], values[COUNT], slopes[COUNT];
    for (int bounded = 0; bounded < 2; bounded++) {
        build(bounded);
        uint64_t seed = 5;
        for (int k = 0; k < COUNT; k++) {
            int64_t node = (int64_t)random_between(&seed, 0, p.nodes);
            cplx z = p.eta[node], tangent = p.tangent[node];
            if (k % 3 == 0)
                z = flower(holes[0], 0.4, -1, random_between(&seed, 0, 7), &tangent);
            targets[k] = z + I * tangent * (k % 17 == 0 ? 0 : pow(10, -(k % 17)));
        }
        for (int64_t i = 0; i < p.nodes; i++)
            p.f[i] += 2 - I;
        assert_ok(integrate(bounded, COUNT, targets, values, slopes));
        for (int k = 0; k < COUNT; k++) {
            assert_near(values[k], exact(targets[k]) + 2 - I, 1e-13);
            assert_near(slopes[k], exact_slope(targets[k]), 1e-11);
        }
    }
}

static void assert_refused(const char *cause) {
    stir_rh *rh;
    stir_error error;
    assert_int_equal(plan(1e-10, &rh, &error), STIR_BAD_INPUT);
    assert_null(rh);
    assert_non_null(strstr(error.message, cause));
    build(false);
}

static void bad_input_is_refused(void **state) {
    (void)state;
    build(false);
    p.a[7] = 0;
    assert_refused("vanishes at index 7");
    p.eta[9] = NAN;
    assert_refused("at index 9");
    p.counts[1] = 2;
    assert_refused("curve 1 has 2");
    p.counts[1] = INT64_MAX;
    assert_refused("limit");
    p.curves = 0;
    assert_refused("curves");
    stir_rh *rh;
    assert_ok(plan(1e-10, &rh, NULL));
    assert_int_equal(stir_rh_solve(rh, NULL, NULL, p.mu, NULL, NULL), STIR_BAD_INPUT);
    p.gamma[3] = INFINITY;
    assert_int_equal(stir_rh_solve(rh, p.gamma, NULL, p.mu, NULL, NULL), STIR_BAD_INPUT);
    assert_int_equal(stir_rh_set_stopping(rh, NAN, 1, 1, NULL), STIR_BAD_INPUT);
    stir_rh_free(rh);
    cplx value;
    assert_int_equal(integrate(false, 1, &(cplx){NAN}, &value, NULL), STIR_BAD_INPUT);
}

static stir_status solve_and_integrate(void *context) {
    (void)context;
    stir_rh *rh = NULL;
    cplx value, slope;
    memset(p.mu, 0, sizeof p.mu);
    stir_status status = plan(1e-3, &rh, NULL);
    if (status == STIR_OK)
        status = stir_rh_solve(rh, p.gamma, p.mu, p.mu, p.h, NULL);
    stir_rh_free(rh);
    return status == STIR_OK ? integrate(false, 1, &alpha, &value, &slope) : status;
}

static void survives_failed_allocations(void **state) {
    (void)state;
    build(false);
    assert_survives_failed_allocations(solve_and_integrate, NULL, 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(mixed_angles_in_both_domains),
        cmocka_unit_test(any_coefficient),
        cmocka_unit_test(graded_mesh_with_coinciding_nodes),
        cmocka_unit_test(plan_serves_more_problems_and_guesses),
        cmocka_unit_test(stopping_short_is_reported),
        cmocka_unit_test(cauchy_integral_up_to_the_boundary),
        cmocka_unit_test(bad_input_is_refused),
        cmocka_unit_test(survives_failed_allocations),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
