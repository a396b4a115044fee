#include "flow/solve/influence.h"

#include "fmm/green.h"

/* In shortest periods, how far beyond its zone a copy counts. Over a half takes in the nearest, wherever it
 * is. */
#define COPY_REACH 0.75

bool stir_needs_all_copies(const stir_field *field, const stir_field_patch *patch) {
    const cplx *points = field->nodes.points + patch->first_node;
    return field->periods.count > 0 &&
           magnitude(points[patch->patch.count - 1] - points[0]) > magnitude(field->periods.vectors[0]);
}

static stir_shifts copies_near(const stir_field *field, const stir_field_patch *patch, cplx z) {
    const double reach =
        field->periods.count > 0 ? COPY_REACH * magnitude(field->periods.vectors[0]) : INFINITY;
    const stir_box zone = stir_box_grown(field->zone_boxes[patch->number], reach);
    return stir_shifts_within(&field->periods, z - complex_of(zone.x1, zone.y1),
                              z - complex_of(zone.x0, zone.y0));
}

static void add_side(const stir_field *field, const stir_field_patch *patch, int64_t node, bool mirrored,
                     bool all_copies, double *row) {
    const stir_boundary *boundary = patch->boundary;
    const stir_fine_point target = stir_node_point(field, node, mirrored);
    const cplx normal = stir_node_normal(field, node, mirrored);
    const bool in_block = !mirrored && node >= patch->first_block_node &&
                          node < patch->first_block_node + patch->patch.block_count;
    const stir_shifts near = copies_near(field, patch, target.at);
    for (stir_shifts copies = near; stir_next_shift(&copies);) {
        if (in_block && stir_is_home(copies.cell))
            continue;
        cplx weights[STIR_MAX_GAUSS_ORDER];
        const stir_fine_point moved = stir_unshifted(field, copies.cell, target);
        double tightness;
        boundary->kind->weights(boundary, patch->index, 1, &moved, weights, &tightness);
        for (int64_t k = 0; k < patch->patch.count; k++)
            row[k] += creal(normal * weights[k]);
    }
    const cplx *points = field->nodes.points + patch->first_node;
    for (int64_t k = 0; all_copies && k < patch->patch.count; k++) {
        const cplx charge = boundary->unit_charges[patch->patch.first + k];
        const cplx uniform =
            stir_uniform_flow(field, creal(charge) * (points[k] - points[-patch->patch.first]));
        row[k] += creal(
            normal * (charge * stir_cauchy_beyond(&field->periods, target.at - points[k], near) + uniform));
    }
}

void stir_add_influence(const stir_field *field, const stir_field_patch *patch, int64_t node, bool all_copies,
                        double *row) {
    const stir_boundary *boundary = patch->boundary;
    for (int mirrored = 0; mirrored < stir_field_sides(field); mirrored++)
        add_side(field, patch, node, mirrored, all_copies, row);
    const int64_t size = patch->patch.block_count, place = node - patch->first_block_node;
    for (int64_t k = 0; patch->patch.block_image && place >= 0 && place < size && k < patch->patch.count; k++)
        row[k] -= patch->patch.block_image[place * size + patch->first_node - patch->first_block_node + k];
    const int64_t within = node - (patch->first_node - patch->patch.first);
    if (boundary->net_charge_weight != 0 && within >= 0 && within < boundary->node_count)
        for (int64_t k = 0; k < patch->patch.count; k++)
            row[k] += boundary->net_charge_weight * creal(boundary->unit_charges[patch->patch.first + k]);
}
