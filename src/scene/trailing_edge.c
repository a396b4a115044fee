#include "scene/trailing_edge.h"

#include "geometry/bounds/input.h"
#include "geometry/shape/chain.h"

/* A sharp edge turns the boundary outward by this much. Lesser corners are those of a curve drawn as a
 * polygon. */
#define LEAST_EDGE_TURN (25 * STIR_PI / 180)

/* Two sharp corners in a row are one blunt edge if together they turn this far, and the base between them is
 * at most this share of the chord. The thickest flatback sections have a base of a quarter. */
#define LEAST_BLUNT_TURN (120 * STIR_PI / 180)
#define WIDEST_BASE 0.3

/* How far upstream of a blunt edge its two sides are first compared: in widths of the base, and at most in
 * chords. Nearer, the slant of the base shows in the lift; further, the shape of the section. */
#define DEPTH_IN_BASES 1.37
#define DEPTH_IN_CHORDS 0.057

cplx stir_leading_edge(const stir_shape *shape, cplx z) {
    if (shape->kind == STIR_SEGMENT)
        return abs_squared(shape->from - z) > abs_squared(shape->to - z) ? shape->from : shape->to;
    cplx furthest = 0;
    for (int64_t k = 0; k < stir_arc_count(shape); k++) {
        const stir_arc arc = stir_arc_of(shape, k, z);
        const cplx point = stir_arc_point(&arc, stir_least_along(arc.c, arc.degree, -1, -arc.c[0]));
        furthest = abs_squared(point) > abs_squared(furthest) ? point : furthest;
    }
    return z + furthest;
}

/* The candidates are a slit's two ends, or the starts of a closed chain's pieces. */
static int64_t candidate_count(const stir_shape *shape) {
    return shape->is_open ? 2 : shape->piece_count;
}

static cplx candidate_at(const stir_shape *shape, int64_t k) {
    return !shape->is_open ? shape->pieces[k].start : k == 0 ? shape->from : shape->to;
}

static bool is_sharp(const stir_shape *shape, int64_t k) {
    return shape->is_open || (shape->pieces[k].corner && stir_joint_turn(shape, k) >= LEAST_EDGE_TURN);
}

/* The stream, as the body's middle meets it. */
static cplx downstream_of(const stir_scene *scene, const stir_body *body) {
    return scene->stream - body->velocity -
           body->angular_velocity * times_i(body->shape.center - body->pivot);
}

/* A length; the greatest wins. */
static double merit_of(const stir_scene *scene, const stir_body *body, int64_t k) {
    const cplx z = candidate_at(&body->shape, k), downstream = downstream_of(scene, body);
    if (body->has_trailing_edge)
        return -magnitude(z - body->trailing_edge);
    return downstream == 0 ? 0 : dot(z - body->shape.center, downstream / cabs(downstream));
}

/* The best sharp edge but the two given; -1 if there is none. */
static int64_t best_edge(const stir_scene *scene, const stir_body *body, int64_t but, int64_t nor) {
    int64_t best = -1;
    for (int64_t k = 0; k < candidate_count(&body->shape); k++)
        if (k != but && k != nor && is_sharp(&body->shape, k) &&
            (best < 0 || merit_of(scene, body, k) > merit_of(scene, body, best)))
            best = k;
    return best;
}

/* The next sharp corner in the direction of step, if it makes a blunt edge with this one; else -1. */
static int64_t blunt_partner(const stir_shape *chain, int64_t corner, int step, double chord) {
    double turn = stir_joint_turn(chain, corner);
    for (int64_t k = corner;;) {
        k = step > 0 ? stir_piece_after(chain, k) : stir_piece_before(chain, k);
        if (k == corner ||
            magnitude(chain->pieces[k].start - chain->pieces[corner].start) > WIDEST_BASE * chord)
            return -1;
        turn += stir_joint_turn(chain, k);
        if (is_sharp(chain, k))
            return turn >= LEAST_BLUNT_TURN && turn < 2 * STIR_PI - LEAST_BLUNT_TURN ? k : -1;
    }
}

