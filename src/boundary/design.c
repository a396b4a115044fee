#include "boundary/design.h"

#include "base/memory.h"

bool stir_design_add_span(stir_design *design, stir_span span, int order) {
    if (!STIR_RESERVE(design->spans, design->span_capacity, design->span_count + 1))
        return false;
    design->method = STIR_PANELS;
    design->spans[design->span_count++] = span;
    design->nodes = design->span_count * order;
    return true;
}

bool stir_design_add_corner(stir_design *design, int64_t piece_in, long double share_in, int64_t piece_out,
                            long double share_out, int order) {
    const stir_span spans[] = {{1 - 2 * share_in, 1 - share_in, piece_in, STIR_OUTER_IN},
                               {1 - share_in, 1, piece_in, STIR_INNER_IN},
                               {-1, -1 + share_out, piece_out, STIR_INNER_OUT},
                               {-1 + share_out, -1 + 2 * share_out, piece_out, STIR_OUTER_OUT}};
    for (int k = 0; k < 4; k++)
        if (!stir_design_add_span(design, spans[k], order))
            return false;
    return true;
}

bool stir_design_copy(const stir_design *design, stir_design *copy) {
    *copy = *design;
    copy->span_capacity = design->span_count;
    if (design->spans)
        copy->spans = stir_duplicate(design->spans, design->span_count, sizeof *design->spans);
    return copy->spans || !design->spans;
}

void stir_design_clear(stir_design *design) {
    free(design->spans);
    *design = (stir_design){0};
}
