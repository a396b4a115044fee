#include "mix/store/lookup.h"

/* Past this angle from a sector's bisector, a curved side may have crossed the logarithm's cut. */
#define NEAR_THE_CUT 2.4

static cplx normal_toward(const stir_shape *shape, bool is_vessel, const stir_query *query, cplx y) {
    return query->side.shape == shape ? query->side.normal : stir_shape_clearance(shape, is_vessel, y).normal;
}

bool stir_is_behind(const stir_quad *leaf, const stir_query *query, cplx y) {
    return dot(normal_toward(leaf->slit, false, query, y), leaf->normal) < 0;
}

/* The normal of the side at positive angles points toward smaller ones. */
static double angle_in(const stir_quadtree *tree, const stir_sector *sector, const stir_query *query,
                       cplx y) {
    const cplx offset = y - sector->apex, local = offset * conj(sector->bisector);
    const double angle = atan2(cimag(local), creal(local));
    if (fabs(angle) < NEAR_THE_CUT || sector->angle / 2 + 2 * sector->bend < 0.9 * STIR_PI)
        return angle;
    const cplx normal = normal_toward(sector->shape, sector->shape == &tree->part->scene->vessel, query, y);
    return cross(offset, normal) * angle > 0 ? angle - copysign(2 * STIR_PI, angle) : angle;
}

/* The face that the particle was last beside counts only while it is still near that place. */
static bool is_in_twin(const stir_sector *sector, const stir_query *query, cplx y) {
    const bool is_recent = query->side.shape == sector->shape &&
                           2 * magnitude(y - query->side.foot) < magnitude(y - sector->apex);
    const cplx normal = is_recent ? query->side.normal : stir_shape_clearance(sector->shape, false, y).normal;
    return dot(normal, sector[sector->twin].bisector - sector->bisector) > 0;
}

stir_leaf_point stir_look_in_sector(stir_quadtree *tree, const stir_sector *sector, const stir_query *query,
                                    cplx y) {
    if (sector->twin != 0 && is_in_twin(sector, query, y))
        sector += sector->twin;
    const double floor = stir_sector_floor(sector), distance = larger(magnitude(y - sector->apex), floor);
    const cplx w = complex_of(log(distance / sector->radius), angle_in(tree, sector, query, y));
    const int band = (int)smaller(larger(-creal(w) / STIR_BAND_WIDTH, 0), STIR_BANDS - 1);
    const stir_quad *top =
        atomic_load_explicit(&tree->bands[sector - tree->part->sectors][band], memory_order_acquire);
    const stir_quad *quad = stir_descend(tree, top ? top : stir_grow_band(tree, sector, band), w);
    /* The angle to the nearer side, and 0.6 of that for its sine. */
    const double gap = sector->angle / 2 - sector->bend - fabs(cimag(w));
    if (!quad || gap < -1)
        return (stir_leaf_point){.clearance = -INFINITY};
    return (stir_leaf_point){quad->c,
                             quad->terms,
                             (w - quad->place.center) * quad->scale,
                             distance > floor ? quad->scale * reciprocal(y - sector->apex) : 0,
                             0.6 * distance * smaller(gap, 1),
                             0.6 * distance,
                             sector};
}
