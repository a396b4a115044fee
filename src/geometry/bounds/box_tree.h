/* A static bounding-box hierarchy. */
#ifndef STIR_GEOMETRY_BOUNDS_BOX_TREE_H
#define STIR_GEOMETRY_BOUNDS_BOX_TREE_H

#include "geometry/bounds/box.h"

typedef struct stir_box_tree stir_box_tree;

/* NULL when memory runs out. The boxes are copied; count may be 0. */
stir_box_tree *stir_box_tree_create(int64_t count, const stir_box *boxes);
/* The same around strips, which keep long, slanting items apart. */
stir_box_tree *stir_box_tree_of_strips(int64_t count, const stir_strip *strips);
stir_box_tree *stir_box_tree_copy(const stir_box_tree *tree);
void stir_box_tree_free(stir_box_tree *tree);

/* Calls visit, in a fixed order, with the index of each box that meets the query, until it returns false.
 * Returns whether it saw them all. */
bool stir_box_tree_visit(const stir_box_tree *tree, stir_box query,
                         bool (*visit)(void *context, int64_t index), void *context);

/* A search for items within reach. Its visitor may lower the reach, and ends the search by making it
 * negative. Nearer items tend to come first. */
typedef struct stir_search {
    double reach;
    void (*visit)(struct stir_search *search, int64_t index, int64_t other);
    void *context;
} stir_search;

/* These take trees of strips. The first two pass -1 as other. */
void stir_box_tree_near_point(const stir_box_tree *tree, cplx z, stir_search *search);
void stir_box_tree_near_strip(const stir_box_tree *tree, const stir_strip *strip, stir_search *search);
/* Pairs of an item from each tree; given one tree twice, each pair of different items once. */
void stir_box_tree_near_pairs(const stir_box_tree *tree, const stir_box_tree *other, stir_search *search);

/* Around all the items of a tree of strips, which must have some. */
stir_strip stir_box_tree_strip(const stir_box_tree *tree);

#endif
