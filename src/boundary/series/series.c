#include "boundary/series/series.h"

#include "base/memory.h"

#include <string.h>

/* Powers of m below this have no effect. */
#define NEGLIGIBLE 1e-18

/* The tangential error is the harmonic conjugate of the normal one that the check sees. */
#define ERROR_PER_MISFIT 1.5

/* Refinement aims at this share of the tolerance, so that once is usually enough. It extrapolates from an
 * error of at most WORST_RESOLVED, and by at most MOST_GROWTH. */
#define REFINED_SHARE 0.03
#define WORST_RESOLVED 0.1
#define MOST_GROWTH 4

/* Nodes keep their rests if rounding them could cause this share of the tolerance. */
#define ROUNDING_SHARE 0.05

static const stir_series *series_of(const stir_boundary *boundary) {
    return (const stir_series *)boundary;
}

static void free_series(stir_boundary *boundary) {
    free(series_of(boundary)->c);
    free(boundary);
}

/* Outward, and as long as the curve's speed over its radius. */
static cplx normal_at(const stir_joukowski *map, cplx zeta) {
    return map->axis * complex_of(map->b * creal(zeta), map->a * cimag(zeta)) * (1 / map->radius);
}

static void place_nodes(const stir_boundary *boundary, stir_nodes nodes) {
    const stir_series *series = series_of(boundary);
    for (int64_t p = 0; p < boundary->node_count; p++) {
        const stir_fine_point fine_point =
            stir_joukowski_wide_point(&series->map, series->circle->wide_nodes[p]);
        nodes.points[p] = fine_point.at;
        nodes.rests[p] = fine_point.rest;
        nodes.normals[p] = normal_at(&series->map, series->circle->nodes[p]);
    }
}

/* The c_k, k from 1 to below n / 2, for which x at the nodes is the real part of the sum of c_k zeta^-k. They
 * are left in the first half of scratch. */
static void analyse(const stir_unit_circle *circle, const double *x, cplx *scratch) {
    const int64_t n = circle->count;
    for (int64_t p = 0; p < n; p++)
        scratch[n + p] = x[p];
    stir_fft_forward(circle->fft, scratch + n, scratch);
    for (int64_t k = 0; k < n / 2; k++)
        scratch[k] = conj(scratch[k]) * circle->twiddles[k] * (2.0 / n);
    scratch[0] = 0;
}

/* The sum of c_k zeta^-k at the nodes, from c in the first half of scratch, which it spoils. */
static void synthesise(const stir_unit_circle *circle, cplx *scratch, cplx *values) {
    const int64_t half = circle->count / 2;
    for (int64_t k = 0; k < half; k++)
        scratch[k] *= conj(circle->twiddles[k]);
    memset(scratch + half, 0, (size_t)half * sizeof *scratch);
    stir_fft_forward(circle->fft, scratch, values);
}

/* Inside a vessel the same boundary values arise as a Cauchy integral of the opposite sign and frequency. */
static void orient(const stir_series *series, cplx *values) {
    for (int64_t p = 0; p < series->base.node_count && series->is_vessel; p++)
        values[p] = -conj(values[p]);
}

static void set_unknowns(stir_boundary *boundary, const double *x, double circulation, stir_nodes nodes,
                         cplx *scratch) {
    stir_series *series = (stir_series *)boundary;
    const int64_t n = boundary->node_count, half = n / 2;
    cplx *c = series->c;
    analyse(series->circle, x, scratch);
    c[0] = complex_of(0, -circulation / (2 * STIR_PI));
    for (int64_t k = 1; k < half; k++)
        c[k] = scratch[k] * series->map.radius;
    if (series->is_vessel) {
        double power = series->map.m;
        for (int64_t k = 1; k < half; k++) {
            c[k] = complex_of(creal(c[k]) / (1 - power), cimag(c[k]) / (1 + power));
            series->velocity_series[k - 1] = conj(c[k]);
            power = power > NEGLIGIBLE ? power * series->map.m : 0;
        }
    }
    series->terms = half;
    for (int64_t k = 0; k < half; k++)
        scratch[k] = c[k] * (1.0 / n);
    synthesise(series->circle, scratch, nodes.charges);
    orient(series, nodes.charges);
}

/* Takes from the residual the boundary's plain sum over itself, which is known in closed form. With radius 1,
 *
 *     normal_p / (z_p - z_q) = zeta_p / (zeta_p - zeta_q) + m / (zeta_p zeta_q - m).
 *
 * For a body's charges c_k zeta_q^-k / n, the first term sums over q != p to ((n - 1) / 2 - k) c_k zeta_p^-k
 * / n. The second, over all q, has the real part of -m^(n-k) conj(c_k) zeta_p^-k / (1 + m^n), an alias; its
 * term q = p must then be taken out. A vessel has n + 1 for n - 1, and m^k for m^(n-k). */
