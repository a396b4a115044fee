#include "io/drawings/drawing.h"

#include "base/memory.h"
#include "geometry/bounds/input.h"
#include "io/text/decimal.h"
#include "stirflow/limits.h"

#include <inttypes.h>
#include <string.h>

/* The second is as many decimals as could matter. */
enum { CURVE_SAMPLES = 16, MOST_DECIMALS = 30 };

void stir_drawing_clear(stir_drawing *drawing) {
    free(drawing->edges);
    free(drawing->subpaths);
    *drawing = (stir_drawing){0};
}

stir_status stir_drawing_begin(stir_drawing *drawing, stir_pen pen) {
    if (drawing->subpath_count > 0 && drawing->subpaths[drawing->subpath_count - 1].count == 0)
        drawing->subpath_count--;
    if (!STIR_RESERVE(drawing->subpaths, drawing->subpath_capacity, drawing->subpath_count + 1))
        return STIR_NO_MEMORY;
    drawing->subpaths[drawing->subpath_count++] = (stir_subpath){.first = drawing->edge_count, .pen = pen};
    return STIR_OK;
}

static bool is_in_range(const stir_edge *edge) {
    for (int k = 0; k <= edge->degree; k++)
        if (!stir_in_range(edge->points[k]) || !stir_in_range(edge->weights[k]))
            return false;
    return stir_in_range(edge->radii[0]) && stir_in_range(edge->radii[1]) && isfinite(edge->sweep);
}

static bool is_point(const stir_edge *edge) {
    for (int k = 1; k <= edge->degree; k++)
        if (edge->points[k] != edge->points[0])
            return false;
    return edge->sweep == 0 || (edge->radii[0] == 0 && edge->radii[1] == 0);
}

stir_status stir_drawing_add(stir_drawing *drawing, stir_edge edge) {
    stir_subpath *subpath = &drawing->subpaths[drawing->subpath_count - 1];
    edge = stir_affine_edge(subpath->pen.map, edge);
    if (!is_in_range(&edge))
        return STIR_REFUSE(drawing->error, "a curve reaches past the limit of %g", STIR_MAX_MAGNITUDE);
    if (is_point(&edge))
        return STIR_OK;
    if (drawing->edge_count == STIR_MAX_DRAWING_EDGES)
        return STIR_REFUSE(drawing->error, "there are more lines and curves than the limit of %d",
                           STIR_MAX_DRAWING_EDGES);
    if (!STIR_RESERVE(drawing->edges, drawing->edge_capacity, drawing->edge_count + 1))
        return STIR_NO_MEMORY;
    drawing->edges[drawing->edge_count++] = edge;
    subpath->count++;
    return STIR_OK;
}

void stir_drawing_close(stir_drawing *drawing) {
    drawing->subpaths[drawing->subpath_count - 1].is_closed = true;
}

bool stir_drawing_number(stir_drawing *drawing, const char *start, const char *end, double *number) {
    stir_decimal decimal;
    if (!stir_parse_decimal(start, end, &decimal) || !isfinite(decimal.value))
        return false;
    *number = decimal.value;
    const char *at = decimal.mark ? memchr(start, decimal.mark, (size_t)(end - start)) : NULL;
    int decimals = 0;
    while (at && ++at < end && *at >= '0' && *at <= '9' && decimals < MOST_DECIMALS)
        decimals++;
    drawing->decimals = (int)max_count(drawing->decimals, decimals);
    return true;
}

stir_status stir_drawing_spend(stir_drawing *drawing, int64_t bytes, int depth) {
    if (depth > STIR_MAX_DRAWING_NESTING)
        return STIR_REFUSE(
            drawing->error,
            "groups and references are nested deeper than the limit of %d: does one contain itself?",
            STIR_MAX_DRAWING_NESTING);
    drawing->allowance -= bytes;
    if (drawing->allowance < 0)
        return STIR_REFUSE(drawing->error, "references expand the drawing by more than the limit of %d MB",
                           STIR_MAX_DRAWING_EXPANSION / 1000000);
    return STIR_OK;
}

/* The last place stands for all that find no room. */
static void count_in(stir_tally *tallies, int most, const char *name) {
    const stir_excerpt shown = stir_excerpt_of_string(name);
    int k = 0;
    while (k < most - 1 && tallies[k].count > 0 && strcmp(tallies[k].name.text, shown.text) != 0)
        k++;
    tallies[k].name = k < most - 1 ? shown : stir_excerpt_of_string("others");
    tallies[k].count++;
}

void stir_drawing_skip(stir_drawing *drawing, const char *kind) {
    count_in(drawing->skipped, STIR_MOST_KINDS_SKIPPED, kind);
}

void stir_drawing_offer(stir_drawing *drawing, const char *name) {
    if (drawing->select && name && *name)
        count_in(drawing->names, STIR_MOST_NAMES_SHOWN, name);
}

stir_error stir_list_tallies(const stir_tally *tallies, int most, bool with_counts) {
    stir_error list = {0};
    for (int k = most - 1; k >= 0; k--) {
        if (tallies[k].count > 0)
            stir_prefix(&list, "%s%s", tallies[k].name.text, list.message[0] ? ", " : "");
        if (tallies[k].count > 0 && with_counts)
            stir_prefix(&list, "%" PRId64 " ", tallies[k].count);
    }
    return list;
}

stir_status stir_at_line(int64_t line, stir_status status, stir_error *error) {
    if (status == STIR_BAD_INPUT)
        stir_prefix(error, "line %" PRId64 ": ", line);
    return status;
}

stir_box stir_rough_box(const stir_edge *edges, int64_t count) {
    stir_box box = stir_box_around(edges->points[0], 0);
    for (const stir_edge *edge = edges; edge < edges + count; edge++)
        for (int k = 0; k <= CURVE_SAMPLES; k += stir_is_line(edge) ? CURVE_SAMPLES : 1)
            box = stir_box_union(box, stir_box_around(stir_edge_point(edge, (double)k / CURVE_SAMPLES), 0));
    return box;
}

double stir_rough_length(const stir_edge *edges, int64_t count) {
    double length = 0;
    for (const stir_edge *edge = edges; edge < edges + count; edge++) {
        const int steps = stir_is_line(edge) ? 1 : CURVE_SAMPLES;
        cplx last = 0;
        for (int k = 1; k <= steps; k++) {
            const cplx offset = stir_edge_offset(edge, (double)k / steps);
            length += magnitude(offset - last);
            last = offset;
        }
    }
    return length;
}
