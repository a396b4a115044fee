/* A balanced binary tree, split at the median of the items' centers along their longer spread. Nodes are
 * stored in preorder with an item to each leaf, so the tree needs no links. A tree of strips also keeps a
 * strip at each node (Ballard, Comm. ACM 24 (1981) 310-321). */
#include "geometry/bounds/box_tree.h"

#include "base/memory.h"

#include <float.h>
#include <string.h>

struct stir_box_tree {
    int64_t count;
    stir_box *boxes;    /* for each node */
    stir_strip *strips; /* for each node, or NULL */
    int64_t *items;     /* for each leaf, from left to right */
};

/* A node, and the leaves below it. */
typedef struct {
    int64_t node, first, count;
} branch;

static branch root_of(const stir_box_tree *tree) {
    return (branch){0, 0, tree->count};
}

static branch left_of(branch parent) {
    return (branch){parent.node + 1, parent.first, parent.count / 2};
}

static branch right_of(branch parent) {
    const int64_t half = parent.count / 2;
    return (branch){parent.node + 2 * half, parent.first + half, parent.count - half};
}

typedef struct {
    double center[2];
    int64_t item;
} entry;

typedef struct {
    stir_box_tree *tree;
    entry *entries;
    const stir_box *boxes; /* the items: one of these two is NULL */
    const stir_strip *strips;
} builder;

static int longer_spread(const entry *entries, int64_t count) {
    stir_box spread = {INFINITY, INFINITY, -INFINITY, -INFINITY};
    for (int64_t i = 0; i < count; i++) {
        const double *center = entries[i].center;
        spread = stir_box_union(spread, (stir_box){center[0], center[1], center[0], center[1]});
    }
    return spread.y1 - spread.y0 > spread.x1 - spread.x0;
}

/* Moves the entries below the limit to the front, without a branch to mispredict, and counts them. */
static int64_t partition(entry *entries, int64_t count, int axis, double limit) {
    int64_t below = 0;
    for (int64_t i = 0; i < count; i++) {
        const entry moved = entries[i];
        const bool is_below = entries[i].center[axis] < limit;
        entries[i] = entries[below];
        entries[below] = moved;
        below += is_below;
    }
    return below;
}

/* Hoare's selection, with pivots from a fixed pseudo-random sequence so that no ordinary order is slow. */
static void select_lowest(entry *entries, int64_t count, int64_t wanted, int axis) {
    uint64_t state = (uint64_t)count;
    while (wanted > 0 && wanted < count) {
        state = state * 6364136223846793005U + 1442695040888963407U;
        const double pivot = entries[((state >> 32) * (uint64_t)count) >> 32].center[axis];
        int64_t below = partition(entries, count, axis, pivot);
        if (below == 0) {
            below = partition(entries, count, axis, nextafter(pivot, INFINITY));
            if (below == 0 || below >= wanted)
                return;
        }
        if (below > wanted) {
            count = below;
        } else {
            entries += below;
            count -= below;
            wanted -= below;
        }
    }
}

static stir_strip enclose_along(const stir_strip *a, const stir_strip *b, cplx axis) {
    const cplx normal = times_i(axis), offset = (b->center - a->center) * conj(axis);
    const double a_length = stir_strip_reach(a, axis), a_width = stir_strip_reach(a, normal);
    const double b_length = stir_strip_reach(b, axis), b_width = stir_strip_reach(b, normal);
    const stir_box box = stir_box_union((stir_box){-a_length, -a_width, a_length, a_width},
                                        (stir_box){creal(offset) - b_length, cimag(offset) - b_width,
                                                   creal(offset) + b_length, cimag(offset) + b_width});
    return (stir_strip){a->center + axis * stir_box_center(box), axis, (box.x1 - box.x0) / 2,
                        (box.y1 - box.y0) / 2};
}

static stir_strip tighter(stir_strip a, stir_strip b) {
    return b.length * b.width < a.length * a.width ? b : a;
}

/* The least of: the upright box, a strip along the longer part, and a strip along the line between them. */
static stir_strip enclose(const stir_strip *a, const stir_strip *b, stir_box box) {
    stir_strip best = {stir_box_center(box), 1, (box.x1 - box.x0) / 2, (box.y1 - box.y0) / 2};
    best = tighter(best, enclose_along(a, b, a->length > b->length ? a->axis : b->axis));
    const cplx between = b->center - a->center;
    if (abs_squared(between) > DBL_MIN)
        best = tighter(best, enclose_along(a, b, between / magnitude(between)));
    const double rounding = DBL_EPSILON * (stir_box_scale(box) + 2 * (best.length + best.width));
    best.length += rounding;
    best.width += rounding;
    return best;
}

