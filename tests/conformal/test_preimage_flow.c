/* The flow around slits through their preimage, against closed forms and the direct method. */
#include "conformal/mapping.h"
#include "support/allocation.h"
#include "support/flows.h"

static stir_status solve_by_preimage(const stir_scene *scene, double tolerance, stir_flow **flow,
                                     stir_error *error) {
    const stir_settings settings = {.tolerance = tolerance, .slit_method = STIR_SLITS_PREIMAGE};
    return stir_solve(scene, &settings, flow, error);
}

static stir_flow *preimage_flow(const stir_scene *scene, double tolerance) {
    stir_flow *flow;
    stir_error error;
    if (solve_by_preimage(scene, tolerance, &flow, &error) != STIR_OK)
        fail_msg("%s", error.message);
    return flow;
}

static const cplx unit_slit[] = {-1, 1};

static void a_slit_moving_broadside_has_the_known_flow(void **state) {
    (void)state;
    stir_scene *scene = slit_scene(1, unit_slit, false);
    assert_ok(stir_scene_set_motion(scene, 0, (stir_complex){0, 1}, 0, NULL));
    stir_flow *flow = preimage_flow(scene, 1e-10);
    const cplx points[] = {2 * I, 1.003, -30 + I, 0.5 + 1e-14 * I, 0.5 - 1e-14 * I, -0.997 + 1e-9 * I};
    for (int k = 0; k < COUNT_OF(points); k++) {
        const cplx z = points[k], root = csqrt(z - 1) * csqrt(z + 1);
        assert_near(velocity_at(flow, z), conj(-I * (1 - z / root)), 1e-10);
        assert_near(psi_at(flow, z) - psi_at(flow, I), creal(root - z), 1e-10);
    }
    assert_false(is_finite_point(velocity_at(flow, 0.5)));
    stir_flow_free(flow);
    stir_scene_free(scene);
}

static void a_slit_has_the_known_added_masses(void **state) {
    (void)state;
    const double masses[] = {0, STIR_PI, STIR_PI / 8};
    stir_scene *scene = slit_scene(1, unit_slit, false);
    for (int k = 0; k < 3; k++) {
        assert_ok(stir_scene_set_motion(scene, 0, (stir_complex){k == 0, k == 1}, k == 2, NULL));
        stir_flow *flow = preimage_flow(scene, 1e-10);
        assert_near(2 * energy_of(flow), masses[k], 1e-12);
        stir_flow_free(flow);
    }
    stir_scene_free(scene);
}

static void a_slit_above_a_wall_has_the_known_capacity(void **state) {
    (void)state;
    const cplx ends[] = {2 * I, 4 * I};
    stir_scene *scene = slit_scene(1, ends, true);
    assert_ok(stir_scene_set_circulation(scene, 0, 1, NULL));
    stir_flow *flow = preimage_flow(scene, 1e-10);
    assert_near(1 / (psi_at(flow, 1e-14 + 3 * I) - psi_at(flow, 0.7)), UPRIGHT_SLIT_CAPACITY, 1e-11);
    assert_near(1 / (2 * energy_of(flow)), UPRIGHT_SLIT_CAPACITY, 1e-11);
    stir_flow_free(flow);
    stir_scene_free(scene);
}

/* The first slit moves at unit speed. */
static void stir_randomly(uint64_t *seed, stir_scene *scene) {
    for (int64_t j = 0; j < scene->body_count; j++) {
        const cplx velocity = j == 0 ? unit_at(random_between(seed, 0, 7)) : random_point(seed, 0.7);
        assert_ok(stir_scene_set_motion(scene, j, to_public(velocity), random_between(seed, -1, 1), NULL));
        assert_ok(stir_scene_set_circulation(scene, j, random_between(seed, -1, 1), NULL));
    }
}

static void the_two_methods_agree(void **state) {
    (void)state;
    static probes at;
    const double tolerances[] = {1e-3, 1e-6, 1e-9};
    for (uint64_t trial = 0; trial < 18; trial++) {
        uint64_t seed = trial;
        const bool wall = trial % 2, finite_energy = wall && trial < 9;
        const double tolerance = tolerances[trial % 3];
        stir_scene *scene = random_slits(&seed, 2 + (int64_t)trial % 5, wall);
        stir_randomly(&seed, scene);
        if (!finite_energy) {
            const stir_shape *slit = &scene->bodies[0].shape;
            assert_ok(stir_scene_set_stream(scene, (stir_complex){0.8, wall ? 0 : 0.3}, NULL));
            assert_ok(
                stir_scene_add_vortex(scene, to_public(slit->center + 0.05 * I * slit->axis), 0.5, NULL));
        }
        stir_flow *flow = preimage_flow(scene, tolerance), *direct = flow_of(scene, 1e-10);
        place_probes(scene, seed, &at);
        assert_at_most(worst_difference(flow, direct, &at), 10 * tolerance);
        assert_near(psi_at(flow, 3) - psi_at(flow, I), psi_at(direct, 3) - psi_at(direct, I), tolerance);
        if (finite_energy)
            assert_near(energy_of(flow) / energy_of(direct), 1, tolerance);
        stir_flow_free(flow);
        stir_flow_free(direct);
        stir_scene_free(scene);
    }
}

/* A lone slit's map is exact, so the error is all in the interpolant of the flow. It is largest by the ends.
 */
