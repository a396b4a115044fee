#include "flow/solve/system.h"

#include "base/memory.h"
#include "base/parallel.h"
#include "base/status.h"
#include "stirflow/limits.h"

#include <string.h>

/* GMRES restarts when its basis would pass this many numbers, within the bounds that follow. */
enum { BASIS_NUMBERS = 200000000, LEAST_RESTART = 40, MOST_RESTART = 300 };

/* Up to about this many nodes, all of a residual may lie in one place. */
#define CONCENTRATED_NODES 200.0

/* The fast sum's share of the tolerance. Panels magnify its errors at their ends. */
#define SUM_SHARE 1e-2
#define SUM_SHARE_WITH_PANELS 1e-3

stir_mesh *stir_meshes_create(int64_t count) {
    return STIR_ZEROS(stir_mesh, count);
}

void stir_meshes_free(stir_mesh *meshes, int64_t count) {
    for (int64_t b = 0; meshes && b < count; b++)
        stir_mesh_clear(&meshes[b]);
    free(meshes);
}

stir_mesh *stir_meshes_copy(const stir_mesh *meshes, int64_t count) {
    stir_mesh *copies = stir_meshes_create(count);
    for (int64_t b = 0; copies && b < count; b++)
        if (!stir_mesh_copy(&meshes[b], &copies[b])) {
            stir_meshes_free(copies, count);
            return NULL;
        }
    return copies;
}

int64_t stir_meshes_nodes(const stir_mesh *meshes, int64_t count) {
    int64_t nodes = 0;
    for (int64_t b = 0; b < count; b++)
        nodes += meshes[b].nodes;
    return nodes;
}

/* The residual's norm spreads over more nodes in a larger scene. */
double stir_error_per_residual(const stir_system *system, double speed) {
    return system->narrowness / (speed * sqrt(1 + system->field->node_count / CONCENTRATED_NODES));
}

stir_field *stir_system_release(stir_system *system) {
    stir_field *field = system->field;
    stir_preconditioner_clear(&system->preconditioner);
    stir_operator_clear(&system->equations);
    system->field = NULL;
    return field;
}

void stir_system_clear(stir_system *system) {
    stir_field_free(stir_system_release(system));
    stir_meshes_free(system->meshes, system->mesh_count);
    free(system->x);
    free(system->circulations);
    *system = (stir_system){0};
}

static stir_status adopt_unknowns(stir_system *system, const stir_system *earlier) {
    const stir_field *field = system->field;
    int64_t most = field->scratch_share;
    for (int64_t b = 0; b < earlier->mesh_count; b++)
        most = max_count(most, 2 * earlier->meshes[b].nodes);
    cplx *scratch = STIR_NEW(cplx, most);
    system->x = STIR_ZEROS(double, field->node_count);
    system->circulations = STIR_ZEROS(double, field->boundary_count);
    const bool ok = scratch && system->x && system->circulations;
    const double *earlier_x = earlier->x;
    for (int64_t b = 0; ok && earlier_x && b < field->boundary_count;
         earlier_x += earlier->meshes[b++].nodes) {
        const stir_boundary *boundary = field->boundaries[b];
        const stir_mesh *mesh = &system->meshes[b], *old = &earlier->meshes[b];
        double *x = system->x + field->first_nodes[b];
        if (old->method != mesh->method)
            continue;
        if (!mesh->spans && old->nodes == mesh->nodes)
            memcpy(x, earlier_x, (size_t)mesh->nodes * sizeof *x);
        else if (boundary->kind->adopt)
            boundary->kind->adopt(boundary, mesh, old, earlier_x, x, scratch);
    }
    free(scratch);
    return ok ? STIR_OK : STIR_NO_MEMORY;
}

