/* The point of a boundary that is nearest to z.
 *
 * For an ellipse with semi-axes 1 and b, and z = x + iy in its first quadrant, that point is cos t + i b sin
 * t with cos t = x / (s + 1 - b^2) and sin t = b y / s, for the one s > 0 that puts these on the unit circle.
 * The reciprocal of their norm is concave in s, so Newton's method on it climbs to the root from any start
 * below it, at any b (More and Sorensen, SIAM J. Sci. Stat. Comput. 4 (1983) 553-572). */
#include "geometry/shape/chain.h"

#include <float.h>

enum { MAX_ELLIPSE_STEPS = 100 };

/* Returns cos t + i sin t. */
static cplx nearest_angle(double x, double y, double b) {
    const double focus_squared = (1 - b) * (1 + b), height = b * y;
    if (height < 1e-100) {
        const double cosine = x < focus_squared ? x / focus_squared : 1;
        return complex_of(cosine, sqrt((1 - cosine) * (1 + cosine)));
    }
    double s = larger(height, x - focus_squared);
    for (int step = 0;; step++) {
        const double over_first = 1 / (s + focus_squared), over_second = 1 / s;
        const double cosine = x * over_first, sine = height * over_second;
        const double norm = magnitude(complex_of(cosine, sine));
        if (norm - 1 <= 2 * DBL_EPSILON || step == MAX_ELLIPSE_STEPS)
            return complex_of(cosine, sine) / norm;
        s += (norm - 1) * norm * norm / (cosine * cosine * over_first + sine * sine * over_second);
    }
}

static stir_foot nearest_on_circle(const stir_shape *circle, cplx z) {
    const cplx offset = z - circle->center;
    const double radius = magnitude(offset);
    const cplx direction = radius > 1e-80 * circle->a ? offset / radius : circle->axis;
    return (stir_foot){circle->center + circle->a * direction, fabs(radius - circle->a), 1 / circle->a};
}

static stir_foot nearest_on_ellipse(const stir_shape *ellipse, cplx z) {
    const double a = ellipse->a, b = ellipse->b;
    const cplx local = (z - ellipse->center) * conj(ellipse->axis);
    const cplx angle = nearest_angle(fabs(creal(local)) / a, fabs(cimag(local)) / a, b / a);
    const cplx foot =
        complex_of(copysign(a * creal(angle), creal(local)), copysign(b * cimag(angle), cimag(local)));
    const double speed = magnitude(complex_of(a * cimag(angle), b * creal(angle)));
    return (stir_foot){ellipse->center + ellipse->axis * foot, magnitude(local - foot),
                       a * b / (speed * speed * speed)};
}

static stir_chain_foot nearest_on_segment(cplx from, cplx to, cplx z) {
    const cplx edge = to - from;
    if (dot(z - from, edge) <= 0)
        return (stir_chain_foot){0, -1, z - from};
    if (dot(z - to, edge) >= 0)
        return (stir_chain_foot){0, 1, z - to};
    const cplx local = (z - from) * conj(edge) / abs_squared(edge);
    return (stir_chain_foot){0, 2 * creal(local) - 1, times_i(edge) * cimag(local)};
}

static stir_foot nearest_on_slit(const stir_shape *slit, cplx z) {
    const stir_chain_foot foot = nearest_on_segment(slit->from, slit->to, z);
    if (fabs(foot.u) >= 1)
        return (stir_foot){foot.u < 0 ? slit->from : slit->to, magnitude(foot.away), INFINITY};
    return (stir_foot){slit->center + slit->axis * (slit->a * foot.u), magnitude(foot.away), 0};
}

static stir_chain_foot nearest_on_piece(const stir_shape *chain, int64_t index, cplx z) {
    const stir_piece *piece = chain->pieces + index;
    if (piece->degree == 1)
        return nearest_on_segment(piece->start, stir_piece_end(chain, index), z);
    const cplx middle = (piece->start - z) - stir_piece_jet(chain, index, -1).offset;
    const double u = stir_least_along(chain->coefficients + piece->first, piece->degree, 1, middle);
    return (stir_chain_foot){0, u, -(middle + stir_piece_jet(chain, index, u).offset)};
}

typedef struct {
    const stir_shape *chain;
    cplx z;
    stir_chain_foot foot;
    double distance;
} nearest_query;

static void try_piece(stir_search *search, int64_t index, int64_t other) {
    (void)other;
    nearest_query *query = search->context;
    const stir_chain_foot foot = nearest_on_piece(query->chain, index, query->z);
    const double distance = magnitude(foot.away);
    if (distance < query->distance) {
        query->foot = (stir_chain_foot){index, foot.u, foot.away};
        query->distance = distance;
        /* From far away all pieces are equally near, to rounding. */
        search->reach = distance * (1 - 4 * DBL_EPSILON);
    }
}

stir_chain_foot stir_chain_nearest(const stir_shape *chain, cplx z) {
    nearest_query query = {chain, z, {0, -1, z - chain->pieces[0].start}, INFINITY};
    stir_search search = {INFINITY, try_piece, &query};
    stir_box_tree_near_point(chain->piece_tree, z, &search);
    if (query.foot.u >= 1 && !stir_piece_is_last(chain, query.foot.piece))
        return (stir_chain_foot){stir_piece_after(chain, query.foot.piece), -1, query.foot.away};
    return query.foot;
}

static stir_foot nearest_on_chain(const stir_shape *chain, cplx z) {
    const stir_chain_foot foot = stir_chain_nearest(chain, z);
    const stir_piece *piece = chain->pieces + foot.piece;
    if (foot.u <= -1 && piece->corner)
        return (stir_foot){piece->start, magnitude(foot.away), INFINITY};
    if (foot.u >= 1)
        return (stir_foot){chain->to, magnitude(foot.away), INFINITY};
    const stir_jet jet = stir_piece_jet(chain, foot.piece, foot.u);
    const double face = chain->is_open && cross(jet.first, foot.away) > 0 ? -1 : 1;
    return (stir_foot){chain->coefficients[piece->first] + jet.offset, magnitude(foot.away),
                       face * stir_jet_curvature(jet)};
}

stir_foot stir_shape_nearest(const stir_shape *shape, cplx z) {
    if (shape->kind == STIR_CHAIN)
        return nearest_on_chain(shape, z);
    if (shape->kind == STIR_SEGMENT)
        return nearest_on_slit(shape, z);
    return shape->a == shape->b ? nearest_on_circle(shape, z) : nearest_on_ellipse(shape, z);
}
