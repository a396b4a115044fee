/* The adaptive fast multipole method (Carrier, Greengard and Rokhlin, SIAM J. Sci. Stat. Comput. 9, 1988).
 * Multipoles pass up the tree of sources, and local series down the tree of targets. A thread takes a whole
 * branch and writes nothing outside it, so the order of additions never depends on the threads. */
#include "fmm/plan.h"

#include "base/parallel.h"
#include "fmm/readout.h"

/* Prefetching a fixed number of terms spares a branch that is hard to predict. */
enum { USUAL_ORDER = 32 };

static int64_t order_of(const stir_job *job, int slowness) {
    return job->sum->orders[slowness];
}

static stir_split_points sources_of(const stir_sum *sum, int64_t n) {
    const stir_node *node = &sum->sources.nodes[n];
    return charged_points(sum, node->begin, node->count);
}

static inline stir_expansion multipole_of(const stir_job *job, int64_t n, int slowness) {
    const stir_sum *sum = job->sum;
    const stir_node *node = &sum->sources.nodes[n];
    const int64_t start = sum->multipole_start[n], middle = (start + sum->multipole_start[n + 1]) / 2;
    return (stir_expansion){node->centre,
                            node->radius,
                            {sum->multipoles + start, sum->multipoles + middle},
                            order_of(job, slowness)};
}

static inline stir_expansion local_of(const stir_job *job, int64_t n, stir_local *local, int slowness) {
    const stir_node *node = &job->sum->targets->nodes[n];
    return (stir_expansion){node->centre, node->radius, {local->re, local->im}, order_of(job, slowness)};
}

/* Inlined by force, since a compiler drops the calls of a function that only prefetches. */
static inline __attribute__((always_inline)) void prefetch(stir_split split, int64_t count) {
    for (int64_t i = 0; i < count; i += STIR_SLACK) {
        __builtin_prefetch(split.re + i);
        __builtin_prefetch(split.im + i);
    }
}

static void form_multipole(const stir_job *job, int64_t n) {
    const stir_sum *sum = job->sum;
    const uint8_t *slowness = sum->links.multipole_slowness;
    if (!slowness[n])
        return;
    const stir_expansion multipole = multipole_of(job, n, slowness[n]);
    split_clear(multipole.terms, multipole.order);
    const int64_t child = sum->sources.nodes[n].child;
    if (!child) {
        const stir_split_points points = sources_of(sum, n);
        sum->kernels.series->form_multipole(&points, &multipole);
        return;
    }
    for (int64_t c = child; c < child + 2; c++) {
        const stir_expansion part = multipole_of(job, c, slowness[c]);
        sum->kernels.series->translate[STIR_UP](sum->pascal, &part, &multipole);
    }
}

static bool climb_branch(void *context, int64_t b, int thread) {
    (void)thread;
    const stir_job *job = context;
    const stir_branch *branch = &job->sum->sources.branches[b];
    const stir_node *root = &job->sum->sources.nodes[branch->root];
    const bool finite = stir_job_take_charges(job, root->begin, root->count);
    for (int64_t i = branch_size(branch) - 1; i >= 0; i--) {
        const int64_t next = branch_node(branch, max_count(i - 1, 0));
        const stir_expansion multipole = multipole_of(job, next, job->sum->links.multipole_slowness[next]);
        const stir_split_points points = sources_of(job->sum, next);
        prefetch(multipole.terms, multipole.order);
        if (!job->sum->sources.nodes[next].child)
            prefetch(points.at, points.count);
        form_multipole(job, branch_node(branch, i));
    }
    return finite;
}

static double level_of_points(const stir_split_points *sources, cplx z) {
    double level = 0;
    for (int64_t j = 0; j < sources->count; j++)
        level += 0.5 * sources->charge.re[j] * log(abs_squared(z - split_get(sources->at, j)));
    return level;
}

static void add_far_link(const stir_job *job, int64_t n, stir_link link, stir_local *store) {
    const stir_sum *sum = job->sum;
    stir_expansion local = local_of(job, n, store, link.local_slowness);
    if (link.kind == STIR_MULTIPOLE_TO_LOCAL) {
        stir_expansion multipole = multipole_of(job, link.source, link.multipole_slowness);
        if (link.cell)
            stir_shift_multipole(&sum->copies, link.cell, &multipole, &local);
        sum->kernels.series->translate[STIR_ACROSS](sum->pascal, &multipole, &local);
        if (job->logarithmic)
            store->level += stir_multipole_level(&multipole, local.centre);
    } else {
        stir_split_points points = sources_of(sum, link.source);
        stir_leaf_store copy;
        if (link.cell)
            stir_shift_leaf(&sum->copies, link.cell, 1, &points, &copy);
        sum->kernels.series->form_local(&points, &local);
        if (job->logarithmic)
            store->level += level_of_points(&points, local.centre);
    }
}

