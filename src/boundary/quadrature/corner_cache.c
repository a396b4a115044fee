/* Corners of one shape share one compression. */
#include "base/memory.h"
#include "base/parallel.h"
#include "boundary/quadrature/compression.h"

static cplx leaving(const stir_arm *arm) {
    return arm->direction * arm->arc.c[1];
}

double stir_wedge_opening(const stir_wedge *wedge) {
    const cplx first = leaving(wedge->arms);
    double least = wedge->wall != 0 ? fabs(carg(first * first * conj(wedge->wall * wedge->wall))) : STIR_PI;
    for (int a = 1; a < wedge->count; a++)
        for (int b = 0; b < a; b++)
            least = smaller(fabs(carg(leaving(wedge->arms + a) * conj(leaving(wedge->arms + b)))), least);
    return least;
}

/* The distance between the arms, a unit length from the corner: their shape matters in proportion to it. */
static double width_of(const stir_wedge *wedge) {
    return 2 * sin(stir_wedge_opening(wedge) / 2);
}

/* Curvature's share of the shape halves at each level, and so at least does that level's share of the flow.
 * At a shallow corner the tolerance must hold at the apex too, where only the first is true. */
static int64_t count_curved_levels(const stir_wedge *wedge, double tolerance) {
    double bend = 0;
    for (int a = 0; a < wedge->count; a++)
        for (int k = 2; k <= wedge->arms[a].arc.degree; k++)
            bend += magnitude(wedge->arms[a].arc.c[k]);
    const double needed =
        wedge->is_shallow ? log2(bend / tolerance) : log2(1e5 * bend / (width_of(wedge) * tolerance)) / 2;
    return needed > 0 ? (int64_t)smaller(ceil(needed), STIR_CORNER_LEVELS) : 0;
}

static bool are_alike(const stir_wedge *a, const stir_wedge *b, double allowed) {
    if (a->count != b->count || a->is_shallow != b->is_shallow || a->fluid_side != b->fluid_side)
        return false;
    for (int k = 1; k <= STIR_MAX_DEGREE; k++)
        for (int arm = a->count - 1; arm >= 0; arm--)
            if (abs_squared(a->arms[arm].arc.c[k] - b->arms[arm].arc.c[k]) > allowed * allowed)
                return false;
    return a->arms[0].is_sheet == b->arms[0].is_sheet && a->arms[0].direction == b->arms[0].direction &&
           abs_squared(a->wall - b->wall) <= allowed * allowed;
}

static stir_corner *create_corner(const stir_wedge *wedge, int64_t order, double tolerance) {
    const int64_t ring = wedge->count * order, nodes = stir_panels_an_arm(wedge) * ring;
    const stir_corner_sizes sizes = {order, ring, nodes, nodes + stir_wedge_is_free(wedge),
                                     ring + stir_wedge_is_free(wedge)};
    stir_corner *corner = STIR_NEW(stir_corner, 1);
    if (!corner)
        return NULL;
    *corner = (stir_corner){
        .wedge = *wedge, .sizes = sizes, .curved_levels = count_curved_levels(wedge, tolerance)};
    const int64_t map = nodes * sizes.data,
                  descents = (corner->curved_levels + 1) * stir_descent_length(sizes);
    corner->descents = STIR_ZEROS(double, descents + 2 * map + 2 * ring * ring);
    if (!corner->descents) {
        free(corner);
        return NULL;
    }
    corner->straight = corner->descents + descents;
    corner->map = corner->straight + map;
    corner->adjoint = corner->map + map;
    return corner;
}

const stir_corner *stir_corner_find(stir_corner_cache *cache, const stir_wedge *wedge, int order,
                                    double tolerance) {
    stir_wedge standard = *wedge;
    const cplx factor = reciprocal(wedge->arms[0].arc.c[1]);
    for (int a = 0; a < wedge->count; a++)
        for (int k = 1; k <= STIR_MAX_DEGREE; k++)
            standard.arms[a].arc.c[k] *= factor;
    standard.wall *= factor * stir_wedge_unit(wedge);
    const double allowed = larger(2e-3 * tolerance * width_of(&standard), 1e-15);
    for (int64_t i = cache->count - 1; i >= 0; i--)
        if (are_alike(&cache->corners[i]->wedge, &standard, allowed))
            return cache->corners[i];
    if (!stir_reserve(&cache->corners, &cache->capacity, cache->count + 1, sizeof(stir_corner *)))
        return NULL;
    stir_corner *corner = create_corner(&standard, order, tolerance);
    if (corner)
        cache->corners[cache->count++] = corner;
    return corner;
}

typedef struct {
    stir_corner **corners;
    const stir_close_rule *rule;
    double tolerance;
} compressing;

static bool compress_one(void *context, int64_t i, int thread) {
    (void)thread;
    const compressing *job = context;
    return stir_compress_corner(job->corners[i], job->rule, job->tolerance);
}

stir_status stir_corners_complete(stir_corner_cache *cache, const stir_close_rule *rule, double tolerance) {
    const int64_t count = cache->count - cache->completed;
    if (count > 0 && !stir_parallel_each(stir_thread_limit(), count, compress_one,
                                         &(compressing){cache->corners + cache->completed, rule, tolerance}))
        return STIR_NO_MEMORY;
    cache->completed = cache->count;
    return STIR_OK;
}

void stir_corner_cache_clear(stir_corner_cache *cache) {
    for (int64_t i = 0; i < cache->count; i++) {
        free(cache->corners[i]->descents);
        free(cache->corners[i]);
    }
    free(cache->corners);
    *cache = (stir_corner_cache){0};
}
