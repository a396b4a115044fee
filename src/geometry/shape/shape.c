/* Circles, ellipses and slits, and what all shapes share. */
#include "base/memory.h"
#include "geometry/bounds/input.h"
#include "geometry/shape/chain.h"

void stir_shape_clear(stir_shape *shape) {
    free(shape->pieces);
    free(shape->coefficients);
    stir_box_tree_free(shape->piece_tree);
    *shape = (stir_shape){0};
}

void stir_shape_free(stir_shape *shape) {
    if (shape)
        stir_shape_clear(shape);
    free(shape);
}

stir_status stir_shape_begin(stir_shape **shape, stir_error *error) {
    if (!shape)
        return STIR_REFUSE(error, "the place for the new shape is NULL");
    *shape = NULL;
    return STIR_OK;
}

stir_status stir_shape_end(stir_status status, stir_shape *made, stir_shape **shape, stir_error *error) {
    if (status == STIR_OK) {
        *shape = stir_duplicate(made, 1, sizeof *made);
        status = *shape ? STIR_OK : STIR_NO_MEMORY;
    }
    if (status != STIR_OK)
        stir_shape_clear(made);
    return stir_explained(status, error);
}

static void finish_oval(stir_shape *shape) {
    shape->rounding = stir_rounding_within(shape->bounds);
    shape->area = STIR_PI * shape->a * shape->b;
    shape->strip = (stir_strip){shape->center, shape->a == shape->b ? 1 : shape->axis,
                                shape->a + shape->rounding, shape->b + shape->rounding};
}

static stir_shape ellipse_of(cplx center, cplx axis, double a, double b) {
    stir_shape shape = {.kind = STIR_ELLIPSE, .center = center, .axis = axis, .a = a, .b = b};
    const double across = a == b ? a : magnitude(complex_of(a * creal(axis), b * cimag(axis)));
    const double up = a == b ? a : magnitude(complex_of(a * cimag(axis), b * creal(axis)));
    shape.bounds =
        (stir_box){creal(center) - across, cimag(center) - up, creal(center) + across, cimag(center) + up};
    finish_oval(&shape);
    return shape;
}

static stir_shape slit_of(cplx from, cplx to) {
    const double length = magnitude(to - from);
    stir_shape shape = {.kind = STIR_SEGMENT,
                        .is_open = true,
                        .center = (from + to) / 2,
                        .a = length / 2,
                        .from = from,
                        .to = to};
    shape.axis = (to - from) / length;
    shape.bounds = stir_box_union(stir_box_around(from, 0), stir_box_around(to, 0));
    finish_oval(&shape);
    return shape;
}

static stir_status deliver_ellipse(stir_shape made, stir_shape **shape, stir_error *error) {
    if (made.a <= made.rounding)
        return STIR_REFUSE(error,
                           "the %s is too small for its distance from the origin: it is lost in rounding",
                           made.a == made.b ? "circle" : "ellipse");
    if (made.b <= made.rounding)
        return STIR_REFUSE(error, "the ellipse is so thin that its width is lost in rounding: use a slit");
    return stir_shape_end(STIR_OK, &made, shape, error);
}

stir_status stir_shape_circle(stir_complex center, double radius, stir_shape **shape, stir_error *error) {
    STIR_TRY(stir_shape_begin(shape, error));
    STIR_TRY(stir_check_range(from_public(center), "the center", error));
    STIR_TRY(stir_check_positive(radius, "the radius", error));
    return deliver_ellipse(ellipse_of(from_public(center), 1, radius, radius), shape, error);
}

stir_status stir_shape_ellipse(stir_complex center, double a, double b, double angle, stir_shape **shape,
                               stir_error *error) {
    STIR_TRY(stir_shape_begin(shape, error));
    STIR_TRY(stir_check_range(from_public(center), "the center", error));
    STIR_TRY(stir_check_positive(a, "the first semi-axis", error));
    STIR_TRY(stir_check_positive(b, "the second semi-axis", error));
    STIR_TRY(stir_check_range(angle, "the angle", error));
    const cplx axis = a < b ? times_i(unit_at(angle)) : unit_at(angle);
    return deliver_ellipse(ellipse_of(from_public(center), axis, larger(a, b), smaller(a, b)), shape, error);
}

