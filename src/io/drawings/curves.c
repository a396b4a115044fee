#include "io/drawings/curves.h"

#include "base/memory.h"
#include "geometry/bounds/input.h"
#include "io/drawings/loose_ends.h"

#include <inttypes.h>

/* As shares of a size. Loose ends join across 3 units of the last decimal, but always across the first share
 * and never across the second. Edges are twins within the third. */
static const double least_gap = 1e-4, most_gap = 5e-4, twin_gap = 1e-5;
/* The decimals account for no more than the first share of one curve, and the eight digits that drawing
 * programs keep for the second. */
static const double most_rounding = 2e-3, least_rounding = 1e-6;
/* Free ends this near, as a share of their curves' length, were meant to meet: 9 degrees of a circle. */
static const double suspect_gap = 0.025;

typedef struct {
    stir_drawing *drawing;
    stir_drawn_curves *curves;
    double last_decimal;
    stir_edge *loose;
    int64_t *subpath_of, *curve_of; /* for each loose edge */
    stir_loose_ends ends;
} assembly;

static double scale_of(const stir_subpath *subpath) {
    return larger(magnitude(subpath->pen.map.across), magnitude(subpath->pen.map.up));
}

static stir_status add_edge(stir_drawn_curves *curves, stir_edge edge) {
    if (!STIR_RESERVE(curves->edges, curves->edge_capacity, curves->edge_count + 1))
        return STIR_NO_MEMORY;
    curves->edges[curves->edge_count++] = edge;
    return STIR_OK;
}

/* Each relative coordinate adds its own rounding, so the error grows like the root of their number. */
static double rounding_of(const assembly *parts, const stir_subpath *subpath, stir_box box) {
    const double size = stir_box_diagonal(box);
    const double summed = parts->last_decimal * scale_of(subpath) * (2 + sqrt((double)subpath->count));
    return larger(smaller(summed, most_rounding * size), least_rounding * size);
}

/* Of the edges from first on. */
static stir_status add_curve(const assembly *parts, const stir_subpath *subpath, int64_t first,
                             bool is_open) {
    stir_drawn_curves *curves = parts->curves;
    if (!STIR_RESERVE(curves->items, curves->capacity, curves->count + 1))
        return STIR_NO_MEMORY;
    const int64_t count = curves->edge_count - first;
    const stir_box box = stir_rough_box(curves->edges + first, count);
    curves->items[curves->count++] =
        (stir_drawn_curve){.first = first,
                           .count = count,
                           .order = subpath->first,
                           .line = subpath->pen.line,
                           .is_open = is_open,
                           .box = box,
                           .length = stir_rough_length(curves->edges + first, count),
                           .rounding = rounding_of(parts, subpath, box)};
    return STIR_OK;
}

/* One line, or a line there and back, encloses nothing. */
static bool is_mere_line(const stir_edge *edges, int64_t count) {
    return stir_is_line(edges) && (count == 1 || (count == 2 && stir_is_line(edges + 1) &&
                                                  edges[1].points[1] == edges[0].points[0]));
}

static void add_loose(assembly *parts, const stir_subpath *subpath) {
    for (int64_t i = 0; i < subpath->count; i++) {
        parts->subpath_of[parts->ends.count] = subpath - parts->drawing->subpaths;
        parts->curve_of[parts->ends.count] = -1;
        parts->loose[parts->ends.count++] = parts->drawing->edges[subpath->first + i];
    }
}

/* A short closing line between two other lines may well be meant, as the end of a thin plate. */
static stir_status take_subpath(assembly *parts, const stir_subpath *subpath) {
    const stir_edge *edges = parts->drawing->edges + subpath->first, *last = edges + subpath->count - 1;
    const cplx start = edges->points[0], end = stir_edge_point(last, 1);
    const stir_box box = stir_rough_box(edges, subpath->count);
    const double gap = magnitude(end - start);
    const bool meets =
        gap <= (stir_is_line(edges) && stir_is_line(last) ? least_rounding * stir_box_diagonal(box)
                                                          : rounding_of(parts, subpath, box));
    const bool looks_closed =
        subpath->pen.paint == STIR_FILLED || (subpath->pen.paint == STIR_FILLED_BY_DEFAULT &&
                                              gap < suspect_gap * stir_rough_length(edges, subpath->count));
    if (is_mere_line(edges, subpath->count) || !(meets || subpath->is_closed || looks_closed)) {
        if (subpath->pen.paint == STIR_FILLED_BY_DEFAULT && !is_mere_line(edges, subpath->count))
            stir_drawing_skip(parts->drawing, "fill of an open path");
        add_loose(parts, subpath);
        return STIR_OK;
    }
    const int64_t first = parts->curves->edge_count;
    for (const stir_edge *edge = edges; edge <= last; edge++)
        STIR_TRY(add_edge(parts->curves, *edge));
    if (!meets)
        STIR_TRY(add_edge(parts->curves, stir_line_edge(end, start)));
    return add_curve(parts, subpath, first, false);
}

