#include "flow/solve/family.h"

#include "base/status.h"
#include "flow/solve/solver.h"

#include <string.h>

static stir_status solve_member(stir_solver *solver, const stir_scene *scene, const stir_family *family,
                                int64_t index, double *worst, stir_error *error) {
    const stir_problem problem = family->pose(family->context, index);
    stir_error own = {0};
    if (index == 0)
        STIR_TRY(stir_solver_start(solver, scene, &problem, error));
    else
        memset(solver->system.x, 0, (size_t)solver->system.field->node_count * sizeof *solver->system.x);
    const stir_status status = stir_solver_converge(solver, scene, &problem, &own);
    if (status != STIR_OK && own.message[0] && (!stir_has_result(status) || solver->error_estimate > *worst))
        stir_explain(error, "%s: %s", family->name, own.message);
    if (!stir_has_result(status))
        return status;
    *worst = larger(solver->error_estimate, *worst);
    return family->take(family->context, index, solver->system.field);
}

stir_status stir_solve_family(const stir_scene *scene, const stir_settings *settings,
                              const stir_family *family, double *worst, stir_error *error) {
    stir_solver solver = stir_solver_with(stir_settings_resolve(settings, STIR_DEFAULT_TOLERANCE));
    /* Progress is reported by problem. */
    solver.settings.progress = NULL;
    stir_status status = STIR_OK;
    *worst = 0;
    for (int64_t index = 0; index < family->count && status == STIR_OK; index++) {
        status = stir_report(settings, family->name, (double)index / family->count);
        if (status == STIR_OK)
            status = solve_member(&solver, scene, family, index, worst, error);
    }
    stir_solver_clear(&solver);
    return status == STIR_OK && *worst > solver.settings.tolerance ? STIR_INACCURATE : status;
}
