#include "flow/solve/inverse.h"

#include "base/memory.h"
#include "base/status.h"

/* Counts each node's rows two places on in firsts or, once there is room for them, files them by the place
 * before. */
static void visit_batch(const stir_operator *system, int64_t index, stir_close_rows close) {
    const stir_batch_corrections *batch = system->corrections + index;
    int64_t *firsts = close.firsts + index / stir_field_sides(system->field) * STIR_BATCH;
    const double *row = batch->rows;
    for (int64_t k = 0; k < batch->run_count; k++) {
        const stir_field_patch patch = stir_field_patch_at(system->field, batch->runs[k].patch);
        for (uint64_t left = patch.boundary->kind->weights ? batch->runs[k].members : 0; left != 0;
             left &= left - 1, row += patch.patch.count)
            if (close.rows)
                close.rows[firsts[__builtin_ctzll(left) + 1]++] = (stir_close_row){patch.number, row};
            else
                firsts[__builtin_ctzll(left) + 2]++;
    }
}

static bool index_close_rows(const stir_operator *system, stir_close_rows *close) {
    const int64_t nodes = system->field->node_count,
                  batches = system->batch_count * stir_field_sides(system->field);
    *close = (stir_close_rows){STIR_ZEROS(int64_t, nodes + 2), NULL};
    if (!close->firsts)
        return false;
    for (int64_t k = 0; k < batches; k++)
        visit_batch(system, k, *close);
    for (int64_t i = 0; i < nodes; i++)
        close->firsts[i + 2] += close->firsts[i + 1];
    close->rows = STIR_NEW(stir_close_row, close->firsts[nodes + 1]);
    for (int64_t k = 0; close->rows && k < batches; k++)
        visit_batch(system, k, *close);
    return close->rows;
}

stir_status stir_invert_operator(const stir_operator *system, stir_direct_request request,
                                 stir_direct **direct) {
    *direct = NULL;
    if (system->field->periods.count > 0)
        return STIR_OK;
    request.field = system->field;
    const stir_status status =
        index_close_rows(system, &request.close) ? stir_direct_create(&request, direct) : STIR_NO_MEMORY;
    free(request.close.firsts);
    free(request.close.rows);
    return status;
}
