#include "flow/preimage/potential.h"

#include "base/memory.h"
#include "base/status.h"
#include "rh/cauchy.h"
#include "stirflow/limits.h"

stir_status stir_preimage_place_vortices(stir_preimage_flow *flow) {
    const stir_scene *scene = flow->scene;
    STIR_TRY(stir_vortex_set_reserve(&flow->vortices, scene->vortex_count));
    STIR_TRY(stir_vortex_set_reserve(&flow->images, scene->vortex_count));
    STIR_TRY(stir_vortex_set_reserve(&flow->given, scene->vortex_count));
    for (int64_t k = 0; k < scene->vortex_count; k++) {
        const cplx given = scene->vortices[k].position, moved = given - flow->map->domain.origin;
        const double circulation = scene->vortices[k].circulation;
        stir_vortex_set_add(&flow->given, given, circulation, false);
        stir_vortex_set_add(&flow->vortices, moved, circulation, false);
        if (stir_domain_mirrors(&scene->domain))
            stir_vortex_set_add(&flow->images, conj(moved), -circulation, false);
    }
    return STIR_OK;
}

static stir_status place_cores(stir_preimage_flow *flow) {
    const stir_scene *scene = flow->scene;
    const stir_curves *curves = &flow->map->discrete.curves;
    STIR_TRY(stir_vortex_set_reserve(&flow->cores, curves->nodes));
    for (int64_t j = 0; j < scene->body_count; j++) {
        const stir_shape *ellipse = stir_curve_domain_shape(&flow->map->domain, j);
        const cplx focus = ellipse->axis * sqrt((ellipse->a - ellipse->b) * (ellipse->a + ellipse->b));
        const int64_t count = focus == 0 ? 1 : stir_curve_nodes(curves, j);
        for (int64_t p = 0; p < count; p++)
            stir_vortex_set_add(&flow->cores, ellipse->center + focus * cos(STIR_PI * (p + 0.5) / count),
                                scene->bodies[j].circulation / count, stir_domain_mirrors(&scene->domain));
    }
    return STIR_OK;
}

typedef struct {
    double *gamma, *mu, *h;
    double *known;       /* the stream function of the vortices and the cores */
    cplx *known_slopes;  /* of the cores' potential */
    cplx *images, *ones; /* ones is A */
} workspace;

static stir_status pose(const stir_preimage_flow *flow, workspace work) {
    const stir_discrete_map *discrete = &flow->map->discrete;
    const stir_curves *curves = &discrete->curves;
    const int64_t own = stir_own_nodes(discrete);
    for (int64_t i = 0; i < curves->nodes; i++) {
        work.images[i] = stir_discrete_map_value(discrete, curves->points[i], discrete->remainder[i]);
        work.ones[i] = 1;
    }
    STIR_TRY(stir_vortex_set_apply(&flow->vortices, own, work.images, work.known, NULL));
    STIR_TRY(stir_vortex_set_apply(&flow->images, own, work.images, work.known, NULL));
    STIR_TRY(stir_vortex_set_apply(&flow->cores, own, curves->points, work.known, work.known_slopes));
    for (int64_t j = 0; j < flow->scene->body_count; j++) {
        const stir_body *body = &flow->scene->bodies[j];
        const cplx relative = stir_slit_velocity(body, 0) - flow->scene->stream;
        for (int64_t p = 0, i = curves->first[j]; i < curves->first[j + 1]; p++, i++) {
            const cplx offset = work.images[i] - stir_slit_center(flow, j);
            work.gamma[i] = cross(relative, offset) - body->angular_velocity * abs_squared(offset) / 2 -
                            (work.known[i] - work.known[curves->first[j]]);
            if (stir_domain_mirrors(&flow->scene->domain))
                work.gamma[stir_mirror_node(curves, j, p)] = -work.gamma[i];
        }
    }
    return STIR_OK;
}

/* Less half the integral of psi d phi around the ellipses. It holds without a stream or vortices. */
static double energy_of(const stir_preimage_flow *flow, workspace work) {
    const stir_curves *curves = &flow->map->discrete.curves;
    double energy = 0;
    for (int64_t j = 0; j < flow->scene->body_count; j++)
        for (int64_t i = curves->first[j]; i < curves->first[j + 1]; i++) {
            const cplx rate = times_i(flow->rates[i]) + work.known_slopes[i] * curves->tangents[i];
            energy -= (creal(flow->values[i]) + work.known[i]) * creal(rate) * STIR_PI /
                      stir_curve_nodes(curves, j);
        }
    return energy;
}

