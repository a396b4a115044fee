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

bool stir_mesh_add_corner(stir_mesh *mesh, int64_t piece_in, double share_in, int64_t piece_out,
                          double share_out, int order) {
    const stir_span spans[] = {{1 - 2 * share_in, 1 - share_in, piece_in, STIR_OUTER_IN},
                               {1 - share_in, 1, piece_in, STIR_INNER_IN},
                               {-1, -1 + share_out, piece_out, STIR_INNER_OUT},
                               {-1 + share_out, -1 + 2 * share_out, piece_out, STIR_OUTER_OUT}};
    for (int k = 0; k < 4; k++)
        if (!stir_mesh_add_span(mesh, spans[k], order))
            return false;
    return true;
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