static void remove_closed_form(const stir_series *series, const cplx *charges, double *residual,
                               cplx *scratch) {
    const int64_t n = series->base.node_count, half = n / 2;
    const double m = series->map.m, middle = (n + (series->is_vessel ? 1 : -1)) / 2.0;
    for (int64_t k = 0; k < half; k++)
        scratch[k] = series->c[k] * ((middle - k) * (1.0 / n));
    double alias = m == 0 ? 0 : (series->is_vessel ? 1 : pow(m, half + 1)) / (1 + pow(m, n));
    for (int64_t j = 0; j < half && alias > NEGLIGIBLE; j++) {
        const int64_t k = series->is_vessel ? j : half - 1 - j;
        scratch[k] -= alias * conj(series->c[k]);
        alias *= m;
    }
    synthesise(series->circle, scratch, scratch + n);
    const double scale = 1 / series->map.radius;
    for (int64_t p = 0; p < n; p++)
        residual[p] -= scale * creal(scratch[n + p]);
    for (int64_t p = 0; p < n && m != 0; p++) {
        const cplx zeta = series->circle->nodes[p];
        residual[p] += scale * m * creal(charges[p] * reciprocal(zeta * zeta - m));
    }
}

static void add_own_part(const stir_boundary *boundary, const double *x, stir_nodes nodes, double *residual,
                         cplx *scratch) {
    remove_closed_form(series_of(boundary), nodes.charges, residual, scratch);
    for (int64_t p = 0; p < boundary->node_count; p++)
        residual[p] += x[p];
}

static void drop_negligible_terms(stir_series *series, double negligible) {
    const stir_joukowski *map = &series->map;
    const double least_speed = map->b > 0 ? map->b : STIR_SLIT_END_SINE * map->a;
    double dropped = 0;
    for (; series->terms > 2; series->terms--) {
        const cplx last = series->c[series->terms - 1];
        dropped += fabs(creal(last)) + fabs(cimag(last));
        if (!(dropped < negligible * least_speed))
            break;
    }
    series->base.series_terms = series->terms;
}

static stir_status finish(stir_boundary *boundary, const double *x, double negligible, stir_nodes nodes,
                          cplx *scratch) {
    (void)x;
    stir_series *series = (stir_series *)boundary;
    const int64_t n = boundary->node_count, half = n / 2;
    cplx *potential = series->potential_series;
    scratch[0] = potential[0] = 0;
    for (int64_t k = 1; k < half; k++) {
        scratch[k] = series->c[k] * ((series->is_vessel ? 1.0 : -1.0) / k);
        potential[k] = series->is_vessel ? conj(scratch[k]) : scratch[k];
        /* zeta^k + (m / zeta)^k is u_k - m u_(k-2) in the kernel's polynomials. */
        if (series->is_vessel && k >= 2)
            potential[k - 2] -= series->map.m * conj(scratch[k]);
    }
    synthesise(series->circle, scratch, nodes.potential_charges);
    orient(series, nodes.potential_charges);
    for (int64_t p = 0; p < n; p++) {
        nodes.potential_charges[p] *= nodes.normals[p] * (series->map.radius / n);
        nodes.log_charges[p] = cimag(series->c[0]) / n;
    }
    drop_negligible_terms(series, negligible);
    return STIR_OK;
}

static void place_checks(const stir_boundary *boundary, stir_fine_point *fine_points, cplx *normals) {
    const stir_series *series = series_of(boundary);
    const double least = series->map.b > 0 ? 0 : 2 * STIR_SLIT_END_SINE;
    for (int64_t p = 0; p < boundary->check_count; p++) {
        const cplx normal = normal_at(&series->map, series->circle->checks[p]);
        fine_points[p] = stir_joukowski_point(&series->map, series->circle->checks[p]);
        normals[p] = normal / larger(magnitude(normal), least);
    }
}

static double estimate_error(const stir_boundary *boundary, stir_findings findings) {
    return ERROR_PER_MISFIT * stir_worst_misfit(boundary->check_count, findings.misfits);
}

/* The error falls geometrically with n, from about 1. */
static bool refine(const stir_boundary *boundary, const stir_mesh *mesh, stir_findings findings,
                   double tolerance, stir_mesh *finer) {
    const double error = smaller(estimate_error(boundary, findings), WORST_RESOLVED);
    const double growth = smaller(log(REFINED_SHARE * tolerance) / log(error), MOST_GROWTH);
    finer->nodes = stir_fft_good_length((int64_t)(growth * mesh->nodes) + 2);
    return true;
}

