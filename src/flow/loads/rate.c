#include "flow/loads/rate.h"

#include "base/memory.h"
#include "base/status.h"
#include "stirflow/limits.h"

/* In tolerances of the velocity: what chi aims at, and what is promised of the pressure and the loads. The
 * flow's own error is in the data of chi, and in a narrow gap may keep it from its aim. */
#define AIM 10
#define PROMISE 100
/* What any shape can reach. */
#define TIGHTEST 1e-11

stir_solver stir_rate_solver(stir_settings settings) {
    settings.tolerance = smaller(AIM * settings.tolerance, STIR_MAX_TOLERANCE);
    stir_solver solver = stir_solver_with(settings);
    solver.leniency = (double)PROMISE / AIM;
    return solver;
}

void stir_rate_clear(stir_rate *rate) {
    stir_field_free(rate->chi);
    free(rate->motions);
    free(rate->drift_charges);
    *rate = (stir_rate){0};
}

static bool is_steady(const stir_scene *scene) {
    for (int64_t b = 0; b < scene->body_count; b++) {
        const stir_body *body = &scene->bodies[b];
        if (body->velocity != 0 || body->angular_velocity != 0 || body->acceleration != 0 ||
            body->angular_acceleration != 0)
            return false;
    }
    for (int64_t k = 0; k < stir_singularity_count(scene); k++) {
        const stir_singularity point = stir_singularity_at(scene, k);
        if (point.charge != 0 && (point.is_free || point.velocity != 0))
            return false;
    }
    return true;
}

/* The field holds, in order, those vortices and sources that have a charge. */
static stir_status move_singularities(stir_rate *rate) {
    const stir_field *flow = rate->flow;
    const int64_t first = flow->node_count, count = flow->first_core - first;
    cplx *drifts = rate->drift_charges + first;
    stir_fine_point *points = STIR_NEW(stir_fine_point, count);
    if (!points)
        return STIR_NO_MEMORY;
    for (int64_t i = 0; i < count; i++)
        points[i] = (stir_fine_point){flow->nodes.points[first + i], flow->nodes.rests[first + i]};
    const stir_status status =
        stir_field_evaluate(flow, (stir_targets){.count = count, .fine_points = points}, drifts, NULL);
    free(points);
    STIR_TRY(status);
    for (int64_t k = 0; k < stir_singularity_count(rate->scene); k++) {
        const stir_singularity point = stir_singularity_at(rate->scene, k);
        if (point.charge == 0)
            continue;
        const cplx velocity = point.is_free ? *drifts : point.velocity;
        rate->chi_scale = larger(abs_squared(velocity), rate->chi_scale);
        *drifts++ = velocity * point.charge;
    }
    return STIR_OK;
}

static void move_charge(stir_rate *rate, int64_t b, int64_t i) {
    const stir_nodes nodes = rate->flow->nodes;
    rate->drift_charges[i] = stir_velocity_at(rate->motions[b], nodes.points[i]) * nodes.charges[i];
}

static stir_status find_drift(stir_rate *rate) {
    const stir_field *flow = rate->flow;
    rate->motions = STIR_NEW(stir_rigid_motion, flow->boundary_count);
    rate->drift_charges = STIR_NEW(cplx, flow->source_count);
    if (!rate->motions || !rate->drift_charges)
        return STIR_NO_MEMORY;
    for (int64_t b = 0, core = flow->first_core; b < flow->boundary_count; b++) {
        rate->motions[b] = stir_motion_of(flow, rate->scene, b);
        for (int64_t i = flow->first_nodes[b]; i < flow->first_nodes[b + 1]; i++)
            move_charge(rate, b, i);
        if (flow->boundaries[b]->has_core)
            move_charge(rate, b, core++);
    }
    return move_singularities(rate);
}

/* V W - G, up to a constant on each boundary. The caller frees it; NULL if memory runs out. */
static cplx *relative_drift(const stir_rate *rate, stir_boundary_points points) {
    cplx *drifts = STIR_NEW(cplx, 2 * points.count);
    if (!drifts)
        return NULL;
    cplx *velocities = drifts + points.count;
    const stir_drift drift = {rate->motions, rate->drift_charges};
    const stir_field_request request = {.velocity = velocities,
                                        .potential = drifts,
                                        .drift = &drift,
                                        .owners = points.owners,
                                        .own = STIR_OWN_FAR_PART};
    if (stir_field_sum(rate->flow, stir_targets_of(points), request) != STIR_OK) {
        free(drifts);
        return NULL;
    }
    for (int64_t i = 0; i < points.count; i++) {
        const cplx own = stir_velocity_at(rate->motions[points.owners[i]], points.fine_points[i].at);
        drifts[i] = own * conj(velocities[i]) - drifts[i];
    }
    return drifts;
}

static double rigid_psi_rate(const stir_rate *rate, int64_t b, cplx z) {
    if (b >= rate->scene->body_count)
        return 0;
    const stir_body *body = &rate->scene->bodies[b];
    const cplx arm = z - rate->motions[b].pivot;
    return cross(body->acceleration - body->angular_velocity * times_i(body->velocity), arm) -
           body->angular_acceleration * abs_squared(arm) / 2;
}

