/* The first problem settles the mesh. The rest go in batches where the direct solver serves, and one by one
 * where it does not, or where a batch fails its check. */
#include "flow/solve/family.h"

#include "base/status.h"
#include "flow/solve/side_by_side.h"

#include <string.h>

typedef struct {
    const stir_scene *scene;
    const stir_settings *settings;
    const stir_family *family;
    stir_solver solver;
    stir_side_by_side batch;
    int64_t batch_mesh; /* the solver's rebuilds when that was made */
    int64_t done;
    double worst;
    stir_error *error;
} progress;

static stir_status take_next(progress *p) {
    p->worst = larger(p->solver.error_estimate, p->worst);
    STIR_TRY(p->family->take(p->family->context, p->done++, p->solver.system.field));
    return p->done < p->family->count
               ? stir_report(p->settings, p->family->name, (double)p->done / p->family->count)
               : STIR_OK;
}

/* From the unknowns that the system has. */
static stir_status converge_next(progress *p, const stir_problem *problem) {
    stir_error own = {0};
    const stir_status status = stir_solver_converge(&p->solver, p->scene, problem, &own);
    if (status != STIR_OK && own.message[0] &&
        (!stir_has_result(status) || p->solver.error_estimate > p->worst))
        stir_explain(p->error, "%s: %s", p->family->name, own.message);
    return stir_has_result(status) ? take_next(p) : status;
}

static stir_status solve_alone(progress *p) {
    const stir_problem problem = p->family->pose(p->family->context, p->done);
    stir_system *system = &p->solver.system;
    if (p->done == 0)
        STIR_TRY(stir_solver_start(&p->solver, p->scene, &problem, p->error));
    else
        memset(system->x, 0, (size_t)system->field->node_count * sizeof *system->x);
    return converge_next(p, &problem);
}

/* Returns how many of the next problems can go side by side. */
static int64_t pose_batch(const progress *p, stir_problem *problems) {
    int64_t count = 0;
    for (; p->batch.inverse && count < min_count(STIR_SIDE_BY_SIDE, p->family->count - p->done); count++) {
        problems[count] = p->family->pose(p->family->context, p->done + count);
        if (problems[count].psi || problems[count].has_points || problems[count].has_kutta)
            break;
    }
    return count;
}

/* Stops early if a problem needs another mesh. */
static stir_status solve_batch(progress *p, int64_t count, const stir_problem *problems) {
    stir_system *system = &p->solver.system;
    STIR_TRY(stir_solve_side_by_side(&p->batch, &p->solver, p->scene, count, problems));
    const bool passed = p->solver.error_estimate <= p->solver.settings.tolerance;
    for (int64_t k = 0; k < count && p->batch_mesh == p->solver.rebuilds; k++) {
        stir_system_adopt(system, problems + k, p->batch.solutions + k * p->batch.nodes);
        if (passed)
            STIR_TRY(stir_system_finish(system, problems + k));
        STIR_TRY(passed ? take_next(p) : converge_next(p, problems + k));
    }
    return STIR_OK;
}

/* While problems still refine the mesh, an inverse would be made in vain. */
static stir_status solve_some(progress *p) {
    if (p->done == 0 || p->batch_mesh != p->solver.rebuilds) {
        const int64_t before = p->solver.rebuilds;
        stir_side_by_side_clear(&p->batch);
        STIR_TRY(solve_alone(p));
        if (p->done > 1 && p->solver.rebuilds != before)
            return STIR_OK;
        p->batch_mesh = p->solver.rebuilds;
        return stir_side_by_side_init(&p->batch, &p->solver.system, p->family->count - p->done);
    }
    stir_problem problems[STIR_SIDE_BY_SIDE];
    const int64_t count = pose_batch(p, problems);
    return count > 0 ? solve_batch(p, count, problems) : solve_alone(p);
}

stir_status stir_solve_family(const stir_scene *scene, const stir_settings *settings,
                              const stir_family *family, double *worst, stir_error *error) {
    progress p = {scene, settings, family,
                  stir_solver_with(stir_settings_resolve(settings, STIR_DEFAULT_TOLERANCE)), .error = error};
    /* Progress is reported by problem. */
    p.solver.settings.progress = NULL;
    stir_status status = family->count > 0 ? stir_report(settings, family->name, 0) : STIR_OK;
    while (p.done < family->count && status == STIR_OK)
        status = solve_some(&p);
    stir_side_by_side_clear(&p.batch);
    stir_solver_clear(&p.solver);
    *worst = p.worst;
    return status == STIR_OK && *worst > p.solver.settings.tolerance ? STIR_INACCURATE : status;
}
