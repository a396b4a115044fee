/* The map is P + R, up to a normalisation, where R solves a Riemann-Hilbert problem. On a curve whose slit
 * has the direction e = exp(i theta),
 *
 *     A = i conj(e),   gamma = Im(conj(e) P),   R = e (mu - i (gamma + h)),
 *
 * so that Im(conj(e) (P + R)) = -h. In the open plane P = z (Theorem 2 of Nasser and Green). In a vessel,
 * which has e = 1, A gains the factor z - alpha and P = -T / (z - beta), where T is the tangent at the point
 * beta that goes to infinity (Theorem 3, for a vessel of any shape). A wall is a mirror: the map of the
 * domain with its reflection is real on the wall, which therefore needs no nodes. */
#include "conformal/discrete/discrete_map.h"

#include "base/memory.h"
#include "base/parallel.h"
#include "base/status.h"
#include "conformal/discrete/extreme.h"
#include "rh/cauchy.h"
#include "stirflow/limits.h"

/* GMRES restarts sooner where its basis would pass a gigabyte. */
enum { MAX_STEPS = 600, RESTART = 300, BASIS_DOUBLES = 1 << 27, SHORTEST_RESTART = 30 };

static cplx principal_part(const stir_curve_domain *domain, cplx z) {
    return domain->scene->has_vessel ? -domain->pole_tangent * reciprocal(z - domain->pole) : z;
}

cplx stir_discrete_map_value(const stir_discrete_map *map, cplx z, cplx remainder) {
    return map->shift + map->scale * (principal_part(map->domain, z) + remainder);
}

cplx stir_discrete_map_rate(const stir_discrete_map *map, cplx z, cplx direction, cplx rate) {
    const stir_curve_domain *domain = map->domain;
    if (!domain->scene->has_vessel)
        return direction + rate;
    const cplx near = reciprocal(z - domain->pole);
    return map->scale * (domain->pole_tangent * near * near * direction + rate);
}

/* Nodes lie half a step from corners and from the pole. Bodies run clockwise. */
double stir_discrete_map_parameter(const stir_discrete_map *map, int64_t j, double t) {
    const double along = t + STIR_PI / stir_curve_nodes(&map->curves, j);
    return j < map->domain->scene->body_count ? -along : map->pole_t + along;
}

cplx stir_discrete_map_boundary(const stir_discrete_map *map, int64_t j, double t, cplx *derivative) {
    const cplx z =
        stir_parametrisation_at(&map->paths[j], stir_discrete_map_parameter(map, j, t), derivative);
    if (derivative && j < map->domain->scene->body_count)
        *derivative = -*derivative;
    return z;
}

static cplx axis_of(const stir_curve_domain *domain, int64_t curve) {
    const int64_t bodies = domain->scene->body_count;
    if (curve < bodies)
        return domain->axes[curve];
    return domain->scene->has_vessel ? 1 : conj(domain->axes[curve - bodies]);
}

static void sample_boundary(const stir_discrete_map *map, int64_t j) {
    const stir_curves *curves = &map->curves;
    const int64_t n = stir_curve_nodes(curves, j);
    for (int64_t p = 0, i = curves->first[j]; p < n; p++, i++) {
        curves->points[i] = stir_discrete_map_boundary(map, j, 2 * STIR_PI * p / n, &curves->tangents[i]);
        if (stir_domain_mirrors(&map->domain->scene->domain)) {
            curves->points[stir_mirror_node(curves, j, p)] = conj(curves->points[i]);
            curves->tangents[stir_mirror_node(curves, j, p)] = -conj(curves->tangents[i]);
        }
    }
}

static stir_status allocate_curves(stir_discrete_map *map, stir_discrete_request request) {
    const int64_t boundaries = stir_curve_domain_size(map->domain);
    const int64_t count = stir_domain_mirrors(&map->domain->scene->domain) ? 2 * boundaries : boundaries;
    int64_t *counts = STIR_NEW(int64_t, count);
    if (!counts)
        return STIR_NO_MEMORY;
    for (int64_t j = 0; j < count; j++)
        counts[j] = request.node_counts[j < boundaries ? j : j - boundaries];
    const stir_status status = stir_curves_allocate(count, counts, request.transforms, &map->curves);
    map->curves.bounded = map->domain->scene->has_vessel;
    free(counts);
    return status;
}

static bool sample_one(void *map, int64_t j, int thread) {
    (void)thread;
    sample_boundary(map, j);
    return true;
}

