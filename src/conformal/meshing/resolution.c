/* The trapezoidal rule on n nodes errs by exp(-n d), where d is the depth of the nearest pole: a
 * neighbour, or the curve's own other side. Interpolation errs by exp(-n d / 2), but the singularities of the
 * map lie inside the neighbour, at a depth near sqrt(d) where the gap is narrow.
 *
 * The solve sees only the nodes. Half-way between them the barycentric formula must agree with the
 * trigonometric interpolant of the boundary values, which lies on the slit; by the maximum principle their
 * difference there stands for the error everywhere. */
#include "conformal/meshing/resolution.h"

#include "base/memory.h"
#include "rh/cauchy.h"
#include "stirflow/limits.h"

enum { FEWEST_NODES = 16, FIRST_SIDE_NODES = 48 }; /* to start with: on any curve, and between two corners */

/* These bound the time of a solve: the nodes on one curve; on all, and as many more for each. */
enum { CURVE_BUDGET = 1 << 16, BUDGET = 1 << 19, BUDGET_EACH = 512 };

/* A count grows by enough to be worth a solve, but not far on one estimate, and aims a tenth past its target.
 */
static const double least_growth = 1.25, most_growth = 3, growth_margin = 1.1;

static const double corner_zone = 1e-3; /* of a side's length, as for flows */

double stir_nodes_needed(const stir_shape *shape, stir_separation separation, double tolerance) {
    const double digits = 1 - log(tolerance);
    const double for_neighbours = digits * (1 / separation.depth + 0.8 / sqrt(separation.depth));
    if (shape->kind == STIR_CHAIN) {
        const int64_t corners = stir_corner_count(shape);
        return larger(for_neighbours, FIRST_SIDE_NODES * max_count(corners, 2) + 2 * shape->piece_count);
    }
    const double own_depth = shape->b < shape->a ? 2 * atanh(shape->b / shape->a) : INFINITY;
    return larger(for_neighbours, digits / own_depth + digits / 2);
}

void stir_limit_nodes(const stir_curve_domain *domain, const double *wanted_nodes, int64_t *counts) {
    const int64_t boundaries = stir_curve_domain_size(domain);
    double total = 0;
    for (int64_t j = 0; j < boundaries; j++)
        total += smaller(wanted_nodes[j], CURVE_BUDGET);
    /* Room is left for mirror images and for rounding up. */
    const double budget = smaller(BUDGET + BUDGET_EACH * (double)boundaries, STIR_MAX_NODES / 3.0);
    const double share = smaller(budget / total, 1);
    for (int64_t j = 0; j < boundaries; j++)
        counts[j] = stir_fft_good_length(
            (int64_t)larger(share * smaller(wanted_nodes[j], CURVE_BUDGET), FEWEST_NODES));
}

double stir_growth(const stir_shape *shape, double error, double target) {
    if (error <= target)
        return 1;
    if (shape->kind == STIR_CHAIN || !(error < 0.1))
        return 2;
    return smaller(larger(growth_margin * log(target) / log(error), least_growth), most_growth);
}

typedef struct {
    const stir_discrete_map *map;
    double share;
    cplx *points;
} sampling;

static bool sample_curve(void *context, int64_t j, int thread) {
    (void)thread;
    const sampling *job = context;
    const int64_t n = stir_curve_nodes(&job->map->curves, j);
    for (int64_t p = 0, i = job->map->curves.first[j]; p < n; p++, i++)
        job->points[i] = stir_discrete_map_boundary(job->map, j, 2 * STIR_PI * (p + job->share) / n, NULL);
    return true;
}

void stir_sample_between(const stir_discrete_map *map, double share, cplx *points) {
    sampling job = {.map = map, .share = share};
    job.points = points;
    stir_parallel_each(stir_threads_if(map->curves.nodes > STIR_MANY_NODES), map->path_count, sample_curve,
                       &job);
}

/* The vessel's image is endless, so its errors are measured on the sphere. */
static stir_misfit misfit_of(const stir_discrete_map *map, int64_t j, const cplx *points,
                             const cplx *integrals, const cplx *interpolants) {
    const int64_t n = stir_curve_nodes(&map->curves, j);
    const bool vessel = j == map->domain->scene->body_count;
    stir_misfit misfit = {0};
    for (int64_t p = 0, i = map->curves.first[j]; p < n - vessel; p++, i++) {
        const double length = vessel ? 1 + abs_squared(stir_discrete_map_value(map, points[i], integrals[i]))
                                     : 2 * map->slits[j].half;
        const double relative = fabs(map->scale) * magnitude(integrals[i] - interpolants[i]) / length;
        const double error = isnan(relative) ? INFINITY : relative;
        const double t = stir_discrete_map_parameter(map, j, STIR_PI * (2 * p + 1) / n);
        misfit.worst = larger(misfit.worst, error);
        if (error > misfit.smooth && stir_parametrisation_corner_distance(&map->paths[j], t) > corner_zone)
            misfit.smooth = error;
    }
    return misfit;
}

stir_status stir_measure_misfits(const stir_discrete_map *map, stir_misfit *misfits) {
    const int64_t nodes = map->curves.nodes;
    cplx *points = STIR_NEW(cplx, 3 * nodes);
    if (!points)
        return STIR_NO_MEMORY;
    cplx *integrals = points + nodes, *interpolants = integrals + nodes;
    stir_curves_midway(&map->curves, map->remainder, points, interpolants);
    stir_sample_between(map, 0.5, points);
    const stir_cauchy_integrand remainder = {.boundary = map->remainder, .values = integrals};
    const stir_status status =
        stir_cauchy_evaluate(&map->curves, stir_own_nodes(map), points, STIR_MIN_TOLERANCE, 1, &remainder);
    for (int64_t j = 0; j < map->path_count && status == STIR_OK; j++)
        misfits[j] = misfit_of(map, j, points, integrals, interpolants);
    free(points);
    return status;
}
