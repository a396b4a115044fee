#include "mix/loads/meter.h"

#include "base/memory.h"
#include "flow/integrals/energy.h"
#include "flow/loads/loads.h"

/* Of the greater speed or strength: a lesser jump is rounding. */
#define LEAST_JUMP 1e-11

/* Loads err by more than the velocity does, so those of a rough run are solved up to so much more tightly. */
#define TIGHTER 100

stir_status stir_meter_init(stir_meter *meter, stir_store *store) {
    stir_settings settings = store->settings;
    settings.progress = NULL;
    settings.tolerance =
        smaller(settings.tolerance, larger(settings.tolerance / TIGHTER, STIR_MIX_TOLERANCE));
    *meter = (stir_meter){.store = store,
                          .flow = stir_solver_with(settings),
                          .rate = stir_rate_solver(settings),
                          .top_speed = stir_motion_top_speed(store->motion, store->duration)};
    STIR_TRY(stir_scene_copy(store->scene, &meter->posed));
    return stir_scene_copy(store->scene, &meter->change);
}

void stir_meter_clear(stir_meter *meter) {
    stir_solver_clear(&meter->flow);
    stir_solver_clear(&meter->rate);
    stir_scene_free(meter->posed);
    stir_scene_free(meter->change);
}

static stir_status place(const stir_meter *meter, double time, double within, stir_scene *posed,
                         stir_error *error) {
    STIR_TRY(stir_store_report(meter->store, meter->store->fraction));
    STIR_TRY(stir_store_place(meter->store, time, posed, error));
    for (int64_t v = 0; v < posed->vortex_count && time == 0; v++)
        posed->vortices[v].position = meter->store->scene->vortices[v].position;
    return stir_motion_place(meter->store->motion, time, within, posed);
}

static stir_status judge(const stir_meter *meter, double time, stir_status status, const stir_error *cause,
                         stir_error *error) {
    if (status == STIR_INACCURATE)
        STIR_NOTE_MISS(meter->store, "the loads at time %.6g: %s", time, cause->message);
    else if (status != STIR_OK && cause->message[0])
        stir_explain(error, "the loads at time %.6g: %s", time, cause->message);
    return stir_has_result(status) ? STIR_OK : status;
}

/* Leaves the field in the flow's solver. */
static stir_status solve_flow(stir_meter *meter, const stir_scene *scene, double time, stir_error *error) {
    const stir_problem problem = stir_scene_problem(scene);
    stir_error cause = {""};
    stir_status status = stir_solver_start(&meter->flow, scene, &problem, &cause);
    if (status == STIR_OK)
        status = stir_solver_converge(&meter->flow, scene, &problem, &cause);
    return judge(meter, time, status, &cause, error);
}

static stir_status load_posed(stir_meter *meter, double time, stir_load *loads, stir_error *error) {
    STIR_TRY(solve_flow(meter, meter->posed, time, error));
    stir_rate rate;
    stir_error cause = {""};
    stir_status status = stir_rate_solve(&rate, &meter->rate, meter->posed, meter->flow.system.field, &cause);
    status = judge(meter, time, status, &cause, error);
    if (status == STIR_OK)
        status = stir_find_loads(&rate, meter->flow.error_estimate, loads);
    stir_rate_clear(&rate);
    return status;
}

stir_status stir_meter_loads(stir_meter *meter, double time, double within, stir_load *loads,
                             stir_error *error) {
    STIR_TRY(place(meter, time, within, meter->posed, error));
    return load_posed(meter, time, loads, error);
}

static bool any_body_moves(const stir_scene *scene) {
    for (int64_t b = 0; b < scene->body_count; b++)
        if (scene->bodies[b].velocity != 0 || scene->bodies[b].angular_velocity != 0)
            return true;
    return false;
}

stir_status stir_meter_powers(stir_meter *meter, double time, double within, double *powers,
                              double *power_error, stir_error *error) {
    const stir_scene *scene = meter->posed;
    STIR_TRY(place(meter, time, within, meter->posed, error));
    stir_load *loads = STIR_ZEROS(stir_load, scene->body_count + 1);
    if (!loads)
        return STIR_NO_MEMORY;
    const stir_status status = any_body_moves(scene) ? load_posed(meter, time, loads, error) : STIR_OK;
    *power_error = 0;
    for (int64_t b = 0; b < scene->body_count; b++) {
        powers[b] = loads[b].power;
        *power_error += loads[b].force_error * cabs(scene->bodies[b].velocity) +
                        loads[b].torque_error * fabs(scene->bodies[b].angular_velocity);
    }
    free(loads);
    return status;
}