static stir_status lay_mesh(stir_discrete_map *map, stir_discrete_request request) {
    const stir_curve_domain *domain = map->domain;
    const int64_t boundaries = stir_curve_domain_size(domain);
    map->paths = STIR_ZEROS(stir_parametrisation, boundaries);
    if (!map->paths)
        return STIR_NO_MEMORY;
    map->path_count = boundaries;
    for (int64_t j = 0; j < boundaries; j++)
        STIR_TRY(stir_parametrisation_create(stir_curve_domain_shape(domain, j), request.node_counts[j],
                                             &map->paths[j]));
    if (domain->scene->has_vessel)
        map->pole_t = stir_parametrisation_summit(&map->paths[boundaries - 1]);
    STIR_TRY(allocate_curves(map, request));
    stir_parallel_each(stir_threads_if(map->curves.nodes > STIR_MANY_NODES), boundaries, sample_one, map);
    return STIR_OK;
}

/* P is measured from its value at a body's first node, which keeps gamma as small as the body. */
static cplx reference_of(const stir_discrete_map *map, int64_t j) {
    const bool vessel = map->curves.bounded && j + 1 == map->curves.count;
    return vessel ? 0 : principal_part(map->domain, map->curves.points[map->curves.first[j]]);
}

/* Returns the size of the smallest curve under P. */
static double pose(const stir_discrete_map *map, double *gamma) {
    const stir_curves *curves = &map->curves;
    double least = INFINITY;
    for (int64_t j = 0; j < curves->count; j++) {
        const cplx back = conj(axis_of(map->domain, j)), reference = reference_of(map, j);
        double reach = 0;
        for (int64_t i = curves->first[j]; i < curves->first[j + 1]; i++) {
            const cplx z = curves->points[i], local = back * (principal_part(map->domain, z) - reference);
            map->coefficient[i] = times_i(back) * (curves->bounded ? z - map->domain->alpha : 1);
            gamma[i] = cimag(local);
            reach = larger(reach, abs_squared(local));
        }
        least = smaller(least, reach);
    }
    if (curves->bounded)
        least = smaller(least, abs_squared(principal_part(map->domain, map->domain->alpha)));
    return sqrt(least);
}

stir_stopping stir_slit_stopping(const stir_curves *curves, double error, const stir_settings *settings) {
    int64_t fewest = curves->nodes;
    for (int64_t j = 0; j < curves->count; j++)
        fewest = min_count(fewest, stir_curve_nodes(curves, j));
    const int64_t affordable = max_count(BASIS_DOUBLES / max_count(curves->nodes, 1), SHORTEST_RESTART);
    return (stir_stopping){.target = error * sqrt(fewest),
                           .max_steps = MAX_STEPS,
                           .restart = min_count(affordable, RESTART),
                           .settings = settings};
}

/* Fills in R, and leaves each curve's constant at its first node in h. */
static void assemble(const stir_discrete_map *map, const double *gamma, double *h) {
    const stir_curves *curves = &map->curves;
    for (int64_t j = 0; j < curves->count; j++) {
        const cplx axis = axis_of(map->domain, j);
        const int64_t first = curves->first[j];
        const double mean = stir_curve_mean(curves, j, h);
        for (int64_t i = first; i < curves->first[j + 1]; i++)
            map->remainder[i] = axis * complex_of(map->mu[i], -(gamma[i] + mean));
        h[first] = mean;
    }
}

/* The solve's error is not symmetric, and would let the wall's image leave the wall. */
static void mirror_remainder(const stir_discrete_map *map) {
    const stir_curves *curves = &map->curves;
    for (int64_t j = 0; j < map->path_count; j++)
        for (int64_t p = 0; p < stir_curve_nodes(curves, j); p++)
            map->remainder[stir_mirror_node(curves, j, p)] = conj(map->remainder[curves->first[j] + p]);
}

/* Sends the vessel to the real line, and its anchor to i. */
static stir_status normalise(stir_discrete_map *map, double vessel_h) {
    cplx image;
    STIR_TRY(stir_discrete_map_evaluate(map, 1, &map->domain->to_i, &image, NULL));
    map->scale = 1 / (cimag(image) + vessel_h);
    map->shift = map->scale * complex_of(-creal(image), vessel_h);
    return STIR_OK;
}

static void find_slit(const stir_discrete_map *map, int64_t j, double h, cplx *along, cplx *work) {
    const stir_curves *curves = &map->curves;
    const int64_t first = curves->first[j], n = stir_curve_nodes(curves, j);
    const cplx axis = map->domain->axes[j], reference = reference_of(map, j);
    for (int64_t i = first; i < first + n; i++)
        along[i] = dot(axis, principal_part(map->domain, curves->points[i]) - reference) + map->mu[i];
    stir_extreme least, most;
    stir_find_extremes(curves->plans[j], n, along + first, work + first, &least, &most);
    const cplx center = reference + axis * complex_of((least.value + most.value) / 2, -h);
    map->slits[j] = (stir_slit_image){map->shift + map->scale * center,
                                      fabs(map->scale) * (most.value - least.value) / 2, least.t, most.t};
}