static void add_far_copies(const stir_job *job, int64_t n, stir_local *store) {
    const stir_sum *sum = job->sum;
    const stir_expansion local = local_of(job, n, store, sum->links.local_slowness[n]);
    for (int64_t i = sum->copies.first_far[n]; i < sum->copies.first_far[n + 1]; i++) {
        const stir_far_copies *far = &sum->copies.far[i];
        const stir_expansion multipole =
            multipole_of(job, far->source, sum->links.multipole_slowness[far->source]);
        stir_translate_copies(&sum->copies, far, sum->pascal, &multipole, &local);
        if (job->logarithmic)
            store->level += stir_level_of_copies(&sum->copies, far, &multipole);
    }
}

static void inherit_local(const stir_job *job, int64_t n, stir_local *store, stir_local *parent_store) {
    const stir_sum *sum = job->sum;
    const uint8_t *slowness = sum->links.local_slowness;
    stir_expansion local = local_of(job, n, store, slowness[n]);
    split_clear(local.terms, local.order);
    store->level = 0;
    const int64_t parent = sum->targets->nodes[n].parent;
    if (parent < 0 || !slowness[parent])
        return;
    const stir_expansion inherited = local_of(job, parent, parent_store, slowness[parent]);
    local.order = min_count(local.order, inherited.order);
    sum->kernels.series->translate[STIR_DOWN](sum->pascal, &inherited, &local);
    if (job->logarithmic)
        store->level = parent_store->level + stir_local_rise(&inherited, local.centre);
}

static void form_local(const stir_job *job, int64_t n, stir_local *store, stir_local *parent_store) {
    const stir_sum *sum = job->sum;
    const stir_link *links = sum->links.of_target[n].links;
    const int64_t count = sum->links.of_target[n].start[STIR_MULTIPOLE_TO_POINTS];
    for (int64_t i = 0; i < count; i++) {
        __builtin_prefetch(&sum->sources.nodes[links[i].source]);
        __builtin_prefetch(&sum->multipole_start[links[i].source]);
    }
    inherit_local(job, n, store, parent_store);
    for (int64_t i = 0; i < count; i++) {
        const int64_t next = links[min_count(i + 1, count - 1)].source;
        prefetch(multipole_of(job, next, 0).terms, USUAL_ORDER);
        add_far_link(job, n, links[i], store);
    }
    if (sum->copies.first_far)
        add_far_copies(job, n, store);
}

static void cross_trunk(const stir_job *job) {
    const stir_sum *sum = job->sum;
    for (int64_t n = sum->sources.top_count - 1; n >= 0; n--)
        if (in_trunk(&sum->sources, n))
            form_multipole(job, n);
    for (int64_t n = 0; n < sum->targets->top_count; n++)
        if (in_trunk(sum->targets, n))
            form_local(job, n, &sum->trunk_locals[n],
                       &sum->trunk_locals[max_count(sum->targets->nodes[n].parent, 0)]);
}

/* A leaf of targets, while its branch is at work. */
typedef struct {
    const stir_sum *sum;
    stir_workspace *work;
    const stir_node *root, *node;
    const stir_link_span *span;
    stir_split_points targets;
} leaf;

static stir_split part_of(const leaf *l, stir_split branch_values, const stir_node *node) {
    return split_from(branch_values, node->begin - l->root->begin);
}

static void add_shared_pairs(const leaf *l) {
    const stir_pair_kernels *pairs = l->sum->kernels.pairs;
    const stir_workspace *work = l->work;
    const int64_t first = l->span->start[STIR_POINTS_LEADING], end = l->span->start[STIR_POINTS_FOLLOWING];
    stir_split_points near = work->near, more = sources_of(l->sum, l->node - l->sum->sources.nodes);
    pairs->append(&near, &more);
    for (int64_t i = first; i < end; i++) {
        more = sources_of(l->sum, l->span->links[i].source);
        pairs->append(&near, &more);
    }
    pairs->both_ways(&near, l->node->count, work->near_values);
    pairs->add(l->node->count, work->near_values, part_of(l, work->values, l->node));
    for (int64_t i = first, done = l->node->count; i < end; i++) {
        const stir_node *partner = &l->sum->sources.nodes[l->span->links[i].source];
        pairs->add(partner->count, split_from(work->near_values, done), part_of(l, work->values, partner));
        done += partner->count;
    }
}

