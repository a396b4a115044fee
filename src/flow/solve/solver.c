/* Checks and refines a discretisation until it meets the tolerance. */
#include "flow/solve/solver.h"

#include "base/memory.h"
#include "base/status.h"
#include "flow/solve/check.h"
#include "stirflow/limits.h"

#include <inttypes.h>
#include <stdio.h>

enum {
    MOST_ROUNDS = 30,
    /* Rounds that do not halve the error. Near rounding they mean the end; before it, a feature not yet
       resolved. */
    MOST_STALLS = 6,
    MOST_STALLS_NEAR_ROUNDING = 2,
    /* Refinement may multiply the first discretisation's nodes by this, or take them up to the next figure.
     */
    MOST_GROWTH = 12,
    LEAST_NODE_BUDGET = 20000,
    /* Growth past this without success means that rounding, not the panels' order, is in the way. */
    MOST_GROWTH_BY_ORDER = 3,
    NAMED_BODIES = 5,
};

#define NEAR_ROUNDING 1e-9

/* GMRES bounds the residual's norm, but the residual may gather at a few nodes; then it, and not the mesh,
 * fails the check. So the check's error is compared with the error that the residual should cause. Below
 * RESIDUAL_SUSPECT times that, GMRES goes on, once, to CAUTION times its target. Below RESIDUAL_LIKELY times,
 * the mesh is meanwhile left alone. Below RESIDUAL_SOLE_CAUSE times, panels of a higher order could gain
 * nothing. */
#define RESIDUAL_SUSPECT 100
#define RESIDUAL_LIKELY 20
#define RESIDUAL_SOLE_CAUSE 3
#define CAUTION 0.03

void stir_solver_clear(stir_solver *solver) {
    stir_system_clear(&solver->system);
    stir_solve_cache_free(solver->cache);
    solver->cache = NULL;
}

/* The state of one convergence. */
typedef struct {
    stir_solver *solver;
    const stir_scene *scene;
    const stir_problem *problem;
    double caution; /* GMRES stops this much below its usual target */
    stir_check check;
    double unsolved; /* the error that the last residual may cause */
    int64_t steps_left;
    bool raises_order;
    stir_mesh *best_meshes; /* those of the least error, once the system has moved on from them */
} attempt;

static stir_findings findings_on(const attempt *a, int64_t b) {
    const stir_system *system = &a->solver->system;
    const double *tightness = system->equations.facing[STIR_ACROSS_FLUID].tightness;
    return (stir_findings){a->check.misfits + a->check.firsts[b],
                           tightness ? tightness + system->field->first_nodes[b] : NULL};
}

static double error_on(const attempt *a, int64_t b) {
    const stir_boundary *boundary = a->solver->system.field->boundaries[b];
    return boundary->kind->estimate_error(boundary, findings_on(a, b));
}

static stir_status solve_and_check(attempt *a) {
    stir_solver *solver = a->solver;
    stir_system *system = &solver->system;
    const double gain = stir_error_per_residual(system, a->problem->speed);
    const double target = STIR_SOLVED * a->caution * solver->cache->tolerance / gain;
    stir_gmres_result result;
    STIR_TRY(stir_system_solve(system, a->problem, &solver->settings, target, a->steps_left, &result));
    solver->steps += result.steps;
    a->steps_left -= result.steps;
    a->unsolved = result.residual * gain;
    STIR_TRY(stir_report(&solver->settings, "checking", 0));
    STIR_TRY(stir_system_finish(system, a->problem));
    stir_check_clear(&a->check);
    STIR_TRY(stir_check_field(system->field, a->problem, &a->check));
    solver->error_estimate = isnan(a->unsolved) ? INFINITY : larger(a->unsolved, DBL_EPSILON);
    for (int64_t b = 0; b < system->mesh_count; b++)
        solver->error_estimate = larger(error_on(a, b), solver->error_estimate);
    return STIR_OK;
}

