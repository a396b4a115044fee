#include "fmm/tree.h"

#include "base/memory.h"
#include "base/parallel.h"
#include "base/status.h"
#include "stirflow/limits.h"

#include <float.h>

_Static_assert(STIR_MAX_POINTS <= INT32_MAX / 2, "points and nodes are numbered in 32 bits");

enum { BRANCHES = 48, LEAST_BRANCH = 512, LARGEST_BRANCH = 8192, SCAN = 128 };
/* Copying fewer points than this takes less time than handing them to a thread. */
enum { COPIED_RUN = 8 * STIR_PARALLEL_POINTS };

typedef struct {
    stir_node *nodes;
    int64_t count, capacity;
} node_list;

typedef struct {
    stir_tree *tree;
    const stir_reach_kernels *reach;
    int64_t leaf_limit;
    double widest_leaf;
} grower;

static double flushed(double x) {
    return fabs(x) < STIR_NEGLIGIBLE ? 0 : x;
}

typedef struct {
    const stir_tree *tree;
    const cplx *from;
} copying;

static void copy_points(void *context, int64_t begin, int64_t end, int thread) {
    (void)thread;
    const stir_tree tree = *((const copying *)context)->tree;
    const cplx *points = ((const copying *)context)->from;
    for (int64_t i = begin; i < end; i++) {
        split_set(tree.at, i, complex_of(flushed(creal(points[i])), flushed(cimag(points[i]))));
        tree.order[i] = (int32_t)i;
    }
}

static void copy_rests(void *context, int64_t begin, int64_t end, int thread) {
    (void)thread;
    const stir_tree tree = *((const copying *)context)->tree;
    const cplx *rests = ((const copying *)context)->from;
    for (int64_t i = begin; i < end; i++) {
        const cplx rest = rests ? rests[tree.order[i]] : 0;
        split_set(tree.rest, i, complex_of(flushed(creal(rest)), flushed(cimag(rest))));
    }
}

stir_status stir_tree_copy_points(stir_tree *tree, int64_t count, const cplx *points) {
    tree->count = count;
    tree->at = (stir_split){STIR_NEW(double, count + STIR_SLACK), STIR_NEW(double, count + STIR_SLACK)};
    tree->order = STIR_NEW(int32_t, count);
    if (!tree->at.re || !tree->at.im || !tree->order)
        return STIR_NO_MEMORY;
    stir_parallel_for(stir_thread_limit(), count, COPIED_RUN, copy_points, &(copying){tree, points});
    split_clear(split_from(tree->at, count), STIR_SLACK);
    return STIR_OK;
}

stir_status stir_tree_copy_rests(stir_tree *tree, const cplx *rests) {
    const int64_t count = tree->count;
    tree->rest = (stir_split){STIR_NEW(double, count + STIR_SLACK), STIR_NEW(double, count + STIR_SLACK)};
    if (!tree->rest.re || !tree->rest.im)
        return STIR_NO_MEMORY;
    stir_parallel_for(stir_thread_limit(), count, COPIED_RUN, copy_rests, &(copying){tree, rests});
    split_clear(split_from(tree->rest, count), STIR_SLACK);
    for (int64_t n = 0; n < tree->node_count && rests; n++) {
        stir_node *node = &tree->nodes[n];
        node->radius += DBL_EPSILON * (fabs(creal(node->centre)) + fabs(cimag(node->centre)) + node->radius);
    }
    return STIR_OK;
}

void stir_tree_release(stir_tree *tree) {
    free(tree->rest.re);
    free(tree->rest.im);
    free(tree->at.re);
    free(tree->at.im);
    free(tree->order);
    free(tree->nodes);
    free(tree->branches);
}

static void swap_points(stir_split at, int32_t *order, int64_t i, int64_t j) {
    const cplx z = split_get(at, i);
    split_set(at, i, split_get(at, j));
    split_set(at, j, z);
    const int32_t index = order[i];
    order[i] = order[j];
    order[j] = index;
}

