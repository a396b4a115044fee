/* Corners of one shape share one compression. */
#include "base/memory.h"
#include "base/parallel.h"
#include "boundary/quadrature/compression.h"

#include <string.h>

struct stir_corner_tables {
    double adjoint[2 * STIR_MAX_GAUSS_ORDER * STIR_MAX_GAUSS_ORDER];
    stir_angle_table *angles[STIR_ANGLE_TABLES];
};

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

/* Wedges that are alike nearly always share a bucket, and if they do not it only costs a compression. The odd
 * factors keep round numbers from the edges of the buckets. */
static stir_corner **bucket_of(const stir_corner_cache *cache, const stir_wedge *wedge, double tolerance) {
    double key = 0.37 + creal(wedge->wall);
    for (int a = 0; a < wedge->count; a++)
        for (int k = 1; k <= 3; k++)
            key += dot(complex_of(0.61, 0.79), wedge->arms[a].arc.c[k]) / (1.3 * a + k);
    const double cell = floor(key / larger(tolerance, 1e-12));
    uint64_t bits;
    memcpy(&bits, &cell, sizeof bits);
    return cache->buckets + ((bits ^ bits >> 32) * 0x9E3779B97F4A7C15U >> 32) % (uint64_t)cache->capacity;
}

static void file_corner(const stir_corner_cache *cache, stir_corner *corner) {
    stir_corner **bucket = bucket_of(cache, &corner->wedge, corner->tolerance);
    corner->next = *bucket;
    *bucket = corner;
}

/* There are as many buckets as there is room for corners. */
static bool make_room(stir_corner_cache *cache) {
    if (cache->count < cache->capacity)
        return true;
    const int64_t capacity = 2 * cache->capacity + 15;
    stir_corner **corners = STIR_ZEROS(stir_corner *, 2 * capacity), **old = cache->corners;
    if (!corners)
        return false;
    cache->corners = corners;
    cache->buckets = corners + capacity;
    cache->capacity = capacity;
    for (int64_t i = 0; i < cache->count; i++)
        file_corner(cache, corners[i] = old[i]);
    free(old);
    return true;
}

static stir_corner *create_corner(stir_pool *pool, const stir_wedge *wedge, int64_t order, double tolerance) {
    const stir_corner_sizes sizes = stir_sizes_of(wedge, order);
    double *map = stir_pool_take(pool, sizes.nodes * sizes.data);
    stir_corner *corner = map ? STIR_NEW(stir_corner, 1) : NULL;
    if (!corner)
        return NULL;
    *corner = (stir_corner){.wedge = *wedge,
                            .sizes = sizes,
                            .tolerance = tolerance,
                            .map = map,
                            .is_folded = stir_wedge_folds(wedge, tolerance)};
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
    if (!make_room(cache))
        return NULL;
    const double allowed = stir_wedge_precision(&standard, tolerance);
    for (const stir_corner *known = *bucket_of(cache, &standard, tolerance); known; known = known->next)
        if (are_alike(&known->wedge, &standard, allowed))
            return known;
    stir_corner *corner = create_corner(&cache->matrices, &standard, order, tolerance);
    if (corner)
        file_corner(cache, cache->corners[cache->count++] = corner);
    return corner;
}

typedef struct {
    stir_corner **corners; /* the new ones */
    int64_t count;
    stir_corner_tables *tables;
    const stir_close_rule *rule;
    double tolerance;
    const stir_angle_table *table; /* being filled */
} compressing;

static bool fill_point(void *context, int64_t point, int thread) {
    (void)thread;
    const compressing *job = context;
    return stir_angle_table_fill(job->table, point, job->rule, job->tolerance);
}

static void free_table(stir_angle_table *table) {
    if (table)
        free(table->matrices);
    free(table);
}

static stir_angle_table *create_table(compressing job, const stir_wedge *wedge) {
    stir_angle_table *table = STIR_NEW(stir_angle_table, 1);
    job.table = table;
    if (table && stir_angle_table_init(table, wedge, job.rule->gauss->order, job.tolerance) &&
        stir_parallel_each(stir_thread_limit(), table->points, fill_point, &job))
        return table;
    free_table(table);
    return NULL;
}

static int table_index(const stir_corner *corner) {
    return corner->is_folded ? stir_angle_table_index(&corner->wedge) : -1;
}

/* A table is made once more corners want it than it has points. */
static bool assign_tables(const compressing *job) {
    stir_angle_table **tables = job->tables->angles;
    int64_t wanted[STIR_ANGLE_TABLES] = {0};
    for (int64_t i = 0; i < job->count; i++) {
        const int index = table_index(job->corners[i]);
        if (index < 0 || tables[index] || ++wanted[index] <= stir_angle_table_points(job->tolerance))
            continue;
        tables[index] = create_table(*job, &job->corners[i]->wedge);
        if (!tables[index])
            return false;
    }
    for (int64_t i = 0; i < job->count; i++) {
        const int index = table_index(job->corners[i]);
        job->corners[i]->table = index < 0 ? NULL : tables[index];
        job->corners[i]->adjoint = job->tables->adjoint;
    }
    return true;
}

static bool compress_one(void *context, int64_t i, int thread) {
    (void)thread;
    const compressing *job = context;
    return stir_compress_corner(job->corners[i], job->rule);
}

stir_status stir_corners_complete(stir_corner_cache *cache, const stir_close_rule *rule, double tolerance) {
    if (cache->completed == cache->count)
        return STIR_OK;
    if (!cache->tables) {
        cache->tables = STIR_ZEROS(stir_corner_tables, 1);
        if (!cache->tables)
            return STIR_NO_MEMORY;
        stir_fill_adjoint(rule->gauss, cache->tables->adjoint);
    }
    compressing job = {cache->corners + cache->completed,
                       cache->count - cache->completed,
                       cache->tables,
                       rule,
                       tolerance,
                       NULL};
    bool ok = assign_tables(&job);
    for (int64_t i = 0; ok && i < job.count; i++)
        ok = stir_allocate_compression(job.corners[i], &cache->matrices);
    if (!ok || !stir_parallel_each(stir_thread_limit(), job.count, compress_one, &job))
        return STIR_NO_MEMORY;
    cache->completed = cache->count;
    return STIR_OK;
}

void stir_corner_cache_clear(stir_corner_cache *cache) {
    for (int64_t i = 0; i < cache->count; i++)
        free(cache->corners[i]);
    stir_pool_clear(&cache->matrices);
    for (int k = 0; cache->tables && k < STIR_ANGLE_TABLES; k++)
        free_table(cache->tables->angles[k]);
    free(cache->tables);
    free(cache->corners);
    *cache = (stir_corner_cache){0};
}