stir_status stir_shape_slit(stir_complex from, stir_complex to, stir_shape **shape, stir_error *error) {
    STIR_TRY(stir_shape_begin(shape, error));
    STIR_TRY(stir_check_range(from_public(from), "the slit's first end", error));
    STIR_TRY(stir_check_range(from_public(to), "the slit's second end", error));
    stir_shape made = slit_of(from_public(from), from_public(to));
    if (made.a <= made.rounding)
        return STIR_REFUSE(error, "the slit has no length: its two ends coincide");
    STIR_TRY(stir_check_positive(2 * made.a, "the slit's length", error));
    return stir_shape_end(STIR_OK, &made, shape, error);
}

static cplx moved(stir_placement placement, cplx z) {
    return placement.to + placement.factor * (z - placement.from);
}

static stir_status place_chain(const stir_shape *shape, stir_placement placement, stir_shape *placed) {
    *placed = (stir_shape){.kind = STIR_CHAIN,
                           .piece_count = shape->piece_count,
                           .coefficient_count = shape->coefficient_count,
                           .pieces = stir_duplicate(shape->pieces, shape->piece_count, sizeof(stir_piece)),
                           .coefficients = STIR_NEW(cplx, shape->coefficient_count)};
    if (!placed->pieces || !placed->coefficients)
        return STIR_NO_MEMORY;
    for (int64_t i = 0; i < shape->piece_count; i++) {
        stir_piece *piece = placed->pieces + i;
        const cplx *old = shape->coefficients + piece->first;
        piece->start = moved(placement, piece->start);
        for (int k = 0; k <= piece->degree; k++)
            placed->coefficients[piece->first + k] = k ? placement.factor * old[k] : moved(placement, old[0]);
    }
    if (shape->is_open)
        stir_chain_leave_open(placed, moved(placement, shape->to));
    return stir_chain_finish(placed);
}

stir_status stir_shape_place(const stir_shape *shape, stir_placement placement, stir_shape *placed) {
    stir_status status = STIR_OK;
    const double scale = magnitude(placement.factor);
    if (shape->kind == STIR_CHAIN)
        status = place_chain(shape, placement, placed);
    else if (shape->kind == STIR_SEGMENT)
        *placed = slit_of(moved(placement, shape->from), moved(placement, shape->to));
    else
        *placed = ellipse_of(moved(placement, shape->center), shape->axis * (placement.factor / scale),
                             scale * shape->a, scale * shape->b);
    if (status != STIR_OK)
        stir_shape_clear(placed);
    return status;
}

stir_status stir_shape_copy(const stir_shape *shape, stir_shape *copy) {
    *copy = *shape;
    if (shape->kind != STIR_CHAIN)
        return STIR_OK;
    copy->pieces = stir_duplicate(shape->pieces, shape->piece_count, sizeof(stir_piece));
    copy->coefficients = stir_duplicate(shape->coefficients, shape->coefficient_count, sizeof(cplx));
    copy->piece_tree = stir_box_tree_copy(shape->piece_tree);
    if (copy->pieces && copy->coefficients && copy->piece_tree)
        return STIR_OK;
    stir_shape_clear(copy);
    return STIR_NO_MEMORY;
}

static cplx chain_point(const stir_shape *chain, double t, cplx *derivative) {
    const double count = (double)chain->piece_count, outward = 1 - t / STIR_PI;
    const double position = (chain->is_open ? fabs(outward) : t / (2 * STIR_PI)) * count;
    const double pace = chain->is_open ? -copysign(2, outward) : 1;
    const int64_t index = (int64_t)smaller(larger(position, 0), count - 1);
    const double u = 2 * (position - (double)index) - 1;
    const stir_jet jet = stir_piece_jet(chain, index, u);
    if (derivative)
        *derivative = jet.first * (pace * count / STIR_PI);
    return chain->coefficients[chain->pieces[index].first] + jet.offset;
}

cplx stir_shape_point(const stir_shape *shape, double t, cplx *derivative) {
    if (shape->kind == STIR_CHAIN)
        return chain_point(shape, t, derivative);
    const double cosine = cos(t), sine = sin(t);
    if (derivative)
        *derivative = shape->axis * complex_of(-shape->a * sine, shape->b * cosine);
    return shape->center + shape->axis * complex_of(shape->a * cosine, shape->b * sine);
}