/* The points of one side that belong on the other, found a block at a time without branching (Edelkamp and
 * Weiss, BlockQuicksort, 2016). */
typedef struct {
    int64_t next, end, count;
    int32_t *found; /* room for SCAN */
} strays;

static bool find_strays(strays *side, const double *key, double cut, bool low) {
    while (side->count == 0 && side->next < side->end) {
        const int64_t end = min_count(side->next + SCAN, side->end);
        int32_t *found = side->found;
        int64_t count = 0;
        for (int64_t i = side->next; i < end; i++) {
            found[count] = (int32_t)i;
            count += (key[i] < cut) != low;
        }
        side->count = count;
        side->next = end;
    }
    return side->count > 0;
}

/* Moves the points whose key is below the cut to the front, and counts them. */
static int64_t partition(const grower *g, const stir_node *node, const double *key, double cut) {
    const int64_t middle = node->begin + g->reach->count_below(node->count, key + node->begin, cut);
    int32_t found[2][SCAN];
    strays low = {node->begin, middle, 0, found[0]}, high = {middle, node->begin + node->count, 0, found[1]};
    while (find_strays(&low, key, cut, true) && find_strays(&high, key, cut, false))
        for (int64_t pairs = min_count(low.count, high.count); pairs > 0; pairs--)
            swap_points(g->tree->at, g->tree->order, low.found[--low.count], high.found[--high.count]);
    return middle - node->begin;
}

/* Finds the node's disk and, unless it is a leaf, parts its points. Returns the size of the first part. */
static int64_t shape_node(const grower *g, stir_node *node) {
    const stir_split at = split_from(g->tree->at, node->begin);
    const stir_extent box = g->reach->extent(node->count, at);
    const cplx sides = box.high - box.low;
    node->centre = box.low + 0.5 * sides;
    node->radius = larger(g->reach->farthest(node->count, at, node->centre), STIR_COINCIDENT);
    if (node->count <= g->leaf_limit && node->radius <= g->widest_leaf)
        return 0;
    if (node->radius == STIR_COINCIDENT)
        return node->count / 2;
    const bool wide = creal(sides) >= cimag(sides);
    const double low = wide ? creal(box.low) : cimag(box.low),
                 high = wide ? creal(box.high) : cimag(box.high);
    const double middle = low + 0.5 * (high - low);
    return partition(g, node, wide ? g->tree->at.re : g->tree->at.im, middle > low ? middle : high);
}

static bool add_children(node_list *list, int64_t parent, int64_t first_count) {
    if (!STIR_RESERVE(list->nodes, list->capacity, list->count + 2))
        return false;
    stir_node *node = &list->nodes[parent];
    node->child = list->count;
    stir_node child = {
        .begin = node->begin, .count = first_count, .parent = parent, .depth = node->depth + 1};
    list->nodes[list->count++] = child;
    child.begin += first_count;
    child.count = node->count - first_count;
    list->nodes[list->count++] = child;
    return true;
}

typedef struct {
    const grower *grower;
    stir_node *nodes;
    node_list *lists; /* of the branches */
} growing;

/* Until a node has children, child holds the size of its first part. */
static bool shape_trunk_node(void *context, int64_t n, int thread) {
    (void)thread;
    const growing *job = context;
    if (job->nodes[n].count > job->grower->tree->branch_limit)
        job->nodes[n].child = shape_node(job->grower, &job->nodes[n]);
    return true;
}

/* Level by level. */
static bool grow_trunk(const grower *g, node_list *top) {
    if (!STIR_RESERVE(top->nodes, top->capacity, 1))
        return false;
    top->nodes[top->count++] = (stir_node){.count = g->tree->count, .parent = -1};
    const int64_t limit = g->tree->branch_limit;
    for (int64_t first = 0, end = 1; first < end; first = end, end = top->count) {
        stir_parallel_each(stir_threads_if(g->tree->count >= 2 * (int64_t)COPIED_RUN), end - first,
                           shape_trunk_node, &(growing){g, top->nodes + first, NULL});
        for (int64_t n = first; n < end; n++)
            if (top->nodes[n].count > limit && !add_children(top, n, top->nodes[n].child))
                return false;
    }
    return true;
}

