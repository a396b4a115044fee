/* Ends are paired in rounds, the nearest first, and only while they are free. So detail that is finer than
 * the widest gap survives wherever it is drawn exactly. */
#include "io/drawings/loose_ends.h"

#include "base/memory.h"

/* The reach grows fourfold in each round, from 4e-9 of the gap. */
enum { LAST_ROUND = 14 };

stir_box_tree *stir_point_tree(int64_t count, const cplx *points) {
    stir_box *boxes = STIR_NEW(stir_box, count);
    for (int64_t i = 0; boxes && i < count; i++)
        boxes[i] = stir_box_around(points[i], 0);
    stir_box_tree *tree = boxes ? stir_box_tree_create(count, boxes) : NULL;
    free(boxes);
    return tree;
}

typedef struct {
    stir_loose_ends *ends;
    int64_t own; /* the edge or end about which the search is */
    double reach;
    int64_t found[2];
    int count;
} neighbours;

static void drop(stir_loose_ends *ends, int64_t edge) {
    ends->partners[2 * edge] = ends->partners[2 * edge + 1] = STIR_END_DROPPED;
}

static bool runs_along(const stir_edge *a, const stir_edge *b, bool backward, double reach) {
    for (int k = 0; k <= 4; k++)
        if (magnitude(stir_edge_point(a, k / 4.0) - stir_edge_point(b, (backward ? 4 - k : k) / 4.0)) > reach)
            return false;
    return true;
}

static bool drop_twin(void *context, int64_t edge) {
    const neighbours *search = context;
    const stir_edge *own = search->ends->edges + search->own, *other = search->ends->edges + edge;
    if (edge > search->own && search->ends->partners[2 * edge] != STIR_END_DROPPED &&
        (runs_along(own, other, false, search->reach) || runs_along(own, other, true, search->reach)))
        drop(search->ends, edge);
    return true;
}

/* A point that twins share, in either direction, and that the spokes of a wheel do not. */
static cplx mark_of(const stir_edge *edge) {
    const cplx chord = stir_edge_offset(edge, 1);
    return stir_edge_point(edge, 0.5) + complex_of(fabs(creal(chord)), fabs(cimag(chord))) / 3;
}

static stir_status drop_twins(stir_loose_ends *ends, double twin_gap) {
    cplx *marks = STIR_NEW(cplx, ends->count);
    for (int64_t i = 0; marks && i < ends->count; i++)
        marks[i] = mark_of(ends->edges + i);
    stir_box_tree *tree = marks ? stir_point_tree(ends->count, marks) : NULL;
    for (int64_t i = 0; tree && i < ends->count; i++) {
        neighbours search = {
            .ends = ends, .own = i, .reach = smaller(twin_gap, stir_rough_length(ends->edges + i, 1) / 16)};
        if (ends->partners[2 * i] != STIR_END_DROPPED)
            stir_box_tree_visit(tree, stir_box_around(marks[i], 2 * search.reach), drop_twin, &search);
    }
    const stir_status status = tree ? STIR_OK : STIR_NO_MEMORY;
    stir_box_tree_free(tree);
    free(marks);
    return status;
}

static bool note_neighbour(void *context, int64_t end) {
    neighbours *search = context;
    const stir_loose_ends *ends = search->ends;
    const bool is_unpaired = ends->partners[end] == STIR_END_FREE || ends->partners[end] == STIR_END_BRANCHES;
    if (end != search->own && is_unpaired &&
        magnitude(ends->points[end] - ends->points[search->own]) <= search->reach)
        search->found[search->count++] = end;
    return search->count < 2;
}

static void pair_end(stir_loose_ends *ends, int64_t end, double reach) {
    neighbours search = {.ends = ends, .own = end, .reach = reach};
    stir_box_tree_visit(ends->tree, stir_box_around(ends->points[end], reach), note_neighbour, &search);
    if (search.count == 0)
        return;
    const int64_t other = search.found[0];
    if (search.count > 1 || ends->partners[other] == STIR_END_BRANCHES) {
        ends->partners[end] = STIR_END_BRANCHES;
        return;
    }
    ends->partners[end] = other;
    ends->partners[other] = end;
    const double gap = magnitude(ends->points[end] - ends->points[other]);
    if (gap > ends->widest_gap) {
        ends->widest_gap = gap;
        ends->widest_at = ends->points[end];
    }
}

static void pair_within(stir_loose_ends *ends, double reach) {
    for (int64_t i = 0; i < ends->count; i++)
        if (ends->partners[2 * i] == STIR_END_FREE && ends->partners[2 * i + 1] == STIR_END_FREE &&
            magnitude(ends->points[2 * i + 1] - ends->points[2 * i]) <= reach &&
            stir_rough_length(ends->edges + i, 1) <= reach)
            drop(ends, i);
    for (int64_t end = 0; end < 2 * ends->count; end++)
        if (ends->partners[end] == STIR_END_FREE)
            pair_end(ends, end, reach);
}

stir_status stir_pair_ends(stir_loose_ends *ends, double gap, double twin_gap) {
    ends->points = STIR_NEW(cplx, 2 * ends->count);
    ends->partners = STIR_NEW(int64_t, 2 * ends->count);
    if (!ends->points || !ends->partners)
        return STIR_NO_MEMORY;
    for (int64_t end = 0; end < 2 * ends->count; end++) {
        ends->points[end] = stir_edge_point(ends->edges + end / 2, (double)(end % 2));
        ends->partners[end] = STIR_END_FREE;
    }
    STIR_TRY(drop_twins(ends, twin_gap));
    ends->tree = stir_point_tree(2 * ends->count, ends->points);
    if (!ends->tree)
        return STIR_NO_MEMORY;
    for (int round = 0; round <= LAST_ROUND; round++)
        pair_within(ends, ldexp(gap, 2 * (round - LAST_ROUND)));
    return STIR_OK;
}

void stir_loose_ends_clear(stir_loose_ends *ends) {
    free(ends->points);
    free(ends->partners);
    stir_box_tree_free(ends->tree);
}
