/* A few exact flows through the public interface, one for each kind of boundary and one for the fast sums.
 * It needs no test library, so that it also runs on other processors under emulation. */
#include <stirflow/stirflow.h>

#include <complex.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

static const double pi = 3.14159265358979323846, tolerance = 1e-10;
static const stir_complex origin = {0, 0}, along_x = {1, 0};
static stir_error error;

static void must(stir_status status) {
    if (status != STIR_OK) {
        (void)fprintf(stderr, "%s\n", error.message);
        exit(EXIT_FAILURE);
    }
}

static stir_complex pair_of(double complex z) {
    return (stir_complex){creal(z), cimag(z)};
}

static double complex number_of(stir_complex z) {
    return z.re + I * z.im;
}

/* Unlike fmax, this keeps a NaN. */
static double worse(double a, double b) {
    return isnan(a) || a > b ? a : b;
}

/* Frees the shape. */
static stir_scene *moving_along_x(stir_shape *shape) {
    stir_scene *scene = NULL;
    must(stir_scene_create(&scene, &error));
    must(stir_scene_add_body(scene, shape, NULL, &error));
    must(stir_scene_set_motion(scene, 0, along_x, 0, &error));
    stir_shape_free(shape);
    return scene;
}

/* The worst error in u - iv on a spiral that starts 1e-9 outside the unit circle. Frees the scene. */
static double velocity_error(stir_scene *scene, double complex (*exact)(double complex)) {
    stir_flow *flow = NULL;
    must(stir_solve(scene, NULL, &flow, &error));
    double worst = 0;
    for (int k = 0; k < 9; k++) {
        const double complex z = (1 + pow(10, k - 9)) * cexp(0.7 * I * k);
        const stir_complex point = pair_of(z);
        stir_complex velocity;
        must(stir_flow_evaluate(flow, 1, &point, &velocity, NULL, &error));
        worst = worse(worst, cabs(conj(number_of(velocity)) - exact(z)));
    }
    stir_flow_free(flow);
    stir_scene_free(scene);
    return worst;
}

/* A unit disk with circulation 2 pi, in the middle of a vessel of radius 2. */
static double complex in_vessel(double complex z) {
    return (4 / (z * z) - 1) / 3 - I / z;
}

static double disk_error(void) {
    stir_shape *disk = NULL, *vessel = NULL;
    must(stir_shape_circle(origin, 1, &disk, &error));
    must(stir_shape_circle(origin, 2, &vessel, &error));
    stir_scene *scene = moving_along_x(disk);
    must(stir_scene_set_circulation(scene, 0, 2 * pi, &error));
    must(stir_scene_set_vessel(scene, vessel, &error));
    stir_shape_free(vessel);
    return velocity_error(scene, in_vessel);
}

/* A slit from -i to i that moves broadside. */
static double complex round_slit(double complex z) {
    return 1 - 1 / csqrt(1 + 1 / (z * z));
}

static double slit_error(void) {
    stir_shape *slit = NULL;
    must(stir_shape_slit(pair_of(-I), pair_of(I), &slit, &error));
    return velocity_error(moving_along_x(slit), round_slit);
}

/* A square's added mass is 2 pi c^2 less its area, where c is its logarithmic capacity. */
static double square_error(void) {
    const stir_complex corners[] = {{0, 0}, {1, 0}, {1, 1}, {0, 1}};
    stir_shape *square = NULL;
    must(stir_shape_polygon(4, corners, &square, &error));
    stir_scene *scene = moving_along_x(square);
    double matrix[9];
    must(stir_added_mass(scene, NULL, matrix, NULL, &error));
    stir_scene_free(scene);
    const double capacity = pow(tgamma(0.25), 2) / (4 * pow(pi, 1.5));
    return fabs(matrix[0] - (2 * pi * capacity * capacity - 1));
}

/* Unit vortices at the n-th roots of 1: the sum over the others of 1 / (z - z_j) is (n - 1) / (2 z). */
static double vortex_ring_error(void) {
    enum { COUNT = 4000 };
    static stir_complex points[COUNT], charges[COUNT], sums[COUNT];
    for (int k = 0; k < COUNT; k++) {
        points[k] = pair_of(cexp(2 * pi * I * k / COUNT));
        charges[k] = along_x;
    }
    stir_sum *sum = NULL;
    must(stir_sum_create(COUNT, points, 0, NULL, 1e-14, &sum, &error));
    must(stir_sum_cauchy(sum, charges, sums, NULL, &error));
    stir_sum_free(sum);
    double worst = 0;
    for (int k = 0; k < COUNT; k++)
        worst = worse(worst, cabs(2 * number_of(points[k]) * number_of(sums[k]) / (COUNT - 1) - 1));
    return worst;
}

static bool report(const char *name, double miss) {
    printf("%s: off by %.1e\n", name, miss);
    return miss <= tolerance;
}

int main(void) {
    bool passed = report("a disk in a vessel", disk_error());
    passed &= report("a slit", slit_error());
    passed &= report("a square", square_error());
    passed &= report("a ring of vortices", vortex_ring_error());
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