/* Depth first, into a list of its own that starts with the root. */
static bool grow_branch(const grower *g, const stir_node *root, node_list *list) {
    if (!STIR_RESERVE(list->nodes, list->capacity, 1 + 4 * root->count / g->leaf_limit))
        return false;
    list->nodes[list->count++] = *root;
    for (int64_t n = 0;;) {
        const int64_t first_count = shape_node(g, &list->nodes[n]);
        if (first_count > 0) {
            if (!add_children(list, n, first_count))
                return false;
            n = list->nodes[n].child;
            continue;
        }
        while (n > 0 && n != list->nodes[list->nodes[n].parent].child)
            n = list->nodes[n].parent;
        if (n++ == 0)
            return true;
    }
}

static bool grow_listed_branch(void *context, int64_t b, int thread) {
    (void)thread;
    const growing *job = context;
    node_list list = {0};
    const bool grown = grow_branch(job->grower, &job->nodes[job->grower->tree->branches[b].root], &list);
    job->lists[b] = list;
    return grown;
}

static void graft(stir_tree *tree, const stir_branch *branch, const node_list *list) {
    for (int64_t i = 0; i < list->count; i++) {
        stir_node node = list->nodes[i];
        if (i > 0)
            node.parent = branch_node(branch, node.parent);
        if (node.child)
            node.child = branch_node(branch, node.child);
        tree->nodes[branch_node(branch, i)] = node;
        tree->depth = max_count(tree->depth, node.depth);
    }
}

static bool grow_branches(const grower *g, node_list *top, node_list *lists) {
    stir_tree *tree = g->tree;
    if (!stir_parallel_each(stir_threads_if(tree->count >= 4 * (int64_t)STIR_PARALLEL_POINTS),
                            tree->branch_count, grow_listed_branch, &(growing){g, top->nodes, lists}))
        return false;
    tree->node_count = tree->top_count = top->count;
    for (int64_t b = 0; b < tree->branch_count; b++) {
        tree->branches[b].first = tree->node_count;
        tree->node_count += lists[b].count - 1;
        tree->branches[b].end = tree->node_count;
    }
    tree->nodes = STIR_NEW(stir_node, tree->node_count);
    if (!tree->nodes)
        return false;
    memcpy(tree->nodes, top->nodes, (size_t)top->count * sizeof(stir_node));
    for (int64_t b = 0; b < tree->branch_count; b++)
        graft(tree, &tree->branches[b], &lists[b]);
    return true;
}

static bool grow_below_trunk(const grower *g, node_list *top) {
    stir_tree *tree = g->tree;
    tree->branches = STIR_NEW(stir_branch, top->count);
    if (!tree->branches)
        return false;
    for (int64_t n = 0; n < top->count; n++)
        if (top->nodes[n].count <= tree->branch_limit)
            tree->branches[tree->branch_count++].root = n;
    node_list *lists = STIR_ZEROS(node_list, tree->branch_count);
    if (!lists)
        return false;
    const bool grown = grow_branches(g, top, lists);
    for (int64_t b = 0; b < tree->branch_count; b++)
        free(lists[b].nodes);
    free(lists);
    return grown;
}

stir_status stir_tree_grow(stir_tree *tree, const stir_reach_kernels *reach, int64_t leaf_limit,
                           double widest_leaf) {
    tree->branch_limit = min_count(max_count(tree->count / BRANCHES, LEAST_BRANCH), LARGEST_BRANCH);
    const grower g = {tree, reach, leaf_limit, widest_leaf};
    node_list top = {0};
    const bool grown = grow_trunk(&g, &top) && grow_below_trunk(&g, &top);
    free(top.nodes);
    return grown ? STIR_OK : STIR_NO_MEMORY;
}