typedef struct {
    double *gamma, *h;
    cplx *along, *modes;
} workspace;

typedef struct {
    stir_discrete_map *map;
    workspace work;
} slit_search;

static bool find_one_slit(void *context, int64_t j, int thread) {
    (void)thread;
    const slit_search *job = context;
    find_slit(job->map, j, job->work.h[job->map->curves.first[j]], job->work.along, job->work.modes);
    return true;
}

static stir_status solve(stir_discrete_map *map, stir_discrete_request request, workspace work) {
    const stir_curves *curves = &map->curves;
    const double tolerance = request.tolerance / 4, size = pose(map, work.gamma);
    if (request.guess)
        STIR_TRY(stir_curves_resample(&request.guess->curves, request.guess->mu, curves, map->mu));
    stir_equation *equation;
    STIR_TRY(stir_equation_create(curves, map->coefficient,
                                  larger(tolerance / request.condition, STIR_MIN_TOLERANCE), &equation));
    const stir_stopping stopping =
        stir_slit_stopping(curves, tolerance * size / request.condition, request.settings);
    stir_convergence convergence;
    const stir_status status =
        stir_equation_solve(equation, stopping, work.gamma, map->mu, work.h, &convergence);
    stir_equation_free(equation);
    STIR_TRY(status);
    map->steps = convergence.steps;
    map->residual = tolerance * convergence.residual / stopping.target;
    assemble(map, work.gamma, work.h);
    if (stir_domain_mirrors(&map->domain->scene->domain))
        mirror_remainder(map);
    stir_curves_differentiate(curves, map->remainder, work.modes, map->rates);
    if (curves->bounded)
        STIR_TRY(normalise(map, work.h[curves->first[curves->count - 1]]));
    stir_parallel_each(stir_threads_if(curves->nodes > STIR_MANY_NODES), map->domain->scene->body_count,
                       find_one_slit, &(slit_search){map, work});
    return STIR_OK;
}

stir_status stir_discrete_map_solve(const stir_curve_domain *domain, stir_discrete_request request,
                                    stir_discrete_map *map) {
    *map = (stir_discrete_map){.domain = domain, .scale = 1};
    STIR_TRY(lay_mesh(map, request));
    const int64_t nodes = map->curves.nodes;
    map->coefficient = STIR_NEW(cplx, nodes);
    map->mu = STIR_ZEROS(double, nodes);
    map->remainder = STIR_NEW(cplx, nodes);
    map->rates = STIR_NEW(cplx, nodes);
    map->slits = STIR_NEW(stir_slit_image, domain->scene->body_count);
    double *reals = STIR_NEW(double, 2 * nodes);
    cplx *pairs = STIR_NEW(cplx, 2 * nodes);
    stir_status status = STIR_NO_MEMORY;
    if (map->coefficient && map->mu && map->remainder && map->rates && map->slits && reals && pairs)
        status = nodes == 0 ? STIR_OK
                            : solve(map, request, (workspace){reals, reals + nodes, pairs, pairs + nodes});
    free(reals);
    free(pairs);
    return status;
}

void stir_discrete_map_clear(stir_discrete_map *map) {
    for (int64_t j = 0; j < map->path_count; j++)
        stir_parametrisation_clear(&map->paths[j]);
    free(map->paths);
    stir_curves_clear(&map->curves);
    free(map->coefficient);
    free(map->mu);
    free(map->remainder);
    free(map->rates);
    free(map->slits);
    *map = (stir_discrete_map){0};
}

stir_status stir_discrete_map_evaluate(const stir_discrete_map *map, int64_t count, const cplx *points,
                                       cplx *images, cplx *slopes) {
    const stir_cauchy_integrand both[] = {{.boundary = map->remainder, .values = images},
                                          {.boundary = map->rates, .derivative = true, .values = slopes}};
    STIR_TRY(stir_cauchy_evaluate(&map->curves, count, points, STIR_MIN_TOLERANCE, 2, both));
    for (int64_t k = 0; k < count; k++) {
        images[k] = stir_discrete_map_value(map, points[k], images[k]);
        if (slopes)
            slopes[k] = stir_discrete_map_rate(map, points[k], 1, slopes[k]);
    }
    return STIR_OK;
}