static bool refine_mesh(const attempt *a, int64_t b, stir_mesh *finer) {
    const stir_system *system = &a->solver->system;
    const stir_boundary *boundary = system->field->boundaries[b];
    const stir_mesh *mesh = &system->meshes[b];
    const double tolerance = a->solver->cache->tolerance;
    if (boundary->kind->refine && error_on(a, b) > tolerance / 2)
        return boundary->kind->refine(boundary, mesh, findings_on(a, b), tolerance, finer);
    return stir_mesh_copy(mesh, finer);
}

/* Sets changed if there is something to refine, within the budget. */
static stir_status refine(attempt *a, bool *changed) {
    stir_solver *solver = a->solver;
    const int64_t count = solver->system.mesh_count;
    stir_mesh *meshes = stir_meshes_create(count);
    bool ok = meshes;
    for (int64_t b = 0; ok && b < count; b++)
        ok = refine_mesh(a, b, &meshes[b]);
    const int64_t nodes = ok ? stir_meshes_nodes(meshes, count) : 0;
    const int64_t budget =
        min_count(max_count(MOST_GROWTH * solver->first_nodes, LEAST_NODE_BUDGET), STIR_MAX_NODES);
    if (nodes > solver->system.field->node_count && nodes <= budget) {
        *changed = true;
        solver->rebuilds++;
        return stir_system_rebuild(&solver->system, solver->cache, a->scene, meshes,
                                   solver->series_narrowness);
    }
    stir_meshes_free(meshes, count);
    return ok ? STIR_OK : STIR_NO_MEMORY;
}

static stir_status remember_meshes(attempt *a) {
    const stir_system *system = &a->solver->system;
    stir_meshes_free(a->best_meshes, system->mesh_count);
    a->best_meshes = stir_meshes_copy(system->meshes, system->mesh_count);
    return a->best_meshes ? STIR_OK : STIR_NO_MEMORY;
}

/* Refining below the level of rounding makes the error grow. */
static stir_status return_to_best(attempt *a) {
    stir_solver *solver = a->solver;
    stir_mesh *meshes = a->best_meshes;
    solver->rebuilds++;
    a->best_meshes = NULL;
    a->steps_left = STIR_MAX_GMRES_STEPS;
    STIR_TRY(
        stir_system_rebuild(&solver->system, solver->cache, a->scene, meshes, solver->series_narrowness));
    return solve_and_check(a);
}

static stir_status try_harder(attempt *a, bool *changed) {
    const double estimate = a->solver->error_estimate;
    *changed = a->caution == 1 && estimate < RESIDUAL_SUSPECT * a->unsolved;
    if (*changed)
        a->caution = CAUTION;
    if (a->solver->settings.nodes > 0 || (*changed && estimate < RESIDUAL_LIKELY * a->unsolved))
        return STIR_OK;
    return refine(a, changed);
}

/* Halving cannot help the panels of a corner, which look the same at every size. */
static bool needs_higher_order(const attempt *a) {
    const stir_solver *solver = a->solver;
    bool stuck = false;
    for (int64_t b = 0; b < solver->system.mesh_count; b++)
        stuck = stuck ||
                (solver->system.meshes[b].method == STIR_PANELS && error_on(a, b) > solver->cache->tolerance);
    return stuck && a->steps_left > 0 && solver->error_estimate > RESIDUAL_SOLE_CAUSE * a->unsolved &&
           solver->system.field->node_count <= MOST_GROWTH_BY_ORDER * solver->first_nodes &&
           solver->cache->gauss.order < STIR_MAX_GAUSS_ORDER;
}

static bool is_accepted(const stir_solver *solver) {
    return solver->error_estimate <= larger(solver->leniency, 1) * solver->settings.tolerance;
}

