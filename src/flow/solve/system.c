#include "flow/solve/system.h"

#include "base/memory.h"
#include "base/status.h"
#include "flow/solve/right_side.h"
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
    stir_kutta_clear(&system->kutta);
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
    system->x = STIR_ZEROS(double, field->node_count + system->body_count);
    system->circulations = STIR_ZEROS(double, field->boundary_count);
    const bool ok = scratch && system->x && system->circulations;
    const double *earlier_x = earlier->x;
    if (ok && earlier_x && earlier->circulations)
        memcpy(system->circulations, earlier->circulations, (size_t)system->body_count * sizeof(double));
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

/* Making the direct solver costs somewhat less than this many steps. */
enum { SLOW_STEPS = 30 };

/* Only next to a vortex or a source is the fluid this many times faster than what drives it. */
#define PEAK_SPEEDS 100

static bool has_points(const stir_field *field) {
    return field->first_core > field->node_count;
}

/* A vortex at a distance d from a boundary of size 1 is cancelled by its image to a share d / r of its speed
 * 1 / r. That is worst where what is left is 1, at r = sqrt d. The panels' spacings tell d. */
static double cancellation(const stir_field *field) {
    double least = INFINITY, most = 0;
    for (int64_t k = 0; k < field->first_patches[field->boundary_count] && has_points(field); k++)
        if (field->boundaries[field->patch_owners[k]]->kind->weights) {
            least = smaller(field->spacings[k], least);
            most = larger(field->spacings[k], most);
        }
    return sqrt(most / least) / 10;
}

stir_status stir_system_rebuild(stir_system *system, stir_solve_cache *cache, const stir_scene *scene,
                                stir_mesh *meshes, double narrowness) {
    stir_field_free(stir_system_release(system));
    stir_system earlier = *system;
    *system = (stir_system){.mesh_count = stir_boundary_count(scene),
                            .body_count = scene->body_count,
                            .meshes = meshes,
                            .was_slow = earlier.was_slow};
    stir_status status = stir_field_create(cache, scene, meshes, &system->field);
    if (status == STIR_OK)
        status = adopt_unknowns(system, &earlier);
    stir_system_clear(&earlier);
    STIR_TRY(status);
    STIR_TRY(stir_kutta_init(&system->kutta, system->field, scene));
    STIR_TRY(stir_operator_init(&system->equations, system->field));
    system->narrowness = larger(2 * system->equations.facing[STIR_ACROSS_FLUID].tightest, narrowness);
    /* A thin body's densities are as large as those in a gap. */
    const double strength =
        larger(2 * system->equations.facing[STIR_THROUGH_BODY].tightest, system->narrowness);
    const double margin = system->equations.facing[0].tightness ? SUM_SHARE_WITH_PANELS : SUM_SHARE;
    system->field->sum_tolerance =
        larger(margin * cache->slack * cache->tolerance / larger(cancellation(system->field), strength),
               STIR_MIN_TOLERANCE);
    STIR_TRY(stir_operator_plan(&system->equations));
    return stir_preconditioner_init(&system->preconditioner, &system->equations, system->was_slow);
}

static stir_known_part known_part(const stir_system *system, const stir_problem *problem) {
    return (stir_known_part){problem->stream, problem->has_points, system->circulations};
}

/* One problem's equations. Any Kutta conditions and their unknowns follow those of the nodes. */
typedef struct {
    stir_system *system;
    const stir_problem *problem;
    stir_kutta kutta;
    double *circulations; /* 0, but for the unknown ones */
} equations;

/* Those that the Kutta conditions will find are 0. Returns whether any circulation or point singularity acts.
 */
static bool take_circulations(const equations *all) {
    const stir_system *system = all->system;
    const stir_problem *problem = all->problem;
    for (int64_t b = 0; b < system->body_count; b++)
        system->circulations[b] = problem->circulation ? problem->circulation(problem, b) : 0;
    stir_kutta_to_circulations(&all->kutta, NULL, system->circulations);
    bool any = problem->has_points && has_points(system->field);
    for (int64_t b = 0; b < system->body_count; b++)
        any = any || system->circulations[b] != 0;
    return any;
}

