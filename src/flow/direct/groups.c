/* The tree of groups: each box of units is cut across its longer side. */
#include "flow/direct/groups.h"

#include "base/memory.h"

/* A leaf's cost for each node grows with its size, and its parents' falls. */
enum { LEAF_NODES = 64 };

static bool add_unit(const stir_field *field, const stir_field_patch *patch, stir_direct *direct) {
    if (!STIR_RESERVE(direct->units, direct->unit_capacity, direct->unit_count + 1))
        return false;
    const cplx *points = field->nodes.points + patch->first_node;
    stir_unit unit = {patch->number, patch->first_node,
                      max_count(patch->patch.count, patch->patch.block_count), stir_box_around(points[0], 0)};
    for (int64_t i = 1; i < unit.node_count; i++)
        unit.box = stir_box_union(unit.box, stir_box_around(points[i], 0));
    direct->units[direct->unit_count++] = unit;
    return true;
}

static bool list_units(const stir_direct_request *request, stir_direct *direct) {
    const stir_field *field = request->field;
    for (int64_t p = 0; p < field->first_patches[field->boundary_count]; p++) {
        const stir_field_patch patch = stir_field_patch_at(field, p);
        const bool starts_unit = patch.patch.block_count == 0 || patch.first_node == patch.first_block_node;
        if (starts_unit && patch.patch.count > 0 &&
            (patch.boundary->kind->weights || !request->panels_only) && !add_unit(field, &patch, direct))
            return false;
    }
    return true;
}

static void swap_units(stir_unit *a, stir_unit *b) {
    const stir_unit held = *a;
    *a = *b;
    *b = held;
}

static double size_of(const stir_unit *unit) {
    return unit->box.x1 - unit->box.x0 + unit->box.y1 - unit->box.y0;
}

/* Returns how many units it has moved to the front. One that is larger than all the rest together, as a
 * vessel is, goes alone. */
static int64_t divide(stir_unit *units, int64_t count) {
    stir_box centres = stir_box_around(stir_box_center(units[0].box), 0);
    int64_t largest = 0, first = 0;
    for (int64_t k = 1; k < count; k++) {
        centres = stir_box_union(centres, stir_box_around(stir_box_center(units[k].box), 0));
        largest = size_of(units + k) > size_of(units + largest) ? k : largest;
    }
    if (stir_box_diagonal(units[largest].box) > stir_box_diagonal(centres)) {
        swap_units(units, units + largest);
        return 1;
    }
    const cplx middle = stir_box_center(centres),
               axis = centres.x1 - centres.x0 >= centres.y1 - centres.y0 ? 1 : I;
    for (int64_t k = 0; k < count; k++)
        if (dot(axis, stir_box_center(units[k].box) - middle) < 0)
            swap_units(units + first++, units + k);
    return first > 0 && first < count ? first : count / 2;
}

static bool add_group(stir_direct *direct, int64_t parent, int64_t first_unit, int64_t unit_count) {
    if (!STIR_RESERVE(direct->groups, direct->group_capacity, direct->group_count + 1))
        return false;
    direct->groups[direct->group_count++] =
        (stir_group){.first_unit = first_unit, .unit_count = unit_count, .parent = parent};
    return true;
}

static bool shape_group(stir_direct *direct, int64_t index) {
    stir_group *group = direct->groups + index;
    const int64_t first = group->first_unit, count = group->unit_count;
    int64_t nodes = 0;
    group->box = direct->units[first].box;
    for (int64_t k = first; k < first + count; k++) {
        nodes += direct->units[k].node_count;
        group->box = stir_box_union(group->box, direct->units[k].box);
    }
    if (count == 1 || nodes <= LEAF_NODES)
        return true;
    const int64_t part = divide(direct->units + first, count);
    group->child = direct->group_count;
    return add_group(direct, index, first, part) && add_group(direct, index, first + part, count - part);
}

static bool sort_by_height(stir_direct *direct) {
    stir_group *groups = direct->groups;
    for (int64_t g = direct->group_count - 1; g > 0; g--)
        groups[groups[g].parent].height = max_count(groups[groups[g].parent].height, groups[g].height + 1);
    direct->by_height = STIR_NEW(int64_t, direct->group_count);
    int64_t *firsts = direct->height_firsts = STIR_ZEROS(int64_t, groups->height + 3);
    if (!direct->by_height || !firsts)
        return false;
    for (int64_t g = 0; g < direct->group_count; g++)
        firsts[groups[g].height + 2]++;
    for (int64_t height = 0; height <= groups->height; height++)
        firsts[height + 2] += firsts[height + 1];
    for (int64_t g = direct->group_count - 1; g >= 0; g--)
        direct->by_height[firsts[groups[g].height + 1]++] = g;
    return true;
}

bool stir_grow_groups(const stir_direct_request *request, stir_direct *direct) {
    if (!list_units(request, direct))
        return false;
    if (direct->unit_count == 0)
        return true;
    bool ok = add_group(direct, -1, 0, direct->unit_count);
    for (int64_t g = 0; ok && g < direct->group_count; g++)
        ok = shape_group(direct, g);
    return ok && sort_by_height(direct);
}