static stir_status prescribe_psi(const stir_problem *problem, stir_boundary_points points, double *psi) {
    const stir_rate *rate = problem->data;
    cplx *drifts = relative_drift(rate, points);
    if (!drifts)
        return STIR_NO_MEMORY;
    for (int64_t i = 0; i < points.count; i++)
        psi[i] = rigid_psi_rate(rate, points.owners[i], points.fine_points[i].at) - cimag(drifts[i]);
    free(drifts);
    return STIR_OK;
}

static double radius_of(const stir_shape *shape) {
    return stir_box_diagonal(shape->bounds) / 2;
}

static double pressure_scale(const stir_scene *scene) {
    double scale = pow(stir_scene_speed(scene), 2);
    for (int64_t b = 0; b < scene->body_count; b++) {
        const stir_body *body = &scene->bodies[b];
        const double radius = radius_of(&body->shape),
                     reach = radius + cabs(body->shape.center - body->pivot);
        scale = larger((cabs(body->acceleration) + fabs(body->angular_acceleration) * reach) * radius, scale);
    }
    return scale > 0 ? scale : 1;
}

static double largest_radius(const stir_scene *scene) {
    double radius = scene->body_count > 0 ? 0 : radius_of(&scene->vessel);
    for (int64_t b = 0; b < scene->body_count; b++)
        radius = larger(radius_of(&scene->bodies[b].shape), radius);
    return radius > 0 ? radius : 1;
}

/* Adds Re chi, times a factor. */
static stir_status add_chi(const stir_rate *rate, stir_targets targets, double factor, cplx *work,
                           double *values) {
    STIR_TRY(stir_field_sum(rate->chi, targets, (stir_field_request){.potential = work}));
    for (int64_t i = 0; i < targets.count; i++)
        values[i] += factor * (creal(work[i]) - rate->level);
    return STIR_OK;
}

stir_status stir_rate_pressure(const stir_rate *rate, stir_targets targets, cplx *velocity,
                               double *pressure) {
    cplx *drifts = rate->chi ? STIR_NEW(cplx, targets.count) : NULL;
    if (rate->chi && !drifts)
        return STIR_NO_MEMORY;
    const stir_drift drift = {rate->motions, rate->drift_charges};
    stir_field_request request = {.potential = drifts, .drift = drifts ? &drift : NULL};
    request.velocity = velocity;
    stir_status status = stir_field_sum(rate->flow, targets, request);
    for (int64_t i = 0; i < targets.count && status == STIR_OK; i++)
        pressure[i] = (drifts ? creal(drifts[i]) : 0) +
                      (abs_squared(rate->scene->stream) - abs_squared(velocity[i])) / 2;
    if (status == STIR_OK && drifts)
        status = add_chi(rate, targets, -1, drifts, pressure);
    free(drifts);
    return status;
}

stir_status stir_rate_following(const stir_rate *rate, stir_boundary_points points, double *rates) {
    cplx *drifts = relative_drift(rate, points);
    if (!drifts)
        return STIR_NO_MEMORY;
    for (int64_t i = 0; i < points.count; i++)
        rates[i] = creal(drifts[i]);
    const stir_status status = add_chi(rate, stir_targets_of(points), 1, drifts, rates);
    free(drifts);
    return status;
}

static stir_status find_level(stir_rate *rate) {
    const int64_t count = rate->flow->boundary_count;
    stir_rule rule;
    double *rates = stir_rule_init(&rule, rate->flow, count - 1, count, STIR_FOR_BOUNDED)
                        ? STIR_NEW(double, rule.points.count)
                        : NULL;
    const stir_status status = rates ? stir_rate_following(rate, rule.points, rates) : STIR_NO_MEMORY;
    double sum = 0, length = 0;
    for (int64_t i = 0; i < rule.points.count && status == STIR_OK; i++) {
        sum += rates[i] * magnitude(rule.terms[i].step);
        length += magnitude(rule.terms[i].step);
    }
    rate->level = status == STIR_OK ? sum / length : 0;
    free(rates);
    stir_rule_clear(&rule);
    return status;
}

/* A vortex near a boundary is fast, and its great pressure nearly cancels in the loads. */
static void tighten(stir_settings *settings, double factor) {
    const double least = smaller(settings->tolerance, TIGHTEST);
    settings->tolerance = larger(factor * settings->tolerance, least);
}

stir_status stir_rate_solve(stir_rate *rate, stir_solver *solver, const stir_scene *scene,
                            const stir_field *flow, stir_error *error) {
    *rate = (stir_rate){.scene = scene, .flow = flow, .scale = pressure_scale(scene)};
    if (is_steady(scene))
        return STIR_OK;
    rate->chi_scale = rate->scale;
    STIR_TRY(find_drift(rate));
    if (!solver->cache)
        tighten(&solver->settings, rate->scale / rate->chi_scale);
    const stir_problem problem = {.psi = prescribe_psi,
                                  .psi_scale = rate->chi_scale,
                                  .speed = rate->chi_scale / largest_radius(scene),
                                  .data = rate};
    STIR_TRY(stir_solver_start(solver, scene, &problem, error));
    stir_error shortfall = {0};
    const stir_status status = stir_solver_converge(solver, scene, &problem, &shortfall);
    if (status != STIR_OK && shortfall.message[0])
        stir_explain(error, "pressure: %s", shortfall.message);
    if (!stir_has_result(status))
        return status;
    rate->chi = stir_system_release(&solver->system);
    rate->error_estimate = solver->error_estimate;
    STIR_TRY(scene->has_vessel ? find_level(rate) : STIR_OK);
    return status;
}
