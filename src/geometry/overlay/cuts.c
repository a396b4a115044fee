/* Where the shapes of an overlay meet: at crossings, and where a corner or an end of one lies on another.
 * Contacts within touching distance of each other make one node. */
#include "base/memory.h"
#include "base/status.h"
#include "geometry/overlay/overlay.h"
#include "geometry/query/contact.h"
#include "stirflow/limits.h"

/* From the one that best places a node. */
typedef enum { TWO_CORNERS, CROSSING, CORNER_ON_CURVE } contact_kind;

typedef struct {
    stir_cut cuts[2];
    cplx point; /* on the first cut's shape */
    double reach;
    contact_kind kind;
} contact;

typedef struct {
    stir_overlay *overlay;
    contact *contacts;
    int64_t count, capacity;
    bool ok;
    stir_cut pair[2]; /* being compared */
} survey;

static bool is_break(const stir_shape *chain, stir_cut cut) {
    return cut.u == 1 || (cut.u == -1 && (chain->pieces[cut.piece].corner || chain->pieces[cut.piece].weak));
}

static cplx point_of(const stir_shape *chain, stir_cut cut) {
    if (fabs(cut.u) == 1)
        return cut.u < 0 ? chain->pieces[cut.piece].start : stir_piece_end(chain, cut.piece);
    const cplx start = chain->pieces[cut.piece].start;
    const stir_arc arc = stir_arc_of(chain, cut.piece, start);
    return start + stir_arc_point(&arc, cut.u);
}

/* Moves a cut to a corner, a weak joint or an end within reach, or to a smooth joint within rounding. */
static stir_cut drawn_to_joint(const stir_shape *chain, stir_cut cut, double reach) {
    const cplx z = point_of(chain, cut);
    stir_cut joint = cut;
    joint.u = cut.u < 0 ? -1 : 1;
    if (joint.u == 1 && !stir_piece_is_last(chain, cut.piece))
        joint = (stir_cut){cut.shape, stir_piece_after(chain, cut.piece), -1, cut.node};
    const double distance = magnitude(point_of(chain, joint) - z);
    return distance <= (is_break(chain, joint) ? reach : 8 * chain->rounding) ? joint : cut;
}

static void add_contact(survey *s, stir_cut first, stir_cut second, contact_kind kind) {
    const stir_shape *a = s->overlay->chains + first.shape, *b = s->overlay->chains + second.shape;
    const double reach = stir_touching_distance(a, b);
    const stir_cut cuts[2] = {drawn_to_joint(a, first, reach), drawn_to_joint(b, second, reach)};
    if (is_break(a, cuts[0]) && is_break(b, cuts[1]))
        kind = TWO_CORNERS;
    s->ok = s->ok && s->count <= STIR_MAX_CONTACTS && STIR_RESERVE(s->contacts, s->capacity, s->count + 1);
    if (s->ok)
        s->contacts[s->count++] = (contact){{cuts[0], cuts[1]}, point_of(a, cuts[0]), reach, kind};
}

static void note_crossing(void *context, double u, double v) {
    survey *s = context;
    s->pair[0].u = u;
    s->pair[1].u = v;
    add_contact(s, s->pair[0], s->pair[1], CROSSING);
}

/* Tries the start of one of the pair's pieces, or the end of its slit, against the other piece. */
static void try_corner(survey *s, int guest, double u, const stir_arc *host, cplx origin, double reach) {
    stir_cut corner = s->pair[guest], foot = s->pair[!guest];
    const stir_shape *chain = s->overlay->chains + corner.shape;
    corner.u = u;
    if (!is_break(chain, corner) || (u == 1 && !stir_piece_is_last(chain, corner.piece)))
        return;
    const cplx z = point_of(chain, corner) - origin;
    foot.u = stir_least_along(host->c, host->degree, 1, host->c[0] - z);
    if (magnitude(stir_arc_point(host, foot.u) - z) <= reach)
        add_contact(s, foot, corner, CORNER_ON_CURVE);
}

static void compare_pieces(stir_search *search, int64_t index, int64_t other) {
    survey *s = search->context;
    const stir_shape *a = s->overlay->chains + s->pair[0].shape, *b = s->overlay->chains + s->pair[1].shape;
    const cplx origin = b->pieces[other].start;
    const stir_arc arcs[2] = {stir_arc_of(a, index, origin), stir_arc_of(b, other, origin)};
    s->pair[0].piece = index;
    s->pair[1].piece = other;
    for (int k = 0; k < 4; k++)
        try_corner(s, k % 2, k < 2 ? -1 : 1, &arcs[!(k % 2)], origin, search->reach);
    const double rounding = larger(a->rounding, b->rounding);
    stir_find_crossings(
        arcs, arcs + 1,
        &(stir_crossing_search){rounding, search->reach / 8 + 8 * rounding, note_crossing, s});
    if (!s->ok)
        search->reach = -1;
}

static void find_contacts(survey *s) {
    const stir_shape *chains = s->overlay->chains;
    for (int64_t i = 0; i < s->overlay->count; i++)
        for (int64_t j = i + 1; j < s->overlay->count && s->ok; j++) {
            const stir_shape *a = chains + i, *b = chains + j;
            if (a->is_open && b->is_open)
                continue;
            stir_search search = {stir_touching_distance(a, b), compare_pieces, s};
            s->pair[0].shape = i;
            s->pair[1].shape = j;
            if (stir_boxes_meet(a->bounds, stir_box_grown(b->bounds, search.reach)))
                stir_box_tree_near_pairs(a->piece_tree, b->piece_tree, &search);
        }
}

