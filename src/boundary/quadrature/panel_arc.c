#include "boundary/quadrature/panel_arc.h"

#include "geometry/shape/chain.h"

/* A piece's Taylor coefficients at u, relative to its start: as many as are wanted, of which the first two
 * are found in wide numbers. The piece is first tilted by a rounding error, so that it ends exactly where the
 * next one starts. */
static int expand_piece(const stir_shape *shape, int64_t index, stir_wide u, int wanted,
                        stir_wide_complex *c) {
    const stir_piece *piece = &shape->pieces[index];
    const cplx end = stir_piece_end(shape, index);
    c[0] = c[1] = stir_fine_parts(stir_fine_point_at(end / 2, -piece->start / 2));
    for (int k = 2; k <= piece->degree; k++) {
        c[k] = wide_complex_of(shape->coefficients[piece->first + k]);
        c[k % 2] = wide_complex_sum(c[k % 2], wide_complex_of(-shape->coefficients[piece->first + k]));
    }
    for (int done = 0; done < piece->degree && done < wanted; done++)
        for (int k = piece->degree - 1; k >= done; k--)
            c[k] = done < 2
                       ? wide_complex_sum(c[k], wide_complex_scaled(c[k + 1], u))
                       : wide_complex_of(wide_complex_rounded(c[k]) + u.at * wide_complex_rounded(c[k + 1]));
    return piece->degree;
}

/* The double nearest to 2 pi counts as a whole turn, so that the last panel ends where the first starts. */
static stir_wide_complex on_unit_circle(stir_wide t) {
    return stir_wide_turn(wide_quotient(t, wide_of(2 * STIR_PI)));
}

static int expand_ellipse(const stir_shape *shape, stir_wide t, stir_wide_complex *c) {
    cplx term = wide_complex_rounded(on_unit_circle(t));
    for (int k = 0; k <= STIR_MAX_DEGREE; k++) {
        c[k] = wide_complex_of(shape->axis * complex_of(shape->a * creal(term), shape->b * cimag(term)));
        term = times_i(term) / (k + 1);
    }
    return STIR_MAX_DEGREE;
}

stir_fine_point stir_shape_fine_point(const stir_shape *shape, int64_t piece, double u, cplx origin) {
    if (shape->kind != STIR_CHAIN) {
        const stir_wide_complex unit = on_unit_circle(wide_of(u));
        const stir_wide_complex local = {wide_scaled(unit.re, shape->a), wide_scaled(unit.im, shape->b)};
        return stir_fine_sum(stir_fine_point_at(shape->center, -origin),
                             wide_complex_product(local, shape->axis));
    }
    if (u == 1)
        return stir_fine_point_at(stir_piece_end(shape, piece), -origin);
    const stir_fine_point start = stir_fine_point_at(shape->pieces[piece].start, -origin);
    if (u == -1)
        return start;
    stir_wide_complex c[STIR_MAX_DEGREE + 1];
    expand_piece(shape, piece, wide_of(u), 1, c);
    return stir_fine_sum(start, c[0]);
}

static stir_arc arc_about(const stir_shape *shape, int64_t piece, stir_wide middle, double half) {
    stir_wide_complex c[STIR_MAX_DEGREE + 1];
    stir_arc arc = {0};
    arc.degree = shape->kind == STIR_CHAIN ? expand_piece(shape, piece, middle, STIR_MAX_DEGREE, c)
                                           : expand_ellipse(shape, middle, c);
    double power = 1;
    for (int k = 1; k <= arc.degree; k++) {
        power *= half;
        arc.c[k] = wide_complex_rounded(c[k]) * power;
    }
    stir_arc_trim(&arc);
    return arc;
}

stir_arc stir_shape_arc(const stir_shape *shape, int64_t piece, double middle, double half) {
    return arc_about(shape, piece, wide_of(middle), half);
}

stir_arc stir_shape_arc_between(const stir_shape *shape, int64_t piece, double from, double to) {
    return arc_about(shape, piece, exact_sum(from / 2, to / 2), (to - from) / 2);
}

bool stir_arc_is_gentle(const stir_arc *arc) {
    const double reach = 1.7, allowed = 0.8;
    double change = 0, power = 1;
    for (int k = 2; k <= arc->degree; k++) {
        power *= reach;
        change += k * magnitude(arc->c[k]) * power;
    }
    return change <= allowed * magnitude(arc->c[1]);
}
