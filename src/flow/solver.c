#include "flow/solver.h"

#include "base/memory.h"
#include "base/parallel.h"
#include "base/status.h"
#include "boundary/mesh.h"
#include "flow/check.h"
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
    LEAST_NODE_BUDGET = 300000,
    NAMED_BODIES = 5,
};

#define NEAR_ROUNDING 1e-9

void stir_solver_clear(stir_solver *solver) {
    stir_system_clear(&solver->system);
    stir_toolkit_free(solver->toolkit);
    solver->toolkit = NULL;
}

static int64_t count_nodes(const stir_design *designs, int64_t count) {
    int64_t nodes = 0;
    for (int64_t b = 0; b < count; b++)
        nodes += designs[b].nodes;
    return nodes;
}

static stir_status choose_designs(stir_solver *solver, const stir_scene *scene, stir_design *designs) {
    stir_surroundings surroundings;
    bool ok = stir_surroundings_init(&surroundings, scene) == STIR_OK;
    const int64_t count = ok ? stir_boundary_count(scene) : 0;
    double tightest = 1;
    STIR_OMP(parallel for schedule(guided) reduction(&& : ok) reduction(max : tightest) if (count > 8))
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

stir_status stir_solver_start(stir_solver *solver, const stir_scene *scene, stir_error *error) {
    const int64_t count = stir_boundary_count(scene);
    if (!solver->toolkit)
        solver->toolkit = stir_toolkit_create(solver->settings.tolerance, stir_sharpest_corner(scene));
    stir_design *designs = stir_designs_create(count);
    stir_status status = designs && solver->toolkit ? choose_designs(solver, scene, designs) : STIR_NO_MEMORY;
    const int64_t nodes = status == STIR_OK ? count_nodes(designs, count) : 0;
    if (nodes > STIR_MAX_NODES)
        status = STIR_REFUSE(error, "the scene needs %" PRId64 " nodes, past the limit of %d: ask for %s",
                             nodes, STIR_MAX_NODES,
                             solver->settings.nodes > 0 ? "fewer on each curve"
                                                        : "a looser tolerance, or simplify the shapes");
    if (status != STIR_OK) {
        stir_designs_free(designs, count);
        return status;
    }
    solver->node_budget = min_count(max_count(MOST_GROWTH * nodes, LEAST_NODE_BUDGET), STIR_MAX_NODES);
    return stir_system_rebuild(&solver->system, solver->toolkit, scene, designs, solver->series_narrowness);
}

/* The state of one convergence. */
typedef struct {
    stir_solver *solver;
    const stir_scene *scene;
    double speed;
    double caution; /* GMRES stops this much below its usual target */
    stir_check check;
    double unsolved; /* the error that the last residual may cause */
    bool gmres_gave_up;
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
    const double tolerance = solver->toolkit->tolerance;
    /* The residual's norm spreads over more nodes in a larger scene. */
    const double error_per_residual =
        system->narrowness / (a->speed * sqrt(1 + system->field->node_count / 200.0));
    const double target = 0.1 * a->caution * tolerance / error_per_residual;
    stir_gmres_result result;
    STIR_TRY(stir_system_solve(system, a->scene, &solver->settings, target, &result));
    solver->steps += result.steps;
    a->unsolved = result.residual * error_per_residual;
    a->gmres_gave_up = result.steps >= STIR_MAX_GMRES_STEPS;
    STIR_TRY(stir_report(&solver->settings, "checking", 0));
    STIR_TRY(stir_field_finish(system->field, system->x, a->scene, system->field->sum_tolerance * a->speed));
    stir_check_clear(&a->check);
    STIR_TRY(stir_check_field(system->field, a->scene, a->speed, &a->check));
    solver->error_estimate = isnan(a->unsolved) ? INFINITY : larger(a->unsolved, DBL_EPSILON);
    for (int64_t b = 0; b < system->design_count; b++)
        solver->error_estimate = larger(error_on(a, b), solver->error_estimate);
    return STIR_OK;
}

static bool refine_design(const attempt *a, int64_t b, stir_design *finer) {
    const stir_system *system = &a->solver->system;
    const stir_boundary *boundary = system->field->boundaries[b];
    const stir_design *design = &system->designs[b];
    const double tolerance = a->solver->toolkit->tolerance;
    if (boundary->kind->refine && error_on(a, b) > tolerance / 2)
        return boundary->kind->refine(boundary, design, findings_on(a, b), tolerance, finer);
    *finer = *design;
    finer->spans = stir_duplicate(design->spans, design->span_count, sizeof *design->spans);
    finer->span_capacity = design->span_count;
    return finer->spans;
}

/* Sets changed if there is something to refine, within the budget. */
static stir_status refine(attempt *a, bool *changed) {
    stir_solver *solver = a->solver;
    const int64_t count = solver->system.design_count;
    stir_design *designs = stir_designs_create(count);
    bool ok = designs;
    for (int64_t b = 0; ok && b < count; b++)
        ok = refine_design(a, b, &designs[b]);
    const int64_t nodes = ok ? count_nodes(designs, count) : 0;
    if (nodes > solver->system.field->node_count && nodes <= solver->node_budget) {
        *changed = true;
        return stir_system_rebuild(&solver->system, solver->toolkit, a->scene, designs,
                                   solver->series_narrowness);
    }
    stir_designs_free(designs, count);
    return ok ? STIR_OK : STIR_NO_MEMORY;
}

static stir_status iterate(attempt *a) {
    stir_solver *solver = a->solver;
    double best = INFINITY;
    for (int round = 0, stalls = 0;; round++) {
        STIR_TRY(solve_and_check(a));
        const double estimate = solver->error_estimate;
        stalls = estimate < best / 2 ? 0 : stalls + 1;
        best = smaller(estimate, best);
        if (estimate <= solver->toolkit->tolerance || a->gmres_gave_up || round + 1 == MOST_ROUNDS ||
            stalls >= (best < NEAR_ROUNDING ? MOST_STALLS_NEAR_ROUNDING : MOST_STALLS))
            return STIR_OK;
        /* The residual may be gathered at a few nodes; then it, and not the discretisation, fails the check.
         */
        bool changed = a->caution == 1 && estimate < 100 * a->unsolved;
        if (changed)
            a->caution = 0.03;
        if (solver->settings.nodes == 0 && !(changed && estimate < 20 * a->unsolved))
            STIR_TRY(refine(a, &changed));
        if (!changed)
            return STIR_OK;
    }
}

/* The boundary with the largest error below the given one; ties are passed over in order. */
static int64_t next_worst(const attempt *a, int64_t last) {
    const double ceiling = last < 0 ? INFINITY : error_on(a, last);
    int64_t worst = -1;
    double most = -1;
    for (int64_t b = 0; b < a->solver->system.design_count; b++) {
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
    for (int64_t b = 0; b < solver->system.design_count; b++)
        failing += error_on(a, b) > tolerance;
    char names[NAMED_BODIES * (sizeof(stir_label) + 2) + 32] = "rounding";
    int length = 0;
    const int64_t named =
        min_count(max_count(failing, min_count(solver->system.design_count, 1)), NAMED_BODIES);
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

stir_status stir_solver_converge(stir_solver *solver, const stir_scene *scene, stir_error *error) {
    attempt a = {.solver = solver, .scene = scene, .speed = stir_driving_speed(scene), .caution = 1};
    stir_status status = iterate(&a);
    if (status == STIR_OK && !(solver->error_estimate <= solver->settings.tolerance))
        status = explain_shortfall(&a, error);
    stir_check_clear(&a.check);
    return status;
}
