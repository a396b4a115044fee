/* A scene's first discretisation, and a first guess at its unknowns. */
#include "flow/solver.h"

#include "base/parallel.h"
#include "base/status.h"
#include "boundary/mesh.h"
#include "flow/check.h"
#include "stirflow/limits.h"

#include <inttypes.h>

enum { LEAST_DRAFTED_NODES = 10000 };

static stir_status choose_designs(stir_solver *solver, const stir_scene *scene, stir_design *designs) {
    stir_surroundings surroundings;
    bool ok = stir_surroundings_init(&surroundings, scene) == STIR_OK;
    const int64_t count = ok ? stir_boundary_count(scene) : 0;
    double tightest = 1;
    STIR_OMP(parallel for schedule(guided) reduction(&& : ok) reduction(max : tightest) if (count > 100))
    for (int64_t b = 0; b < count; b++) {
        double narrowness;
        ok = stir_choose_design(&surroundings, solver->toolkit, stir_boundary_owner(scene, b),
                                solver->settings.nodes, &designs[b], &narrowness) &&
             ok;
        tightest = larger(narrowness, tightest);
    }
    solver->series_narrowness = tightest;
    stir_surroundings_clear(&surroundings);
    return ok ? STIR_OK : STIR_NO_MEMORY;
}

/* Solves to a share of the digits on that share of the nodes that series need, if that is much cheaper. */
static stir_status solve_draft(stir_solver *solver, const stir_scene *scene, const stir_design *designs,
                               double share) {
    const int64_t count = stir_boundary_count(scene);
    stir_design *fewer = stir_designs_copy(designs, count);
    if (!fewer)
        return STIR_NO_MEMORY;
    for (stir_design *design = fewer; design < fewer + count; design++)
        if (design->method == STIR_SERIES) {
            const int64_t enough = design->enough_nodes > 0 ? design->enough_nodes : design->nodes;
            design->nodes = min_count(stir_fft_good_length((int64_t)(share * enough)), design->nodes);
        }
    if (5 * stir_designs_nodes(fewer, count) > 4 * stir_designs_nodes(designs, count)) {
        stir_designs_free(fewer, count);
        return STIR_OK;
    }
    stir_system *system = &solver->system;
    const double tolerance = pow(solver->toolkit->tolerance, share);
    solver->toolkit->slack = tolerance / solver->toolkit->tolerance;
    stir_status status =
        stir_system_rebuild(system, solver->toolkit, scene, fewer, solver->series_narrowness);
    solver->toolkit->slack = 1;
    STIR_TRY(status);
    const double target =
        0.3 * STIR_SOLVED * tolerance / stir_error_per_residual(system, stir_driving_speed(scene));
    stir_gmres_result result = {0};
    status = stir_system_solve(system, scene, &solver->settings, target, STIR_MAX_GMRES_STEPS, &result);
    solver->steps += result.steps;
    return status;
}

/* GMRES gains its first digits as well on few nodes as on many, and a fixed count is often far more than
 * enough. */
static stir_status solve_drafts(stir_solver *solver, const stir_scene *scene, const stir_design *designs) {
    if (stir_designs_nodes(designs, stir_boundary_count(scene)) > LEAST_DRAFTED_NODES)
        STIR_TRY(solve_draft(solver, scene, designs, 0.5));
    return solver->settings.nodes > 0 ? solve_draft(solver, scene, designs, 1) : STIR_OK;
}

stir_status stir_solver_start(stir_solver *solver, const stir_scene *scene, stir_error *error) {
    const int64_t count = stir_boundary_count(scene);
    if (!solver->toolkit)
        solver->toolkit = stir_toolkit_create(solver->settings.tolerance, stir_sharpest_corner(scene));
    stir_design *designs = stir_designs_create(count);
    stir_status status = designs && solver->toolkit ? choose_designs(solver, scene, designs) : STIR_NO_MEMORY;
    const int64_t nodes = status == STIR_OK ? stir_designs_nodes(designs, count) : 0;
    if (nodes > STIR_MAX_NODES)
        status = STIR_REFUSE(error, "the scene needs %" PRId64 " nodes, past the limit of %d: ask for %s",
                             nodes, STIR_MAX_NODES,
                             solver->settings.nodes > 0 ? "fewer on each curve"
                                                        : "a looser tolerance, or simplify the shapes");
    if (status == STIR_OK && !solver->system.x)
        status = solve_drafts(solver, scene, designs);
    if (status != STIR_OK) {
        stir_designs_free(designs, count);
        return status;
    }
    solver->first_nodes = nodes;
    return stir_system_rebuild(&solver->system, solver->toolkit, scene, designs, solver->series_narrowness);
}