stir_status stir_system_rebuild(stir_system *system, stir_solve_cache *cache, const stir_scene *scene,
                                stir_mesh *meshes, double narrowness) {
    stir_field_free(stir_system_release(system));
    stir_system earlier = *system;
    *system = (stir_system){
        .mesh_count = stir_boundary_count(scene), .body_count = scene->body_count, .meshes = meshes};
    stir_status status = stir_field_create(cache, scene, meshes, &system->field);
    if (status == STIR_OK)
        status = adopt_unknowns(system, &earlier);
    stir_system_clear(&earlier);
    STIR_TRY(status);
    STIR_TRY(stir_operator_init(&system->equations, system->field));
    system->narrowness = larger(2 * system->equations.facing[STIR_ACROSS_FLUID].tightest, narrowness);
    /* A thin body's densities are as large as those in a gap. */
    const double strength =
        larger(2 * system->equations.facing[STIR_THROUGH_BODY].tightest, system->narrowness);
    const double margin = system->equations.facing[0].tightness ? SUM_SHARE_WITH_PANELS : SUM_SHARE;
    system->field->sum_tolerance =
        larger(margin * cache->slack * cache->tolerance / strength, STIR_MIN_TOLERANCE);
    STIR_TRY(stir_operator_plan(&system->equations));
    return stir_preconditioner_init(&system->preconditioner, &system->equations);
}

typedef struct {
    const stir_field *field;
    const stir_problem *problem;
    double *rhs;
} right_side;

static bool add_own_velocity(void *context, int64_t b, int thread) {
    (void)thread;
    const right_side *job = context;
    const stir_field *field = job->field;
    for (int64_t i = field->first_nodes[b]; i < field->first_nodes[b + 1]; i++) {
        const cplx relative =
            stir_prescribed_velocity(job->problem, field, b, field->nodes.points[i]) - job->problem->stream;
        job->rhs[i] = dot(field->nodes.normals[i], relative) - job->rhs[i];
    }
    return true;
}

static stir_known_part known_part(const stir_system *system, const stir_problem *problem) {
    return (stir_known_part){problem->stream, problem->has_points, system->circulations};
}

/* Returns whether any circulation or point singularity acts. */
static bool take_circulations(stir_system *system, const stir_problem *problem) {
    bool any = problem->has_points && system->field->first_core > system->field->node_count;
    for (int64_t b = 0; b < system->body_count; b++) {
        system->circulations[b] = problem->circulation ? problem->circulation(problem, b) : 0;
        any = any || system->circulations[b] != 0;
    }
    return any;
}

/* The normal velocity that the unknowns must supply: the boundary's own, less that of the known
 * singularities. */
static stir_status fill_right_side(stir_system *system, const stir_problem *problem, double *rhs) {
    const stir_field *field = system->field;
    if (take_circulations(system, problem)) {
        double *zeros = STIR_ZEROS(double, field->node_count);
        const stir_status status =
            zeros ? stir_operator_apply(&system->equations, zeros, known_part(system, problem), 1, rhs)
                  : STIR_NO_MEMORY;
        free(zeros);
        STIR_TRY(status);
    }
    right_side job = {.field = field, .problem = problem};
    job.rhs = rhs;
    stir_parallel_each(stir_field_threads(field), field->boundary_count, add_own_velocity, &job);
    return STIR_OK;
}

static stir_status apply(void *context, const double *x, double *y, double slack) {
    return stir_operator_apply(&((const stir_system *)context)->equations, x, (stir_known_part){0}, slack, y);
}

static void precondition(void *context, double *x) {
    stir_precondition(&((const stir_system *)context)->preconditioner, x);
}

stir_status stir_system_solve(stir_system *system, const stir_problem *problem, const stir_settings *settings,
                              double target, int64_t max_steps, stir_gmres_result *result) {
    const int64_t size = system->field->node_count;
    const stir_gmres gmres = {
        .size = size,
        .apply = apply,
        .precondition = system->preconditioner.count > 0 ? precondition : NULL,
        .context = system,
        .target = target,
        .max_steps = max_steps,
        .restart = max_count(min_count(BASIS_NUMBERS / (size + 1), MOST_RESTART), LEAST_RESTART),
        .settings = settings,
    };
    double *rhs = STIR_ZEROS(double, size);
    stir_status status = rhs ? fill_right_side(system, problem, rhs) : STIR_NO_MEMORY;
    if (status == STIR_OK)
        status = stir_gmres_solve(&gmres, rhs, system->x, result);
    free(rhs);
    return status;
}

stir_status stir_system_finish(stir_system *system, const stir_problem *problem) {
    return stir_field_finish(system->field, system->x, known_part(system, problem),
                             system->field->sum_tolerance * problem->speed);
}
