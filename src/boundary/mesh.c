#include "boundary/mesh.h"

#include "base/memory.h"

bool stir_mesh_add_span(stir_mesh *mesh, stir_span span, int order) {
    if (!STIR_RESERVE(mesh->spans, mesh->span_capacity, mesh->span_count + 1))
        return false;
    mesh->method = STIR_PANELS;
    mesh->spans[mesh->span_count++] = span;
    mesh->nodes = mesh->span_count * order;
    return true;
}

bool stir_mesh_add_arm(stir_mesh *mesh, stir_span inner, double share, int order) {
    const int64_t piece = inner.piece, part = inner.part;
    const stir_span outer_in = {1 - 2 * share, 1 - share, piece, STIR_OUTER_IN, part};
    const stir_span outer_out = {-1 + share, -1 + 2 * share, piece, STIR_OUTER_OUT, part};
    inner.from = stir_role_comes_in(inner.role) ? 1 - share : -1;
    inner.to = stir_role_comes_in(inner.role) ? 1 : -1 + share;
    return (inner.role != STIR_INNER_IN || stir_mesh_add_span(mesh, outer_in, order)) &&
           stir_mesh_add_span(mesh, inner, order) &&
           (inner.role != STIR_INNER_OUT || stir_mesh_add_span(mesh, outer_out, order));
}

bool stir_mesh_copy(const stir_mesh *mesh, stir_mesh *copy) {
    *copy = *mesh;
    copy->span_capacity = mesh->span_count;
    if (mesh->spans)
        copy->spans = stir_duplicate(mesh->spans, mesh->span_count, sizeof *mesh->spans);
    return copy->spans || !mesh->spans;
}

void stir_mesh_clear(stir_mesh *mesh) {
    free(mesh->spans);
    *mesh = (stir_mesh){0};
}