static stir_status take_subpaths(assembly *parts) {
    stir_drawing *drawing = parts->drawing;
    const stir_subpath *end = drawing->subpaths + drawing->subpath_count;
    bool has_paint = false;
    for (const stir_subpath *subpath = drawing->subpaths; subpath < end; subpath++)
        has_paint = has_paint || (subpath->count > 0 && subpath->pen.paint != STIR_UNPAINTED);
    for (const stir_subpath *subpath = drawing->subpaths; subpath < end; subpath++) {
        if (subpath->count > 0 && has_paint && subpath->pen.paint == STIR_UNPAINTED)
            stir_drawing_skip(drawing, "with neither fill nor stroke");
        else if (subpath->count > 0)
            STIR_TRY(take_subpath(parts, subpath));
    }
    return STIR_OK;
}

/* Follows the partners from this edge, which keeps its direction. */
static stir_status trace(assembly *parts, int64_t edge) {
    const int64_t *partners = parts->ends.partners, first = parts->curves->edge_count;
    int64_t start = 2 * edge;
    while (partners[start] >= 0 && (partners[start] ^ 1) != 2 * edge)
        start = partners[start] ^ 1;
    const bool is_open = partners[start] < 0;
    for (int64_t end = is_open ? start : 2 * edge; end >= 0 && parts->curve_of[end / 2] < 0;
         end = partners[end ^ 1]) {
        const stir_edge *next = parts->loose + end / 2;
        STIR_TRY(add_edge(parts->curves, end % 2 ? stir_edge_reversed(next) : *next));
        parts->curve_of[end / 2] = parts->curves->count;
    }
    return add_curve(parts, parts->drawing->subpaths + parts->subpath_of[edge], first, is_open);
}

typedef struct {
    const assembly *parts;
    int64_t end;
    double gap;
} end_search;

static stir_drawn_curve *curve_at(const assembly *parts, int64_t end) {
    return parts->curves->items + parts->curve_of[end / 2];
}

static cplx heading_at(const assembly *parts, int64_t end) {
    const cplx step = parts->ends.points[end] - stir_edge_point(parts->loose + end / 2, end % 2 ? 0.9 : 0.1);
    return step / magnitude(step);
}

static void blame(stir_drawn_curve *curve, stir_drawn_curve_fault fault, cplx at, cplx other) {
    curve->fault = fault;
    curve->fault_at[0] = at;
    curve->fault_at[1] = other;
}

/* Slits that lie side by side have near ends too, but these point the same way. */
static bool inspect_neighbour(void *context, int64_t end) {
    const end_search *search = context;
    const assembly *parts = search->parts;
    if (end == search->end || parts->ends.partners[end] == STIR_END_DROPPED)
        return true;
    stir_drawn_curve *own = curve_at(parts, search->end), *other = curve_at(parts, end);
    const cplx at = parts->ends.points[search->end], near = parts->ends.points[end];
    if (own != other && magnitude(near - at) <= search->gap)
        blame(own, STIR_HAS_BRANCH, at, at);
    else if (parts->ends.partners[end] == STIR_END_FREE &&
             magnitude(near - at) < suspect_gap * smaller(own->length, other->length) &&
             (own == other || dot(heading_at(parts, end), heading_at(parts, search->end)) < 0.99))
        blame(own, STIR_HAS_GAP, at, near);
    return own->fault == STIR_WHOLE;
}

static void find_faults(const assembly *parts, double gap) {
    for (int64_t end = 0; end < 2 * parts->ends.count; end++) {
        const cplx at = parts->ends.points[end];
        if (parts->ends.partners[end] == STIR_END_BRANCHES)
            blame(curve_at(parts, end), STIR_HAS_BRANCH, at, at);
        else if (parts->ends.partners[end] == STIR_END_FREE && curve_at(parts, end)->fault == STIR_WHOLE)
            stir_box_tree_visit(parts->ends.tree,
                                stir_box_around(at, larger(gap, suspect_gap * curve_at(parts, end)->length)),
                                inspect_neighbour, &(end_search){parts, end, gap});
    }
}

