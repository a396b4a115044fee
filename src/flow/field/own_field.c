#include "flow/field/own_field.h"

typedef struct {
    const stir_field *field;
    int64_t count;
    stir_fine_point points[STIR_BATCH];
    cplx at[STIR_BATCH], rests[STIR_BATCH];
    int places[STIR_BATCH]; /* in w */
    cplx *w;
} target_set;

static void put_target(target_set *set, stir_fine_point point, int place) {
    set->points[set->count] = point;
    set->at[set->count] = point.at;
    set->rests[set->count] = point.rest;
    set->places[set->count++] = place;
}

static void add_values(const target_set *set, const cplx *values) {
    for (int64_t i = 0; i < set->count; i++)
        set->w[set->places[i]] += values[i];
}

static void add_charges(const target_set *set, int64_t first, int64_t end) {
    if (first == end || set->count == 0)
        return;
    cplx values[STIR_BATCH];
    stir_direct_cauchy(stir_field_sources(set->field, first, end - first), set->field->nodes.charges + first,
                       (stir_fine_points){set->count, set->at, set->rests}, values);
    add_values(set, values);
}

static void add_exactly(const target_set *set, const stir_boundary *boundary, int64_t patch) {
    cplx values[STIR_BATCH];
    boundary->kind->evaluate(boundary, patch, set->count, set->points, values, NULL);
    add_values(set, values);
}

/* Adds the patch and returns true if any target is close to it. */
static bool add_if_close(const target_set *all, const stir_field_patch *patch) {
    target_set sets[2];
    for (int close = 0; close < 2; close++) {
        sets[close].field = all->field;
        sets[close].w = all->w;
        sets[close].count = 0;
    }
    const stir_box zone = all->field->zone_boxes[patch->number];
    for (int i = 0; i < all->count; i++) {
        const bool close = stir_boxes_meet(zone, stir_box_around(all->at[i], 0)) &&
                           patch->boundary->kind->is_close(patch->boundary, patch->index, all->at[i], false);
        put_target(&sets[close], all->points[i], i);
    }
    if (sets[true].count == 0)
        return false;
    add_exactly(&sets[true], patch->boundary, patch->index);
    add_charges(&sets[false], patch->first_node, patch->first_node + patch->patch.count);
    return true;
}

static void add_patches(const target_set *all, int64_t boundary) {
    const stir_field *field = all->field;
    stir_box box = stir_box_around(all->at[0], 0);
    for (int64_t i = 1; i < all->count; i++)
        box = stir_box_union(box, stir_box_around(all->at[i], 0));
    int64_t unsummed = field->first_nodes[boundary];
    for (int64_t p = field->first_patches[boundary]; p < field->first_patches[boundary + 1]; p++) {
        if (!stir_boxes_meet(field->zone_boxes[p], box))
            continue;
        const stir_field_patch patch = stir_field_patch_at(field, p);
        if (add_if_close(all, &patch)) {
            add_charges(all, unsummed, patch.first_node);
            unsummed = patch.first_node + patch.patch.count;
        }
    }
    add_charges(all, unsummed, field->first_nodes[boundary + 1]);
}

static int64_t core_of(const stir_field *field, int64_t boundary) {
    int64_t core = field->first_core;
    for (int64_t b = 0; b < boundary; b++)
        core += field->boundaries[b]->has_core;
    return core;
}

void stir_add_own_field(const stir_field *field, int64_t boundary, int64_t count, const cplx *points,
                        cplx *w) {
    if (count == 0)
        return;
    target_set all;
    all.field = field;
    all.w = w;
    all.count = 0;
    for (int i = 0; i < count; i++)
        put_target(&all, stir_fine_point_at(points[i], -field->origin), i);
    const stir_boundary *own = field->boundaries[boundary];
    if (own->series_terms > 0)
        add_exactly(&all, own, 0);
    else
        add_patches(&all, boundary);
    if (own->has_core && field->has_circulation) {
        const int64_t core = core_of(field, boundary);
        add_charges(&all, core, core + 1);
    }
}

static void add_plainly(const stir_field *field, int64_t first, int64_t end, stir_fine_points points,
                        cplx *w) {
    cplx values[STIR_BATCH];
    stir_direct_cauchy(stir_evaluated_sources(field, first, end - first), field->nodes.charges + first,
                       points, values);
    for (int64_t i = 0; i < points.count; i++)
        w[i] += values[i];
}

void stir_add_own_charges(const stir_field *field, int64_t boundary, stir_fine_points points, cplx *w) {
    add_plainly(field, field->first_nodes[boundary], field->first_nodes[boundary + 1], points, w);
    if (field->boundaries[boundary]->has_core && field->has_circulation) {
        const int64_t core = core_of(field, boundary);
        add_plainly(field, core, core + 1, points, w);
    }
}
