/* Polygons and outlines on the paper's mesh: the trapezoidal rule, graded toward corners.
 *
 * The density is that of boundary/panels/panels.h. The diagonal makes each source's flux through the curve
 * exact, which is the adjoint of the paper's singularity subtraction. Close points use the barycentric Cauchy
 * formula on the boundary values of the curve's own potential w and of dw/dt. */
#include "boundary/boundary.h"

#include "base/memory.h"
#include "base/status.h"
#include "fmm/sum.h"
#include "geometry/query/parametrisation.h"

/* Where nodes and check points lie within a step. Corners fall on whole steps. */
#define NODE_OFFSET 0.5
#define CHECK_OFFSET 0.9

#define ERROR_PER_MISFIT 1.5

typedef struct {
    stir_boundary base;
    const stir_fft *fft;
    bool is_vessel;
    double scale; /* the perimeter over 2 pi */
    stir_box zone;
    cplx *points, *slopes;
    cplx *checks, *check_slopes;
    cplx *slope_sums;      /* the plain sum of the slopes, at the nodes */
    cplx *potentials;      /* w eta' */
    cplx *potential_rates; /* dw/dt */
    bool *near_corner;     /* of each check point */
} graded_curve;

static const graded_curve *curve_of(const stir_boundary *boundary) {
    return (const graded_curve *)boundary;
}

static void free_curve(stir_boundary *boundary) {
    free(curve_of(boundary)->points);
    free(curve_of(boundary)->near_corner);
    free(boundary);
}

static cplx normal_per_slope(const graded_curve *curve) {
    return complex_of(0, (curve->is_vessel ? 1 : -1) / curve->scale);
}

static void place_nodes(const stir_boundary *boundary, stir_nodes nodes) {
    const graded_curve *curve = curve_of(boundary);
    for (int64_t i = 0; i < boundary->node_count; i++) {
        nodes.points[i] = curve->points[i];
        nodes.rests[i] = 0;
        nodes.normals[i] = normal_per_slope(curve) * curve->slopes[i];
    }
}

static stir_box zone(const stir_boundary *boundary, int64_t patch) {
    (void)patch;
    return curve_of(boundary)->zone;
}

/* As in the paper, the equations use the plain rule throughout. */
static bool is_close(const stir_boundary *boundary, int64_t patch, cplx z, bool solving) {
    return !solving && stir_boxes_meet(zone(boundary, patch), stir_box_around(z, 0));
}

static void set_unknowns(stir_boundary *boundary, const double *x, double circulation, stir_nodes nodes,
                         __attribute__((unused)) cplx *scratch) {
    (void)circulation;
    for (int64_t i = 0; i < boundary->node_count; i++)
        nodes.charges[i] = 2 * curve_of(boundary)->scale / boundary->node_count * x[i];
}

static void add_own_part(const stir_boundary *boundary, const double *x, stir_nodes nodes, double *residual,
                         __attribute__((unused)) cplx *scratch) {
    const graded_curve *curve = curve_of(boundary);
    for (int64_t i = 0; i < boundary->node_count; i++)
        residual[i] += (curve->is_vessel ? 0 : 2 * x[i]) +
                       creal(normal_per_slope(curve) * curve->slope_sums[i] * nodes.charges[i]);
}

/* In place: the derivative in t for a power of 1, the antiderivative without its mean for -1. */
static void differentiate(const graded_curve *curve, int power, cplx *values, cplx *scratch) {
    const int64_t n = curve->base.node_count;
    stir_fft_forward(curve->fft, values, scratch);
    scratch[0] = scratch[n / 2] = 0;
    for (int64_t k = 1; k < n / 2; k++) {
        const cplx factor = complex_of(0, (power > 0 ? (double)k : -1.0 / k) / n);
        scratch[k] *= factor;
        scratch[n - k] *= -factor;
    }
    stir_fft_backward(curve->fft, scratch, values);
}