static void the_estimate_covers_the_error_along_a_slit(void **state) {
    (void)state;
    static probes at = {.count = 400};
    for (int k = 0; k < at.count; k++) {
        at.normals[k] = k < at.count / 2 ? I : -I;
        at.points[k] = 0.998 * cos(2 * STIR_PI * k / at.count) + 1e-14 * at.normals[k];
    }
    uint64_t seed = 5;
    for (int trial = 0; trial < 20; trial++) {
        stir_scene *scene = slit_scene(1, unit_slit, false);
        stir_randomly(&seed, scene);
        assert_ok(stir_scene_add_vortex(scene, to_public(0.6 * I + random_point(&seed, 0.4)), 3, NULL));
        stir_flow *flow = preimage_flow(scene, pow(10, -2 - trial % 4)), *direct = flow_of(scene, 1e-11);
        assert_at_most(worst_difference(flow, direct, &at), 3 * stir_flow_error_estimate(flow) + 1e-10);
        stir_flow_free(flow);
        stir_flow_free(direct);
        stir_scene_free(scene);
    }
}

static void units_and_position_do_not_matter(void **state) {
    (void)state;
    const cplx ends[] = {-1, 1, 0.25 + 0.125 * I, 0.5 + I}, z = 0.125 + 0.0625 * I;
    const double scales[] = {1, 1e-9, 1e9, 1};
    const cplx shifts[] = {0, 0, 0, 1e5 - 3e5 * I};
    cplx velocities[4];
    for (int k = 0; k < 4; k++) {
        cplx moved[4];
        for (int i = 0; i < 4; i++)
            moved[i] = scales[k] * ends[i] + shifts[k];
        stir_scene *scene = slit_scene(2, moved, false);
        assert_ok(stir_scene_set_motion(scene, 0, (stir_complex){0.6, 0.8}, 1 / scales[k], NULL));
        assert_ok(stir_scene_set_circulation(scene, 1, scales[k], NULL));
        stir_flow *flow = preimage_flow(scene, 1e-10);
        velocities[k] = velocity_at(flow, scales[k] * z + shifts[k]);
        assert_near(velocities[k], velocities[0], 1e-9);
        stir_flow_free(flow);
        stir_scene_free(scene);
    }
}

static void the_flow_holds_right_beside_a_vortex(void **state) {
    (void)state;
    const cplx ends[] = {3.1 + 1.3 * I, 4.7 + 2.9 * I}, vortex = 0.123 + 0.321 * I;
    const cplx z = vortex + 1e-12 * unit_at(1);
    stir_scene *scene = slit_scene(1, ends, false);
    assert_ok(stir_scene_set_wall(scene, -1.7, NULL));
    assert_ok(stir_scene_add_vortex(scene, to_public(vortex), 2 * STIR_PI, NULL));
    stir_flow *flow = preimage_flow(scene, 1e-10);
    assert_near(velocity_at(flow, z) * conj(z - vortex), I, 1e-10);
    stir_flow_free(flow);
    stir_scene_free(scene);
}

/* The rounding of an ellipse's centre moves its slit, and the flow near an end magnifies that. */
static void rounding_is_owned_up_to(void **state) {
    (void)state;
    const cplx ends[] = {-1, 1, 1e6, 1e6 + I};
    stir_scene *scene = slit_scene(2, ends, false);
    assert_ok(stir_scene_set_motion(scene, 1, (stir_complex){1, 0}, 0, NULL));
    stir_flow *flow;
    assert_int_equal(solve_by_preimage(scene, 1e-10, &flow, NULL), STIR_INACCURATE);
    stir_flow_free(flow);
    stir_scene_free(scene);
}

static void other_scenes_are_refused_with_the_reason(void **state) {
    (void)state;
    const cplx ends[] = {-1, 1, -1 + 1e-7 * I, 1 + 1e-7 * I};
    stir_scene *scene = slit_scene(2, ends, false);
    stir_flow *flow;
    stir_error error;
    assert_refused(solve_by_preimage(scene, 1e-6, &flow, &error), error, "a gap is too narrow");
    add_shape(scene, ellipse_specimen(2 * I, 1, 0.5, 0));
    assert_refused(solve_by_preimage(scene, 1e-6, &flow, &error), error, "body 2 is a closed body");
    stir_shape *vessel = ellipse_specimen(0, 5, 5, 0);
    assert_ok(stir_scene_set_vessel(scene, vessel, NULL));
    assert_refused(solve_by_preimage(scene, 1e-6, &flow, &error), error, "has a vessel");
    assert_null(flow);
    stir_shape_free(vessel);
    stir_scene_free(scene);
}

static stir_status solve_and_evaluate(void *scene) {
    stir_complex point = {0.3, 0.4}, velocity;
    double psi;
    stir_flow *flow;
    stir_status status = solve_by_preimage(scene, 0.1, &flow, NULL);
    if (status == STIR_OK)
        status = stir_flow_evaluate(flow, 1, &point, &velocity, &psi, NULL);
    stir_flow_free(flow);
    return status;
}

static void failed_allocations_are_survived(void **state) {
    (void)state;
    stir_scene *scene = slit_scene(1, unit_slit, false);
    assert_ok(stir_scene_set_circulation(scene, 0, 1, NULL));
    assert_ok(stir_scene_add_vortex(scene, (stir_complex){0, 0.2}, 1, NULL));
    assert_survives_failed_allocations(solve_and_evaluate, scene, 1);
    stir_scene_free(scene);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_slit_moving_broadside_has_the_known_flow),
        cmocka_unit_test(a_slit_has_the_known_added_masses),
        cmocka_unit_test(a_slit_above_a_wall_has_the_known_capacity),
        cmocka_unit_test(the_two_methods_agree),
        cmocka_unit_test(the_estimate_covers_the_error_along_a_slit),
        cmocka_unit_test(units_and_position_do_not_matter),
        cmocka_unit_test(the_flow_holds_right_beside_a_vortex),
        cmocka_unit_test(rounding_is_owned_up_to),
        cmocka_unit_test(other_scenes_are_refused_with_the_reason),
        cmocka_unit_test(failed_allocations_are_survived),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
