/* Where two arcs cross.
 *
 * Arcs whose directions keep apart cross once at most, and Newton's method finds the place. Others are
 * halved, until they keep apart, or one runs along the other and so does not cross it. */
#include "geometry/query/contact.h"

enum { NEWTON_STEPS = 12, DEEPEST = 80 };

/* Newton's method is sure of arcs that swing by less than this share of the sine between them. */
static const double swing_share = 0.25;

/* The part of an arc where its parameter is middle + half v. */
typedef struct {
    stir_arc arc;
    double middle, half;
} part;

static part half_of(const part *whole, int side) {
    return (part){stir_arc_half(&whole->arc, side), whole->middle + side * whole->half / 2, whole->half / 2};
}

static bool runs_along(const stir_arc *a, const stir_arc *b, double slack) {
    for (int k = -2; k <= 2; k++) {
        const cplx z = stir_arc_point(a, k / 2.0);
        if (magnitude(stir_arc_point(b, stir_least_along(b->c, b->degree, 1, b->c[0] - z)) - z) > slack)
            return false;
    }
    return true;
}

static void solve_crossing(const part *a, const part *b, const stir_crossing_search *search) {
    double u = 0, v = 0;
    for (int step = 0; step < NEWTON_STEPS && fabs(u) < 1.5 && fabs(v) < 1.5; step++) {
        const stir_jet on_a = stir_jet_at(a->arc.c, a->arc.degree, u);
        const stir_jet on_b = stir_jet_at(b->arc.c, b->arc.degree, v);
        const cplx miss = (b->arc.c[0] - a->arc.c[0]) + on_b.offset - on_a.offset;
        u += cross(miss, on_b.first) / cross(on_a.first, on_b.first);
        v += cross(miss, on_a.first) / cross(on_a.first, on_b.first);
        u = fabs(u) < 3 ? smaller(larger(u, -1.25), 1.25) : u;
        v = fabs(v) < 3 ? smaller(larger(v, -1.25), 1.25) : v;
    }
    u = smaller(larger(u, -1), 1);
    v = smaller(larger(v, -1), 1);
    if (magnitude(stir_arc_point(&a->arc, u) - stir_arc_point(&b->arc, v)) <= 4 * search->rounding)
        search->found(search->context, a->middle + a->half * u, b->middle + b->half * v);
}

static void descend(const part *a, const part *b, const stir_crossing_search *search, int depth) {
    stir_approach approach = stir_contact_test(4 * search->rounding);
    stir_approach_arcs(&a->arc, &b->arc, &approach);
    if (!stir_in_contact(&approach))
        return;
    const double a_size = magnitude(a->arc.c[1]), b_size = magnitude(b->arc.c[1]);
    const double sine = fabs(cross(a->arc.c[1], b->arc.c[1])) / (a_size * b_size);
    const double a_swing = stir_arc_swing(&a->arc), b_swing = stir_arc_swing(&b->arc);
    if (a_swing + b_swing < swing_share * sine && sine * smaller(a_size, b_size) > 16 * search->rounding) {
        solve_crossing(a, b, search);
        return;
    }
    if (depth == DEEPEST || a_swing + b_swing == 0 || runs_along(&a->arc, &b->arc, search->slack) ||
        runs_along(&b->arc, &a->arc, search->slack))
        return;
    for (int side = -1; side <= 1; side += 2) {
        const bool cut_a = a_swing > b_swing;
        const part half = half_of(cut_a ? a : b, side);
        descend(cut_a ? &half : a, cut_a ? b : &half, search, depth + 1);
    }
}

void stir_find_crossings(const stir_arc *a, const stir_arc *b, const stir_crossing_search *search) {
    descend(&(part){*a, 0, 1}, &(part){*b, 0, 1}, search, 0);
}
