/* One edge: its points, and the polynomial pieces that agree with it to rounding. */
#include "geometry/bounds/input.h"
#include "geometry/construct/edges.h"
#include "geometry/shape/interpolant.h"

#include <float.h>

/* In radians: about the longest arc of a circle that is gentle enough for one panel. */
static const double longest_sweep = 0.66;

/* A Bezier curve that starts at rest has no tangent to follow, and an infinite curvature. This share of its
 * parameter becomes a parabola, which strays from it by about the cube of that, times its size. */
static const double resting_share = 0x1p-7;

/* A part is halved while its direction and speed swing by more than this, but no more often than that. */
static const double most_swing = 0.9;
enum { MOST_HALVINGS = 24 };

stir_edge stir_circular_edge(cplx from, cplx to, double angle) {
    if (fabs(angle) < DBL_EPSILON)
        return stir_line_edge(from, to);
    const cplx tangent = (to - from) * unit_at(-angle / 2) / (2 * sin(angle / 2));
    return (stir_edge){
        .kind = STIR_ELLIPTIC_ARC, .points = {from}, .radii = {-times_i(tangent), tangent}, .sweep = angle};
}

stir_edge stir_elliptic_edge(cplx center, cplx u, cplx v, double start, double sweep) {
    const double cosine = cos(start), sine = sin(start);
    const cplx radius = u * cosine + v * sine;
    return (stir_edge){.kind = STIR_ELLIPTIC_ARC,
                       .points = {center + radius},
                       .radii = {radius, v * cosine - u * sine},
                       .sweep = sweep};
}

/* De Casteljau's algorithm, on the weighted points and on the weights. */
static cplx bezier_offset(const stir_edge *edge, double t) {
    cplx points[STIR_MAX_BEZIER_DEGREE + 1] = {0};
    double weights[STIR_MAX_BEZIER_DEGREE + 1] = {1};
    for (int k = 0; k <= edge->degree; k++) {
        weights[k] = edge->weights[0] > 0 ? edge->weights[k] : 1;
        points[k] = weights[k] * (edge->points[k] - edge->points[0]);
    }
    for (int left = edge->degree; left > 0; left--)
        for (int k = 0; k < left; k++) {
            points[k] = (1 - t) * points[k] + t * points[k + 1];
            weights[k] = (1 - t) * weights[k] + t * weights[k + 1];
        }
    return points[0] / weights[0];
}

cplx stir_edge_offset(const stir_edge *edge, double share) {
    if (edge->kind == STIR_BEZIER)
        return bezier_offset(edge, share);
    const double t = share * edge->sweep, half_sine = sin(t / 2);
    return edge->radii[1] * sin(t) - edge->radii[0] * (2 * half_sine * half_sine);
}

cplx stir_edge_point(const stir_edge *edge, double share) {
    if (edge->kind == STIR_BEZIER && share == 1)
        return edge->points[edge->degree];
    return edge->points[0] + stir_edge_offset(edge, share);
}

stir_edge stir_edge_reversed(const stir_edge *edge) {
    stir_edge back = *edge;
    if (edge->kind == STIR_ELLIPTIC_ARC) {
        back = stir_elliptic_edge(0, edge->radii[0], edge->radii[1], edge->sweep, -edge->sweep);
        back.points[0] = stir_edge_point(edge, 1);
        return back;
    }
    for (int k = 0; k <= edge->degree; k++) {
        back.points[k] = edge->points[edge->degree - k];
        back.weights[k] = edge->weights[edge->degree - k];
    }
    return back;
}

/* The curve from + offset(t) + shear t. */
typedef struct {
    stir_chain_builder *builder;
    const stir_edge *edge;
    cplx from, shear;
    double size;
    stir_error *error;
} cutting;

static cplx offset_at(const cutting *cut, double t) {
    return stir_edge_offset(cut->edge, t) + cut->shear * t;
}

/* Taylor's series; the middle is left at 0. */
static stir_arc elliptic_part(const cutting *cut, double t0, double t1) {
    const stir_edge *edge = cut->edge;
    const double half = edge->sweep * (t1 - t0) / 2;
    stir_arc arc = {0};
    cplx term = unit_at(edge->sweep * (t0 + t1) / 2);
    do {
        term = times_i(term) * (half / ++arc.degree);
        arc.c[arc.degree] = edge->radii[0] * creal(term) + edge->radii[1] * cimag(term);
    } while (arc.degree < STIR_MAX_DEGREE && magnitude(term) > DBL_EPSILON / 8 * fabs(half));
    arc.c[1] += cut->shear * (t1 - t0) / 2;
    return arc;
}

