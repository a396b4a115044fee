/* A leaf's rows, columns and matrix. A panel has a column for each node. A boundary of any other kind has
 * two, for the real and the imaginary part of the node's charge, and is asked what it does with each unknown
 * in turn. */
#include "base/memory.h"
#include "flow/direct/groups.h"

#include <string.h>

static int64_t columns_a_node(const stir_field *field, const stir_unit *unit) {
    return field->boundaries[field->patch_owners[unit->first_patch]]->kind->weights ? 1 : 2;
}

/* The charge of a unit density, where the kind does not say: about the spacing over pi. */
static double usual_charge(const stir_unit *unit) {
    return stir_box_diagonal(unit->box) / (double)unit->node_count;
}

static void list_unit(const stir_field *field, const stir_unit *unit, stir_lines *own) {
    stir_field_patch patch = stir_field_patch_at(field, unit->first_patch);
    for (int64_t node = unit->first_node; node < unit->first_node + unit->node_count; node++) {
        if (node == patch.first_node + patch.patch.count)
            patch = stir_field_patch_at(field, patch.number + 1);
        const cplx charge = patch.boundary->kind->weights
                                ? patch.boundary->unit_charges[patch.patch.first + node - patch.first_node]
                                : usual_charge(unit);
        stir_matrix_line line = {{field->nodes.points[node], field->nodes.rests[node]},
                                 field->nodes.normals[node],
                                 sqrt(STIR_PI * magnitude(charge)),
                                 (int32_t)node,
                                 (int32_t)patch.number};
        own[STIR_ROWS].lines[own[STIR_ROWS].count++] = line;
        line.scale = 1 / line.scale;
        for (int64_t part = 0; part < columns_a_node(field, unit); part++) {
            line.factor = part == 0 ? charge : times_i(charge);
            own[STIR_COLUMNS].lines[own[STIR_COLUMNS].count++] = line;
        }
    }
}

bool stir_list_lines(const stir_field *field, const stir_direct *direct, stir_group *leaf) {
    const stir_unit *units = direct->units + leaf->first_unit;
    int64_t rows = 0, columns = 0;
    for (int64_t k = 0; k < leaf->unit_count; k++) {
        rows += units[k].node_count;
        columns += units[k].node_count * columns_a_node(field, units + k);
    }
    leaf->own[STIR_ROWS].lines = STIR_NEW(stir_matrix_line, rows);
    leaf->own[STIR_COLUMNS].lines = STIR_NEW(stir_matrix_line, columns);
    if (!leaf->own[STIR_ROWS].lines || !leaf->own[STIR_COLUMNS].lines)
        return false;
    for (int64_t k = 0; k < leaf->unit_count; k++)
        list_unit(field, units + k, leaf->own);
    return true;
}

/* One unit's parts of a leaf's matrices. */
typedef struct {
    const stir_unit *unit;
    stir_lines rows, columns;
    stir_matrix entries, matrix, map; /* their diagonal blocks */
} unit_blocks;

static void put_panels(const stir_field *field, const unit_blocks *blocks) {
    const stir_patch patch = stir_field_patch_at(field, blocks->unit->first_patch).patch;
    const int64_t count = blocks->unit->node_count;
    for (int64_t i = 0; i < count; i++) {
        if (patch.block_map)
            memcpy(stir_block(blocks->map, i, 0).at, patch.block_map + i * count,
                   (size_t)count * sizeof(double));
        else
            *stir_block(blocks->map, i, i).at = 1;
        *stir_block(blocks->matrix, i, i).at = patch.block_count > 0;
    }
    for (int64_t i = 0; i < count && patch.block_image; i++)
        stir_dense()->add_scaled(count, -1, patch.block_image + i * count,
                                 stir_block(blocks->entries, i, 0).at);
    if (patch.block_count > 0)
        stir_add_plain_entries(blocks->rows, blocks->columns, -1, false, blocks->entries);
}

static bool probe_boundary(const stir_field *field, const unit_blocks *blocks) {
    const int64_t b = field->patch_owners[blocks->unit->first_patch], count = blocks->unit->node_count;
    stir_boundary *boundary = field->boundaries[b];
    const stir_nodes nodes = stir_field_nodes(field, b);
    const double per_charge = 1 / usual_charge(blocks->unit);
    cplx *scratch = STIR_ZEROS(cplx, 3 * count);
    if (!scratch)
        return false;
    double *x = (double *)(scratch + 2 * count), *own_part = x + count;
    for (int64_t j = 0; j < count; j++) {
        x[j] = 1;
        boundary->kind->set_unknowns(boundary, x, 0, nodes, scratch);
        boundary->kind->add_own_part(boundary, x, nodes, own_part, scratch);
        for (int64_t i = 0; i < count; i++) {
            *stir_block(blocks->matrix, i, j).at = own_part[i];
            *stir_block(blocks->map, 2 * i, j).at = creal(nodes.charges[i]) * per_charge;
            *stir_block(blocks->map, 2 * i + 1, j).at = cimag(nodes.charges[i]) * per_charge;
            x[i] = own_part[i] = 0;
        }
    }
    free(scratch);
    return true;
}

bool stir_fill_leaf(const stir_direct_request *request, const stir_direct *direct, const stir_group *leaf,
                    int32_t *places, double *matrix, double *map) {
    const stir_field *field = request->field;
    const stir_lines rows = leaf->own[STIR_ROWS], columns = leaf->own[STIR_COLUMNS];
    const stir_matrix entries = {STIR_ZEROS(double, rows.count *columns.count), columns.count};
    bool ok = entries.at;
    if (ok)
        stir_add_entries(request, rows, columns, places, entries);
    for (int64_t k = 0, i = 0, j = 0; ok && k < leaf->unit_count; k++) {
        const stir_unit *unit = direct->units + leaf->first_unit + k;
        const int64_t count = unit->node_count, width = count * columns_a_node(field, unit);
        const unit_blocks blocks = {unit,
                                    {count, rows.lines + i},
                                    {width, columns.lines + j},
                                    stir_block(entries, i, j),
                                    stir_block((stir_matrix){matrix, rows.count}, i, i),
                                    stir_block((stir_matrix){map, rows.count}, j, i)};
        if (width == count)
            put_panels(field, &blocks);
        else
            ok = probe_boundary(field, &blocks);
        stir_dense()->add_product(rows.count, count, width, 1, stir_block(entries, 0, j), blocks.map,
                                  (stir_matrix){matrix + i, rows.count});
        i += count;
        j += width;
    }
    free(entries.at);
    return ok;
}
