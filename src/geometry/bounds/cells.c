#include "geometry/bounds/cells.h"

#include "base/memory.h"

#include <float.h>

/* Its share of a cell by which a point that was brought there may lie outside. */
#define OVERLAP 0.01

bool stir_add_copy(stir_copy_list *list, stir_copy copy) {
    if (!STIR_RESERVE(list->items, list->capacity, list->count + 1))
        return false;
    list->items[list->count++] = copy;
    return true;
}

static cplx axis_of(const stir_periods *periods) {
    return periods->count > 0 ? periods->vectors[0] / magnitude(periods->vectors[0]) : 1;
}

stir_box stir_turned_box(const stir_periods *periods, stir_strip strip) {
    const cplx axis = axis_of(periods), center = strip.center * conj(axis);
    const double x = stir_strip_reach(&strip, axis), y = stir_strip_reach(&strip, times_i(axis));
    return (stir_box){creal(center) - x, cimag(center) - y, creal(center) + x, cimag(center) + y};
}

stir_shifts stir_cells_between(const stir_periods *periods, stir_box source, stir_box region) {
    const stir_periods turned = {
        periods->count, {magnitude(periods->vectors[0]), periods->vectors[1] * conj(axis_of(periods))}};
    return stir_shifts_within(&turned, complex_of(region.x0 - source.x1, region.y0 - source.y1),
                              complex_of(region.x1 - source.x0, region.y1 - source.y0));
}

static bool list_copies(const stir_periods *periods, int64_t count, const stir_strip *strips,
                        stir_copy_list *list) {
    const double x = (0.5 + OVERLAP) * magnitude(periods->vectors[0]),
                 y = (0.5 + OVERLAP) * stir_cell_height(periods);
    for (int64_t item = 0; item < count; item++) {
        stir_shifts cells =
            stir_cells_between(periods, stir_turned_box(periods, strips[item]), (stir_box){-x, -y, x, y});
        while (stir_next_shift(&cells))
            if (!stir_add_copy(list, (stir_copy){item, cells.cell}))
                return false;
    }
    return true;
}

static stir_strip shifted(stir_strip strip, cplx shift) {
    const double rounding =
        4 * DBL_EPSILON * (magnitude(strip.center) + magnitude(shift) + strip.length + strip.width);
    return (stir_strip){strip.center + shift, strip.axis, strip.length + rounding, strip.width + rounding};
}

static stir_box_tree *tree_of_boxes_round(int64_t count, const stir_strip *strips) {
    stir_box *boxes = STIR_NEW(stir_box, count);
    for (int64_t k = 0; boxes && k < count; k++)
        boxes[k] = stir_turned_box(&(stir_periods){0}, strips[k]);
    stir_box_tree *tree = boxes ? stir_box_tree_create(count, boxes) : NULL;
    free(boxes);
    return tree;
}

static bool plant(stir_cell_tree *tree, int64_t count, const stir_strip *strips,
                  stir_box_tree *(*create)(int64_t count, const stir_strip *strips)) {
    stir_copy_list list = {0};
    stir_strip *placed =
        list_copies(&tree->periods, count, strips, &list) ? STIR_NEW(stir_strip, list.count) : NULL;
    tree->copies = list.items;
    for (int64_t k = 0; placed && k < list.count; k++)
        placed[k] = shifted(strips[list.items[k].item], stir_cell_shift(&tree->periods, list.items[k].cell));
    tree->tree = placed ? create(list.count, placed) : NULL;
    free(placed);
    return tree->tree;
}

bool stir_cell_tree_of_strips(stir_cell_tree *tree, const stir_periods *periods, int64_t count,
                              const stir_strip *strips) {
    *tree =
        (stir_cell_tree){*periods, periods->count == 0 ? stir_box_tree_of_strips(count, strips) : NULL, NULL};
    return periods->count == 0 ? tree->tree != NULL : plant(tree, count, strips, stir_box_tree_of_strips);
}

bool stir_cell_tree_of_boxes(stir_cell_tree *tree, const stir_periods *periods, int64_t count,
                             const stir_box *boxes) {
    *tree = (stir_cell_tree){*periods, periods->count == 0 ? stir_box_tree_create(count, boxes) : NULL, NULL};
    if (periods->count == 0)
        return tree->tree;
    stir_strip *strips = STIR_NEW(stir_strip, count);
    for (int64_t k = 0; strips && k < count; k++)
        strips[k] = stir_strip_of(boxes[k]);
    const bool planted = strips && plant(tree, count, strips, tree_of_boxes_round);
    free(strips);
    return planted;
}

void stir_cell_tree_clear(stir_cell_tree *tree) {
    stir_box_tree_free(tree->tree);
    free(tree->copies);
}
