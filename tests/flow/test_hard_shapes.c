/* Narrow gaps, thin bodies, extreme corners, and what happens when the tolerance is out of reach. */
#include "support/flows.h"
#include "support/specimens.h"

static probes at;

static stir_shape *rectangle(cplx centre, double width, double height) {
    const cplx half = complex_of(width, height) / 2;
    const cplx vertices[] = {centre + half, centre - conj(half), centre - half, centre + conj(half)};
    return outline_specimen(4, vertices, 0);
}

/* A shape that reaches from the given height away from the line y = 0. */
enum { DISK, BOX, FLAT_SLIT, UPRIGHT_SLIT, SPIKE, FACING_KINDS };
static stir_shape *facing_shape(int kind, double height) {
    const cplx near = I * height, away = I * copysign(1, height);
    const cplx spike[] = {near, near + away + 0.3, near + away - 0.2};
    return kind == DISK        ? ellipse_specimen(near + away / 2, 0.5, 0.5, 0)
           : kind == BOX       ? rectangle(near + away / 2 + copysign(0.1, height), 1, 1)
           : kind == SPIKE     ? outline_specimen(3, spike, 0)
           : kind == FLAT_SLIT ? slit_specimen(near - 0.4, near + 0.5)
                               : slit_specimen(near, near + away);
}

/* Below lies a shape of the given kind, a wall, or the bottom of a round vessel. */
enum { WALL = FACING_KINDS, VESSEL };
static int64_t nodes_for_gap(int upper, int lower, double gap) {
    stir_scene *scene = empty_scene();
    add_moving_body(scene, facing_shape(upper, gap / 2), unit_at(1), 0.5, 1);
    if (lower == WALL)
        assert_ok(stir_scene_set_wall(scene, -gap / 2, NULL));
    else if (lower == VESSEL)
        enclose(scene, ellipse_specimen(I * (2 - gap / 2), 2, 2, 0));
    else
        add_moving_body(scene, facing_shape(lower, -gap / 2), 0, 0, 0);
    stir_flow *flow = flow_of(scene, 1e-5);
    const int64_t nodes = stir_flow_nodes(flow);
    place_probes(scene, 1, &at);
    assert_at_most(worst_leak(flow, &at), 1e-4);
    stir_flow_free(flow);
    stir_scene_free(scene);
    return nodes;
}

/* The inverse square root of the gap would give a factor of 10. */
static void nodes_grow_slowly_as_any_gap_closes(void **state) {
    (void)state;
    for (int upper = 0; upper < FACING_KINDS; upper++)
        for (int lower = upper; lower <= (upper == BOX || upper == FLAT_SLIT ? WALL : VESSEL); lower++)
            assert_at_most(nodes_for_gap(upper, lower, 1e-5), 4.0 * nodes_for_gap(upper, lower, 1e-3));
}

static void a_speck_beside_a_long_side_is_felt(void **state) {
    (void)state;
    cplx ring[12];
    for (int k = 0; k < 12; k++)
        ring[k] = complex_of(0.037, 2e-4) + 1e-4 * unit_at(k * STIR_PI / 6);
    stir_shape *specks[] = {ellipse_specimen(complex_of(0.037, 2e-4), 1e-4, 1e-4, 0),
                            outline_specimen(12, ring, -1)};
    for (int trial = 0; trial < 2; trial++) {
        stir_scene *scene = empty_scene();
        add_moving_body(scene, rectangle(-I, 2, 2), 0, 0, 0);
        add_moving_body(scene, specks[trial], I, 0, 0);
        stir_flow *flow = flow_of(scene, 1e-3);
        assert_near(cimag(velocity_at(flow, 0.037)), 0, 1e-3);
        stir_flow_free(flow);
        stir_scene_free(scene);
    }
}

/* Seen from a few points of a long panel, such a row looks like a flat wall. */
static void a_row_of_disks_along_a_long_side_is_resolved_from_the_start(void **state) {
    (void)state;
    stir_scene *scene = empty_scene();
    enclose(scene, rectangle(0, 160, 160));
    for (int k = 0; k < 128; k++)
        add_moving_body(scene, ellipse_specimen(complex_of(k - 64, 79.5), 0.3, 0.3, 0), unit_at(k), 0, 0);
    stir_flow *flow = flow_of(scene, 1e-6);
    assert_at_most(stir_flow_iterations(flow), 25);
    stir_flow_free(flow);
    stir_scene_free(scene);
}

static void corners_from_5_to_355_degrees_serve_bodies_and_vessels(void **state) {
    (void)state;
    const double slope = tan(2.5 * STIR_PI / 180);
    const cplx notched[] = {0,          3 + 3 * slope * I, 3 + 2 * I,        -3 + 2 * I,
                            -3 - 2 * I, 3 - 2 * I,         3 - 3 * slope * I};
    const cplx spiked[] = {0, 3 + 3 * slope * I, 5 + 2 * I, 5 - 2 * I, 3 - 3 * slope * I};
    for (int trial = 0; trial < 4; trial++) {
        stir_scene *scene = empty_scene();
        stir_shape *shape = trial & 1 ? outline_specimen(COUNT_OF(notched), notched, 0)
                                      : outline_specimen(COUNT_OF(spiked), spiked, 0);
        if (trial & 2) {
            enclose(scene, shape);
            shape = ellipse_specimen(trial & 1 ? -0.5 : 4.3, 0.3, 0.2, 1);
        }
        add_moving_body(scene, shape, unit_at(1), 0.2, 1);
        stir_flow *flow = flow_of(scene, 1e-10);
        place_probes(scene, 2, &at);
        assert_at_most(worst_leak(flow, &at), 1e-9);
        stir_flow_free(flow);
        stir_scene_free(scene);
    }
}