/* Returns whether the polynomial is true to rounding. */
static bool bezier_part(const cutting *cut, double t0, double t1, stir_arc *arc) {
    const cplx start = offset_at(cut, t0);
    cplx values[STIR_MAX_DEGREE + 1];
    for (int j = 0; j <= STIR_MAX_DEGREE; j++)
        values[j] = offset_at(cut, t0 + (t1 - t0) * (1 + stir_chebyshev_point(j)) / 2) - start;
    const double rounding = 32 * DBL_EPSILON * cut->size;
    return stir_interpolate(values, rounding / 8, arc) <= rounding;
}

static stir_status append_arc(const cutting *cut, double t, stir_arc arc) {
    const cplx start = cut->from + offset_at(cut, t);
    arc.c[0] = start - stir_jet_at(arc.c, arc.degree, -1).offset;
    return stir_chain_append(cut->builder, start, false, &arc);
}

static stir_status append_part(const cutting *cut, double t0, double t1, int halvings) {
    stir_arc arc;
    bool fits = true;
    if (cut->edge->kind == STIR_BEZIER)
        fits = bezier_part(cut, t0, t1, &arc);
    else
        arc = elliptic_part(cut, t0, t1);
    if (fits && stir_arc_swing(&arc) < most_swing)
        return append_arc(cut, t0, arc);
    const double middle = (t0 + t1) / 2;
    if (halvings == MOST_HALVINGS)
        return STIR_REFUSE(cut->error, "a curve has a cusp near %s: its sides must meet at an angle",
                           stir_show_point(cut->from + offset_at(cut, middle), cut->size).text);
    STIR_TRY(append_part(cut, t0, middle, halvings + 1));
    return append_part(cut, middle, t1, halvings + 1);
}

/* The parabola between a resting end and the parameter t, where it has the curve's tangent. */
static stir_status append_parabola(const cutting *cut, double end, double t) {
    stir_arc beside;
    bezier_part(cut, t - resting_share / 2, t + resting_share / 2, &beside);
    const cplx half = (offset_at(cut, larger(end, t)) - offset_at(cut, smaller(end, t))) / 2;
    const cplx slope = beside.c[1] * (magnitude(half) / magnitude(beside.c[1]));
    const stir_arc parabola = {2, {0, half, (end < t ? slope - half : half - slope) / 2}};
    return append_arc(cut, smaller(end, t), parabola);
}

static stir_status append_bezier(const cutting *cut, int parts) {
    const stir_edge *edge = cut->edge;
    const double t0 = edge->points[1] == edge->points[0] ? resting_share : 0;
    const double t1 = edge->points[edge->degree - 1] == edge->points[edge->degree] ? 1 - resting_share : 1;
    stir_shape *chain = &cut->builder->shape;
    const int64_t after_parabola = chain->piece_count + 1;
    if (t0 > 0)
        STIR_TRY(append_parabola(cut, 0, t0));
    for (int k = 0; k < parts; k++)
        STIR_TRY(append_part(cut, t0 + (t1 - t0) * k / parts, t0 + (t1 - t0) * (k + 1) / parts, 0));
    if (t0 > 0)
        chain->pieces[after_parabola].weak = true;
    if (t1 < 1) {
        STIR_TRY(append_parabola(cut, 1, t1));
        chain->pieces[chain->piece_count - 1].weak = true;
    }
    return STIR_OK;
}

stir_status stir_append_edge(stir_chain_builder *builder, const stir_edge *edge, cplx from, cplx to,
                             int least_pieces, stir_error *error) {
    if (edge->kind == STIR_BEZIER && edge->degree == 1) {
        const stir_arc line = stir_arc_between(from, to);
        return stir_chain_append(builder, from, false, &line);
    }
    const cplx chord = stir_edge_offset(edge, 1);
    double size = magnitude(chord) + magnitude(stir_edge_offset(edge, 0.5));
    for (int k = 1; edge->kind == STIR_BEZIER && k < edge->degree; k++)
        size = larger(magnitude(edge->points[k] - edge->points[0]), size);
    const cutting cut = {builder, edge, from, to - from - chord, size, error};
    if (edge->kind == STIR_BEZIER)
        return append_bezier(&cut, least_pieces);
    const int parts = (int)larger(ceil(fabs(edge->sweep) / longest_sweep), least_pieces);
    for (int k = 0; k < parts; k++)
        STIR_TRY(append_part(&cut, (double)k / parts, (double)(k + 1) / parts, 0));
    return STIR_OK;
}