static stir_status sum_over_curve(const graded_curve *curve, const cplx *charges, cplx *sums) {
    stir_sum *sum;
    STIR_TRY(stir_sum_create(curve->base.node_count, (const stir_complex *)curve->points, 0, NULL, 1e-15,
                             &sum, NULL));
    const stir_status status =
        stir_sum_cauchy(sum, (const stir_complex *)charges, (stir_complex *)sums, NULL, NULL);
    stir_sum_free(sum);
    return status;
}

static stir_status finish(stir_boundary *boundary, const double *x, double negligible, stir_nodes nodes,
                          cplx *scratch) {
    (void)negligible;
    const graded_curve *curve = curve_of(boundary);
    const int64_t n = boundary->node_count;
    const double weight = 2.0 / n;
    cplx *flux = scratch + n, *w = curve->potential_rates;
    for (int64_t i = 0; i < n; i++)
        flux[i] = curve->scale * x[i];
    differentiate(curve, -1, flux, scratch);
    for (int64_t i = 0; i < n; i++) {
        nodes.potential_charges[i] = weight * creal(flux[i]) * curve->slopes[i];
        nodes.log_charges[i] = 0;
    }
    STIR_TRY(sum_over_curve(curve, nodes.potential_charges, w));
    for (int64_t i = 0; i < n; i++) {
        w[i] -= creal(flux[i]) * (weight * curve->slope_sums[i] + (curve->is_vessel ? 2 * I : 0)) +
                weight * curve->scale * x[i];
        curve->potentials[i] = w[i] * curve->slopes[i];
    }
    differentiate(curve, 1, w, scratch);
    return STIR_OK;
}

static void evaluate(const stir_boundary *boundary, int64_t patch, int64_t count,
                     const stir_fine_point *fine_points, cplx *velocities, cplx *potentials) {
    (void)patch;
    const graded_curve *curve = curve_of(boundary);
    const int64_t n = boundary->node_count;
    cplx targets[STIR_BATCH] = {0}, divisors[STIR_BATCH], sums[STIR_BATCH];
    /* The formula is for points off the nodes. */
    for (int64_t i = 0; i < count; i++) {
        targets[i] = fine_points[i].at;
        for (int64_t k = 0; k < n; k++)
            if (targets[i] == curve->points[k])
                targets[i] += 4 * DBL_EPSILON * (magnitude(targets[i]) + curve->scale);
    }
    const stir_fine_points from = stir_coarse(n, curve->points), to = stir_coarse(count, targets);
    stir_direct_cauchy(from, curve->slopes, to, divisors);
    for (int64_t i = 0; i < count && !curve->is_vessel; i++)
        divisors[i] += complex_of(0, n);
    if (velocities) {
        stir_direct_cauchy(from, curve->potential_rates, to, sums);
        for (int64_t i = 0; i < count; i++)
            velocities[i] = sums[i] / divisors[i];
    }
    if (potentials) {
        stir_direct_cauchy(from, curve->potentials, to, sums);
        for (int64_t i = 0; i < count; i++)
            potentials[i] = sums[i] / divisors[i];
    }
}

static void place_checks(const stir_boundary *boundary, stir_fine_point *fine_points, cplx *normals) {
    const graded_curve *curve = curve_of(boundary);
    for (int64_t i = 0; i < boundary->check_count; i++) {
        fine_points[i] = (stir_fine_point){curve->checks[i], 0};
        normals[i] =
            curve->near_corner[i] ? 0 : times_i(curve->check_slopes[i]) / magnitude(curve->check_slopes[i]);
    }
}

static double estimate_error(const stir_boundary *boundary, stir_findings findings) {
    return ERROR_PER_MISFIT * stir_worst_misfit(boundary->check_count, findings.misfits);
}

static void place_contour(const stir_boundary *boundary, stir_contour_term *terms) {
    const graded_curve *curve = curve_of(boundary);
    for (int64_t i = 0; i < boundary->contour_count; i++)
        terms[i] = stir_term_of((stir_fine_point){curve->checks[i], 0}, curve->checks[i],
                                curve->check_slopes[i] * (2 * STIR_PI / boundary->contour_count));
}

