/* Section 4 of Nasser and Green. With zeta = Phi(z) the map from the ellipses onto the slits, the potential
 * is
 *
 *     w = conj(stream) zeta + vortices(zeta) + cores(z) + i F(z),
 *
 * where F is analytic outside the ellipses and solves Re F = gamma + h on them. The cores carry the
 * circulations. The paper puts one at each ellipse's centre, which a thin ellipse would need four times the
 * nodes to resolve; here they are spread over the Chebyshev points between its foci, which makes their stream
 * function constant on it. Above a wall every part has a mirror image of the opposite sign. */
#include "flow/preimage/preimage_flow.h"

#include "base/memory.h"
#include "base/status.h"
#include "conformal/map.h"
#include "flow/preimage/vortex_set.h"
#include "flow/solve/problem.h"
#include "rh/cauchy.h"
#include "stirflow/limits.h"

enum { MAX_ROUNDS = 12, PATIENCE = 3 };

/* The tolerance holds from this share of a slit's length beyond its ends. A velocity there errs by the ends'
 * own error over twice that. */
static const double end_zone = 1e-3;
static const double finest_map = 1e-14;

struct stir_preimage_flow {
    const stir_scene *scene;
    stir_map *map;
    stir_vortex_set vortices, images; /* in the plane of the slits; the images lie under the wall */
    stir_vortex_set given; /* the vortices in the caller's coordinates, where distances from them are exact */
    stir_vortex_set cores; /* in the plane of the ellipses */
    cplx *values, *rates;  /* F at the nodes, and its derivative in t */
    double drive;          /* the speed that errors are measured against */
    double residual;       /* what GMRES left, as a speed over that */
    double energy;
};

