#include "base/settings.h"
#include "flow/field/evaluate.h"
#include "flow/solve/family.h"
#include "support/flows.h"
#include "support/specimens.h"

enum { PROBLEMS = 3, PROBES = 3 };

static const cplx CENTERS[] = {0, 3.1 + 0.2 * I}, POINTS[PROBES] = {1.6, -1.001 + 0.3 * I, 2 - 3 * I};

/* A pole within the square, a double one within the ellipse, and a vortex within each. */
static cplx exact_velocity(int64_t index, cplx z) {
    if (index == 2)
        return conj((2 / (z - CENTERS[0] - 0.3) - 1 / (z - CENTERS[1])) / (2 * STIR_PI * I));
    return conj((1 + I) * cpow(z - CENTERS[index] - 0.4 * I, -2 - index));
}

static cplx prescribed(const stir_problem *problem, const stir_field *field, int64_t boundary, cplx z) {
    (void)boundary;
    return exact_velocity(problem->index, z + field->origin);
}

static double circulation(const stir_problem *problem, int64_t body) {
    return problem->index < 2 ? 0 : body == 0 ? 2 : -1;
}

static stir_problem pose(const void *context, int64_t index) {
    (void)context;
    return (stir_problem){.circulation = circulation, .velocity = prescribed, .speed = 1, .index = index};
}

static stir_status take(void *context, int64_t index, const stir_field *field) {
    cplx(*velocities)[PROBES] = context;
    return stir_field_evaluate(field, (stir_targets){.count = PROBES, .points = POINTS}, velocities[index],
                               NULL);
}

/* The first mesh knows nothing of the poles, and the scene's own motions, stream and vortex must not act. */
static void a_family_meets_any_normal_velocity(void **state) {
    (void)state;
    stir_scene *scene = empty_scene();
    add_moving_body(scene, outline_specimen(4, (cplx[]){1 + I, -1 + I, -1 - I, 1 - I}, 0), 1, 2, 0);
    add_moving_body(scene, ellipse_specimen(CENTERS[1], 1, 0.8, 0.3), I, 0, 5);
    assert_ok(stir_scene_set_stream(scene, (stir_complex){1, 1}, NULL));
    assert_ok(stir_scene_add_vortex(scene, (stir_complex){0, 4}, 1, NULL));
    cplx velocities[PROBLEMS][PROBES];
    double worst;
    const stir_family family = {"poles", PROBLEMS, pose, take, velocities};
    assert_ok(stir_solve_family(scene, &(stir_settings){.tolerance = 1e-9}, &family, &worst, NULL));
    assert_true(worst > 0 && worst <= 1e-9);
    for (int index = 0; index < PROBLEMS; index++)
        for (int i = 0; i < PROBES; i++)
            assert_near(cabs(velocities[index][i] - exact_velocity(index, POINTS[i])), 0, 1e-9);
    assert_int_equal(
        stir_solve_family(scene, &(stir_settings){.tolerance = 1e-9, .nodes = 16}, &family, &worst, NULL),
        STIR_INACCURATE);
    stir_scene_free(scene);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_family_meets_any_normal_velocity)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
