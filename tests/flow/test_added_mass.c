#include "base/settings.h"
#include "flow/integrals/added_mass.h"
#include "support/flows.h"
#include "support/specimens.h"

enum { MOST = 27 };
static double matrix[MOST * MOST];

static void find_matrix(const stir_scene *scene, double tolerance) {
    assert_true(3 * scene->body_count <= MOST);
    double estimate;
    assert_ok(stir_added_mass(scene, &(stir_settings){.tolerance = tolerance}, matrix, &estimate, NULL));
    assert_true(estimate > 0 && estimate <= tolerance);
}

/* Frees the shape. */
static void assert_diagonal(stir_shape *shape, bool has_wall, const double *expected, int known,
                            double bound) {
    stir_scene *scene = empty_scene();
    add_moving_body(scene, shape, 0, 0, 0);
    if (has_wall)
        assert_ok(stir_scene_set_wall(scene, 0, NULL));
    find_matrix(scene, 1e-11);
    for (int i = 0; i < known; i++)
        for (int j = 0; j < 3; j++)
            assert_near(matrix[3 * i + j], i == j ? expected[i] : 0, bound);
    stir_scene_free(scene);
}

static void single_bodies_have_their_classical_masses(void **state) {
    (void)state;
    const double pi = STIR_PI, square = 4.753758460905903, above_wall = 1.634505566007924 * pi;
    const double spinning_square = 0.724575739; /* by the series of its Schwarz-Christoffel map */
    const cplx corners[] = {1 + I, -1 + I, -1 - I, 1 - I};
    assert_diagonal(ellipse_specimen(3, 2, 2, 0), false, (double[]){4 * pi, 4 * pi, 0}, 3, 1e-12);
    assert_diagonal(ellipse_specimen(I, 2, 0.5, 0), false, (double[]){pi / 4, 4 * pi, pi * 3.75 * 3.75 / 8},
                    3, 1e-12);
    assert_diagonal(slit_specimen(-1, 1), false, (double[]){0, pi, pi / 8}, 3, 1e-12);
    assert_diagonal(outline_specimen(4, corners, 0), false, (double[]){square, square}, 2, 1e-10);
    assert_near(matrix[8], spinning_square, 1e-9);
    assert_diagonal(ellipse_specimen(1.1 * I, 1, 1, 0), true, (double[]){above_wall, above_wall, 0}, 3,
                    1e-10);
}

static double largest_eigenvalue(int64_t order) {
    double x[MOST], y[MOST], norm = 0;
    uint64_t seed = 1;
    for (int64_t i = 0; i < order; i++)
        x[i] = random_between(&seed, -1, 1);
    for (int step = 0; step < 3000; step++) {
        norm = 0;
        for (int64_t i = 0; i < order; i++) {
            y[i] = 0;
            for (int64_t j = 0; j < order; j++)
                y[i] += matrix[i * order + j] * x[j];
            norm = hypot(norm, y[i]);
        }
        for (int64_t i = 0; i < order; i++)
            x[i] = y[i] / norm;
    }
    return norm;
}

/* Chen (1975) gives 1.9350 and 1.6531; a least-squares series gives two more digits. */
static void arrays_of_disks_match_the_published_ratios(void **state) {
    (void)state;
    const double gaps[] = {0.5, 1}, ratios[] = {1.934986, 1.653054};
    for (int trial = 0; trial < 2; trial++) {
        stir_scene *scene = empty_scene();
        for (int column = 0; column < 3; column++)
            for (int row = 0; row < 3; row++)
                add_moving_body(scene, ellipse_specimen((2 + gaps[trial]) * complex_of(column, row), 1, 1, 0),
                                0, 0, 0);
        find_matrix(scene, 1e-9);
        double diagonal = 0;
        for (int i = 0; i < MOST; i++)
            diagonal = larger(matrix[i * MOST + i], diagonal);
        assert_near(largest_eigenvalue(MOST) / diagonal, ratios[trial], 1e-6);
        stir_scene_free(scene);
    }
}

/* Cholesky's factorisation, after a shift by the accuracy; it spoils the matrix. */
static void assert_semi_definite(int64_t order, double shift) {
    for (int64_t k = 0; k < order; k++) {
        const double pivot = matrix[k * order + k] + shift;
        assert_true(pivot > 0);
        for (int64_t i = k + 1; i < order; i++)
            for (int64_t j = k + 1; j < order; j++)
                matrix[i * order + j] -= matrix[i * order + k] * matrix[k * order + j] / pivot;
    }
}

/* The matrix is the mean of its two triangles. Each must match it, though they come from separate solves. */
static void assert_reciprocal(const stir_scene *scene, int order, double tolerance) {
    double impulses[MOST * MOST], estimate;
    assert_ok(stir_unit_impulses(scene, &(stir_settings){.tolerance = tolerance}, impulses, &estimate, NULL));
    for (int i = 0; i < order; i++)
        for (int j = 0; j < order; j++)
            assert_near(impulses[order * i + j], matrix[order * j + i], tolerance);
}

static void the_matrix_is_symmetric_semi_definite_and_gives_the_energy(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < 8; seed++) {
        stir_scene *scene = random_scene(seed, (scene_recipe){3, true, 1e-2});
        double motion[9], energy = 0;
        assert_ok(stir_scene_set_pivot(scene, 1, (stir_complex){0.3, -0.2}, NULL));
        find_matrix(scene, 1e-8);
        assert_reciprocal(scene, 9, 1e-8);
        scene->vortex_count = 0;
        scene->stream = 0;
        for (int64_t b = 0; b < 3; b++) {
            scene->bodies[b].circulation = 0;
            motion[3 * b] = creal(scene->bodies[b].velocity);
            motion[3 * b + 1] = cimag(scene->bodies[b].velocity);
            motion[3 * b + 2] = scene->bodies[b].angular_velocity;
        }
        for (int i = 0; i < 9; i++)
            for (int j = 0; j < 9; j++)
                energy += motion[i] * matrix[9 * i + j] * motion[j] / 2;
        stir_flow *flow = flow_of(scene, 1e-8);
        assert_near(energy_of(flow), energy, 1e-8 * larger(energy, 1));
        assert_semi_definite(9, 1e-8);
        stir_flow_free(flow);
        stir_scene_free(scene);
    }
}

/* In bipolar coordinates the energy of two disks with opposite circulations is a closed form. */
static void the_energy_is_finite_only_without_a_net_circulation(void **state) {
    (void)state;
    for (int balanced = 0; balanced < 2; balanced++) {
        stir_scene *scene = empty_scene();
        add_moving_body(scene, ellipse_specimen(-1.2, 1, 1, 0), 0, 0, 3);
        add_moving_body(scene, ellipse_specimen(1.2, 1, 1, 0), 0, 0, balanced ? -3 : -2);
        stir_flow *flow = flow_of(scene, 1e-10);
        if (balanced)
            assert_near(energy_of(flow), 9 * acosh(1.2) / (2 * STIR_PI), 1e-10);
        else
            assert_true(isinf(energy_of(flow)));
        stir_flow_free(flow);
        stir_scene_free(scene);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(single_bodies_have_their_classical_masses),
        cmocka_unit_test(arrays_of_disks_match_the_published_ratios),
        cmocka_unit_test(the_matrix_is_symmetric_semi_definite_and_gives_the_energy),
        cmocka_unit_test(the_energy_is_finite_only_without_a_net_circulation),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
