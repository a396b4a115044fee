/* Makes each group's matrices, from the leaves up. With A a leaf's matrix and M its map to densities,
 *
 *     across = A^-1,    up = R M A^-1,    down = -across L,    S = up L.
 *
 * With T a parent's children's S, K their action on each other and E = (1 + T K)^-1,
 *
 *     across = K E,     up = R E,         down = L - across T L,    S = up T L. */
#include "base/memory.h"
#include "base/parallel.h"
#include "flow/direct/groups.h"

#include <stdatomic.h>
#include <string.h>

typedef struct {
    const stir_direct_request *request;
    stir_direct *direct;
    const int64_t *indices; /* of the groups of one height */
    int32_t *places;        /* for each thread */
    int64_t patch_count;
    atomic_bool is_singular;
} factoring;

/* The matrices of one group, which start as zeros. */
typedef struct {
    stir_group *group;
    int32_t *places;
    double *weights[2];
    double *matrix, *inverse, *left, *scattered, *inner, *spare;
} elimination;

static void multiply(int64_t rows, int64_t columns, int64_t inner, double scale, double *a, double *b,
                     double *c) {
    stir_dense()->add_product(rows, columns, inner, scale, (stir_matrix){a, inner}, (stir_matrix){b, columns},
                              (stir_matrix){c, columns});
}

static bool invert(factoring *job, int64_t order, double *matrix, double *inverse) {
    int64_t *pivots = STIR_NEW(int64_t, order);
    for (int64_t i = 0; i < order; i++)
        inverse[i * order + i] = 1;
    if (pivots && stir_lu_factor(order, (stir_matrix){matrix, order}, pivots))
        stir_lu_solve_many(order, (stir_matrix){matrix, order}, pivots, order, (stir_matrix){inverse, order});
    else if (pivots)
        job->is_singular = true;
    free(pivots);
    return pivots != NULL;
}

static bool eliminate_leaf(factoring *job, const elimination *e) {
    const stir_group *leaf = e->group;
    const int64_t size = leaf->ins, rank = leaf->ranks[STIR_COLUMNS];
    if (!stir_fill_leaf(job->request, job->direct, leaf, e->places, e->matrix, e->inner) ||
        !invert(job, size, e->matrix, leaf->across))
        return false;
    multiply(rank, size, leaf->own[STIR_COLUMNS].count, 1, e->weights[STIR_COLUMNS], e->inner, e->spare);
    multiply(rank, size, size, 1, e->spare, leaf->across, leaf->up);
    return true;
}

/* Puts in the rows of K, 1 + T K and T L that belong to one child. */
static void couple_child(const factoring *job, const elimination *e, int second) {
    const stir_group *own = job->direct->groups + e->group->child + second, *other = own + (second ? -1 : 1);
    const int64_t size = e->group->ins, rank = e->group->ranks[STIR_ROWS];
    const int64_t rows = own->ranks[STIR_ROWS], columns = own->ranks[STIR_COLUMNS];
    const int64_t first_row = second * other->ranks[STIR_ROWS],
                  first_column = second * other->ranks[STIR_COLUMNS];
    const stir_matrix coupling = {e->inner + first_row * size + (second ? 0 : columns), size};
    stir_add_entries(job->request, own->skeleton[STIR_ROWS], other->skeleton[STIR_COLUMNS], e->places,
                     coupling);
    stir_dense()->add_product(columns, size - columns, rows, 1, (stir_matrix){own->scattering, rows},
                              coupling,
                              (stir_matrix){e->matrix + first_column * size + (second ? 0 : columns), size});
    for (int64_t i = first_column; i < first_column + columns; i++)
        e->matrix[i * size + i] = 1;
    multiply(columns, rank, rows, 1, own->scattering, e->left + first_row * rank,
             e->scattered + first_column * rank);
}

