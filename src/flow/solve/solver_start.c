/* A scene's first discretisation, and a first guess at its unknowns. */
#include "flow/solve/solver.h"

#include "base/memory.h"
#include "base/parallel.h"
#include "base/status.h"
#include "boundary/meshing/first_mesh.h"
#include "stirflow/limits.h"

#include <inttypes.h>

/* A draft is a solve on fewer nodes, whose result is the first guess. It pays only for a large scene, and
 * only if it has at most DRAFT_SIZE of the nodes. It stops below the usual target, so that the next solve can
 * take fewer steps. */
enum { LEAST_DRAFTED_NODES = 10000 };
#define DRAFT_SIZE 0.8
#define DRAFT_TARGET (0.3 * STIR_SOLVED)

typedef struct {
    const stir_solver *solver;
    const stir_scene *scene;
    stir_surroundings surroundings;
    stir_mesh *meshes;
    double *narrowness;
} meshing;

static bool choose_mesh(void *context, int64_t b, int thread) {
    (void)thread;
    meshing *job = context;
    return stir_choose_mesh(&job->surroundings, job->solver->cache, stir_boundary_owner(job->scene, b),
                            job->solver->settings.nodes, &job->meshes[b], &job->narrowness[b]);
}

static stir_status choose_meshes(stir_solver *solver, const stir_scene *scene, stir_mesh *meshes) {
    const int64_t count = stir_boundary_count(scene);
    meshing job = {.solver = solver, .scene = scene, .meshes = meshes, .narrowness = STIR_NEW(double, count)};
    bool ok = stir_surroundings_init(&job.surroundings, scene) == STIR_OK && job.narrowness;
    if (ok && !solver->cache)
        solver->cache =
            stir_solve_cache_create(solver->settings.tolerance, stir_sharpest_corner(&job.surroundings));
    ok = ok && solver->cache && stir_parallel_each(stir_threads_if(count > 100), count, choose_mesh, &job);
    solver->series_narrowness = 1;
    for (int64_t b = 0; ok && b < count; b++)
        solver->series_narrowness = larger(job.narrowness[b], solver->series_narrowness);
    stir_surroundings_clear(&job.surroundings);
    free(job.narrowness);
    return ok ? STIR_OK : STIR_NO_MEMORY;
}

/* Solves to a share of the digits on that share of the nodes that series need, if that is much cheaper. */
static stir_status solve_draft(stir_solver *solver, const stir_scene *scene, const stir_problem *problem,
                               const stir_mesh *meshes, double share) {
    const int64_t count = stir_boundary_count(scene);
    stir_mesh *fewer = stir_meshes_copy(meshes, count);
    if (!fewer)
        return STIR_NO_MEMORY;
    for (stir_mesh *mesh = fewer; mesh < fewer + count; mesh++)
        if (mesh->method == STIR_SERIES) {
            const int64_t enough = mesh->enough_nodes > 0 ? mesh->enough_nodes : mesh->nodes;
            mesh->nodes = min_count(stir_fft_good_length((int64_t)(share * enough)), mesh->nodes);
        }
    if (stir_meshes_nodes(fewer, count) > DRAFT_SIZE * stir_meshes_nodes(meshes, count)) {
        stir_meshes_free(fewer, count);
        return STIR_OK;
    }
    stir_system *system = &solver->system;
    const double tolerance = pow(solver->cache->tolerance, share);
    solver->cache->slack = tolerance / solver->cache->tolerance;
    stir_status status = stir_system_rebuild(system, solver->cache, scene, fewer, solver->series_narrowness);
    solver->cache->slack = 1;
    STIR_TRY(status);
    const double target = DRAFT_TARGET * tolerance / stir_error_per_residual(system, problem->speed);
    stir_gmres_result result = {0};
    status = stir_system_solve(system, problem, &solver->settings, target, STIR_MAX_GMRES_STEPS, &result);
    solver->steps += result.steps;
    return status;
}

/* GMRES gains its first digits as well on few nodes as on many, and a fixed count is often far more than
 * enough. */
static stir_status solve_drafts(stir_solver *solver, const stir_scene *scene, const stir_problem *problem,
                                const stir_mesh *meshes) {
    if (stir_meshes_nodes(meshes, stir_boundary_count(scene)) > LEAST_DRAFTED_NODES)
        STIR_TRY(solve_draft(solver, scene, problem, meshes, 0.5));
    return solver->settings.nodes > 0 ? solve_draft(solver, scene, problem, meshes, 1) : STIR_OK;
}

/* The paper's graded mesh cannot tell the strength of a corner's singularity. */
static stir_status check_edges(const stir_scene *scene, const stir_mesh *meshes, stir_error *error) {
    for (int64_t b = 0; b < scene->body_count; b++)
        if (scene->bodies[b].has_kutta && meshes[b].method == STIR_GRADED)
            return STIR_REFUSE(error,
                               "%s: the Kutta condition at a corner does not go with a fixed number of nodes",
                               stir_scene_label(scene, b).text);
    return STIR_OK;
}

stir_status stir_solver_start(stir_solver *solver, const stir_scene *scene, const stir_problem *problem,
                              stir_error *error) {
    const int64_t count = stir_boundary_count(scene);
    stir_mesh *meshes = stir_meshes_create(count);
    stir_status status = meshes ? choose_meshes(solver, scene, meshes) : STIR_NO_MEMORY;
    const int64_t nodes = status == STIR_OK ? stir_meshes_nodes(meshes, count) : 0;
    if (nodes > STIR_MAX_NODES)
        status = STIR_REFUSE(error, "the scene needs %" PRId64 " nodes, past the limit of %d: ask for %s",
                             nodes, STIR_MAX_NODES,
                             solver->settings.nodes > 0 ? "fewer on each curve"
                                                        : "a looser tolerance, or simplify the shapes");
    if (status == STIR_OK)
        status = check_edges(scene, meshes, error);
    if (status == STIR_OK && !solver->system.x)
        status = solve_drafts(solver, scene, problem, meshes);
    if (status != STIR_OK) {
        stir_meshes_free(meshes, count);
        return status;
    }
    solver->first_nodes = nodes;
    return stir_system_rebuild(&solver->system, solver->cache, scene, meshes, solver->series_narrowness);
}