static stir_status solve_in(stir_preimage_flow *flow, const stir_settings *settings, workspace work) {
    const stir_curves *curves = &flow->map->discrete.curves;
    STIR_TRY(pose(flow, work));
    double shortest = INFINITY;
    for (int64_t j = 0; j < flow->scene->body_count; j++)
        shortest = smaller(shortest, flow->scene->bodies[j].shape.a);
    const double accuracy =
        larger(settings->tolerance * STIR_SLIT_END_ZONE / flow->map->condition, STIR_MIN_TOLERANCE);
    const stir_stopping stopping =
        stir_slit_stopping(curves, accuracy * flow->driving_speed * shortest, settings);
    stir_equation *equation;
    stir_convergence convergence;
    STIR_TRY(stir_equation_create(curves, work.ones, accuracy, &equation));
    const stir_status status =
        stir_equation_solve(equation, stopping, work.gamma, work.mu, work.h, &convergence);
    stir_equation_free(equation);
    STIR_TRY(status);
    flow->map->steps += convergence.steps;
    flow->residual = convergence.residual > 0
                         ? accuracy * flow->map->condition * convergence.residual / stopping.target
                         : 0;
    for (int64_t j = 0; j < curves->count; j++) {
        const double h = stir_curve_mean(curves, j, work.h);
        for (int64_t i = curves->first[j]; i < curves->first[j + 1]; i++)
            flow->values[i] = complex_of(work.gamma[i] + h, work.mu[i]);
    }
    stir_curves_differentiate(curves, flow->values, work.images, flow->rates);
    flow->energy = energy_of(flow, work);
    return STIR_OK;
}

stir_status stir_preimage_solve(stir_preimage_flow *flow, const stir_settings *settings) {
    const int64_t n = flow->map->discrete.curves.nodes;
    STIR_TRY(place_cores(flow));
    free(flow->values);
    flow->values = STIR_NEW(cplx, 2 * n);
    double *reals = STIR_ZEROS(double, 4 * n);
    cplx *pairs = STIR_ZEROS(cplx, 3 * n);
    stir_status status = flow->values && reals && pairs ? STIR_OK : STIR_NO_MEMORY;
    if (status == STIR_OK && n > 0) {
        flow->rates = flow->values + n;
        status = solve_in(
            flow, settings,
            (workspace){reals, reals + n, reals + 2 * n, reals + 3 * n, pairs, pairs + n, pairs + 2 * n});
    }
    free(reals);
    free(pairs);
    return status;
}

stir_status stir_preimage_field(const stir_preimage_flow *flow, int64_t count, const cplx *z,
                                const cplx *zeta, const cplx *given, cplx *work, cplx *velocity,
                                double *psi) {
    const stir_discrete_map *discrete = &flow->map->discrete;
    cplx *values = work, *slopes = work + count, *stretches = work + 2 * count;
    const stir_cauchy_integrand parts[] = {
        {.boundary = flow->values, .values = psi ? values : NULL},
        {.boundary = flow->rates, .derivative = true, .values = velocity ? slopes : NULL},
        {.boundary = discrete->rates, .derivative = true, .values = velocity ? stretches : NULL}};
    STIR_TRY(stir_cauchy_evaluate(&discrete->curves, count, z, STIR_MIN_TOLERANCE, 3, parts));
    for (int64_t k = 0; k < count && psi; k++)
        psi[k] = creal(values[k]) + cross(flow->scene->stream, zeta[k]);
    for (int64_t k = 0; k < count && velocity; k++)
        velocity[k] = times_i(slopes[k]);
    STIR_TRY(stir_vortex_set_apply(&flow->cores, count, z, psi, velocity));
    for (int64_t k = 0; k < count && velocity; k++)
        velocity[k] *= reciprocal(1 + stretches[k]);
    STIR_TRY(stir_vortex_set_apply(&flow->images, count, zeta, psi, velocity));
    STIR_TRY(stir_vortex_set_apply(given ? &flow->given : &flow->vortices, count, given ? given : zeta, psi,
                                   velocity));
    for (int64_t k = 0; k < count && velocity; k++)
        velocity[k] = conj(velocity[k]) + flow->scene->stream;
    return STIR_OK;
}