static stir_status place_vortices(stir_preimage_flow *flow) {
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
    const stir_curves *curves = &flow->map->mesh.curves;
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

static cplx velocity_of(const stir_body *body, cplx offset) {
    return body->velocity + body->angular_velocity * times_i(body->shape.center - body->pivot + offset);
}

static cplx slit_center(const stir_preimage_flow *flow, int64_t j) {
    return flow->scene->bodies[j].shape.center - flow->map->domain.origin;
}

typedef struct {
    double *gamma, *mu, *h;
    double *known;       /* the stream function of the vortices and the cores */
    cplx *known_slopes;  /* of the cores' potential */
    cplx *images, *ones; /* ones is A */
} workspace;

static stir_status pose(const stir_preimage_flow *flow, workspace work) {
    const stir_slit_map *mesh = &flow->map->mesh;
    const stir_curves *curves = &mesh->curves;
    const int64_t own = stir_own_nodes(mesh);
    for (int64_t i = 0; i < curves->nodes; i++) {
        work.images[i] = stir_slit_map_value(mesh, curves->points[i], mesh->remainder[i]);
        work.ones[i] = 1;
    }
    STIR_TRY(stir_vortex_set_apply(&flow->vortices, own, work.images, work.known, NULL));
    STIR_TRY(stir_vortex_set_apply(&flow->images, own, work.images, work.known, NULL));
    STIR_TRY(stir_vortex_set_apply(&flow->cores, own, curves->points, work.known, work.known_slopes));
    for (int64_t j = 0; j < flow->scene->body_count; j++) {
        const stir_body *body = &flow->scene->bodies[j];
        const cplx relative = velocity_of(body, 0) - flow->scene->stream;
        for (int64_t p = 0, i = curves->first[j]; i < curves->first[j + 1]; p++, i++) {
            const cplx offset = work.images[i] - slit_center(flow, j);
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
    const stir_curves *curves = &flow->map->mesh.curves;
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
    const stir_curves *curves = &flow->map->mesh.curves;
    STIR_TRY(pose(flow, work));
    double shortest = INFINITY;
    for (int64_t j = 0; j < flow->scene->body_count; j++)
        shortest = smaller(shortest, flow->scene->bodies[j].shape.a);
    const double accuracy = larger(settings->tolerance * end_zone / flow->map->stiffness, STIR_MIN_TOLERANCE);
    const stir_stopping stopping = stir_slit_stopping(curves, accuracy * flow->drive * shortest, settings);
    stir_equation *equation;
    stir_convergence convergence;
    STIR_TRY(stir_equation_create(curves, work.ones, accuracy, &equation));
    const stir_status status =
        stir_equation_solve(equation, stopping, work.gamma, work.mu, work.h, &convergence);
    stir_equation_free(equation);
    STIR_TRY(status);
    flow->map->steps += convergence.steps;
    flow->residual = convergence.residual > 0
                         ? accuracy * flow->map->stiffness * convergence.residual / stopping.target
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

static stir_status solve_on_mesh(stir_preimage_flow *flow, const stir_settings *settings) {
    const int64_t n = flow->map->mesh.curves.nodes;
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

/* The flow at points z whose images are zeta. given is NULL, or the same images in the caller's coordinates.
 * Either output may be NULL, and work has room for 3 count. */
static stir_status find_field(const stir_preimage_flow *flow, int64_t count, const cplx *z, const cplx *zeta,
                              const cplx *given, cplx *work, cplx *velocity, double *psi) {
    const stir_slit_map *mesh = &flow->map->mesh;
    cplx *values = work, *slopes = work + count, *stretches = work + 2 * count;
    const stir_integrand parts[] = {
        {.boundary = flow->values, .values = psi ? values : NULL},
        {.boundary = flow->rates, .derivative = true, .values = velocity ? slopes : NULL},
        {.boundary = mesh->rates, .derivative = true, .values = velocity ? stretches : NULL}};
    STIR_TRY(stir_cauchy_evaluate(&mesh->curves, count, z, STIR_MIN_TOLERANCE, 3, parts));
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

/* How fast the image moves along its slit, against the middle's rate. */
static double pace_at(const stir_shape *slit, cplx offset) {
    return sqrt(1 - smaller(abs_squared(offset / slit->a), (1 - 2 * end_zone) * (1 - 2 * end_zone)));
}

/* The largest speed through a slit, over the larger of the local and the driving speed. Each point answers
 * for the stretch up to its neighbours: there the flow may stagnate, and errors grow as the pace falls. */
static double leak_of(const stir_preimage_flow *flow, int64_t j, const cplx *zeta, const cplx *velocity) {
    const stir_curves *curves = &flow->map->mesh.curves;
    const stir_body *body = &flow->scene->bodies[j];
    const int64_t first = curves->first[j], n = stir_curve_nodes(curves, j);
    const cplx center = slit_center(flow, j);
    double worst = 0;
    for (int64_t p = 0, i = first; p < n; p++, i++) {
        const cplx offset = zeta[i] - center;
        if (magnitude(offset) > (1 - 2 * end_zone) * body->shape.a)
            continue;
        double speed = INFINITY, pace = INFINITY;
        for (int64_t step = -1; step <= 1; step++) {
            const int64_t k = first + (p + n + step) % n;
            speed = smaller(speed, dot(velocity[k], velocity[i]) > 0 ? magnitude(velocity[k]) : 0);
            pace = smaller(pace, pace_at(&body->shape, zeta[k] - center));
        }
        const double leak = fabs(cross(body->shape.axis, velocity[i] - velocity_of(body, offset))) *
                            pace_at(&body->shape, offset) / pace;
        worst = isnan(leak) ? INFINITY : larger(worst, leak / larger(speed, flow->drive));
    }
    return worst;
}

/* Tests the boundary condition a quarter of the way between the nodes. Half-way an interpolant's error peaks,
 * so that its derivative's vanishes. */
static stir_status measure_leaks(const stir_preimage_flow *flow, double *leaks) {
    const stir_slit_map *mesh = &flow->map->mesh;
    const int64_t n = stir_own_nodes(mesh);
    cplx *z = STIR_NEW(cplx, 6 * n);
    if (!z)
        return STIR_NO_MEMORY;
    cplx *zeta = z + n, *velocity = z + 2 * n;
    stir_sample_between(mesh, 0.25, z);
    stir_status status = stir_slit_map_evaluate(mesh, n, z, zeta, NULL);
    if (status == STIR_OK)
        status = find_field(flow, n, z, zeta, NULL, z + 3 * n, velocity, NULL);
    for (int64_t j = 0; j < flow->scene->body_count && status == STIR_OK; j++)
        leaks[j] = leak_of(flow, j, zeta, velocity);
    free(z);
    return status;
}

/* Adds nodes to the ellipses that leak, and leaves the velocity's error at each body in errors. */
static stir_status refine(stir_preimage_flow *flow, const stir_settings *settings,
                          const stir_settings *for_map, double *errors) {
    stir_map *map = flow->map;
    const int64_t count = flow->scene->body_count;
    double least = INFINITY;
    for (int round = 1, stalls = 0;; round++) {
        STIR_TRY(solve_on_mesh(flow, settings));
        STIR_TRY(measure_leaks(flow, errors));
        const double leak = stir_largest(count, errors);
        stalls = leak < least / 2 || leak > 1e-6 ? 0 : stalls + 1;
        least = smaller(leak, least);
        for (int64_t j = 0; j < count; j++)
            map->wishes[j] =
                stir_curve_nodes(&map->mesh.curves, j) *
                stir_growth(stir_curve_domain_shape(&map->domain, j), errors[j], settings->tolerance / 4);
        if (round == MAX_ROUNDS || stalls == PATIENCE || !stir_map_can_grow(map, settings))
            break;
        STIR_TRY(stir_map_solve(map, for_map->tolerance / 2, true, settings));
    }
    for (int64_t j = 0; j < count; j++) {
        const double miss =
            stir_slit_miss(&map->mesh.slits[j], slit_center(flow, j), flow->scene->bodies[j].shape.a);
        errors[j] = 2 * errors[j] + miss / (2 * end_zone) + flow->residual;
    }
    return STIR_OK;
}

static stir_status solve(stir_preimage_flow *flow, const stir_settings *settings, double *errors,
                         stir_error *error) {
    stir_settings for_map = *settings;
    for_map.tolerance = larger(settings->tolerance * end_zone, finest_map);
    flow->drive = stir_driving_speed(flow->scene);
    STIR_TRY(stir_map_begin(flow->scene, &for_map, &flow->map, error));
    STIR_TRY(stir_find_preimage(flow->map, &for_map, error));
    STIR_TRY(place_vortices(flow));
    STIR_TRY(refine(flow, settings, &for_map, errors));
    STIR_TRY(stir_map_finish(flow->map, flow->scene, error));
    return stir_judge_errors(flow->scene, errors, settings->tolerance, error);
}

stir_status stir_preimage_flow_solve(const stir_scene *scene, const stir_settings *settings,
                                     stir_preimage_flow **flow, stir_flow_summary *summary,
                                     stir_error *error) {
    *flow = NULL;
    STIR_TRY(stir_check_slit_scene(scene, error));
    const stir_settings resolved = stir_settings_resolve(settings, STIR_DEFAULT_TOLERANCE);
    stir_preimage_flow *made = STIR_ZEROS(stir_preimage_flow, 1);
    double *errors = STIR_NEW(double, scene->body_count);
    stir_status status = STIR_NO_MEMORY;
    if (made && errors) {
        made->scene = scene;
        status = solve(made, &resolved, errors, error);
    }
    if (stir_has_result(status)) {
        *summary = (stir_flow_summary){stir_map_nodes(made->map), made->map->steps,
                                       stir_largest(scene->body_count, errors)};
        *flow = made;
    } else {
        stir_preimage_flow_free(made);
    }
    free(errors);
    return stir_explained(status, error);
}

void stir_preimage_flow_free(stir_preimage_flow *flow) {
    if (!flow)
        return;
    stir_map_free(flow->map);
    stir_vortex_set_clear(&flow->vortices);
    stir_vortex_set_clear(&flow->images);
    stir_vortex_set_clear(&flow->given);
    stir_vortex_set_clear(&flow->cores);
    free(flow->values);
    free(flow);
}

/* A point whose preimage was not found stands in at the first node, and is then given NaN. */
stir_status stir_preimage_flow_evaluate(const stir_preimage_flow *flow, int64_t count, const cplx *points,
                                        cplx *velocity, double *psi) {
    cplx *found = STIR_NEW(cplx, 6 * count);
    if (!found)
        return STIR_NO_MEMORY;
    cplx *z = found + count, *zeta = z + count;
    const stir_status inverted = stir_inverse_evaluate(flow->map->inverse, count, points, found);
    stir_status status = stir_has_result(inverted) ? STIR_OK : inverted;
    for (int64_t k = 0; k < count && status == STIR_OK; k++) {
        z[k] = is_finite_point(found[k]) ? found[k] : flow->map->mesh.curves.points[0];
        zeta[k] = points[k] - flow->map->domain.origin;
    }
    if (status == STIR_OK)
        status = find_field(flow, count, z, zeta, points, zeta + count, velocity, psi);
    for (int64_t k = 0; k < count && inverted == STIR_INACCURATE; k++) {
        if (velocity && !is_finite_point(found[k]))
            velocity[k] = found[k];
        if (psi && !is_finite_point(found[k]))
            psi[k] = NAN;
    }
    free(found);
    return status;
}

stir_status stir_preimage_flow_energy(const stir_preimage_flow *flow, double *energy) {
    *energy = flow->energy;
    return STIR_OK;
}
