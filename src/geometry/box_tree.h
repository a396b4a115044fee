/* A static bounding-box hierarchy. */
#ifndef STIR_GEOMETRY_BOX_TREE_H
#define STIR_GEOMETRY_BOX_TREE_H

#include "base/number.h"

typedef struct {
    double x0, y0, x1, y1;
} stir_box;

static inline stir_box stir_box_around(cplx center, double reach) {
    return (stir_box){creal(center) - reach, cimag(center) - reach, creal(center) + reach,
                      cimag(center) + reach};
}

static inline stir_box stir_box_grown(stir_box box, double margin) {
    return (stir_box){box.x0 - margin, box.y0 - margin, box.x1 + margin, box.y1 + margin};
}

static inline stir_box stir_box_union(stir_box a, stir_box b) {
    return (stir_box){smaller(a.x0, b.x0), smaller(a.y0, b.y0), larger(a.x1, b.x1), larger(a.y1, b.y1)};
}

static inline bool stir_boxes_meet(stir_box a, stir_box b) {
    return a.x0 <= b.x1 && b.x0 <= a.x1 && a.y0 <= b.y1 && b.y0 <= a.y1;
}

typedef struct stir_box_tree stir_box_tree;

/* NULL when memory runs out. The boxes are copied; count may be 0. */
stir_box_tree *stir_box_tree_create(int64_t count, const stir_box *boxes);
void stir_box_tree_free(stir_box_tree *tree);

/* Calls visit, in a fixed order, with the index of each box that meets the query, until it returns false.
 * Returns whether it saw them all. */
bool stir_box_tree_visit(const stir_box_tree *tree, stir_box query,
                         bool (*visit)(void *context, int64_t index), void *context);

#endif
