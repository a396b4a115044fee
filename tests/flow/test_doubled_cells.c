/* Seeded scenes of every shape: a cell twice as long, with everything in it twice, holds the same flow. */
#include "support/flows.h"
#include "support/specimens.h"

#include <stdlib.h>

enum { DOMAINS = 5, POINTS = 60 };

/* One period, two, one along a wall, one along a channel, and two far apart. */
static void choose_domain(uint64_t *seed, int kind, stir_scene *scene, cplx *periods) {
    const bool walled = kind == 2 || kind == 3;
    periods[0] = walled ? 2 : 2 * unit_at(random_between(seed, 0, 7));
    periods[1] = periods[0] * complex_of(random_between(seed, -2, 2), kind == 4 ? 100 : 0.9);
    assert_ok(stir_scene_set_periods(scene, kind == 1 || kind == 4 ? 2 : 1, (stir_complex *)periods, NULL));
    assert_ok(stir_scene_set_stream(scene, (stir_complex){0.7, walled ? 0 : -0.4}, NULL));
    if (walled)
        assert_ok(kind == 2 ? stir_scene_set_wall(scene, -1, NULL)
                            : stir_scene_set_channel(scene, -1, 1.2, NULL));
}

static void add_bodies(uint64_t *seed, stir_scene *scene, cplx period) {
    for (int kind = (int)random_between(seed, 0, 5); scene->body_count < 2; kind++) {
        const cplx center = random_point(seed, 1) + period * nearbyint(random_between(seed, -1, 3));
        stir_shape *shape =
            random_specimen(seed, kind % SPECIMEN_KINDS, center, random_between(seed, 0.3, 1.1));
        const cplx velocity = random_point(seed, 0.7);
        add_moving_body(scene, shape, velocity, random_between(seed, -1, 1), 0);
        if (stir_scene_check(scene, NULL) != STIR_OK)
            stir_shape_clear(&scene->bodies[--scene->body_count].shape);
    }
}

static stir_scene *random_cell(uint64_t seed, cplx *periods) {
    stir_scene *scene = empty_scene();
    const bool has_vortex = seed % 2;
    choose_domain(&seed, (int)(seed % DOMAINS), scene, periods);
    add_bodies(&seed, scene, periods[0]);
    scene->bodies[0].circulation = 0.8;
    scene->bodies[1].circulation = has_vortex ? -0.3 : -0.8;
    while (has_vortex && (scene->vortex_count == 0 || stir_scene_check(scene, NULL) != STIR_OK)) {
        scene->vortex_count = 0;
        assert_ok(stir_scene_add_vortex(scene, to_public(random_point(&seed, 2)), -0.5, NULL));
    }
    return scene;
}

static stir_scene *doubled(const stir_scene *scene, const cplx *periods) {
    stir_scene *twice;
    assert_ok(stir_scene_copy(scene, &twice));
    const stir_complex longer[] = {to_public(2 * periods[0]), to_public(periods[1])};
    assert_ok(stir_scene_set_periods(twice, scene->domain.periods.count, longer, NULL));
    for (const stir_body *body = scene->bodies; body < scene->bodies + scene->body_count; body++) {
        stir_shape *copy = calloc(1, sizeof *copy);
        assert_ok(stir_shape_place(&body->shape, (stir_placement){0, periods[0], 1}, copy));
        add_moving_body(twice, copy, body->velocity, body->angular_velocity, body->circulation);
    }
    for (const stir_vortex *vortex = scene->vortices; vortex < scene->vortices + scene->vortex_count;
         vortex++)
        assert_ok(stir_scene_add_vortex(twice, to_public(vortex->position + periods[0]), vortex->circulation,
                                        NULL));
    return twice;
}

/* Across several cells, and close to the bodies' copies. */
static void place_points(uint64_t seed, const stir_scene *scene, cplx period, cplx *points) {
    for (int k = 0; k < POINTS; k++) {
        cplx slope;
        const cplx foot =
            stir_shape_point(&scene->bodies[k / 2 % 2].shape, random_between(&seed, 0, 2 * STIR_PI), &slope);
        const cplx near = foot - pow(10, -k % 9) * times_i(slope) / magnitude(slope);
        points[k] = (k % 2 ? near : random_point(&seed, 1.5)) + (k % 7 - 3) * period;
    }
}

static void compare(const stir_flow *flow, const stir_flow *other, const cplx *points, double bound) {
    cplx velocities[2][POINTS];
    double psi[2][POINTS], offset = NAN;
    for (int k = 0; k < 2; k++)
        assert_ok(stir_flow_evaluate(k ? other : flow, POINTS, (const stir_complex *)points,
                                     (stir_complex *)velocities[k], psi[k], NULL));
    for (int i = 0; i < POINTS; i++) {
        assert_true(isnan(psi[0][i]) == isnan(psi[1][i]));
        if (isnan(psi[0][i]))
            continue;
        offset = isnan(offset) ? psi[1][i] - psi[0][i] : offset;
        assert_near(velocities[1][i], velocities[0][i], bound * larger(magnitude(velocities[0][i]), 1));
        assert_near(psi[1][i] - offset, psi[0][i], bound);
    }
    assert_false(isnan(offset));
}