static void find_what_counts(const survey *s) {
    const stir_overlay *overlay = s->overlay;
    for (int64_t i = 0; i < overlay->count; i++)
        overlay->counts[i] = i == 0 || !overlay->has_vessel;
    for (bool grew = true; grew;) {
        grew = false;
        for (int64_t k = 0; k < 2 * s->count; k++) {
            const stir_cut *cuts = s->contacts[k / 2].cuts;
            const int64_t from = cuts[k % 2].shape, to = cuts[!(k % 2)].shape;
            if (overlay->counts[from] && !overlay->chains[from].is_open && !overlay->counts[to])
                grew = overlay->counts[to] = true;
        }
    }
}

static int compare_numbers(double a, double b) {
    return (a > b) - (a < b);
}

static int along_shapes(const void *first, const void *second) {
    const stir_cut *a = first, *b = second;
    if (a->shape != b->shape)
        return a->shape < b->shape ? -1 : 1;
    if (a->piece != b->piece)
        return a->piece < b->piece ? -1 : 1;
    return a->u != b->u ? compare_numbers(a->u, b->u) : compare_numbers((double)a->node, (double)b->node);
}

static int by_kind(const void *first, const void *second) {
    const contact *a = first, *b = second;
    if (a->kind != b->kind)
        return a->kind < b->kind ? -1 : 1;
    const int order = along_shapes(a->cuts, b->cuts);
    return order != 0 ? order : along_shapes(a->cuts + 1, b->cuts + 1);
}

static void add_cuts(stir_overlay *overlay, const contact *found) {
    int64_t node = 0;
    while (node < overlay->node_count &&
           abs_squared(overlay->nodes[node] - found->point) > 4 * found->reach * found->reach)
        node++;
    if (node == overlay->node_count)
        overlay->nodes[overlay->node_count++] = found->point;
    for (int k = 0; k < 2; k++) {
        overlay->cuts[overlay->cut_count] = found->cuts[k];
        overlay->cuts[overlay->cut_count++].node = node;
    }
}

/* Whether two cuts, in order on one shape, stand for one passage through their node. */
static bool are_one_passage(const stir_overlay *overlay, stir_cut first, stir_cut second) {
    if (first.shape != second.shape || first.node != second.node)
        return false;
    const stir_shape *chain = overlay->chains + first.shape;
    const cplx between = stir_run_point(overlay, &(stir_run){first, second, false}, 0.5, NULL);
    return magnitude(between - overlay->nodes[first.node]) <= 10 * stir_most_touching_distance(chain);
}

/* Of the cuts in one passage, one at a corner is kept. */
static void drop_repeats(stir_overlay *overlay) {
    stir_cut *cuts = overlay->cuts;
    int64_t kept = 0;
    for (int64_t k = 0, first = 0; k < overlay->cut_count; k++) {
        const stir_cut cut = cuts[k];
        const stir_shape *chain = overlay->chains + cut.shape;
        first = kept > 0 && cuts[kept - 1].shape == cut.shape ? first : kept;
        if (kept == first || !are_one_passage(overlay, cuts[kept - 1], cut))
            cuts[kept++] = cut;
        else if (is_break(chain, cut))
            cuts[kept - 1] = cut;
        const bool is_last = k + 1 == overlay->cut_count || cuts[k + 1].shape != cut.shape;
        if (is_last && !chain->is_open && kept > first + 1)
            kept -= are_one_passage(overlay, cuts[kept - 1], cuts[first]);
    }
    overlay->cut_count = kept;
}

static stir_status make_cuts(const survey *s) {
    stir_overlay *overlay = s->overlay;
    overlay->nodes = STIR_NEW(cplx, s->count);
    overlay->cuts = STIR_NEW(stir_cut, 2 * s->count);
    if (!overlay->nodes || !overlay->cuts)
        return STIR_NO_MEMORY;
    find_what_counts(s);
    if (s->count > 0)
        qsort(s->contacts, (size_t)s->count, sizeof *s->contacts, by_kind);
    for (const contact *found = s->contacts; found && found < s->contacts + s->count; found++)
        if (overlay->counts[found->cuts[0].shape] && overlay->counts[found->cuts[1].shape])
            add_cuts(overlay, found);
    qsort(overlay->cuts, (size_t)overlay->cut_count, sizeof *overlay->cuts, along_shapes);
    drop_repeats(overlay);
    return STIR_OK;
}

stir_status stir_overlay_cut(stir_overlay *overlay, stir_error *error) {
    survey s = {.overlay = overlay, .ok = true};
    find_contacts(&s);
    stir_status status = s.ok ? make_cuts(&s) : STIR_NO_MEMORY;
    if (!s.ok && s.count > STIR_MAX_CONTACTS)
        status = STIR_REFUSE(error, "the joined shapes meet in more places than the limit of %d",
                             STIR_MAX_CONTACTS);
    free(s.contacts);
    return status;
}
