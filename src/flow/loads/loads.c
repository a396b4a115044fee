/* Sedov's formulas (Two-Dimensional Problems in Hydrodynamics and Aerodynamics, 1965). At density 1, for a
 * body whose pivot has velocity U and spin Omega, with r = z - pivot and integrals counter-clockwise round
 * it,
 *
 *     force  = conj(i/2 integral of W^2 dz)    + i (U circulation + i Omega R - integral of D dz)
 *     torque = -Re(1/2 integral of r W^2 dz)   + Re(conj(U) R) - integral of D d(|r|^2 / 2)
 *
 * where R is the integral of r dphi, and D the rate of change of phi at a point that moves with the body.
 *
 * The integrals of W^2 are taken by residues, as in Lagally's theorem: each of the body's charges q feels the
 * force -2 pi conj(q W) from the field W of everything else. That holds the suction at slit ends and corners.
 * The charges' forces on one another cancel, so they need not be left out. A vessel's charges feel the same
 * force, and its integrals of D change sign. */
#include "flow/loads/loads.h"

#include "base/memory.h"
#include "base/status.h"
#include "stirflow/limits.h"

/* A boundary's sums, at density 1. */
typedef struct {
    cplx pivot, force, dipole; /* the last is the sum of q r */
    double torque;
    double reach, perimeter;
    double gross; /* the sizes of the terms of the force */
} tally;

/* The charges of the boundaries: the nodes, then the cores. */
static int64_t charge_number(const stir_field *field, int64_t i) {
    return i < field->node_count ? i : i - field->node_count + field->first_core;
}

static bool place_charges(const stir_field *field, stir_boundary_points *points) {
    if (!stir_boundary_points_init(points, field->node_count + field->source_count - field->first_core))
        return false;
    stir_place_nodes(field, *points);
    for (int64_t b = 0, i = field->node_count; b < field->boundary_count; b++)
        if (field->boundaries[b]->has_core) {
            const int64_t core = charge_number(field, i);
            points->fine_points[i] = (stir_fine_point){field->nodes.points[core], field->nodes.rests[core]};
            points->owners[i++] = b;
        }
    return true;
}

static void add_charge_forces(const stir_field *field, stir_boundary_points points, const cplx *velocities,
                              tally *tallies) {
    for (int64_t i = 0; i < points.count; i++) {
        tally *sum = &tallies[points.owners[i]];
        const cplx charge = field->nodes.charges[charge_number(field, i)];
        const cplx arm = (points.fine_points[i].at - sum->pivot) + points.fine_points[i].rest;
        const cplx force = -2 * STIR_PI * conj(charge) * velocities[i];
        sum->force += force;
        sum->torque += cross(arm, force);
        sum->dipole += charge * arm;
    }
    for (int64_t b = 0; b < field->boundary_count; b++)
        tallies[b].gross = magnitude(tallies[b].force);
}

static stir_status add_lagally_terms(const stir_field *flow, tally *tallies) {
    /* A thin body's charges are large, and their forces on one another cancel only as well as they are
     * summed. */
    stir_field field = *flow;
    field.sum_tolerance = larger(1e-2 * flow->sum_tolerance, STIR_MIN_TOLERANCE);
    stir_boundary_points points;
    cplx *velocities = place_charges(flow, &points) ? STIR_NEW(cplx, points.count) : NULL;
    const stir_field_request request = {
        .velocity = velocities, .owners = points.owners, .own = STIR_OWN_PLAIN_SUM};
    const stir_status status =
        velocities ? stir_field_sum(&field, stir_targets_of(points), request) : STIR_NO_MEMORY;
    if (status == STIR_OK)
        add_charge_forces(flow, points, velocities, tallies);
    free(velocities);
    stir_boundary_points_clear(&points);
    return status;
}

static void add_force(tally *sum, cplx point, cplx force) {
    sum->force += force;
    sum->torque += cross(point - sum->pivot, force);
    sum->gross += magnitude(force);
}

typedef struct {
    const stir_rate *rate;
    int64_t fixed; /* the boundary that attached bodies are joined to, or -1 */
    tally *tallies;
} loading;

/* The tally that a term adds to, and the force on the term's step from a unit pressure. */
static tally *bearer_of(const loading *job, const stir_rule *rule, int64_t i, cplx *push) {
    const int64_t b = rule->points.owners[i], body_count = job->rate->scene->body_count;
    *push = (b < body_count ? 1 : -1) * times_i(rule->terms[i].step);
    return &job->tallies[b != job->fixed                      ? b
                         : rule->terms[i].body == STIR_VESSEL ? body_count
                                                              : rule->terms[i].body];
}

