#include "flow/solve/preconditioner.h"

#include "base/dense.h"
#include "base/memory.h"
#include "base/parallel.h"
#include "base/status.h"
#include "flow/solve/clusters.h"
#include "flow/solve/influence.h"

#include <string.h>

/* The direct solver's tolerance, times the tightness of the tightest gap, which magnifies its error. */
#define DIRECT_TOLERANCE 1e-2
/* The two sides of a tighter gap hardly compress, and factoring them in clusters is several times as fast. */
#define TIGHTEST_DIRECT_GAP 500

/* Curves need about 100 entries a node. With many more boundaries than this they are likely to fill an area.
 */
enum { ENTRIES_A_NODE = 250, SPARE_ENTRIES = 4000000, MOST_BOUNDARIES = 100 };

struct stir_factored_cluster {
    int64_t size; /* 0 if the matrix is singular */
    int64_t *nodes, *pivots;
    double *matrix, *work;
};

void stir_preconditioner_clear(stir_preconditioner *preconditioner) {
    for (int64_t k = 0; k < preconditioner->count; k++) {
        free(preconditioner->clusters[k].nodes);
        free(preconditioner->clusters[k].matrix);
    }
    free(preconditioner->clusters);
    stir_direct_free(preconditioner->direct);
    free(preconditioner->work);
    *preconditioner = (stir_preconditioner){0};
}

/* Turns a block's columns from densities to unknowns, on which the block itself acts as the identity. */
static bool apply_block_map(const stir_factored_cluster *cluster, const stir_patch *patch, int64_t column) {
    const int64_t size = cluster->size, width = patch->block_count;
    double *copy = STIR_NEW(double, (size + 1) * width);
    if (!copy)
        return false;
    for (int64_t i = 0; i < size; i++) {
        memcpy(copy + i * width, cluster->matrix + i * size + column, (size_t)width * sizeof *copy);
        for (int64_t j = column; j < column + width; j++)
            cluster->matrix[i * size + j] = i == j;
    }
    stir_dense()->add_product(size, width, width, 1, (stir_matrix){copy, width},
                              (stir_matrix){(double *)patch->block_map, width},
                              (stir_matrix){cluster->matrix + column, size});
    free(copy);
    return true;
}

static bool allocate_cluster(const stir_field *field, int64_t count, const int64_t *patches,
                             stir_factored_cluster *cluster) {
    for (int64_t p = 0; p < count; p++)
        cluster->size += stir_field_patch_at(field, patches[p]).patch.count;
    const int64_t size = cluster->size;
    cluster->nodes = STIR_NEW(int64_t, 2 * size);
    cluster->matrix = STIR_ZEROS(double, (size + 1) * size);
    if (!cluster->nodes || !cluster->matrix)
        return false;
    cluster->pivots = cluster->nodes + size;
    cluster->work = cluster->matrix + size * size;
    for (int64_t p = 0, i = 0; p < count; p++) {
        const stir_field_patch patch = stir_field_patch_at(field, patches[p]);
        for (int64_t k = 0; k < patch.patch.count; k++)
            cluster->nodes[i++] = patch.first_node + k;
    }
    return true;
}

static bool factor_cluster(const stir_field *field, int64_t count, const int64_t *patches,
                           stir_factored_cluster *cluster) {
    if (!allocate_cluster(field, count, patches, cluster))
        return false;
    const int64_t size = cluster->size;
    bool all_copies = false;
    for (int64_t p = 0; p < count && !all_copies; p++) {
        const stir_field_patch patch = stir_field_patch_at(field, patches[p]);
        all_copies = stir_needs_all_copies(field, &patch);
    }
    for (int64_t p = 0, column = 0; p < count; p++) {
        const stir_field_patch patch = stir_field_patch_at(field, patches[p]);
        for (int64_t i = 0; i < size; i++)
            stir_add_influence(field, &patch, cluster->nodes[i], all_copies,
                               cluster->matrix + i * size + column);
        column += patch.patch.count;
        const bool ends_block =
            patch.first_node + patch.patch.count == patch.first_block_node + patch.patch.block_count;
        if (patch.patch.block_map && ends_block &&
            !apply_block_map(cluster, &patch.patch, column - patch.patch.block_count))
            return false;
    }
    if (!stir_lu_factor(size, (stir_matrix){cluster->matrix, size}, cluster->pivots))
        cluster->size = 0;
    return true;
}