static stir_status iterate(attempt *a) {
    stir_solver *solver = a->solver;
    double best = INFINITY;
    bool going = true;
    for (int round = 1, stalls = 0; going; round++) {
        STIR_TRY(solve_and_check(a));
        const double estimate = solver->error_estimate;
        if (is_accepted(solver))
            return STIR_OK;
        if (estimate < best)
            STIR_TRY(remember_meshes(a));
        stalls = estimate < best / 2 ? 0 : stalls + 1;
        best = smaller(estimate, best);
        going = a->steps_left > 0 && round < MOST_ROUNDS &&
                stalls < (best < NEAR_ROUNDING ? MOST_STALLS_NEAR_ROUNDING : MOST_STALLS);
        if (going)
            STIR_TRY(try_harder(a, &going));
    }
    a->raises_order = needs_higher_order(a);
    return solver->error_estimate > 2 * best && !a->raises_order ? return_to_best(a) : STIR_OK;
}

static stir_status converge(attempt *a, stir_error *error) {
    STIR_TRY(iterate(a));
    if (!a->raises_order)
        return STIR_OK;
    stir_system_clear(&a->solver->system);
    a->solver->rebuilds++;
    STIR_TRY(stir_solve_cache_raise_order(&a->solver->cache));
    STIR_TRY(stir_solver_start(a->solver, a->scene, a->problem, error));
    a->steps_left = STIR_MAX_GMRES_STEPS;
    return iterate(a);
}

/* The boundary with the largest error below the given one; ties are passed over in order. */
static int64_t next_worst(const attempt *a, int64_t last) {
    const double ceiling = last < 0 ? INFINITY : error_on(a, last);
    int64_t worst = -1;
    double most = -1;
    for (int64_t b = 0; b < a->solver->system.mesh_count; b++) {
        const double error = error_on(a, b);
        if (error > most && (error < ceiling || (error == ceiling && b > last))) {
            most = error;
            worst = b;
        }
    }
    return worst;
}

static stir_status explain_shortfall(const attempt *a, stir_error *error) {
    const stir_solver *solver = a->solver;
    const double tolerance = solver->settings.tolerance;
    int64_t failing = 0;
    for (int64_t b = 0; b < solver->system.mesh_count; b++)
        failing += error_on(a, b) > tolerance;
    char names[NAMED_BODIES * (sizeof(stir_label) + 2) + 32] = "rounding";
    int length = 0;
    const int64_t named =
        min_count(max_count(failing, min_count(solver->system.mesh_count, 1)), NAMED_BODIES);
    for (int64_t k = 0, b = -1; k < named; k++) {
        b = next_worst(a, b);
        length += snprintf(names + length, sizeof names - (size_t)length, "%s%s", k > 0 ? ", " : "",
                           stir_scene_label(a->scene, stir_boundary_owner(a->scene, b)).text);
    }
    if (failing > named)
        (void)snprintf(names + length, sizeof names - (size_t)length, " and %" PRId64 " more",
                       failing - named);
    return STIR_FAIL(error, STIR_INACCURATE,
                     "the tolerance %g was not reached: the error is about %.1e with %" PRId64
                     " nodes, limited by %s",
                     tolerance, solver->error_estimate, solver->system.field->node_count, names);
}

stir_status stir_solver_converge(stir_solver *solver, const stir_scene *scene, const stir_problem *problem,
                                 stir_error *error) {
    attempt a = {.solver = solver,
                 .scene = scene,
                 .problem = problem,
                 .caution = 1,
                 .steps_left = STIR_MAX_GMRES_STEPS};
    stir_status status = converge(&a, error);
    if (status == STIR_OK && !is_accepted(solver))
        status = explain_shortfall(&a, error);
    stir_check_clear(&a.check);
    stir_meshes_free(a.best_meshes, stir_boundary_count(scene));
    return status;
}

stir_status stir_solver_judge(stir_solver *solver, const stir_scene *scene, const stir_problem *problem) {
    attempt a = {.solver = solver, .scene = scene, .problem = problem, .caution = 1};
    const stir_status status = solve_and_check(&a);
    stir_check_clear(&a.check);
    return status;
}
