/* A flow's pressure and loads, as the caller has them. */
#include "base/memory.h"
#include "base/status.h"
#include "flow/loads/loads.h"
#include "flow/values.h"

#include <string.h>

struct stir_pressure {
    const stir_flow *flow;
    stir_solver solver;
    stir_rate rate;
};

void stir_pressure_free(stir_pressure *pressure) {
    if (!pressure)
        return;
    stir_rate_clear(&pressure->rate);
    stir_solver_clear(&pressure->solver);
    free(pressure);
}

static stir_status pressure_at(const void *context, int64_t count, const cplx *points,
                               __attribute__((unused)) cplx *vectors, double *p) {
    const stir_pressure *pressure = context;
    if (!p)
        return STIR_OK;
    cplx *velocity = STIR_NEW(cplx, count);
    const stir_status status =
        velocity ? stir_rate_pressure(&pressure->rate, (stir_targets){.count = count, .points = points},
                                      velocity, p)
                 : STIR_NO_MEMORY;
    for (int64_t i = 0; i < count && status == STIR_OK; i++)
        p[i] *= pressure->flow->scene->density;
    free(velocity);
    return status;
}

static stir_status solve(stir_pressure *pressure, const stir_flow *flow, stir_settings settings,
                         stir_error *error) {
    pressure->flow = flow;
    pressure->solver = stir_rate_solver(settings);
    return stir_rate_solve(&pressure->rate, &pressure->solver, flow->scene, flow->field, error);
}

stir_status stir_pressure_solve(const stir_flow *flow, const stir_settings *settings,
                                stir_pressure **pressure, stir_error *error) {
    if (pressure)
        *pressure = NULL;
    if (!flow || !pressure)
        return STIR_REFUSE(error, "the flow or the place for its pressure is NULL");
    STIR_TRY(stir_check_direct(flow, "pressure or loads", error));
    stir_pressure *made = STIR_ZEROS(stir_pressure, 1);
    const stir_status status =
        made ? solve(made, flow, stir_settings_resolve(settings, STIR_DEFAULT_TOLERANCE), error)
             : STIR_NO_MEMORY;
    if (stir_has_result(status))
        *pressure = made;
    else
        stir_pressure_free(made);
    return stir_explained(status, error);
}

stir_status stir_pressure_evaluate(const stir_pressure *pressure, int64_t count, const stir_complex *points,
                                   double *p, stir_error *error) {
    if (!pressure)
        return STIR_REFUSE(error, "the pressure is NULL");
    return stir_flow_at_points(pressure->flow, (stir_flow_quantity){pressure_at, pressure, NULL, p}, count,
                               points, error);
}

stir_status stir_pressure_boundary(const stir_pressure *pressure, int64_t body, int64_t count, double *p,
                                   stir_error *error) {
    if (!pressure)
        return STIR_REFUSE(error, "the pressure is NULL");
    return stir_flow_along(pressure->flow, (stir_flow_quantity){pressure_at, pressure, NULL, p}, body, count,
                           NULL, error);
}

stir_status stir_pressure_loads(const stir_pressure *pressure, stir_load *bodies, stir_load *vessel,
                                stir_error *error) {
    if (!pressure || (!bodies && pressure->flow->scene->body_count > 0))
        return STIR_REFUSE(error, "the pressure or the place for its loads is NULL");
    const int64_t count = pressure->flow->scene->body_count;
    stir_load *all = STIR_ZEROS(stir_load, count + 1);
    const stir_status status =
        all ? stir_find_loads(&pressure->rate, pressure->flow->summary.error_estimate, all) : STIR_NO_MEMORY;
    if (status == STIR_OK && bodies)
        memcpy(bodies, all, (size_t)count * sizeof *all);
    if (status == STIR_OK && vessel)
        *vessel = all[count];
    free(all);
    return stir_explained(status, error);
}
