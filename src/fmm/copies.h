/* How a sum with periods meets the copies of its sources.
 *
 * The two trees are opened until a source node and a target node are each about as small as the first period.
 * The few copies that lie near are then left to the links, each under its shift. All the others act through
 * one translation, whose coefficients are lattice sums (Rayleigh, Phil. Mag. 34, 1892). Nodes of any size
 * that lie far from each other's rows meet through a uniform field, so a long cell costs in proportion to its
 * length. fmm/green.h has the terms. */
#ifndef STIR_FMM_COPIES_H
#define STIR_FMM_COPIES_H

#include "fmm/green.h"
#include "fmm/tree.h"

/* In first periods, the radius of the largest node that meets copies: just over a square cell's. */
#define STIR_WIDEST_NODE 0.75

/* A cell within seven of home in a byte, where 0 is home. Points lie within one cell of the middle and near
 * copies within three periods, which keeps them in range. */
typedef uint8_t stir_cell_code;

static inline stir_cell_code stir_code_of(stir_cell cell) {
    return (stir_cell_code)(((int)cell.column & 15) | ((int)cell.row & 15) << 4);
}

static inline stir_cell stir_cell_of(stir_cell_code code) {
    const int column = ((code & 15) ^ 8) - 8, row = ((code >> 4) ^ 8) - 8;
    return (stir_cell){column, row};
}

/* One copy of a source node. */
typedef struct {
    int32_t source;
    stir_cell_code cell;
} stir_node_copy;

/* All the far copies of a source node. */
typedef struct {
    int64_t source;
    int64_t first_term, term_count; /* of their K's Taylor series in -z / P, times P */
    double level;                   /* their G */
    double multipole_ratio, local_ratio;
} stir_far_copies;

typedef struct {
    stir_periods periods;
    /* Each target node's part of the lists, and then their lengths. NULL without periods. */
    int64_t *first_near, *first_far;
    stir_node_copy *near;
    stir_far_copies *far;
    cplx *terms;
    int64_t near_count, near_capacity, far_count, far_capacity, term_count, term_capacity;
} stir_copies;

/* Starts from zeros and the periods. The trees have no leaf wider than STIR_WIDEST_NODE. */
stir_status stir_copies_find(stir_copies *copies, const stir_tree *sources, const stir_tree *targets,
                             double bits);
void stir_copies_release(stir_copies *copies);

/* Adds the far copies of a multipole to a local series. */
void stir_translate_copies(const stir_copies *copies, const stir_far_copies *far, const stir_pascal *pascal,
                           const stir_expansion *multipole, const stir_expansion *local);

/* Their logarithmic sum at the local series' centre. */
double stir_level_of_copies(const stir_copies *copies, const stir_far_copies *far,
                            const stir_expansion *multipole);

/* Moves a multipole to its copy's place, and both series so that their offset keeps all its digits. */
void stir_shift_multipole(const stir_copies *copies, stir_cell_code cell, stir_expansion *multipole,
                          stir_expansion *local);

typedef struct {
    double at[2][STIR_MAX_LEAF + STIR_SLACK], rest[2][STIR_MAX_LEAF + STIR_SLACK];
} stir_leaf_store;

/* Moves a leaf's points by the cell's shift times sign, into the store. */
void stir_shift_leaf(const stir_copies *copies, stir_cell_code cell, double sign, stir_split_points *points,
                     stir_leaf_store *store);

#endif