typedef struct {
    const stir_field *field;
    const stir_clusters *clusters;
    stir_factored_cluster *factored;
} factoring;

static bool factor_one(void *context, int64_t k, int thread) {
    (void)thread;
    const factoring *job = context;
    const int64_t *firsts = job->clusters->firsts;
    return factor_cluster(job->field, firsts[k + 1] - firsts[k], job->clusters->patches + firsts[k],
                          &job->factored[k]);
}

static stir_status factor_clusters(stir_preconditioner *preconditioner, const stir_operator *system) {
    stir_clusters clusters;
    const bool found = stir_find_clusters(system, &clusters) == STIR_OK;
    preconditioner->clusters = found ? STIR_ZEROS(stir_factored_cluster, clusters.count) : NULL;
    bool ok = preconditioner->clusters;
    preconditioner->count = ok ? clusters.count : 0;
    ok = ok && stir_parallel_each(stir_thread_limit(), preconditioner->count, factor_one,
                                  &(factoring){system->field, &clusters, preconditioner->clusters});
    stir_clusters_clear(&clusters);
    return ok ? STIR_OK : STIR_NO_MEMORY;
}

static stir_status invert_panels(stir_preconditioner *preconditioner, const stir_operator *system,
                                 double tightest) {
    const stir_field *field = system->field;
    int64_t boundaries = 0, nodes = 0;
    for (int64_t b = 0; b < field->boundary_count; b++) {
        boundaries += field->boundaries[b]->kind->weights != NULL;
        nodes += field->boundaries[b]->kind->weights ? field->boundaries[b]->node_count : 0;
    }
    if (boundaries == 0 || boundaries > MOST_BOUNDARIES)
        return STIR_OK;
    const stir_direct_request request = {.tolerance =
                                             larger(DIRECT_TOLERANCE / tightest, STIR_LEAST_DIRECT_TOLERANCE),
                                         .panels_only = true,
                                         .most_entries = ENTRIES_A_NODE * nodes + SPARE_ENTRIES};
    STIR_TRY(stir_invert_operator(system, request, &preconditioner->direct));
    if (!preconditioner->direct)
        return STIR_OK;
    preconditioner->work = STIR_NEW(double, stir_direct_work_length(preconditioner->direct));
    return preconditioner->work ? STIR_OK : STIR_NO_MEMORY;
}

stir_status stir_preconditioner_init(stir_preconditioner *preconditioner, const stir_operator *system,
                                     bool was_slow) {
    const double tightest = larger(system->facing[0].tightest, system->facing[1].tightest);
    if ((tightest >= STIR_TIGHT || was_slow) &&
        system->facing[STIR_ACROSS_FLUID].tightest < TIGHTEST_DIRECT_GAP)
        STIR_TRY(invert_panels(preconditioner, system, larger(tightest, STIR_TIGHT)));
    return preconditioner->direct || tightest < STIR_TIGHT ? STIR_OK
                                                           : factor_clusters(preconditioner, system);
}

typedef struct {
    const stir_factored_cluster *clusters;
    double *x;
} solving;

static bool solve_cluster(void *context, int64_t k, int thread) {
    (void)thread;
    const solving *job = context;
    const stir_factored_cluster *cluster = &job->clusters[k];
    for (int64_t i = 0; i < cluster->size; i++)
        cluster->work[i] = job->x[cluster->nodes[i]];
    stir_lu_solve(cluster->size, (stir_matrix){cluster->matrix, cluster->size}, cluster->pivots,
                  cluster->work);
    for (int64_t i = 0; i < cluster->size; i++)
        job->x[cluster->nodes[i]] = cluster->work[i];
    return true;
}

void stir_precondition(const stir_preconditioner *preconditioner, double *x) {
    if (preconditioner->direct)
        stir_direct_solve(preconditioner->direct, 1, x, preconditioner->work);
    solving job = {.clusters = preconditioner->clusters};
    job.x = x;
    stir_parallel_each(stir_thread_limit(), preconditioner->count, solve_cluster, &job);
}