static void add_pairs(const leaf *l, stir_quantity quantity, stir_split values) {
    const stir_pair_kernels *pairs = l->sum->kernels.pairs;
    const bool sharing = quantity == STIR_CAUCHY && l->sum->targets == &l->sum->sources;
    if (sharing)
        add_shared_pairs(l);
    stir_split_points near = l->work->near;
    const int64_t end = l->span->start[sharing ? STIR_POINTS_LEADING : STIR_LINK_KINDS];
    for (int64_t i = l->span->start[STIR_POINTS_TO_POINTS]; i < end; i++) {
        stir_split_points more = sources_of(l->sum, l->span->links[i].source);
        stir_leaf_store copy;
        if (l->span->links[i].cell)
            stir_shift_leaf(&l->sum->copies, l->span->links[i].cell, 1, &more, &copy);
        pairs->append(&near, &more);
        if (i + 1 == end || near.count + STIR_MAX_LEAF > STIR_NEAR_BATCH) {
            pairs->one_way[quantity](&near, &l->targets, values);
            near.count = 0;
        }
    }
}

static void add_quantity(const stir_job *job, const leaf *l, stir_local *store, stir_quantity quantity) {
    const stir_sum *sum = job->sum;
    const stir_split values = part_of(l, quantity == job->slope ? l->work->slopes : l->work->values, l->node);
    const int64_t n = l->node - sum->targets->nodes;
    const stir_expansion local = local_of(job, n, store, sum->links.local_slowness[n]);
    if (local.order > 0)
        stir_read_local(&sum->kernels, quantity, &local, store->level, &l->targets, values);
    for (int64_t i = l->span->start[STIR_MULTIPOLE_TO_POINTS]; i < l->span->start[STIR_POINTS_TO_POINTS];
         i++) {
        const stir_link link = l->span->links[i];
        const stir_expansion multipole = multipole_of(job, link.source, link.multipole_slowness);
        stir_split_points targets = l->targets;
        stir_leaf_store copy;
        if (link.cell)
            stir_shift_leaf(&sum->copies, link.cell, -1, &targets, &copy);
        stir_read_multipole(&sum->kernels, quantity, &multipole, &targets, values);
    }
    add_pairs(l, quantity, values);
}

/* A node's series is needed only until its descendants are done, so two stores serve each depth. */
static stir_local *store_of(const stir_sum *sum, const stir_workspace *work, int64_t n) {
    if (in_trunk(sum->targets, n))
        return &sum->trunk_locals[n];
    const stir_node *nodes = sum->targets->nodes;
    return &work->locals[2 * nodes[n].depth + (n > 0 && n != nodes[nodes[n].parent].child)];
}

static bool descend_branch(void *context, int64_t b, int thread) {
    const stir_job *job = context;
    const stir_sum *sum = job->sum;
    const stir_branch *branch = &sum->targets->branches[b];
    stir_workspace *work = &sum->workspaces[thread];
    const stir_node *root = &sum->targets->nodes[branch->root];
    split_clear(work->values, root->count + STIR_SLACK);
    if (job->slopes)
        split_clear(work->slopes, root->count + STIR_SLACK);
    for (int64_t i = 0; i < branch_size(branch); i++) {
        const int64_t n = branch_node(branch, i);
        const stir_node *node = &sum->targets->nodes[n];
        stir_local *store = store_of(sum, work, n);

        form_local(job, n, store, store_of(sum, work, max_count(node->parent, 0)));
        if (node->child)
            continue;
        const stir_split_points targets = points_of(sum->targets, node->begin, node->count);
        const leaf l = {sum, work, root, node, &sum->links.of_target[n], targets};
        add_quantity(job, &l, store, job->logarithmic ? STIR_LOG : STIR_CAUCHY);
        if (job->slopes)
            add_quantity(job, &l, store, job->slope);
    }
    return stir_job_give_values(job, root->begin, root->count, work->values, work->slopes);
}

static int thread_count(const stir_sum *sum) {
    if (sum->sources.count + sum->targets->count < 2 * (int64_t)STIR_PARALLEL_POINTS)
        return 1;
    return (int)min_count(stir_thread_limit(), sum->workspace_count);
}

bool stir_job_run_fast(const stir_job *job) {
    const stir_sum *sum = job->sum;
    const int threads = thread_count(sum);
    const bool finite = stir_parallel_each(threads, sum->sources.branch_count, climb_branch, (void *)job);
    cross_trunk(job);
    return stir_parallel_each(threads, sum->targets->branch_count, descend_branch, (void *)job) && finite;
}
