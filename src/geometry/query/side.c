/* Which side of a boundary a point is on. */
#include "geometry/shape/chain.h"

#include <float.h>

/* A ray through more pieces than this costs more than the search for the nearest point. */
enum { MAX_RAY_PIECES = 48 };

/* A point on a slit gets no velocity, so a straight one claims no more than its coordinates' own rounding. */
static stir_side side_of_slit(const stir_shape *slit, cplx z) {
    const double rounding = slit->kind == STIR_CHAIN
                                ? slit->rounding
                                : 2 * DBL_EPSILON * (stir_box_scale(slit->bounds) + slit->a);
    return stir_shape_nearest(slit, z).distance <= rounding ? STIR_ON_BOUNDARY : STIR_OUTSIDE;
}

static stir_side side_of_ellipse(const stir_shape *ellipse, cplx z) {
    const cplx local = (z - ellipse->center) * conj(ellipse->axis);
    const double level = magnitude(complex_of(creal(local) * (ellipse->b / ellipse->a), cimag(local)));
    /* The level changes no faster than z does, so most points need no more. */
    if (fabs(level - ellipse->b) <= 2 * ellipse->rounding &&
        stir_shape_nearest(ellipse, z).distance <= ellipse->rounding)
        return STIR_ON_BOUNDARY;
    return level < ellipse->b ? STIR_INSIDE : STIR_OUTSIDE;
}

static stir_side side_by_nearest(const stir_shape *chain, cplx z) {
    const stir_chain_foot foot = stir_chain_nearest(chain, z);
    if (magnitude(foot.away) <= chain->rounding)
        return STIR_ON_BOUNDARY;
    cplx tangent = stir_piece_jet(chain, foot.piece, foot.u).first;
    if (foot.u <= -1) {
        const cplx before = stir_piece_jet(chain, stir_piece_before(chain, foot.piece), 1).first;
        /* Only points outside are nearest to a convex corner, and only points inside to a concave one. */
        if (dot(before, tangent) < 0)
            return cross(before, tangent) > 0 ? STIR_OUTSIDE : STIR_INSIDE;
        tangent = tangent / magnitude(tangent) + before / magnitude(before);
    }
    return cross(tangent, foot.away) > 0 ? STIR_INSIDE : STIR_OUTSIDE;
}

typedef struct {
    const stir_shape *chain;
    cplx z;
    int seen;
    bool inside;
} ray;

/* From outside its strip, a piece is crossed an odd number of times just when its chord is. */
static bool cross_piece(void *context, int64_t index) {
    ray *cast = context;
    const stir_piece *piece = cast->chain->pieces + index;
    if (++cast->seen > MAX_RAY_PIECES || stir_strip_holds(&piece->strip, cast->z))
        return false;
    const cplx from = piece->start, to = cast->chain->pieces[stir_piece_after(cast->chain, index)].start;
    const bool ends_above = cimag(to) > cimag(cast->z);
    if ((cimag(from) > cimag(cast->z)) != ends_above && (cross(to - from, cast->z - from) > 0) == ends_above)
        cast->inside = !cast->inside;
    return true;
}

static stir_side side_of_chain(const stir_shape *chain, cplx z) {
    ray cast = {chain, z, 0, false};
    if (!stir_box_tree_visit(chain->piece_tree, (stir_box){creal(z), cimag(z), INFINITY, cimag(z)},
                             cross_piece, &cast))
        return side_by_nearest(chain, z);
    return cast.inside ? STIR_INSIDE : STIR_OUTSIDE;
}

stir_side stir_shape_side(const stir_shape *shape, cplx z) {
    if (!stir_boxes_meet(shape->bounds, stir_box_around(z, shape->rounding)))
        return STIR_OUTSIDE;
    if (shape->is_open)
        return side_of_slit(shape, z);
    return shape->kind == STIR_CHAIN ? side_of_chain(shape, z) : side_of_ellipse(shape, z);
}