static double jump_of(double before, double after) {
    return fabs(after - before) > LEAST_JUMP * larger(fabs(before), fabs(after)) ? after - before : 0;
}

/* Turns the scene before a jump into one whose flow is the jump's. Returns whether there is any. */
static bool subtract_from(stir_scene *before, const stir_scene *after, double top_speed) {
    bool any = false;
    for (int64_t b = 0; b < after->body_count; b++) {
        stir_body *body = &before->bodies[b];
        body->velocity = after->bodies[b].velocity - body->velocity;
        body->angular_velocity = after->bodies[b].angular_velocity - body->angular_velocity;
        body->circulation = 0;
        const double speed =
            cabs(body->velocity) + fabs(body->angular_velocity) * stir_box_diagonal(body->shape.bounds);
        any = any || speed > LEAST_JUMP * top_speed;
    }
    for (int64_t k = 0; k < after->vortex_count; k++)
        before->vortices[k].circulation =
            jump_of(before->vortices[k].circulation, after->vortices[k].circulation);
    for (int64_t k = 0; k < after->source_count; k++)
        before->sources[k].flux = jump_of(before->sources[k].flux, after->sources[k].flux);
    for (int64_t k = 0; k < stir_singularity_count(before); k++)
        any = any || stir_singularity_at(before, k).charge != 0;
    before->stream = 0;
    return any;
}

/* Before time 0, a body that has a path is at rest. */
static stir_status place_before(const stir_meter *meter, double time, stir_error *error) {
    const stir_scene *scene = meter->store->scene;
    for (int64_t v = 0; v < scene->vortex_count; v++)
        meter->change->vortices[v].circulation = scene->vortices[v].circulation;
    STIR_TRY(place(meter, time, time * (1 - 4 * STIR_TIME_SLACK), meter->change, error));
    for (int64_t b = 0; b < scene->body_count && time == 0; b++)
        if (scene->bodies[b].path.count > 0)
            meter->change->bodies[b].velocity = meter->change->bodies[b].angular_velocity = 0;
    return STIR_OK;
}

/* The fluid pushes back with the momentum that it gains, against the mean of the two velocities. */
static stir_impulse impulse_on(const stir_meter *meter, int64_t b, double time, const double *momenta) {
    const stir_body *after = &meter->posed->bodies[b], *change = &meter->change->bodies[b];
    const double density = meter->posed->density;
    const cplx linear = density * complex_of(momenta[0], momenta[1]);
    const double angular = density * momenta[2];
    const double work = dot(linear, after->velocity - change->velocity / 2) +
                        angular * (after->angular_velocity - change->angular_velocity / 2);
    return (stir_impulse){time, b, to_public(0 - linear), 0 - angular, work + 0};
}

stir_status stir_meter_impulses(stir_meter *meter, double time, stir_impulse *impulses, int64_t *count,
                                stir_error *error) {
    const stir_store *store = meter->store;
    *count = 0;
    STIR_TRY(place(meter, time, time, meter->posed, error));
    STIR_TRY(place_before(meter, time, error));
    if (!subtract_from(meter->change, meter->posed, meter->top_speed) || store->scene->body_count == 0)
        return STIR_OK;
    STIR_TRY(solve_flow(meter, meter->change, time, error));
    const stir_problem problem = stir_scene_problem(meter->change);
    double *momenta = STIR_NEW(double, 3 * store->scene->body_count);
    const stir_status status =
        momenta ? stir_field_impulses(meter->flow.system.field, meter->change, &problem, momenta)
                : STIR_NO_MEMORY;
    for (int64_t b = 0; b < store->scene->body_count && status == STIR_OK; b++)
        if (!store->scene->bodies[b].attached)
            impulses[(*count)++] = impulse_on(meter, b, time, momenta + 3 * b);
    free(momenta);
    return status;
}
