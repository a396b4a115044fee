/* A binary tree of disks over points. Each node halves the longer side of its points' bounding box, and its
 * disk is the least about that box's centre that holds them, so disks on a curve are as small as its arcs.
 *
 * The top of the tree is the trunk; below it hang branches, the units of parallel work. Their size depends
 * only on the number of points. */
#ifndef STIR_FMM_TREE_H
#define STIR_FMM_TREE_H

#include "fmm/kernels.h"

typedef struct {
    cplx centre;
    double radius;
    int64_t begin, count; /* of the sorted points */
    int64_t parent;       /* comes before its children; -1 at the root */
    int64_t child;        /* the first of two neighbours; 0 in a leaf */
    int64_t depth;
} stir_node;

/* The nodes from first to end are those below the root. */
typedef struct {
    int64_t root, first, end;
} stir_branch;

typedef struct {
    int64_t count;
    stir_split at;   /* sorted, with slack */
    stir_split rest; /* likewise, or NULL */
    int32_t *order;  /* the caller's index of each */

    stir_node *nodes;
    int64_t node_count, top_count; /* the top is the trunk and the branches' roots */
    stir_branch *branches;
    int64_t branch_count, branch_limit, depth;
} stir_tree;

/* These start from a zeroed tree, in turn, and all but the first are optional. Each may fail for lack of
 * memory. Rests that are NULL are zeros. */
stir_status stir_tree_copy_points(stir_tree *tree, int64_t count, const cplx *points);
stir_status stir_tree_grow(stir_tree *tree, const stir_reach_kernels *reach, int64_t leaf_limit,
                           double widest_leaf);
stir_status stir_tree_copy_rests(stir_tree *tree, const cplx *rests);
void stir_tree_release(stir_tree *tree);

/* Fewer points than this are not worth waking threads for. */
enum { STIR_PARALLEL_POINTS = 2000 };

static inline stir_split_points points_of(const stir_tree *tree, int64_t begin, int64_t count) {
    return (stir_split_points){
        .at = split_from(tree->at, begin), .count = count, .rest = rests_from(tree->rest, begin)};
}

static inline bool in_trunk(const stir_tree *tree, int64_t node) {
    return tree->nodes[node].count > tree->branch_limit;
}

/* The next node below top once n and its descendants are done, or -1. Walks go by parents rather than a
 * stack, since a tree may be very deep. */
static inline int64_t node_after(const stir_tree *tree, int64_t top, int64_t n) {
    while (n != top && n != tree->nodes[tree->nodes[n].parent].child)
        n = tree->nodes[n].parent;
    return n == top ? -1 : n + 1;
}

static inline int64_t branch_size(const stir_branch *branch) {
    return 1 + branch->end - branch->first;
}

/* Parents come before their children, and a node's descendants before those of its later sibling. */
static inline int64_t branch_node(const stir_branch *branch, int64_t i) {
    return i == 0 ? branch->root : branch->first + i - 1;
}

#endif