static void doubling_the_cell_changes_nothing(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < 10; seed++) {
        cplx periods[2], points[POINTS];
        stir_scene *scene = random_cell(seed, periods), *twice = doubled(scene, periods);
        stir_flow *flow = flow_of(scene, 1e-9), *other = flow_of(twice, 1e-9);
        place_points(seed, scene, periods[0], points);
        compare(flow, other, points, 1e-8);
        stir_flow_free(flow);
        stir_flow_free(other);
        stir_scene_free(scene);
        stir_scene_free(twice);
    }
}

static void psi_gains_the_streams_flux_over_each_period(void **state) {
    (void)state;
    for (uint64_t seed = 20; seed < 20 + DOMAINS; seed++) {
        cplx periods[2], z = 0;
        stir_scene *scene = random_cell(seed, periods);
        stir_flow *flow = flow_of(scene, 1e-6);
        for (uint64_t point_seed = 1; isnan(psi_at(flow, z));)
            z = random_point(&point_seed, 1);
        for (int k = 0; k < scene->domain.periods.count; k++) {
            assert_near(psi_at(flow, z + periods[k]) - psi_at(flow, z), cross(scene->stream, periods[k]),
                        1e-7);
            assert_near(velocity_at(flow, z + periods[k]), velocity_at(flow, z), 1e-7);
        }
        const double step = 1e-4;
        const cplx gradient = psi_at(flow, z + step) - psi_at(flow, z - step) +
                              I * (psi_at(flow, z + I * step) - psi_at(flow, z - I * step));
        assert_near(-I * gradient / (2 * step), velocity_at(flow, z), 1e-4);
        stir_flow_free(flow);
        stir_scene_free(scene);
    }
}

enum { STEPS = 200 };

/* Simpson's rule on every stride-th value. */
static cplx integral_of(const cplx *velocities, int stride, cplx way) {
    cplx sum = conj(velocities[0] + velocities[STEPS]);
    for (int k = stride; k < STEPS; k += stride)
        sum += (k / stride % 2 ? 4 : 2) * conj(velocities[k]);
    return sum * way * stride / (3 * STEPS);
}

/* Returns whether the segment keeps clear enough of bodies to be judged. Every circulation and flux is a
 * multiple of 0.1, and so are the jumps across cuts. */
static bool check_segment(const stir_flow *flow, cplx from, cplx way) {
    cplx points[STEPS + 1], velocities[STEPS + 1];
    double psi[STEPS + 1], phi[2];
    for (int k = 0; k <= STEPS; k++)
        points[k] = from + way * k / STEPS;
    assert_ok(
        stir_flow_evaluate(flow, STEPS + 1, (stir_complex *)points, (stir_complex *)velocities, psi, NULL));
    assert_ok(
        stir_flow_potential(flow, 2, (stir_complex[]){to_public(from), to_public(from + way)}, phi, NULL));
    const cplx gain = integral_of(velocities, 1, way);
    if (!(cabs(gain - integral_of(velocities, 2, way)) < 1e-7))
        return false;
    assert_near(remainder(phi[1] - phi[0] - creal(gain), 0.1), 0, 1e-7);
    assert_near(remainder(psi[STEPS] - psi[0] - cimag(gain), 0.1), 0, 1e-7);
    return true;
}

static void phi_and_psi_follow_the_velocity_among_sources(void **state) {
    (void)state;
    for (uint64_t seed = 30; seed < 40; seed++) {
        cplx periods[2];
        stir_scene *scene = random_cell(seed, periods);
        uint64_t point_seed = seed;
        while (scene->source_count == 0 || stir_scene_check(scene, NULL) != STIR_OK) {
            scene->source_count = 0;
            for (int k = 0; k < 2; k++)
                assert_ok(
                    stir_scene_add_source(scene, to_public(random_point(&point_seed, 3)), k - 0.5, NULL));
        }
        if (seed == 38)
            assert_ok(stir_scene_set_periods(scene, 0, NULL, NULL));
        stir_flow *flow = flow_of(scene, 1e-8);
        for (int judged = 0, tried = 0; judged < 10; tried++) {
            const cplx from = random_point(&point_seed, 4);
            judged += check_segment(flow, from, random_point(&point_seed, 1));
            assert_true(tried < 2000);
        }
        stir_flow_free(flow);
        stir_scene_free(scene);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(doubling_the_cell_changes_nothing),
                                       cmocka_unit_test(psi_gains_the_streams_flux_over_each_period),
                                       cmocka_unit_test(phi_and_psi_follow_the_velocity_among_sources)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
