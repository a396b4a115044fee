/* Finding the copies of things that repeat. */
#ifndef STIR_GEOMETRY_BOUNDS_CELLS_H
#define STIR_GEOMETRY_BOUNDS_CELLS_H

#include "base/periods.h"
#include "geometry/bounds/box_tree.h"

typedef struct {
    int64_t item;
    stir_cell cell;
} stir_copy;

typedef struct {
    stir_copy *items;
    int64_t count, capacity;
} stir_copy_list;

bool stir_add_copy(stir_copy_list *list, stir_copy copy);

/* An empty list stands for the items themselves. */
static inline stir_copy stir_copy_at(const stir_copy_list *list, int64_t index) {
    return list->count > 0 ? list->items[index] : (stir_copy){index, {0, 0}};
}

/* The box round a strip when the plane is turned to lay the first period along x. However slanted and long a
 * cell is, such a box fits it closely. */
stir_box stir_turned_box(const stir_periods *periods, stir_strip strip);

/* Lists, as its cell, each copy of the turned box source that meets the turned box region. */
stir_shifts stir_cells_between(const stir_periods *periods, stir_box source, stir_box region);

/* A tree over the copies of some items that meet the cell about 0. Without periods these are the items. */
typedef struct {
    stir_periods periods;
    stir_box_tree *tree;
    stir_copy *copies; /* NULL without periods */
} stir_cell_tree;

/* These return false when memory runs out. Clear the tree whatever they return. */
bool stir_cell_tree_of_boxes(stir_cell_tree *tree, const stir_periods *periods, int64_t count,
                             const stir_box *boxes);
bool stir_cell_tree_of_strips(stir_cell_tree *tree, const stir_periods *periods, int64_t count,
                              const stir_strip *strips);
void stir_cell_tree_clear(stir_cell_tree *tree);

/* What the tree's index stands for, to a query that was brought there from the given cell. */
static inline stir_copy stir_cell_tree_copy(const stir_cell_tree *tree, int64_t index, stir_cell from) {
    if (!tree->copies)
        return (stir_copy){index, from};
    return (stir_copy){tree->copies[index].item, stir_cell_sum(tree->copies[index].cell, from)};
}

#endif