static stir_status fill_right_side(const equations *all, const double *zeros, double *rhs) {
    const stir_system *system = all->system;
    const stir_known_part known = known_part(system, all->problem);
    double *speeds = rhs + system->field->node_count;
    if (take_circulations(all))
        STIR_TRY(stir_operator_apply(&system->equations, zeros, known, 1, rhs));
    STIR_TRY(stir_kutta_apply(&all->kutta, system->field, zeros, known, all->problem, speeds));
    for (int64_t k = 0; k < all->kutta.count; k++)
        speeds[k] = -speeds[k];
    return stir_complete_right_side(system->field, all->problem, rhs);
}

static stir_status apply(void *context, const double *x, double *y, double slack) {
    const equations *all = context;
    const stir_system *system = all->system;
    const int64_t nodes = system->field->node_count;
    const stir_known_part known = {.circulations = all->kutta.count > 0 ? all->circulations : NULL};
    stir_kutta_to_circulations(&all->kutta, x + nodes, all->circulations);
    STIR_TRY(stir_operator_apply(&system->equations, x, known, slack, y));
    return stir_kutta_apply(&all->kutta, system->field, x, known, NULL, y + nodes);
}

static void precondition(void *context, double *x) {
    stir_precondition(&((const equations *)context)->system->preconditioner, x);
}

/* work has room for the right side, as many zeros, and a circulation for each boundary. */
static stir_status solve(equations *all, stir_gmres gmres, double *work, stir_gmres_result *result) {
    const stir_system *system = all->system;
    double *found = system->x + system->field->node_count;
    all->circulations = work + 2 * gmres.size;
    stir_kutta_to_unknowns(&all->kutta, system->circulations, found);
    STIR_TRY(fill_right_side(all, work + gmres.size, work));
    STIR_TRY(stir_gmres_solve(&gmres, work, system->x, result));
    stir_kutta_to_circulations(&all->kutta, found, system->circulations);
    return STIR_OK;
}

stir_status stir_system_solve(stir_system *system, const stir_problem *problem, const stir_settings *settings,
                              double target, int64_t max_steps, stir_gmres_result *result) {
    equations all = {system, problem, problem->has_kutta ? system->kutta : (stir_kutta){0}, NULL};
    const int64_t size = system->field->node_count + all.kutta.count;
    const stir_gmres gmres = {
        .size = size,
        .apply = apply,
        .precondition = stir_is_identity(&system->preconditioner) ? NULL : precondition,
        .context = &all,
        .target = target,
        .peak = problem->has_points && has_points(system->field) ? PEAK_SPEEDS * problem->speed : 0,
        .max_steps = max_steps,
        .restart = max_count(min_count(BASIS_NUMBERS / (size + 1), MOST_RESTART), LEAST_RESTART),
        .settings = settings,
    };
    double *work = STIR_ZEROS(double, 2 * size + system->mesh_count);
    const stir_status status = work ? solve(&all, gmres, work, result) : STIR_NO_MEMORY;
    system->was_slow = system->was_slow || (status == STIR_OK && result->steps > SLOW_STEPS);
    free(work);
    return status;
}

stir_status stir_system_right_side(stir_system *system, const stir_problem *problem, double *rhs) {
    memset(system->x, 0, (size_t)system->field->node_count * sizeof *rhs);
    memset(rhs, 0, (size_t)system->field->node_count * sizeof *rhs);
    return fill_right_side(&(equations){.system = system, .problem = problem}, system->x, rhs);
}

void stir_system_adopt(stir_system *system, const stir_problem *problem, const double *x) {
    take_circulations(&(equations){.system = system, .problem = problem});
    memcpy(system->x, x, (size_t)system->field->node_count * sizeof *x);
}

stir_status stir_system_finish(stir_system *system, const stir_problem *problem) {
    return stir_field_finish(system->field, system->x, known_part(system, problem),
                             system->field->sum_tolerance * problem->speed);
}
