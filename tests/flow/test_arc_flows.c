/* Flows round arcs, curved slits and smooth joints, against conformal maps and each other. */
#include "stirflow/flow.h"
#include "support/flows.h"
#include "support/specimens.h"

/* Two arcs from -1 to 1. The Moebius map m = (z - 1) / (z + 1) takes them to rays, and a power of it opens
 * the fluid between those to a half plane (Karman and Trefftz). The upper arc turns by -upper, the lower by
 * lower; so lower = -upper is a slit. */
typedef struct {
    double upper, lower;
} lens;

/* W of a lens that moves at a velocity, with a circulation. */
static cplx lens_flow(lens shape, cplx velocity, double circulation, cplx z) {
    const double first = -STIR_PI + shape.lower / 2, last = STIR_PI - shape.upper / 2,
                 power = STIR_PI / (last - first);
    const cplx middle = unit_at((first + last) / 2), m = (z - 1) / (z + 1);
    const cplx p = cpow(m / middle, power), infinity = cpow(1 / middle, power);
    const cplx zeta = (p + conj(infinity)) / (p - infinity);
    const cplx slope = -2 * creal(infinity) / ((p - infinity) * (p - infinity)) * power * p * 2 / (z * z - 1);
    const cplx stream = -conj(velocity) * (-power * infinity / creal(infinity));
    return conj(velocity) +
           (stream - conj(stream) / (zeta * zeta) + circulation / (2 * STIR_PI * I * zeta)) * slope;
}

static stir_shape *lens_shape(lens shape) {
    const stir_complex ends[] = {{-1, 0}, {1, 0}};
    stir_shape *made;
    assert_ok(
        shape.lower == -shape.upper
            ? stir_shape_arc_slit(ends[0], ends[1], shape.lower, &made, NULL)
            : stir_shape_rounded_polygon(2, ends, (double[]){shape.lower, shape.upper}, NULL, &made, NULL));
    return made;
}

static void lenses_and_arcs_match_their_maps(void **state) {
    (void)state;
    static probes at;
    for (uint64_t trial = 0; trial < 18; trial++) {
        uint64_t seed = trial;
        const double tolerance = (double[]){1e-5, 1e-10, 1e-12}[trial / 2 % 3],
                     upper = random_between(&seed, 0.3, 5);
        const lens shape = {upper, trial % 2 ? -upper : random_between(&seed, 0.8 - upper, 4)};
        const cplx velocity = unit_at(random_between(&seed, 0, 7));
        stir_scene *scene = empty_scene();
        add_moving_body(scene, lens_shape(shape), velocity, 0, 0.7);
        stir_flow *flow = flow_of(scene, tolerance);
        place_probes(scene, seed, &at);
        for (int64_t i = 0; i < at.count; i++) {
            const cplx z = at.points[i] + pow(10, -(double)(i % 12)) * 0.01 * at.normals[i];
            const cplx exact = conj(lens_flow(shape, velocity, 0.7, z));
            if (magnitude(z * z - 1) > 0.01 && stir_shape_side(&scene->bodies[0].shape, z) == STIR_OUTSIDE)
                assert_near(velocity_at(flow, z), exact, 10 * tolerance * larger(magnitude(exact), 1));
        }
        stir_flow_free(flow);
        stir_scene_free(scene);
    }
}

/* For an arc of chord 2 and half angle b, pi tan(b / 2)^2 / 2 along the chord, and pi more across it. */
static void an_arc_has_the_added_mass_of_its_map(void **state) {
    (void)state;
    for (int k = 0; k < 3; k++) {
        const double angle = (double[]){1e-6, 1, 5}[k], along = STIR_PI * pow(tan(angle / 4), 2) / 2;
        double matrix[9];
        stir_scene *scene = empty_scene();
        add_moving_body(scene, lens_shape((lens){angle, -angle}), 0, 0, 0);
        assert_ok(stir_added_mass(scene, NULL, matrix, NULL, NULL));
        assert_near(matrix[0], along, 1e-10);
        assert_near(matrix[4], STIR_PI + along, 1e-10);
        if (k == 0)
            assert_near(matrix[8], STIR_PI / 8, 1e-10);
        stir_scene_free(scene);
    }
}

