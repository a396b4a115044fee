/* Whether a chain crosses or touches itself.
 *
 * Pieces that share no joint must simply keep apart. Two that share one cannot meet elsewhere if they leave
 * it within separate cones of directions; until they do, both are halved and the outer halves compared. */
#include "geometry/bounds/input.h"
#include "geometry/query/contact.h"
#include "geometry/shape/chain.h"

static void touch_at(cplx where, stir_approach *approach) {
    approach->distance = 0;
    approach->where = where;
}

static bool is_speck(const stir_arc *arc, const stir_approach *approach) {
    return magnitude(stir_arc_point(arc, 1) - arc->c[0]) + magnitude(arc->c[1]) <= approach->contact;
}

static bool cones_are_apart(const stir_arc *before, const stir_arc *after) {
    const double first = stir_arc_swing(before), second = stir_arc_swing(after);
    if (!(first < 1 && second < 1))
        return false;
    return fabs(carg(-after->c[1] * conj(before->c[1]))) > asin(first) + asin(second);
}

/* A straight spike touches itself if either far end lies on the other edge. */
static void check_spike(const stir_arc *before, const stir_arc *after, stir_approach *approach) {
    const double longer = larger(magnitude(before->c[1]), magnitude(after->c[1]));
    if (dot(before->c[1], after->c[1]) < 0 &&
        2 * fabs(cross(before->c[1], after->c[1])) <= approach->contact * longer)
        touch_at(stir_arc_point(after, -1), approach);
}

static void check_joint(stir_arc before, stir_arc after, stir_approach *approach) {
    if (before.degree + after.degree == 2) {
        check_spike(&before, &after, approach);
        return;
    }
    while (!stir_in_contact(approach) && !cones_are_apart(&before, &after)) {
        const bool cut_before =
            after.degree == 1 || (before.degree > 1 && !(stir_arc_swing(&before) < stir_arc_swing(&after)));
        stir_arc *cut = cut_before ? &before : &after;
        if (is_speck(cut, approach))
            touch_at(cut->c[0], approach);
        const stir_arc outer = stir_arc_half(cut, cut_before ? -1 : 1);
        stir_approach_arcs(&outer, cut_before ? &after : &before, approach);
        *cut = stir_arc_half(cut, cut_before ? 1 : -1);
    }
}

static void check_alone(const stir_arc *arc, stir_approach *approach) {
    if (stir_arc_swing(arc) < 1 || stir_in_contact(approach))
        return;
    if (is_speck(arc, approach)) {
        touch_at(arc->c[0], approach);
        return;
    }
    const stir_arc before = stir_arc_half(arc, -1), after = stir_arc_half(arc, 1);
    check_alone(&before, approach);
    check_alone(&after, approach);
    check_joint(before, after, approach);
}

typedef struct {
    const stir_shape *chain;
    stir_crossing found;
    void *context;
    bool simple;
} inspection;

static void check_pieces(stir_search *search, int64_t index, int64_t other) {
    inspection *inspect = search->context;
    const stir_shape *chain = inspect->chain;
    const cplx origin = chain->pieces[index].start;
    const stir_arc a = stir_arc_of(chain, index, origin), b = stir_arc_of(chain, other, origin);
    stir_approach approach = stir_contact_test(chain->rounding);
    if (index == other)
        check_alone(&a, &approach);
    else if (other == stir_piece_after(chain, index) && !stir_piece_is_last(chain, index))
        check_joint(a, b, &approach);
    else if (index == stir_piece_after(chain, other) && !stir_piece_is_last(chain, other))
        check_joint(b, a, &approach);
    else
        stir_approach_arcs(&a, &b, &approach);
    if (!stir_in_contact(&approach))
        return;
    inspect->simple = false;
    if (!inspect->found(inspect->context, index, other, origin + approach.where))
        search->reach = -1;
}

bool stir_chain_is_simple(const stir_shape *chain, stir_crossing found, void *context) {
    inspection inspect = {chain, found, context, true};
    stir_search search = {0, check_pieces, &inspect};
    for (int64_t i = 0; i < chain->piece_count && search.reach >= 0; i++)
        if (chain->pieces[i].degree > 1)
            check_pieces(&search, i, i);
    stir_box_tree_near_pairs(chain->piece_tree, chain->piece_tree, &search);
    return inspect.simple;
}

static bool note_first(void *context, int64_t piece, int64_t other, cplx where) {
    (void)piece;
    (void)other;
    *(cplx *)context = where;
    return false;
}

stir_status stir_chain_check(const stir_shape *chain, const char *noun, stir_error *error) {
    cplx where = 0;
    if (stir_chain_is_simple(chain, note_first, &where))
        return STIR_OK;
    return STIR_REFUSE(error, "the %s crosses or touches itself near %s", noun,
                       stir_show_point(where, stir_box_diagonal(chain->bounds)).text);
}
