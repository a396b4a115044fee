/* The distance between two arcs, by branch and bound.
 *
 * Two lower bounds prune the search. One is the distance between the arcs' tangent segments, less how far
 * the arcs stray from them. The other takes the function f = y - k x^2, in the frame in which one arc
 * osculates f = 0, and compares its ranges on the two. That bound is of third order in their length, so
 * parallel curves a gap g apart are cleared in about g^(-1/3) steps. */
#include "geometry/query/contact.h"

typedef struct {
    double low, high;
} range;

/* How far the terms from the given one on can move a point, or a little more. */
static double tail_size(const stir_arc *arc, int first) {
    double sum = 0;
    for (int k = first; k <= arc->degree; k++)
        sum += fabs(creal(arc->c[k])) + fabs(cimag(arc->c[k]));
    return sum;
}

static double clamped(double u) {
    return larger(smaller(u, 1), -1);
}

/* The parameter of the point on the arc's tangent segment that is nearest to z. */
static double project(const stir_arc *arc, cplx z) {
    return clamped(dot(z - arc->c[0], arc->c[1]) / abs_squared(arc->c[1]));
}

typedef struct {
    double distance, u, v;
} closest;

static void try_points(const stir_arc *a, const stir_arc *b, double u, double v, closest *best) {
    const double distance = abs_squared(a->c[0] - b->c[0] + u * a->c[1] - v * b->c[1]);
    if (distance < best->distance)
        *best = (closest){distance, u, v};
}

static closest between_tangents(const stir_arc *a, const stir_arc *b) {
    closest best = {INFINITY, 0, 0};
    for (int end = -1; end <= 1; end += 2) {
        try_points(a, b, end, project(b, a->c[0] + end * a->c[1]), &best);
        try_points(a, b, project(a, b->c[0] + end * b->c[1]), end, &best);
    }
    /* Projecting the crossing onto the other segment keeps nearly parallel ones from faking a contact. */
    const double u = cross(b->c[0] - a->c[0], b->c[1]) / cross(a->c[1], b->c[1]);
    if (fabs(u) <= 1)
        try_points(a, b, u, project(b, a->c[0] + u * a->c[1]), &best);
    best.distance = sqrt(best.distance);
    return best;
}

typedef struct {
    cplx origin, turn; /* z goes to (z - origin) turn */
    double k;
    double reach; /* the largest |x| met so far */
} parabola;

static range range_on(parabola *f, const stir_arc *arc) {
    const cplx p0 = (arc->c[0] - f->origin) * f->turn, p1 = arc->c[1] * f->turn;
    const cplx p2 = arc->degree > 1 ? arc->c[2] * f->turn : 0;
    const double x0 = creal(p0), x1 = creal(p1), x2 = creal(p2), k = f->k, rest = tail_size(arc, 3);
    const double reach = fabs(x0) + fabs(x1) + fabs(x2) + rest;
    const double middle = cimag(p0) - k * x0 * x0, square = cimag(p2) - k * (x1 * x1 + 2 * x0 * x2);
    const double spread = fabs(cimag(p1) - 2 * k * x0 * x1) + fabs(k) * (2 * fabs(x1 * x2) + x2 * x2) +
                          rest * (1 + 2 * fabs(k) * reach);
    f->reach = larger(f->reach, reach);
    return (range){middle + smaller(square, 0) - spread, middle + larger(square, 0) + spread};
}

static double parabola_gap(const stir_arc *a, const stir_arc *b) {
    const double speed = magnitude(a->c[1]);
    if (!(speed > tail_size(a, 2)))
        return 0;
    parabola f = {a->c[0], conj(a->c[1]) / speed, 0, 0};
    f.k = a->degree > 1 ? cimag(a->c[2] * f.turn) / (speed * speed) : 0;
    const range on_a = range_on(&f, a), on_b = range_on(&f, b);
    return larger(on_b.low - on_a.high, on_a.low - on_b.high) / magnitude(complex_of(1, 2 * f.k * f.reach));
}

/* Measures from the point at u on one arc to about the nearest on the other. */
static void measure(const stir_arc *a, const stir_arc *b, closest guess, stir_approach *approach) {
    const cplx point = stir_arc_point(a, guess.u), offset = point - b->c[0];
    stir_jet jet = stir_jet_at(b->c, b->degree, guess.v);
    for (int step = 0; step < 2; step++) {
        guess.v = clamped(guess.v + dot(offset - jet.offset, jet.first) / abs_squared(jet.first));
        jet = stir_jet_at(b->c, b->degree, guess.v);
    }
    const double distance = magnitude(offset - jet.offset);
    if (distance < approach->distance) {
        approach->distance = distance;
        approach->where = point;
    }
}

typedef struct {
    closest tangents;
    double least;
} estimate;

static bool worth_a_look(double least, const stir_approach *approach) {
    return least < approach->share * approach->distance && !stir_in_contact(approach);
}

static estimate estimate_gap(const stir_arc *a, const stir_arc *b, const stir_approach *approach) {
    const closest tangents = between_tangents(a, b);
    const double least = tangents.distance - tail_size(a, 2) - tail_size(b, 2);
    if (!worth_a_look(least, approach) || a->degree + b->degree == 2)
        return (estimate){tangents, least};
    return (estimate){tangents, larger(least, b->degree == 1 ? parabola_gap(b, a) : parabola_gap(a, b))};
}

static void descend(const stir_arc *a, const stir_arc *b, estimate gap, stir_approach *approach) {
    if (!worth_a_look(gap.least, approach))
        return;
    measure(a, b, gap.tangents, approach);
    const double a_bend = tail_size(a, 2), b_bend = tail_size(b, 2);
    if (a_bend + b_bend <= approach->contact / 64 || !worth_a_look(gap.least, approach))
        return;
    const stir_arc *cut = a_bend > b_bend ? a : b, *kept = a_bend > b_bend ? b : a;
    const stir_arc halves[2] = {stir_arc_half(cut, -1), stir_arc_half(cut, 1)};
    const estimate gaps[2] = {estimate_gap(halves, kept, approach), estimate_gap(halves + 1, kept, approach)};
    const int nearer = gaps[1].least < gaps[0].least;
    descend(halves + nearer, kept, gaps[nearer], approach);
    descend(halves + !nearer, kept, gaps[!nearer], approach);
}

void stir_approach_arcs(const stir_arc *a, const stir_arc *b, stir_approach *approach) {
    descend(a, b, estimate_gap(a, b, approach), approach);
}