/* In a gap a straight slit is on panels too, of another kind. */
static void a_nearly_straight_slit_agrees_with_a_straight_one(void **state) {
    (void)state;
    double energies[2];
    for (int k = 0; k < 2; k++) {
        stir_shape *slit;
        assert_ok(
            stir_shape_arc_slit((stir_complex){-0.3, 0}, (stir_complex){0.9999, 0}, k * 1e-12, &slit, NULL));
        stir_scene *scene = empty_scene();
        enclose(scene, ellipse_specimen(0, 1, 1, 0));
        add_moving_body(scene, slit, I, 1, 0.5);
        stir_flow *flow = flow_of(scene, 1e-10);
        energies[k] = energy_of(flow);
        stir_flow_free(flow);
        stir_scene_free(scene);
    }
    assert_true(energies[0] > 0);
    assert_near(energies[1], energies[0], 1e-9);
}

static stir_scene *filleted_square(double radius) {
    const stir_complex square[] = {{-1, -1}, {1, -1}, {1, 1}, {-1, 1}};
    stir_shape *shape;
    assert_ok(stir_shape_rounded_polygon(4, square, NULL, (double[]){radius, radius, radius, radius}, &shape,
                                         NULL));
    stir_scene *scene = empty_scene();
    add_moving_body(scene, shape, 0.6 + 0.8 * I, 0.7, 0);
    return scene;
}

static void the_tolerance_holds_right_up_to_a_smooth_joint(void **state) {
    (void)state;
    stir_scene *scene = filleted_square(0.5);
    stir_flow *flow = flow_of(scene, 1e-10), *finer = flow_of(scene, 1e-13);
    for (int k = -16; k <= 16; k++) {
        const double along = k == 0 ? 0 : copysign(pow(10, -fabs((double)k)), k);
        const cplx normal = unit_at(larger(along, 0)),
                   z = 0.5 + 0.5 * I + 0.5 * normal + I * smaller(along, 0);
        assert_near(dot(normal, velocity_at(flow, z) - (0.6 + 0.8 * I + 0.7 * I * z)), 0, 1e-10);
        assert_near(velocity_at(flow, z), velocity_at(finer, z), 1e-9);
    }
    assert_near(energy_of(flow), energy_of(finer), 1e-10);
    assert_at_most(stir_flow_nodes(flow), 8 * 50); /* a corner takes 80 or more */
    stir_flow_free(flow);
    stir_flow_free(finer);
    stir_scene_free(scene);
}

static void smooth_joints_meet_every_tolerance(void **state) {
    (void)state;
    stir_scene *scene = filleted_square(0.6);
    stir_flow *finest = flow_of(scene, 1e-12);
    for (int digits = 1; digits < 10; digits++) {
        stir_flow *flow = flow_of(scene, pow(10, -digits));
        assert_near(velocity_at(flow, 1 + 0.4 * I), velocity_at(finest, 1 + 0.4 * I), 10 * pow(10, -digits));
        stir_flow_free(flow);
    }
    stir_flow_free(finest);
    stir_scene_free(scene);
}

