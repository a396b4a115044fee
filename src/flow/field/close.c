#include "flow/field/close.h"

/* Points whose box meets more zones than this are too scattered to search together. */
enum { MOST_CANDIDATES = 48 };

typedef struct {
    const stir_close_search *search;
    int64_t first, end;
    stir_cell cell; /* that holds these points */
    int64_t count, patches[MOST_CANDIDATES];
} candidates;

static bool test_patch(void *context, int64_t index) {
    const candidates *range = context;
    const stir_close_search *search = range->search;
    const stir_copy copy = stir_cell_tree_copy(&search->field->zones, index, range->cell);
    const stir_field_patch patch = stir_field_patch_at(search->field, copy.item);
    const stir_box zone = search->field->zone_boxes[copy.item];
    const cplx shift = stir_cell_shift(&search->field->periods, copy.cell);
    const int64_t own_first = patch.first_block_node - search->first_node;
    const int64_t own_end =
        own_first + (search->first_node < 0 || !stir_is_home(copy.cell) ? 0 : patch.patch.block_count);
    uint64_t members = 0;
    for (int64_t i = range->first; i < range->end; i++) {
        const cplx z = search->fine_points[i].at - shift;
        if ((i < own_first || i >= own_end) && stir_boxes_meet(zone, stir_box_around(z, 0)) &&
            patch.boundary->kind->is_close(patch.boundary, patch.index, z, search->solving))
            members |= (uint64_t)1 << i;
    }
    if (members != 0)
        search->visit(search->context, (stir_close_run){copy.item, members, copy.cell});
    return true;
}

static bool collect_patch(void *context, int64_t index) {
    candidates *range = context;
    if (range->count == MOST_CANDIDATES)
        return false;
    range->patches[range->count++] = index;
    return true;
}

/* Cuts the range where it leaves its first point's cell, and returns its box as moved to the cell about 0. */
static stir_box settle(candidates *range) {
    const stir_periods *periods = &range->search->field->periods;
    const stir_fine_point *fine_points = range->search->fine_points;
    range->cell = stir_nearest_cell(periods, fine_points[range->first].at);
    for (int64_t i = range->first + 1; i < range->end && periods->count > 0; i++)
        if (!stir_same_cell(stir_nearest_cell(periods, fine_points[i].at), range->cell))
            range->end = i;
    const cplx shift = stir_cell_shift(periods, range->cell);
    stir_box box = stir_box_around(fine_points[range->first].at - shift, 0);
    for (int64_t i = range->first + 1; i < range->end; i++)
        box = stir_box_union(box, stir_box_around(fine_points[i].at - shift, 0));
    return box;
}

void stir_find_close(const stir_close_search *search) {
    int64_t width = STIR_BATCH;
    for (int64_t first = 0; first < search->count;) {
        candidates range = {.search = search, .first = first, .end = min_count(first + width, search->count)};
        const stir_box box = settle(&range);
        if (width == 1) {
            stir_box_tree_visit(search->field->zones.tree, box, test_patch, &range);
        } else if (!stir_box_tree_visit(search->field->zones.tree, box, collect_patch, &range)) {
            width /= 2;
            continue;
        }
        for (int64_t k = 0; k < range.count; k++)
            test_patch(&range, range.patches[k]);
        first = range.end;
    }
}

void stir_gather(const stir_field *field, const stir_fine_point *fine_points, stir_close_run run,
                 stir_gathered *gathered) {
    gathered->count = 0;
    for (uint64_t members = run.members; members != 0; members &= members - 1) {
        const int place = __builtin_ctzll(members);
        const stir_fine_point fine_point = stir_unshifted(field, run.cell, fine_points[place]);
        gathered->places[gathered->count] = place;
        gathered->fine_points[gathered->count] = fine_point;
        gathered->rests[gathered->count] = fine_point.rest;
        gathered->points[gathered->count++] = fine_point.at;
    }
}