/* Follows a side from a piece, in the direction of step, to where it is so far from origin along the axis. */
static stir_jet jet_at_depth(const stir_shape *chain, int64_t piece, int step, cplx origin, cplx axis,
                             double depth) {
    enum { HALVINGS = 50 };
    stir_arc arc = stir_arc_of(chain, piece, origin);
    for (int64_t k = 1; k < chain->piece_count && dot(stir_arc_point(&arc, step), axis) < depth; k++) {
        piece = step > 0 ? stir_piece_after(chain, piece) : stir_piece_before(chain, piece);
        arc = stir_arc_of(chain, piece, origin);
    }
    double u = 0;
    for (int k = 1; k <= HALVINGS; k++)
        u += ldexp(dot(stir_arc_point(&arc, u), axis) < depth ? step : -step, -k);
    stir_jet jet = stir_jet_at(arc.c, arc.degree, u);
    jet.offset += arc.c[0];
    return jet;
}

/* The base runs counter-clockwise from the corner first to the corner last. */
static stir_trailing_edge blunt_edge(const stir_shape *chain, int64_t first, int64_t last, double chord) {
    const int64_t pieces[] = {stir_piece_before(chain, first), last};
    const cplx in = stir_piece_jet(chain, pieces[0], 1).first, out = stir_piece_jet(chain, last, -1).first;
    const cplx upstream = out / magnitude(out) - in / magnitude(in), axis = upstream / magnitude(upstream);
    const cplx base = chain->pieces[last].start - chain->pieces[first].start;
    const double depth = smaller(DEPTH_IN_BASES * magnitude(base), DEPTH_IN_CHORDS * chord);
    stir_trailing_edge edge = {.point = chain->pieces[first].start + base / 2, .is_blunt = true};
    for (int k = 0; k < 2; k++) {
        stir_station *station = &edge.stations[k];
        station->depth = fabs(dot(base, axis)) / 2 + (k + 1) * depth;
        for (int side = 0; side < 2; side++) {
            const stir_jet jet =
                jet_at_depth(chain, pieces[side], 2 * side - 1, edge.point, axis, station->depth);
            station->points[side] = edge.point + jet.offset;
            station->tangents[side] = jet.first / magnitude(jet.first);
        }
    }
    return edge;
}

/* Returns the other corner of a blunt edge, or -1. Of two, it is that of the shorter base. */
static int64_t describe_edge(const stir_shape *shape, int64_t k, stir_trailing_edge *edge) {
    const cplx z = candidate_at(shape, k);
    *edge = (stir_trailing_edge){.point = z};
    if (shape->is_open || stir_joint_turn(shape, k) > STIR_PI - LEAST_EDGE_TURN)
        return -1;
    const double chord = magnitude(stir_leading_edge(shape, z) - z);
    const int64_t after = blunt_partner(shape, k, 1, chord), before = blunt_partner(shape, k, -1, chord);
    if (after < 0 && before < 0)
        return -1;
    const bool leads = before < 0 || (after >= 0 && abs_squared(candidate_at(shape, after) - z) <
                                                        abs_squared(candidate_at(shape, before) - z));
    *edge = leads ? blunt_edge(shape, k, after, chord) : blunt_edge(shape, before, k, chord);
    return leads ? after : before;
}

stir_status stir_find_trailing_edge(const stir_scene *scene, int64_t index, stir_trailing_edge *edge,
                                    stir_error *error) {
    const stir_body *body = &scene->bodies[index];
    const int64_t best = best_edge(scene, body, -1, -1);
    if (best < 0)
        return STIR_REFUSE(error,
                           "%s has no sharp edge, which the Kutta condition needs: a slit's end, or a corner "
                           "that turns by %.0f degrees or more",
                           stir_scene_label(scene, index).text, LEAST_EDGE_TURN * 180 / STIR_PI);
    const int64_t rival = best_edge(scene, body, best, describe_edge(&body->shape, best, edge));
    if (rival < 0 || merit_of(scene, body, best) - merit_of(scene, body, rival) > 4 * body->shape.rounding)
        return STIR_OK;
    const double size = stir_box_diagonal(body->shape.bounds);
    return STIR_REFUSE(
        error, "%s: the Kutta condition cannot choose between the edges at %s and %s, %s",
        stir_scene_label(scene, index).text, stir_show_point(candidate_at(&body->shape, best), size).text,
        stir_show_point(candidate_at(&body->shape, rival), size).text,
        body->has_trailing_edge           ? "which are equally near its \"trailing_edge\""
        : downstream_of(scene, body) == 0 ? "as no stream passes it: give its \"trailing_edge\""
                                          : "which are equally far downstream: give its "
                                            "\"trailing_edge\"");
}