static stir_box box_of(const stir_strip *strip) {
    const double x = creal(strip->center), y = cimag(strip->center);
    const double across = stir_strip_reach(strip, 1), up = stir_strip_reach(strip, complex_of(0, 1));
    return (stir_box){x - across, y - up, x + across, y + up};
}

static void build_leaf(const builder *from, branch leaf) {
    const int64_t item = from->entries[leaf.first].item;
    from->tree->items[leaf.first] = item;
    from->tree->boxes[leaf.node] = from->strips ? box_of(from->strips + item) : from->boxes[item];
    if (from->strips)
        from->tree->strips[leaf.node] = from->strips[item];
}

static void build(const builder *from, branch at) {
    if (at.count == 1) {
        build_leaf(from, at);
        return;
    }
    const branch left = left_of(at), right = right_of(at);
    entry *entries = from->entries + at.first;
    if (at.count > 2)
        select_lowest(entries, at.count, left.count, longer_spread(entries, at.count));
    build(from, left);
    build(from, right);
    stir_box *boxes = from->tree->boxes;
    stir_strip *strips = from->tree->strips;
    boxes[at.node] = stir_box_union(boxes[left.node], boxes[right.node]);
    if (from->strips)
        strips[at.node] = enclose(strips + left.node, strips + right.node, boxes[at.node]);
}

static size_t item_size(bool has_strips) {
    return 2 * sizeof(stir_box) + (has_strips ? 2 * sizeof(stir_strip) : 0) + sizeof(int64_t);
}

/* The tree and its arrays share one block. */
static stir_box_tree *allocate_tree(int64_t count, bool has_strips) {
    stir_box_tree *tree = stir_allocate(count + 1, item_size(has_strips));
    if (!tree)
        return NULL;
    tree->count = count;
    tree->boxes = (stir_box *)(tree + 1);
    tree->items = (int64_t *)(tree->boxes + 2 * count);
    tree->strips = has_strips ? (stir_strip *)(tree->items + count) : NULL;
    return tree;
}

static stir_box_tree *create(int64_t count, bool has_strips, const stir_box *boxes,
                             const stir_strip *strips) {
    const builder from = {allocate_tree(count, has_strips), STIR_NEW(entry, count), boxes, strips};
    if (!from.tree || !from.entries) {
        free(from.tree);
        free(from.entries);
        return NULL;
    }
    for (int64_t i = 0; i < count; i++) {
        const cplx center = has_strips ? strips[i].center : stir_box_center(boxes[i]);
        from.entries[i] = (entry){{creal(center), cimag(center)}, i};
    }
    if (count > 0)
        build(&from, root_of(from.tree));
    free(from.entries);
    return from.tree;
}

stir_box_tree *stir_box_tree_create(int64_t count, const stir_box *boxes) {
    return create(count, false, boxes, NULL);
}

stir_box_tree *stir_box_tree_of_strips(int64_t count, const stir_strip *strips) {
    return create(count, true, NULL, strips);
}

stir_box_tree *stir_box_tree_copy(const stir_box_tree *tree) {
    stir_box_tree *copy = allocate_tree(tree->count, tree->strips);
    if (copy)
        memcpy(copy + 1, tree + 1, (size_t)tree->count * item_size(tree->strips));
    return copy;
}

void stir_box_tree_free(stir_box_tree *tree) {
    free(tree);
}

stir_strip stir_box_tree_strip(const stir_box_tree *tree) {
    return tree->strips[0];
}

bool stir_box_tree_visit(const stir_box_tree *tree, stir_box query,
                         bool (*visit)(void *context, int64_t index), void *context) {
    enum { MAX_DEPTH = 64 };
    branch waiting[MAX_DEPTH];
    waiting[0] = root_of(tree);
    for (int depth = tree->count > 0; depth > 0;) {
        branch at = waiting[--depth];
        for (; stir_boxes_meet(tree->boxes[at.node], query); at = left_of(at)) {
            if (at.count > 1)
                waiting[depth++] = right_of(at);
            else if (visit(context, tree->items[at.first]))
                break;
            else
                return false;
        }
    }
    return true;
}

/* What a search looks around: a strip, or else a point. */
typedef struct {
    const stir_strip *strip;
    cplx point;
} probe;

