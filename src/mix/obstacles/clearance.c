#include "mix/obstacles/clearance.h"

#include "geometry/shape/chain.h"

static cplx direction_of(cplx z) {
    return z * (1 / magnitude(z));
}

/* Where the foot is a corner or an end, the normal points at z. The one given serves if z is the foot. */
static stir_clearance from_apex(cplx apex, cplx away, cplx normal, bool outside) {
    const double height = outside ? magnitude(away) : -magnitude(away);
    return (stir_clearance){height, apex, height == 0 ? normal : away / height, NULL};
}

static stir_clearance beside_segment(const stir_shape *slit, cplx z) {
    const cplx local = conj(slit->axis) * (z - slit->center);
    if (fabs(creal(local)) < slit->a)
        return (stir_clearance){cimag(local), slit->center + creal(local) * slit->axis, times_i(slit->axis),
                                NULL};
    const cplx outward = creal(local) > 0 ? slit->axis : -slit->axis, end = slit->center + slit->a * outward;
    return from_apex(end, z - end, outward, true);
}

static stir_clearance beside_ellipse(const stir_shape *shape, cplx z) {
    if (shape->a == shape->b) {
        const stir_clearance radial = from_apex(shape->center, z - shape->center, 1, true);
        return (stir_clearance){radial.height - shape->a, stir_at_height(&radial, shape->a), radial.normal,
                                NULL};
    }
    const cplx foot = stir_shape_nearest(shape, z).point, local = conj(shape->axis) * (foot - shape->center);
    const double squash = shape->b / shape->a;
    const cplx normal = shape->axis * direction_of(complex_of(creal(local) * squash, cimag(local) / squash));
    return (stir_clearance){dot(normal, z - foot), foot, normal, NULL};
}

static stir_clearance beside_chain(const stir_shape *chain, cplx z) {
    const stir_chain_foot foot = stir_chain_nearest(chain, z);
    const cplx tangent = direction_of(stir_piece_jet(chain, foot.piece, foot.u).first);
    const bool at_start = foot.u <= -1 && chain->pieces[foot.piece].corner;
    if (chain->is_open && (at_start || (foot.u >= 1 && foot.piece + 1 == chain->piece_count)))
        return from_apex(z - foot.away, foot.away, foot.u * tangent, true);
    if (!at_start)
        return (stir_clearance){cross(foot.away, tangent), z - foot.away, -times_i(tangent), NULL};
    /* Only points outside are nearest to a convex corner, and only points inside to a concave one. */
    const cplx before = direction_of(stir_piece_jet(chain, stir_piece_before(chain, foot.piece), 1).first);
    return from_apex(z - foot.away, foot.away, -times_i(direction_of(tangent + before)),
                     cross(before, tangent) > 0);
}

stir_clearance stir_shape_clearance(const stir_shape *shape, bool is_vessel, cplx z) {
    stir_clearance clearance = shape->kind == STIR_CHAIN     ? beside_chain(shape, z)
                               : shape->kind == STIR_SEGMENT ? beside_segment(shape, z)
                                                             : beside_ellipse(shape, z);
    if (is_vessel || (shape->is_open && clearance.height < 0)) {
        clearance.height = -clearance.height;
        clearance.normal = -clearance.normal;
    }
    clearance.shape = shape;
    return clearance;
}
