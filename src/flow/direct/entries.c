#include "flow/direct/entries.h"

STIR_DECLARE_KERNELS(stir_entry_kernel, stir_entry_kernel);

void stir_add_plain_entries(stir_lines rows, stir_lines columns, double sign, bool mirrored,
                            stir_matrix block) {
    static const stir_entry_kernel *const kernels[] = STIR_KERNEL_LIST(stir_entry_kernel);
    kernels[stir_best_isa()]->add_plain(rows, columns, sign, mirrored, block);
}

static void add_close_row(const stir_field *field, stir_close_row close, stir_lines columns, int64_t first,
                          double *row) {
    const int64_t first_node = stir_field_patch_at(field, close.patch).first_node;
    for (int64_t j = first; j < columns.count && columns.lines[j].patch == close.patch; j++)
        row[j] += close.row[columns.lines[j].node - first_node];
}

static void add_close_rows(const stir_direct_request *request, stir_lines rows, stir_lines columns,
                           int32_t *places, stir_matrix block) {
    const stir_close_rows close = request->close;
    for (int64_t j = columns.count - 1; j >= 0; j--)
        places[columns.lines[j].patch] = (int32_t)j;
    for (int64_t i = 0; i < rows.count; i++)
        for (int64_t k = close.firsts[rows.lines[i].node]; k < close.firsts[rows.lines[i].node + 1]; k++)
            if (places[close.rows[k].patch] >= 0)
                add_close_row(request->field, close.rows[k], columns, places[close.rows[k].patch],
                              stir_block(block, i, 0).at);
    for (int64_t j = 0; j < columns.count; j++)
        places[columns.lines[j].patch] = -1;
}

static void add_net_charge(const stir_field *field, stir_lines rows, stir_lines columns, stir_matrix block) {
    for (int64_t j = 0; j < columns.count; j++) {
        const double entry =
            stir_net_charge_weight(field, columns.lines + j) * creal(columns.lines[j].factor);
        const int64_t owner = field->patch_owners[columns.lines[j].patch];
        for (int64_t i = 0; entry != 0 && i < rows.count; i++)
            if (field->patch_owners[rows.lines[i].patch] == owner)
                *stir_block(block, i, j).at += entry;
    }
}

void stir_add_entries(const stir_direct_request *request, stir_lines rows, stir_lines columns,
                      int32_t *places, stir_matrix block) {
    for (int side = 0; side < stir_field_sides(request->field); side++)
        stir_add_plain_entries(rows, columns, 1, side > 0, block);
    add_close_rows(request, rows, columns, places, block);
    add_net_charge(request->field, rows, columns, block);
}