static bool eliminate_parent(factoring *job, const elimination *e) {
    const stir_group *parent = e->group;
    const int64_t size = parent->ins;
    couple_child(job, e, 0);
    couple_child(job, e, 1);
    if (!invert(job, size, e->matrix, e->inverse))
        return false;
    multiply(parent->outs, size, size, 1, e->inner, e->inverse, parent->across);
    multiply(parent->ranks[STIR_COLUMNS], size, size, 1, e->weights[STIR_COLUMNS], e->inverse, parent->up);
    memcpy(parent->down, e->left, (size_t)(parent->outs * parent->ranks[STIR_ROWS]) * sizeof *e->left);
    return true;
}

static bool eliminate(factoring *job, elimination *e) {
    stir_group *group = e->group;
    const int64_t ins = group->ins, outs = group->outs, rows = group->ranks[STIR_ROWS],
                  columns = group->ranks[STIR_COLUMNS];
    for (int64_t i = 0; i < outs; i++)
        for (int64_t j = 0; j < rows; j++)
            e->left[i * rows + j] = e->weights[STIR_ROWS][j * outs + i];
    if (!(group->child ? eliminate_parent(job, e) : eliminate_leaf(job, e)))
        return false;
    double *incident = group->child ? e->scattered : e->left;
    multiply(outs, rows, ins, -1, group->across, incident, group->down);
    multiply(columns, rows, ins, 1, group->up, incident, group->scattering);
    return true;
}

static bool allocate_matrices(elimination *e, stir_pool *pool) {
    stir_group *group = e->group;
    const int64_t outs = group->outs = group->own[STIR_ROWS].count,
                  own_columns = group->own[STIR_COLUMNS].count;
    const int64_t ins = group->ins = group->child ? own_columns : outs;
    const int64_t rows = group->ranks[STIR_ROWS] = group->skeleton[STIR_ROWS].count;
    const int64_t columns = group->ranks[STIR_COLUMNS] = group->skeleton[STIR_COLUMNS].count;
    const int64_t kept = (columns + outs) * ins + outs * rows;
    group->up = stir_pool_take(pool, kept);
    group->scattering = STIR_ZEROS(double, columns *rows);
    e->matrix = STIR_ZEROS(double, ins *(ins + max_count(ins, columns) + rows) + outs * (rows + own_columns));
    if (!group->up || !group->scattering || !e->matrix)
        return false;
    memset(group->up, 0, (size_t)kept * sizeof *group->up);
    group->across = group->up + columns * ins;
    group->down = group->across + outs * ins;
    e->inverse = e->spare = e->matrix + ins * ins;
    e->scattered = e->inverse + ins * max_count(ins, columns);
    e->left = e->scattered + ins * rows;
    e->inner = e->left + outs * rows;
    return true;
}

static bool factor_group(void *context, int64_t k, int thread) {
    factoring *job = context;
    elimination e = {.group = job->direct->groups + job->indices[k],
                     .places = job->places + thread * job->patch_count};
    const bool ok =
        stir_compress_group(job->request, job->direct, e.group, STIR_ROWS, e.places, &e.weights[STIR_ROWS]) &&
        stir_compress_group(job->request, job->direct, e.group, STIR_COLUMNS, e.places,
                            &e.weights[STIR_COLUMNS]) &&
        allocate_matrices(&e, job->direct->pools + thread) && eliminate(job, &e);
    free(e.weights[STIR_ROWS]);
    free(e.weights[STIR_COLUMNS]);
    free(e.matrix);
    return ok;
}

static bool list_lines(void *context, int64_t k, int thread) {
    (void)thread;
    const factoring *job = context;
    stir_group *group = job->direct->groups + job->indices[k];
    if (!group->child)
        return stir_list_lines(job->request->field, job->direct, group);
    for (int way = 0; way < 2; way++) {
        const stir_lines first = job->direct->groups[group->child].skeleton[way],
                         second = job->direct->groups[group->child + 1].skeleton[way];
        stir_matrix_line *lines = STIR_NEW(stir_matrix_line, first.count + second.count);
        if (!lines)
            return false;
        memcpy(lines, first.lines, (size_t)first.count * sizeof *lines);
        memcpy(lines + first.count, second.lines, (size_t)second.count * sizeof *lines);
        group->own[way] = (stir_lines){first.count + second.count, lines};
    }
    return true;
}