/* Numbers with one decimal or none were typed, not rounded. */
static stir_status join_loose(assembly *parts) {
    const double size = stir_box_diagonal(stir_rough_box(parts->loose, parts->ends.count));
    double gap = least_gap * size;
    for (int64_t i = 0; parts->drawing->decimals > 1 && i < parts->ends.count; i++)
        gap =
            larger(gap, 3 * parts->last_decimal * scale_of(parts->drawing->subpaths + parts->subpath_of[i]));
    gap = smaller(gap, most_gap * size);
    STIR_TRY(stir_pair_ends(&parts->ends, gap, twin_gap * size));
    for (int64_t i = 0; i < parts->ends.count; i++)
        if (parts->curve_of[i] < 0 && parts->ends.partners[2 * i] != STIR_END_DROPPED)
            STIR_TRY(trace(parts, i));
    find_faults(parts, twin_gap * size);
    parts->curves->widest_gap = parts->ends.widest_gap;
    parts->curves->widest_at = parts->ends.widest_at;
    return STIR_OK;
}

static int by_order(const void *first, const void *second) {
    const stir_drawn_curve *a = first, *b = second;
    const int64_t difference = a->order != b->order ? a->order - b->order : a->first - b->first;
    return (difference > 0) - (difference < 0);
}

stir_status stir_find_drawn_curves(stir_drawing *drawing, stir_drawn_curves *curves) {
    *curves = (stir_drawn_curves){0};
    if (drawing->edge_count == 0)
        return STIR_OK;
    curves->size = stir_box_diagonal(stir_rough_box(drawing->edges, drawing->edge_count));
    assembly parts = {.drawing = drawing, .curves = curves, .last_decimal = pow(10, -drawing->decimals)};
    parts.ends.edges = parts.loose = STIR_NEW(stir_edge, drawing->edge_count);
    parts.subpath_of = STIR_NEW(int64_t, drawing->edge_count);
    parts.curve_of = STIR_NEW(int64_t, drawing->edge_count);
    stir_status status =
        parts.loose && parts.subpath_of && parts.curve_of ? take_subpaths(&parts) : STIR_NO_MEMORY;
    if (status == STIR_OK && parts.ends.count > 0)
        status = join_loose(&parts);
    if (curves->count > 1)
        qsort(curves->items, (size_t)curves->count, sizeof(stir_drawn_curve), by_order);
    stir_loose_ends_clear(&parts.ends);
    free(parts.loose);
    free(parts.subpath_of);
    free(parts.curve_of);
    return status;
}

void stir_drawn_curves_clear(stir_drawn_curves *curves) {
    free(curves->edges);
    free(curves->items);
    *curves = (stir_drawn_curves){0};
}

static stir_status check_whole(const stir_drawn_curve *curve, stir_error *error) {
    const double gap = magnitude(curve->fault_at[1] - curve->fault_at[0]);
    const stir_point_text place = stir_show_point(curve->fault_at[0], gap > 0 ? gap : curve->length);
    if (curve->fault == STIR_HAS_BRANCH)
        return STIR_REFUSE(error, "the curve branches at %s: remove a line there, or \"select\" one layer",
                           place.text);
    if (curve->fault == STIR_HAS_GAP)
        return STIR_REFUSE(error,
                           "the curve has a gap of %.3g at %s: close it, or if it is meant, give the slit in "
                           "the scene itself",
                           gap, place.text);
    return STIR_OK;
}

/* The curve is taken as it is written if it can be. If not, specks that the decimals left in it are dropped.
 */
stir_status stir_drawn_curve_shape(const stir_drawn_curves *curves, const stir_drawn_curve *curve,
                                   stir_affine map, stir_shape **shape, stir_error *error) {
    *shape = NULL;
    STIR_TRY(stir_at_line(curve->line, check_whole(curve, error), error));
    stir_edge *edges = STIR_NEW(stir_edge, curve->count);
    if (!edges)
        return STIR_NO_MEMORY;
    for (int64_t i = 0; i < curve->count; i++)
        edges[i] = stir_affine_edge(map, curves->edges[curve->first + i]);
    stir_edge_list list = {.noun = "curve", .count = curve->count, .edges = edges, .is_open = curve->is_open};
    stir_status status = stir_shape_of_edges(list, shape, error);
    list.gap = curve->rounding * magnitude(map.across);
    if (status == STIR_BAD_INPUT) {
        const stir_status again = stir_shape_of_edges(list, shape, NULL);
        status = again == STIR_BAD_INPUT ? status : again;
    }
    free(edges);
    return stir_at_line(curve->line, status, error);
}