static void differentiate_psi(const stir_boundary *boundary, double *values, cplx *scratch) {
    const graded_curve *curve = curve_of(boundary);
    const int64_t n = boundary->node_count;
    for (int64_t i = 0; i < n; i++)
        scratch[n + i] = values[i];
    differentiate(curve, 1, scratch + n, scratch);
    for (int64_t i = 0; i < n; i++)
        values[i] = creal(times_i(normal_per_slope(curve)) * scratch[n + i]);
}

static const stir_boundary_kind GRADED = {
    .free = free_curve,
    .place_nodes = place_nodes,
    .patch = stir_whole_patch,
    .zone = zone,
    .is_close = is_close,
    .set_unknowns = set_unknowns,
    .add_own_part = add_own_part,
    .finish = finish,
    .evaluate = evaluate,
    .place_checks = place_checks,
    .estimate_error = estimate_error,
    .place_contour = place_contour,
    .differentiate = differentiate_psi,
};

static stir_status sample(graded_curve *curve, const stir_shape *shape, double tolerance) {
    const int64_t n = curve->base.node_count;
    const double step = 2 * STIR_PI / n;
    stir_parametrisation parametrisation;
    const stir_status status = stir_parametrisation_create(shape, n, &parametrisation);
    double widest = 0;
    for (int64_t i = 0; i < n && status == STIR_OK; i++) {
        curve->points[i] =
            stir_parametrisation_at(&parametrisation, (i + NODE_OFFSET) * step, &curve->slopes[i]);
        curve->checks[i] =
            stir_parametrisation_at(&parametrisation, (i + CHECK_OFFSET) * step, &curve->check_slopes[i]);
        curve->near_corner[i] = stir_parametrisation_corner_distance(
                                    &parametrisation, (i + CHECK_OFFSET) * step) < STIR_CORNER_ZONE;
        widest = larger(magnitude(curve->slopes[i]) * step, widest);
        curve->scale += magnitude(curve->slopes[i]) / n;
    }
    stir_parametrisation_clear(&parametrisation);
    STIR_TRY(status);
    curve->zone = stir_box_grown(shape->bounds, -log(tolerance) / STIR_PI * widest);
    if (!curve->is_vessel)
        curve->base.core = stir_shape_deep_point(shape);
    curve->base.net_charge_weight = curve->is_vessel ? 1 / (2 * curve->scale) : 0;
    return sum_over_curve(curve, curve->slopes, curve->slope_sums);
}

static stir_status build(graded_curve *curve, stir_boundary_spec spec, double tolerance) {
    const int64_t n = curve->base.node_count;
    cplx **arrays[] = {&curve->slopes,     &curve->checks,     &curve->check_slopes,
                       &curve->slope_sums, &curve->potentials, &curve->potential_rates};
    curve->points = STIR_NEW(cplx, 7 * n);
    curve->near_corner = STIR_NEW(bool, n);
    if (!curve->fft || !curve->points || !curve->near_corner)
        return STIR_NO_MEMORY;
    for (int64_t k = 0; k < 6; k++)
        *arrays[k] = curve->points + (k + 1) * n;
    stir_shape placed = {0};
    stir_status status = stir_shape_place(spec.shape, (stir_placement){spec.origin, 0, 1}, &placed);
    if (status == STIR_OK)
        status = sample(curve, &placed, tolerance);
    stir_shape_clear(&placed);
    return status;
}

stir_boundary *stir_graded_create(stir_solve_cache *cache, stir_boundary_spec spec, const stir_mesh *mesh) {
    const int64_t n = mesh->nodes;
    graded_curve *curve = STIR_NEW(graded_curve, 1);
    if (!curve)
        return NULL;
    *curve = (graded_curve){
        .base = {.kind = &GRADED,
                 .node_count = n,
                 .patch_count = 1,
                 .check_count = n,
                 .contour_count = n,
                 .has_core = !spec.is_vessel,
                 .core_has_vortex = true},
        .fft = stir_fft_plan(&cache->ffts, n),
        .is_vessel = spec.is_vessel,
    };
    if (build(curve, spec, cache->close_tolerance) == STIR_OK)
        return &curve->base;
    free_curve(&curve->base);
    return NULL;
}