static void release_lines(stir_lines *lines) {
    for (int way = 0; way < 2; way++) {
        free(lines[way].lines);
        lines[way] = (stir_lines){0};
    }
}

static void release_skeleton(stir_group *group) {
    release_lines(group->skeleton);
    free(group->scattering);
    group->scattering = NULL;
}

/* Gives a group its places in the work of a solve, and frees what it no longer needs. */
static void settle(stir_direct *direct, stir_group *group) {
    group->in_place = direct->work_length;
    group->out_place = group->in_place + group->ins;
    direct->work_length = group->out_place + group->outs;
    release_lines(group->own);
    for (int second = 0; second < 2 && group->child; second++) {
        stir_group *child = direct->groups + group->child + second;
        child->g_place = group->in_place + (second ? child[-1].ranks[STIR_COLUMNS] : 0);
        child->u_place = group->out_place + (second ? child[-1].ranks[STIR_ROWS] : 0);
        release_skeleton(child);
    }
}

/* A group's three matrices have about twice as many entries as it has rows times columns. */
static int64_t likely_entries(const factoring *job, int64_t count) {
    int64_t entries = 0;
    for (int64_t k = 0; k < count; k++) {
        const stir_group *group = job->direct->groups + job->indices[k];
        entries +=
            2 * group->own[STIR_ROWS].count * group->own[group->child ? STIR_COLUMNS : STIR_ROWS].count;
    }
    return entries;
}

/* Leaves the root without matrices if it gives up. */
static bool factor_heights(factoring *job, int threads) {
    stir_direct *direct = job->direct;
    for (int64_t height = 0, entries = 0; height <= direct->groups->height && !job->is_singular; height++) {
        const int64_t count = direct->height_firsts[height + 1] - direct->height_firsts[height];
        job->indices = direct->by_height + direct->height_firsts[height];
        if (!stir_parallel_each(height == 0 ? threads : 1, count, list_lines, job))
            return false;
        entries += likely_entries(job, count);
        if (entries > job->request->most_entries)
            return true;
        if (!stir_parallel_each(threads, count, factor_group, job))
            return false;
        for (int64_t k = 0; k < count; k++)
            settle(direct, direct->groups + job->indices[k]);
    }
    return true;
}

stir_status stir_direct_create(const stir_direct_request *request, stir_direct **direct) {
    const stir_field *field = request->field;
    const int threads = stir_thread_limit();
    factoring job = {.request = request,
                     .direct = STIR_ZEROS(stir_direct, 1),
                     .patch_count = field->first_patches[field->boundary_count]};
    job.places = STIR_NEW(int32_t, threads * job.patch_count);
    bool ok = job.direct && job.places && stir_grow_groups(request, job.direct);
    const bool has_groups = ok && job.direct->group_count > 0;
    if (has_groups) {
        job.direct->node_count = field->node_count;
        memset(job.places, -1, (size_t)(threads * job.patch_count) * sizeof *job.places);
        job.direct->threads = threads;
        job.direct->pools = STIR_ZEROS(stir_pool, threads);
        ok = job.direct->pools && factor_heights(&job, threads);
    }
    free(job.places);
    *direct = ok && has_groups && job.direct->groups->up && !job.is_singular ? job.direct : NULL;
    if (!*direct)
        stir_direct_free(job.direct);
    return ok ? STIR_OK : STIR_NO_MEMORY;
}

void stir_direct_free(stir_direct *direct) {
    if (!direct)
        return;
    for (stir_group *group = direct->groups; group && group < direct->groups + direct->group_count; group++) {
        release_lines(group->own);
        release_skeleton(group);
    }
    stir_pools_free(direct->pools, direct->threads);
    free(direct->groups);
    free(direct->units);
    free(direct->by_height);
    free(direct->height_firsts);
    free(direct);
}
