/* The direct solver, against the operator that it inverts. */
#include "base/memory.h"
#include "base/settings.h"
#include "flow/solve/side_by_side.h"
#include "support/allocation.h"
#include "support/flows.h"
#include "support/specimens.h"

#include <string.h>

enum { SIDES = 9 };

static stir_solver started(const stir_scene *scene, double tolerance) {
    stir_solver solver = stir_solver_with((stir_settings){.tolerance = tolerance});
    const stir_problem problem = stir_scene_problem(scene);
    assert_ok(stir_solver_start(&solver, scene, &problem, NULL));
    return solver;
}

/* The largest residual of the first unit motions, solved together, over the largest right side. */
static double worst_residual(stir_system *system, const stir_scene *scene, const stir_direct *direct,
                             int64_t count) {
    const int64_t nodes = system->field->node_count;
    double *sides = STIR_NEW(double, 2 * count * nodes), *x = sides + count * nodes, worst = 0, largest = 0;
    double *work = STIR_NEW(double, count *stir_direct_work_length(direct));
    for (int64_t k = 0; k < count; k++) {
        const stir_problem problem = stir_unit_motion_problem(scene, k);
        assert_ok(stir_system_right_side(system, &problem, sides + k * nodes));
    }
    memcpy(x, sides, (size_t)(count * nodes) * sizeof *x);
    stir_direct_solve(direct, count, x, work);
    for (int64_t k = 0; k < count; k++) {
        assert_ok(stir_operator_apply(&system->equations, x + k * nodes, (stir_known_part){0}, 1, system->x));
        for (int64_t i = 0; i < nodes; i++) {
            assert_true(isfinite(system->x[i]));
            worst = larger(fabs(system->x[i] - sides[k * nodes + i]), worst);
            largest = larger(fabs(sides[k * nodes + i]), largest);
        }
    }
    free(sides);
    free(work);
    return worst / largest;
}

static void it_inverts_the_operator_on_any_scene(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < 6; seed++) {
        stir_scene *scene = random_scene(seed, (scene_recipe){4, true, 1e-2});
        stir_solver solver = started(scene, 1e-8);
        stir_direct *direct;
        assert_ok(stir_invert_operator(&solver.system.equations,
                                       (stir_direct_request){.tolerance = 1e-7, .most_entries = INT64_MAX},
                                       &direct));
        assert_non_null(direct);
        assert_at_most(worst_residual(&solver.system, scene, direct, seed % 2 ? 1 : SIDES), 1e-3);
        stir_direct_free(direct);
        assert_ok(stir_invert_operator(&solver.system.equations,
                                       (stir_direct_request){.tolerance = 1e-7, .most_entries = 1000},
                                       &direct));
        assert_null(direct);
        stir_solver_clear(&solver);
        stir_scene_free(scene);
    }
}

static stir_scene *disks_in_a_row(void) {
    stir_scene *scene = empty_scene();
    for (int k = 0; k < SIDES / 3; k++)
        add_moving_body(scene, ellipse_specimen(3 * k, 1, 0.5, k), 0, 0, 0);
    return scene;
}

/* The second mesh is too coarse for the second body, and so for any sum that moves it. */
static void the_check_of_a_batch_sees_one_poor_member(void **state) {
    (void)state;
    stir_scene *scene = disks_in_a_row();
    stir_problem problems[SIDES];
    for (int k = 0; k < SIDES; k++)
        problems[k] = stir_unit_motion_problem(scene, k);
    for (int coarse = 0; coarse < 2; coarse++) {
        stir_solver solver = started(scene, 1e-9);
        stir_mesh *meshes = stir_meshes_copy(solver.system.meshes, 3);
        meshes[1].nodes = coarse ? 24 : meshes[1].nodes;
        assert_ok(stir_system_rebuild(&solver.system, solver.cache, scene, meshes, solver.series_narrowness));
        stir_side_by_side batch;
        assert_ok(stir_side_by_side_init(&batch, &solver.system, SIDES));
        assert_non_null(batch.inverse);
        assert_ok(stir_solve_side_by_side(&batch, &solver, scene, SIDES, problems));
        assert_int_equal(solver.error_estimate > 1e-9, coarse);
        stir_side_by_side_clear(&batch);
        stir_solver_clear(&solver);
    }
    stir_scene_free(scene);
}

static stir_status find_added_mass(void *scene) {
    double matrix[SIDES * SIDES];
    return stir_added_mass(scene, &(stir_settings){.tolerance = 1e-4}, matrix, NULL, NULL);
}

static void memory_may_run_out_anywhere(void **state) {
    (void)state;
    stir_scene *scene = disks_in_a_row();
    assert_survives_failed_allocations(find_added_mass, scene, 1);
    stir_scene_free(scene);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_inverts_the_operator_on_any_scene),
        cmocka_unit_test(the_check_of_a_batch_sees_one_poor_member),
        cmocka_unit_test(memory_may_run_out_anywhere),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