static inline double gap_to(const stir_strip *strip, const probe *from) {
    return from->strip ? larger(stir_strip_gap(strip, from->strip), 0)
                       : stir_strip_distance(strip, from->point);
}

static void search_around(const stir_box_tree *tree, branch at, const probe *from, stir_search *search) {
    if (at.count == 1) {
        search->visit(search, tree->items[at.first], -1);
        return;
    }
    const branch parts[2] = {left_of(at), right_of(at)};
    const double gaps[2] = {gap_to(tree->strips + parts[0].node, from),
                            gap_to(tree->strips + parts[1].node, from)};
    const int nearer = gaps[1] < gaps[0];
    if (gaps[nearer] <= search->reach)
        search_around(tree, parts[nearer], from, search);
    if (gaps[!nearer] <= search->reach)
        search_around(tree, parts[!nearer], from, search);
}

static void search_tree(const stir_box_tree *tree, probe from, stir_search *search) {
    if (tree->count > 0 && gap_to(tree->strips, &from) <= search->reach)
        search_around(tree, root_of(tree), &from, search);
}

/* With no reach there are no distances to order by, which saves most of the work. */
static void search_at(const stir_box_tree *tree, branch at, cplx z, stir_search *search) {
    for (; search->reach >= 0 && stir_strip_holds(tree->strips + at.node, z); at = right_of(at)) {
        if (at.count == 1) {
            search->visit(search, tree->items[at.first], -1);
            return;
        }
        search_at(tree, left_of(at), z, search);
    }
}

void stir_box_tree_near_point(const stir_box_tree *tree, cplx z, stir_search *search) {
    if (search->reach == 0 && tree->count > 0)
        search_at(tree, root_of(tree), z, search);
    else
        search_tree(tree, (probe){NULL, z}, search);
}

void stir_box_tree_near_strip(const stir_box_tree *tree, const stir_strip *strip, stir_search *search) {
    search_tree(tree, (probe){strip, 0}, search);
}

typedef struct {
    const stir_box_tree *a, *b;
    stir_search *search;
} pairing;

static inline double gap_between(const pairing *trees, branch a, branch b) {
    const stir_box *p = trees->a->boxes + a.node, *q = trees->b->boxes + b.node;
    const double gap = larger(larger(p->x0 - q->x1, q->x0 - p->x1), larger(p->y0 - q->y1, q->y0 - p->y1));
    if (gap > trees->search->reach)
        return gap;
    return larger(larger(gap, 0), stir_strip_gap(trees->a->strips + a.node, trees->b->strips + b.node));
}

/* Splitting the one of greater area thins long bundles first, which is what parts them. */
static bool splits_first(const pairing *trees, branch a, branch b) {
    const stir_strip *p = trees->a->strips + a.node, *q = trees->b->strips + b.node;
    return b.count == 1 || (a.count > 1 && p->length * p->width > q->length * q->width);
}

static void search_between(const pairing *trees, branch a, branch b) {
    stir_search *search = trees->search;
    if (a.count == 1 && b.count == 1) {
        search->visit(search, trees->a->items[a.first], trees->b->items[b.first]);
        return;
    }
    const bool first = splits_first(trees, a, b);
    const branch of_a[2] = {first ? left_of(a) : a, first ? right_of(a) : a};
    const branch of_b[2] = {first ? b : left_of(b), first ? b : right_of(b)};
    const double gaps[2] = {gap_between(trees, of_a[0], of_b[0]), gap_between(trees, of_a[1], of_b[1])};
    const int nearer = gaps[1] < gaps[0];
    if (gaps[nearer] <= search->reach)
        search_between(trees, of_a[nearer], of_b[nearer]);
    if (gaps[!nearer] <= search->reach)
        search_between(trees, of_a[!nearer], of_b[!nearer]);
}

static void search_if_near(const pairing *trees, branch a, branch b) {
    if (gap_between(trees, a, b) <= trees->search->reach)
        search_between(trees, a, b);
}

static void search_within(const pairing *trees, branch at) {
    if (at.count == 1 || trees->search->reach < 0)
        return;
    search_within(trees, left_of(at));
    search_within(trees, right_of(at));
    search_if_near(trees, left_of(at), right_of(at));
}

void stir_box_tree_near_pairs(const stir_box_tree *tree, const stir_box_tree *other, stir_search *search) {
    if (tree->count == 0 || other->count == 0)
        return;
    const pairing trees = {tree, other, search};
    if (tree == other)
        search_within(&trees, root_of(tree));
    else
        search_if_near(&trees, root_of(tree), root_of(other));
}