static void adopt(const stir_boundary *boundary, const stir_mesh *mesh, const stir_mesh *earlier,
                  const double *earlier_x, double *x, cplx *scratch) {
    const stir_series *series = series_of(boundary);
    const int64_t n = mesh->nodes;

    /* The earlier boundary made this circle, so asking for it changes nothing. */
    analyse(stir_cached_circle(series->cache, earlier->nodes), earlier_x, scratch);
    for (int64_t k = earlier->nodes / 2; k < n / 2; k++)
        scratch[k] = 0;
    synthesise(series->circle, scratch, scratch + n);
    for (int64_t p = 0; p < n; p++)
        x[p] = creal(scratch[n + p]);
}

static void place_contour(const stir_boundary *boundary, stir_contour_term *terms) {
    const stir_series *series = series_of(boundary);
    const double step = 2 * STIR_PI * series->map.radius / boundary->contour_count;
    for (int64_t p = 0; p < boundary->contour_count; p++) {
        const cplx zeta = series->circle->checks[p * (boundary->node_count / boundary->contour_count)];
        const stir_fine_point fine_point = stir_joukowski_point(&series->map, zeta);
        terms[p] = stir_term_of(fine_point, fine_point.at, step * times_i(normal_at(&series->map, zeta)));
    }
}

static void differentiate(const stir_boundary *boundary, double *values, cplx *scratch) {
    const stir_series *series = series_of(boundary);
    const int64_t n = boundary->node_count;
    analyse(series->circle, values, scratch);
    for (int64_t k = 1; k < n / 2; k++)
        scratch[k] = times_i(scratch[k]) * (-k / series->map.radius);
    synthesise(series->circle, scratch, scratch + n);
    for (int64_t p = 0; p < n; p++)
        values[p] = creal(scratch[n + p]);
}

static const stir_boundary_kind SERIES = {
    .free = free_series,
    .place_nodes = place_nodes,
    .patch = stir_whole_patch,
    .zone = stir_series_zone,
    .is_close = stir_series_is_close,
    .set_unknowns = set_unknowns,
    .add_own_part = add_own_part,
    .finish = finish,
    .evaluate = stir_series_evaluate,
    .place_checks = place_checks,
    .estimate_error = estimate_error,
    .refine = refine,
    .adopt = adopt,
    .place_contour = place_contour,
    .differentiate = differentiate,
    .weigh_edge = stir_series_weigh_edge,
};

static bool rounding_matters(const stir_joukowski *map, int64_t n, double tolerance) {
    const double step = 2 * STIR_PI / n, least_spacing = step * (map->b + map->a * step / 4);
    return DBL_EPSILON * (magnitude(map->center.at) + map->a) > ROUNDING_SHARE * tolerance * least_spacing;
}

static int64_t contour_points(const stir_mesh *mesh) {
    int64_t count = mesh->nodes;
    while (mesh->enough_nodes > 0 && count % 2 == 0 && count >= 2 * mesh->enough_nodes)
        count /= 2;
    return count;
}

stir_boundary *stir_series_create(stir_solve_cache *cache, stir_boundary_spec spec, const stir_mesh *mesh) {
    const int64_t n = mesh->nodes;
    const stir_unit_circle *circle = stir_cached_circle(cache, n);
    stir_series *series = STIR_NEW(stir_series, 1);
    cplx *c = STIR_ZEROS(cplx, (spec.is_vessel ? 3 : 2) * n / 2);
    if (!circle || !series || !c) {
        free(series);
        free(c);
        return NULL;
    }
    const stir_joukowski map = stir_joukowski_of(spec.shape, spec.origin);
    /* The plain sum errs by |zeta|^-n outside a body, and by |zeta|^n inside a vessel. */
    const double level = pow(cache->slack * cache->close_tolerance, (spec.is_vessel ? 1.0 : -1.0) / (n - 1));
    *series = (stir_series){
        .base = {.kind = &SERIES,
                 .node_count = n,
                 .patch_count = 1,
                 .check_count = n,
                 .contour_count = contour_points(mesh),
                 .is_fine = rounding_matters(&map, n, cache->slack * cache->tolerance)},
        .cache = cache,
        .circle = circle,
        .map = map,
        .is_vessel = spec.is_vessel,
        .level = level,
        .c = c,
        .velocity_series = spec.is_vessel ? c + n : c,
        .potential_series = c + n / 2,
    };
    return &series->base;
}
