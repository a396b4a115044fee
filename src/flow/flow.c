#include "flow/flow.h"

#include "base/memory.h"
#include "base/status.h"
#include "flow/integrals/energy.h"
#include "flow/solve/solver.h"
#include "stirflow/loads.h"

/* A cell with two periods can hold no net circulation, and those of the Kutta condition are known only now.
 */
static stir_status check_balance(const stir_scene *scene, double error_estimate, stir_error *error) {
    enum { MARGIN = 100 };
    double net = 0, gross = stir_driving_speed(scene) * stir_box_diagonal(stir_scene_bounds(scene));
    for (int64_t k = 0; k < scene->vortex_count; k++)
        net += scene->vortices[k].circulation;
    for (int64_t b = 0; b < scene->body_count; b++)
        net += scene->bodies[b].circulation;
    if (fabs(net) <= MARGIN * error_estimate * gross)
        return STIR_OK;
    return STIR_REFUSE(
        error,
        "with the Kutta condition the circulations add up to %g, but a cell with two periods can "
        "hold none: a row of blades has one period",
        net);
}

static stir_status solve_directly(stir_flow *flow, stir_settings settings, stir_error *error) {
    stir_solver solver = stir_solver_with(settings);
    const stir_problem problem = stir_scene_problem(flow->scene);
    stir_status status = stir_solver_start(&solver, flow->scene, &problem, error);
    if (status == STIR_OK)
        status = stir_solver_converge(&solver, flow->scene, &problem, error);
    if (stir_has_result(status)) {
        for (int64_t b = 0; b < flow->scene->body_count; b++)
            flow->scene->bodies[b].circulation = solver.system.circulations[b];
        flow->field = stir_system_release(&solver.system);
        flow->summary = (stir_flow_summary){flow->field->node_count, solver.steps, solver.error_estimate};
        flow->cache = solver.cache;
        solver.cache = NULL;
    }
    stir_solver_clear(&solver);
    if (stir_has_result(status) && flow->scene->domain.periods.count > 1 && stir_kutta_count(flow->scene) > 0)
        STIR_TRY(check_balance(flow->scene, flow->summary.error_estimate, error));
    return status;
}

static bool plant_singularities(const stir_scene *scene, stir_cell_tree *tree) {
    stir_box *boxes = STIR_NEW(stir_box, stir_singularity_count(scene));
    for (int64_t k = 0; boxes && k < stir_singularity_count(scene); k++)
        boxes[k] = stir_box_around(stir_singularity_at(scene, k).position, 0);
    const bool planted =
        boxes && stir_cell_tree_of_boxes(tree, &scene->domain.periods, stir_singularity_count(scene), boxes);
    free(boxes);
    return planted;
}

static stir_status check_method(const stir_scene *scene, stir_settings settings, stir_error *error) {
    if (settings.slit_method == STIR_SLITS_PREIMAGE && (stir_has_flux(scene) || stir_kutta_count(scene) > 0))
        return STIR_REFUSE(error, "the preimage method for slits does not take %s: use the direct one",
                           stir_has_flux(scene) ? "sources" : "the Kutta condition");
    return STIR_OK;
}

static stir_status solve(stir_flow *flow, const stir_scene *scene, stir_settings settings,
                         stir_error *error) {
    STIR_TRY(stir_scene_copy(scene, &flow->scene));
    flow->locator = stir_locator_create(flow->scene);
    if (!flow->locator ||
        (stir_singularity_count(scene) > 0 && !plant_singularities(scene, &flow->singularities)))
        return STIR_NO_MEMORY;
    STIR_TRY(check_method(scene, settings, error));
    if (settings.slit_method == STIR_SLITS_PREIMAGE)
        return stir_preimage_flow_solve(flow->scene, &settings, &flow->preimage, &flow->summary, error);
    return solve_directly(flow, settings, error);
}

stir_status stir_solve(const stir_scene *scene, const stir_settings *settings, stir_flow **flow,
                       stir_error *error) {
    if (!flow)
        return STIR_REFUSE(error, "the place for the flow is NULL");
    *flow = NULL;
    STIR_TRY(stir_scene_check(scene, error));
    stir_flow *made = STIR_ZEROS(stir_flow, 1);
    const stir_status status =
        made ? solve(made, scene, stir_settings_resolve(settings, STIR_DEFAULT_TOLERANCE), error)
             : STIR_NO_MEMORY;
    if (stir_has_result(status))
        *flow = made;
    else
        stir_flow_free(made);
    return stir_explained(status, error);
}

void stir_flow_free(stir_flow *flow) {
    if (!flow)
        return;
    stir_preimage_flow_free(flow->preimage);
    stir_field_free(flow->field);
    stir_solve_cache_free(flow->cache);
    stir_locator_free(flow->locator);
    stir_cell_tree_clear(&flow->singularities);
    stir_scene_free(flow->scene);
    free(flow);
}

int64_t stir_flow_nodes(const stir_flow *flow) {
    return flow ? flow->summary.nodes : 0;
}

int64_t stir_flow_iterations(const stir_flow *flow) {
    return flow ? flow->summary.iterations : 0;
}

double stir_flow_circulation(const stir_flow *flow, int64_t body) {
    return flow && body >= 0 && body < flow->scene->body_count ? flow->scene->bodies[body].circulation : NAN;
}

double stir_flow_error_estimate(const stir_flow *flow) {
    return flow ? flow->summary.error_estimate : NAN;
}

stir_status stir_flow_kinetic_energy(const stir_flow *flow, double *energy, stir_error *error) {
    if (!flow || !energy)
        return STIR_REFUSE(error, "the flow or the place for its energy is NULL");
    *energy = INFINITY;
    if (!stir_energy_is_finite(flow->scene))
        return STIR_OK;
    const stir_status status = flow->preimage ? stir_preimage_flow_energy(flow->preimage, energy)
                                              : stir_field_energy(flow->field, flow->scene, energy);
    *energy *= flow->scene->density;
    return stir_explained(status, error);
}