/* Frees the shapes. */
static double difference_between(stir_shape *first, stir_shape *second) {
    stir_shape *shapes[] = {first, second};
    stir_flow *flows[2];
    for (int k = 0; k < 2; k++) {
        stir_scene *scene = empty_scene();
        add_moving_body(scene, shapes[k], unit_at(1), 0.7, 0.5);
        flows[k] = flow_of(scene, 1e-8);
        stir_scene_free(scene);
    }
    double sum = 0;
    for (int k = 0; k < 12; k++)
        sum += cabs(velocity_at(flows[0], 1.3 * unit_at(0.52 * k)) -
                    velocity_at(flows[1], 1.3 * unit_at(0.52 * k)));
    stir_flow_free(flows[0]);
    stir_flow_free(flows[1]);
    return sum / 12;
}

/* The difference is of the order of t log t. */
static void a_thin_rectangle_approaches_the_slit(void **state) {
    (void)state;
    for (int digits = 2; digits <= 4; digits++) {
        const double t = pow(10, -digits);
        assert_at_most(difference_between(rectangle(0, 1, t), slit_specimen(-0.5, 0.5)), -t * log(t) / 3);
    }
}

static void a_polygon_of_many_sides_approaches_the_circle(void **state) {
    (void)state;
    for (int n = 50; n <= 200; n *= 2)
        assert_at_most(difference_between(regular_polygon(n, 1), ellipse_specimen(0, 1, 1, 0)),
                       5.0 / (n * n));
}

static void an_unreachable_tolerance_gives_the_best_flow_and_names_the_bodies(void **state) {
    (void)state;
    stir_scene *scene = empty_scene();
    stir_shape *far = ellipse_specimen(5, 0.5, 0.5, 0), *blade = facing_shape(SPIKE, 1e-6);
    assert_ok(stir_scene_add_body(scene, far, "bystander", NULL));
    assert_ok(stir_scene_add_body(scene, blade, "blade", NULL));
    add_moving_body(scene, facing_shape(BOX, -1e-6), I, 0, 0);
    stir_flow *flow;
    stir_error error;
    assert_int_equal(solve_to(scene, 1e-15, 0, &flow, &error), STIR_INACCURATE);
    assert_message_has(&error, "the error is about");
    assert_message_has(&error, "blade");
    assert_true(stir_flow_error_estimate(flow) > 1e-15);
    assert_at_most(stir_flow_error_estimate(flow), 1e-9);
    place_probes(scene, 3, &at);
    assert_at_most(worst_leak(flow, &at), 10 * stir_flow_error_estimate(flow));
    stir_flow_free(flow);
    stir_shape_free(far);
    stir_shape_free(blade);
    stir_scene_free(scene);
}

/* By the circle theorem the images are an opposite vortex at the inverse point and a like one at the centre.
 * The first is taken together with the vortex, so that the reference loses no digits. */
static void a_vortex_may_nearly_touch_a_disk(void **state) {
    (void)state;
    const double place = 1 + 1e-7, apart = (place - 1) * (place + 1) / place;
    stir_scene *scene = empty_scene();
    add_moving_body(scene, ellipse_specimen(0, 1, 1, 0), 0, 0, 0);
    assert_ok(stir_scene_add_vortex(scene, (stir_complex){place, 0}, 1, NULL));
    stir_flow *flow = flow_of(scene, 1e-10);
    for (int k = 0; k < 40; k++) {
        const double angle = 3 * pow(0.65, k);
        const cplx z = (1 + angle * (k % 2 ? 1e-3 : 0.5)) * unit_at(angle);
        const cplx exact = conj((apart / ((z - place) * (z - place + apart)) + 1 / z) / (2 * STIR_PI * I));
        assert_near(velocity_at(flow, z), exact, 1e-10 * larger(cabs(exact), 1 / (2 * STIR_PI)));
    }
    stir_flow_free(flow);
    stir_scene_free(scene);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(nodes_grow_slowly_as_any_gap_closes),
        cmocka_unit_test(a_speck_beside_a_long_side_is_felt),
        cmocka_unit_test(a_row_of_disks_along_a_long_side_is_resolved_from_the_start),
        cmocka_unit_test(corners_from_5_to_355_degrees_serve_bodies_and_vessels),
        cmocka_unit_test(a_thin_rectangle_approaches_the_slit),
        cmocka_unit_test(a_polygon_of_many_sides_approaches_the_circle),
        cmocka_unit_test(a_vortex_may_nearly_touch_a_disk),
        cmocka_unit_test(an_unreachable_tolerance_gives_the_best_flow_and_names_the_bodies),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