/* A constant adds nothing round a whole boundary but error, so there D is taken from its first value. */
static void add_rates(const loading *job, const stir_rule *rule, const double *rates) {
    const double far_away = abs_squared(job->rate->scene->stream) / 2;
    for (int64_t i = 0, first = 0; i < rule->points.count; i++) {
        first = rule->points.owners[i] == rule->points.owners[first] ? first : i;
        cplx push, point = rule->terms[i].fine_point.at;
        tally *sum = bearer_of(job, rule, i, &push);
        add_force(sum, point,
                  ((rule->points.owners[i] == job->fixed ? far_away : rates[first]) - rates[i]) * push);
        sum->perimeter += magnitude(push);
        sum->reach = larger(magnitude(point - sum->pivot), sum->reach);
    }
}

static stir_status add_rate_terms(const loading *job) {
    const stir_field *flow = job->rate->flow;
    stir_rule rule;
    double *rates = stir_rule_init(&rule, flow, 0, flow->boundary_count, STIR_FOR_BOUNDED)
                        ? STIR_ZEROS(double, rule.points.count)
                        : NULL;
    stir_status status = rates ? STIR_OK : STIR_NO_MEMORY;
    if (rates && job->rate->chi)
        status = stir_rate_following(job->rate, rule.points, rates);
    if (status == STIR_OK)
        add_rates(job, &rule, rates);
    free(rates);
    stir_rule_clear(&rule);
    return status;
}

/* Residues give only the total on the fixed boundary. Along each part of it, |W|^2 dz is conj(W^2 dz). */
static stir_status replace_fixed_terms(const loading *job) {
    const stir_field *flow = job->rate->flow;
    stir_rule rule;
    cplx *velocities = stir_rule_init(&rule, flow, job->fixed, job->fixed + 1, STIR_FOR_SQUARE)
                           ? STIR_NEW(cplx, rule.points.count)
                           : NULL;
    const stir_status status = velocities
                                   ? stir_field_evaluate(flow, stir_targets_of(rule.points), velocities, NULL)
                                   : STIR_NO_MEMORY;
    job->tallies[job->fixed] = (tally){.pivot = job->tallies[job->fixed].pivot};
    for (int64_t i = 0; i < rule.points.count && status == STIR_OK; i++) {
        cplx push;
        tally *sum = bearer_of(job, &rule, i, &push);
        add_force(sum, rule.terms[i].fine_point.at, velocities[i] * velocities[i] * conj(push) / 2);
    }
    free(velocities);
    stir_rule_clear(&rule);
    return status;
}

/* R is the integral of r dw, less i times that of r dpsi, which is the momentum of the fluid displaced. */
static void add_motion_terms(const stir_body *body, tally *sum) {
    const cplx carried = body->velocity + body->angular_velocity * times_i(body->shape.center - body->pivot);
    const cplx moment = times_i(2 * STIR_PI * sum->dipole - body->shape.area * carried);
    const cplx force = body->circulation * times_i(body->velocity) - body->angular_velocity * moment;
    sum->force += force;
    sum->torque += dot(body->velocity, moment);
    sum->gross += magnitude(force);
}

static stir_load load_of(const stir_rate *rate, int64_t b, const tally *sum, double flow_error) {
    const stir_scene *scene = rate->scene;
    const stir_rigid_motion motion = stir_motion_of(rate->flow, scene, b);
    const double density = scene->density;
    /* The pressure errs by twice as large a share as the speed. */
    const double error = density * (2 * flow_error * (rate->scale * sum->perimeter + sum->gross) +
                                    rate->error_estimate * (rate->chi_scale * sum->perimeter + sum->gross));
    return (stir_load){.force = to_public(density * sum->force),
                       .torque = density * sum->torque,
                       .power = 0 - density * (dot(sum->force, motion.velocity) + sum->torque * motion.spin),
                       .circulation = b < scene->body_count ? scene->bodies[b].circulation : 0,
                       .force_error = error,
                       .torque_error = error * sum->reach};
}

stir_status stir_find_loads(const stir_rate *rate, double flow_error, stir_load *loads) {
    const stir_scene *scene = rate->scene;
    const int64_t count = stir_boundary_count(scene);
    tally *tallies = STIR_ZEROS(tally, count);
    if (!tallies)
        return STIR_NO_MEMORY;
    for (int64_t b = 0; b < count; b++)
        tallies[b].pivot =
            (b < scene->body_count ? scene->bodies[b].pivot : scene->vessel.center) - rate->flow->origin;
    stir_status status = add_lagally_terms(rate->flow, tallies);
    const loading job = {rate, rate->flow->fixed, tallies};
    if (status == STIR_OK && job.fixed >= 0)
        status = replace_fixed_terms(&job);
    if (status == STIR_OK)
        status = add_rate_terms(&job);
    for (int64_t b = 0; b < count && status == STIR_OK; b++) {
        if (b < scene->body_count)
            add_motion_terms(&scene->bodies[b], &tallies[b]);
        loads[b] = load_of(rate, b, &tallies[b], flow_error);
    }
    free(tallies);
    return status;
}