static void curved_slits_move_among_other_bodies(void **state) {
    (void)state;
    static probes at;
    for (uint64_t trial = 0; trial < 6; trial++) {
        uint64_t seed = trial;
        stir_scene *scene = empty_scene();
        cplx points[5];
        for (int k = 0; k < 5; k++)
            points[k] = complex_of(0.5 * k - 1, -0.6) + random_point(&seed, 0.1);
        stir_shape *wavy;
        assert_ok(stir_shape_curved_slit(5, (stir_complex *)points, &wavy, NULL));
        add_moving_body(scene, wavy, random_point(&seed, 1), 0.5, 1);
        add_moving_body(scene, lens_shape((lens){3, -3}), random_point(&seed, 1), -0.5, -0.3);
        add_moving_body(scene, random_specimen(&seed, (int)trial % SPECIMEN_KINDS, 0.3 * I, 0.4), 1, 0, 0);
        if (trial % 3 == 1)
            enclose(scene, ellipse_specimen(0, 1.7, 1.6, 0));
        if (trial % 3 == 2)
            assert_ok(stir_scene_set_wall(scene, -0.8, NULL));
        stir_flow *flow = flow_of(scene, 1e-9);
        place_probes(scene, seed, &at);
        assert_at_most(worst_leak(flow, &at), 1e-9);
        stir_flow_free(flow);
        stir_scene_free(scene);
    }
}

/* Its equations, taken in order, defeat partial pivoting. */
static void a_long_spiral_is_solved(void **state) {
    (void)state;
    cplx points[24];
    for (int k = 0; k < 24; k++)
        points[k] = (0.3 + 0.03 * k) * unit_at(k * STIR_PI / 6);
    stir_shape *spiral;
    assert_ok(stir_shape_curved_slit(24, (stir_complex *)points, &spiral, NULL));
    stir_scene *scene = empty_scene();
    add_moving_body(scene, spiral, 0.6 + 0.8 * I, 0.7, 0);
    stir_flow *flow = flow_of(scene, 1e-10), *rough = flow_of(scene, 1e-5);
    assert_near(energy_of(flow), energy_of(rough), 1e-5);
    stir_flow_free(flow);
    stir_flow_free(rough);
    stir_scene_free(scene);
}

/* Its curvature is infinite at the edge, where it is fitted by ever smaller pieces. */
static stir_complex karman_trefftz(void *power, double t) {
    const cplx center = -0.08 + 0.08 * I, zeta = center + (1 - center) * unit_at(t);
    const cplx ratio = t > 0 && t < 2 * STIR_PI ? cpow((zeta - 1) / (zeta + 1), *(double *)power) : 0;
    return to_public(*(double *)power * (1 + ratio) / (1 - ratio));
}

static void a_section_given_as_a_function_reaches_the_tolerance(void **state) {
    (void)state;
    double power = 2 - 12.0 / 180, corner = 0;
    stir_shape *section;
    assert_ok(stir_shape_curve(karman_trefftz, &power, 1, &corner, &section, NULL));
    stir_scene *scene = empty_scene();
    add_moving_body(scene, section, -1, 0, 0);
    stir_flow *flow = flow_of(scene, 1e-10);
    const cplx zeta = 1.2 * I, center = -0.08 + 0.08 * I, ratio = cpow((zeta - 1) / (zeta + 1), power);
    const cplx slope = 4 * power * power * ratio / ((1 - ratio) * (1 - ratio) * (zeta * zeta - 1));
    const cplx exact = (1 - abs_squared(1 - center) / ((zeta - center) * (zeta - center))) / slope - 1;
    assert_near(velocity_at(flow, power * (1 + ratio) / (1 - ratio)), conj(exact), 1e-10);
    stir_flow_free(flow);
    stir_scene_free(scene);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lenses_and_arcs_match_their_maps),
        cmocka_unit_test(an_arc_has_the_added_mass_of_its_map),
        cmocka_unit_test(a_nearly_straight_slit_agrees_with_a_straight_one),
        cmocka_unit_test(the_tolerance_holds_right_up_to_a_smooth_joint),
        cmocka_unit_test(smooth_joints_meet_every_tolerance),
        cmocka_unit_test(curved_slits_move_among_other_bodies),
        cmocka_unit_test(a_long_spiral_is_solved),
        cmocka_unit_test(a_section_given_as_a_function_reaches_the_tolerance),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
