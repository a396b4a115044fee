/* Applies the inverse: up the tree of groups, and down again. In the work the right-hand sides lie side by
 * side, so that many of them make matrix products. */
#include "base/parallel.h"
#include "flow/direct/groups.h"

#include <string.h>

/* Lines of a group, times right-hand sides, that are worth a thread's while. */
enum { PARALLEL_LINES = 1500 };

typedef struct {
    const stir_direct *direct;
    int64_t count;
    double *x, *work;
    const int64_t *indices;
} solving;

static double *at(const solving *job, int64_t place) {
    return job->work + place * job->count;
}

static void add_product(const solving *job, int64_t rows, int64_t inner, double *matrix, int64_t from,
                        int64_t to) {
    const stir_dense_kernels *dense = stir_dense();
    enum { PART = 64 };
    if (job->count > 1)
        dense->add_product(rows, job->count, inner, 1, (stir_matrix){matrix, inner},
                           (stir_matrix){at(job, from), job->count}, (stir_matrix){at(job, to), job->count});
    for (int64_t first = 0; job->count == 1 && first < rows; first += PART) {
        double part[PART];
        dense->apply(min_count(PART, rows - first), inner, matrix + first * inner, at(job, from), part);
        dense->add_scaled(min_count(PART, rows - first), 1, part, at(job, to + first));
    }
}

/* Between a leaf's part of x and the work. */
static void exchange(const solving *job, const stir_group *leaf, bool inward) {
    double *work = at(job, inward ? leaf->in_place : leaf->out_place);
    for (const stir_unit *unit = job->direct->units + leaf->first_unit;
         unit < job->direct->units + leaf->first_unit + leaf->unit_count; unit++) {
        for (int64_t side = 0; side < job->count; side++) {
            double *x = job->x + side * job->direct->node_count + unit->first_node;
            for (int64_t i = 0; i < unit->node_count; i++)
                if (inward)
                    work[i * job->count + side] = x[i];
                else
                    x[i] = work[i * job->count + side];
        }
        work += unit->node_count * job->count;
    }
}

static bool climb(void *context, int64_t k, int thread) {
    (void)thread;
    const solving *job = context;
    const stir_group *group = job->direct->groups + job->indices[k];
    if (!group->child)
        exchange(job, group, true);
    memset(at(job, group->g_place), 0, (size_t)(group->ranks[STIR_COLUMNS] * job->count) * sizeof(double));
    add_product(job, group->ranks[STIR_COLUMNS], group->ins, group->up, group->in_place, group->g_place);
    return true;
}

static bool descend(void *context, int64_t k, int thread) {
    (void)thread;
    const solving *job = context;
    const stir_group *group = job->direct->groups + job->indices[k];
    memset(at(job, group->out_place), 0, (size_t)(group->outs * job->count) * sizeof(double));
    add_product(job, group->outs, group->ins, group->across, group->in_place, group->out_place);
    add_product(job, group->outs, group->ranks[STIR_ROWS], group->down, group->u_place, group->out_place);
    if (!group->child)
        exchange(job, group, false);
    return true;
}

static void visit_height(solving *job, int64_t height, stir_item_task task) {
    const stir_direct *direct = job->direct;
    const int64_t count = direct->height_firsts[height + 1] - direct->height_firsts[height];
    job->indices = direct->by_height + direct->height_firsts[height];
    const int64_t lines = count * direct->groups[job->indices[0]].ins * job->count;
    stir_parallel_each(stir_threads_if(lines > PARALLEL_LINES), count, task, job);
}

int64_t stir_direct_work_length(const stir_direct *direct) {
    return direct->work_length;
}

void stir_direct_solve(const stir_direct *direct, int64_t count, double *x, double *work) {
    solving job = {.direct = direct, .count = count};
    job.x = x;
    job.work = work;
    for (int64_t height = 0; height <= direct->groups->height; height++)
        visit_height(&job, height, climb);
    for (int64_t height = direct->groups->height; height >= 0; height--)
        visit_height(&job, height, descend);
}
