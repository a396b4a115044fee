/* Recursive skeletonisation (Martinsson and Rokhlin, J. Comput. Phys. 205, 2005), in terms of scattering
 * matrices.
 *
 * The nodes are divided into a binary tree of groups. A group meets the rest only through a few of its rows
 * and columns, its skeleton: the normal velocity that the rest induces on its rows is L u, for the velocity u
 * on the skeleton's rows, and its densities act as R times them do on the skeleton's columns. So its answer
 * to the rest is g - S u on those columns, where g is its answer to the right-hand side alone. A parent's
 * rows and columns are its children's skeletons. Every group keeps three matrices,
 *
 *     g = up * in,        out = across * in + down * u,
 *
 * where a leaf's `in` and `out` are its parts of the right-hand side and the solution, and a parent's are its
 * children's g and u. */
#ifndef STIR_FLOW_DIRECT_GROUPS_H
#define STIR_FLOW_DIRECT_GROUPS_H

#include "base/pool.h"
#include "flow/direct/entries.h"

/* Patches in a row that no leaf divides: a block, or a plain panel. */
typedef struct {
    int64_t first_patch, first_node, node_count;
    stir_box box;
} stir_unit;

typedef struct {
    int64_t first_unit, unit_count;
    int64_t parent, child; /* the first of two; 0 in a leaf */
    int64_t height;
    stir_box box;

    int64_t ins, outs, ranks[2];
    double *up, *across, *down;
    int64_t in_place, out_place, g_place, u_place; /* in the work of a solve */

    /* Only while the inverse is made. */
    stir_lines own[2], skeleton[2];
    double *scattering; /* S */
} stir_group;

struct stir_direct {
    int64_t node_count;
    stir_unit *units;
    int64_t unit_count, unit_capacity;
    stir_group *groups; /* the root is first */
    int64_t group_count, group_capacity;
    int64_t *by_height, *height_firsts; /* the groups from the leaves up, and where each height starts */
    int64_t work_length;
    stir_pool *pools; /* of the matrices, one for each thread */
    int threads;
};

/* All of these return false when memory runs out. */
bool stir_grow_groups(const stir_direct_request *request, stir_direct *direct);

/* Fills a leaf's own rows and columns. */
bool stir_list_lines(const stir_field *field, const stir_direct *direct, stir_group *leaf);

/* A leaf's matrix, from its unknowns to its equations, and its map from them to its densities. Both start as
 * zeros. */
bool stir_fill_leaf(const stir_direct_request *request, const stir_direct *direct, const stir_group *leaf,
                    int32_t *places, double *matrix, double *map);

/* Chooses the skeleton of a group's rows or columns, once all lower groups have theirs. weights receives the
 * transpose of L, or R, for the caller to free. */
bool stir_compress_group(const stir_direct_request *request, const stir_direct *direct, stir_group *group,
                         int way, int32_t *places, double **weights);

#endif
