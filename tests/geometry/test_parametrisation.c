#include "geometry/query/parametrisation.h"
#include "support/check.h"

/* The trapezoidal rule gives the area to high order only if the parameter is smooth and its derivative true.
 */
static void check_curve(stir_shape *shape, int64_t nodes, int64_t corners, double area, double bound) {
    stir_parametrisation curve;
    assert_ok(stir_parametrisation_create(shape, nodes, &curve));
    assert_int_equal(curve.corners, corners);
    const double step = 2 * STIR_PI / nodes;
    double sum = 0;
    int64_t stops = 0;
    for (int64_t p = 0; p < nodes; p++) {
        cplx derivative;
        const cplx z = stir_parametrisation_at(&curve, p * step - 2 * STIR_PI, &derivative);
        assert_at_most(stir_shape_nearest(shape, z).distance, 1e-14);
        sum += cross(z, derivative) * step / 2;
        stops += magnitude(derivative) < 1e-30;
    }
    assert_near(sum, area, bound);
    assert_int_equal(stops, corners);
    stir_parametrisation_clear(&curve);
}

static cplx summit_of(const stir_shape *shape, int64_t nodes) {
    stir_parametrisation curve;
    assert_ok(stir_parametrisation_create(shape, nodes, &curve));
    const cplx summit = stir_parametrisation_at(&curve, stir_parametrisation_summit(&curve), NULL);
    stir_parametrisation_clear(&curve);
    return summit;
}

static void polygon_is_graded_at_its_corners(void **state) {
    (void)state;
    stir_shape *shape;
    assert_ok(stir_shape_polygon(5, (stir_complex[]){{0, 0}, {3, 0}, {3, 1}, {1, 1}, {0, 2}}, &shape, NULL));
    check_curve(shape, 1000, 5, 3.5, 1e-10);
    assert_near(summit_of(shape, 1000), 0.5 + 1.5 * I, 1e-14);
    assert_near(summit_of(shape, 10), 0.5 + 1.5 * I, 1e-14);
    stir_shape_free(shape);
}

static void ellipse_keeps_its_angle(void **state) {
    (void)state;
    stir_shape *shape;
    assert_ok(stir_shape_ellipse((stir_complex){1, 2}, 2, 0.5, 2.5, &shape, NULL));
    check_curve(shape, 16, 0, STIR_PI, 1e-14);
    assert_near(cimag(summit_of(shape, 16)), shape->bounds.y1, 1e-14);
    stir_shape_free(shape);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(polygon_is_graded_at_its_corners),
        cmocka_unit_test(ellipse_keeps_its_angle),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
