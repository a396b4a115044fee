#include "boundary/quadrature/panel_arc.h"

/* Terms this much smaller than the linear one are rounding. */
#define NEGLIGIBLE 1e-18

/* A piece's Taylor coefficients at u, relative to its start. The piece is first tilted by a rounding error,
 * so that it ends exactly where the next one starts. */
static int expand_piece(const stir_shape *shape, int64_t index, long double u, wide_cplx *c) {
    const stir_piece *piece = &shape->pieces[index];
    const wide_cplx chord = (wide_cplx)shape->pieces[(index + 1) % shape->piece_count].start - piece->start;
    c[0] = c[1] = chord / 2;
    for (int k = 2; k <= piece->degree; k++) {
        c[k] = shape->coefficients[piece->first + k];
        c[k % 2] -= c[k];
    }
    for (int done = 0; done < piece->degree; done++)
        for (int k = piece->degree - 1; k >= done; k--)
            c[k] += u * c[k + 1];
    return piece->degree;
}

static int expand_ellipse(const stir_shape *shape, long double t, int degree, wide_cplx *c) {
    long double cosine = cosl(t), sine = sinl(t);
    for (int k = 0; k <= degree; k++) {
        c[k] = shape->axis * (shape->a * cosine + shape->b * sine * I);
        const long double turned = -sine / (k + 1);
        sine = cosine / (k + 1);
        cosine = turned;
    }
    return degree;
}

stir_fine_point stir_shape_fine_point(const stir_shape *shape, int64_t piece, long double u, cplx origin) {
    wide_cplx c[STIR_MAX_DEGREE + 1];
    if (shape->kind != STIR_CHAIN) {
        expand_ellipse(shape, u, 0, c);
        const stir_fine_point center = stir_fine_point_at(shape->center, -origin);
        return stir_fine_point_at(center.at, center.rest + c[0]);
    }
    if (u == 1)
        return stir_fine_point_at(shape->pieces[(piece + 1) % shape->piece_count].start, -origin);
    const stir_fine_point start = stir_fine_point_at(shape->pieces[piece].start, -origin);
    if (u == -1)
        return start;
    expand_piece(shape, piece, u, c);
    return stir_fine_point_at(start.at, start.rest + c[0]);
}

static void drop_negligible_terms(stir_arc *arc) {
    while (arc->degree > 1 &&
           abs_squared(arc->c[arc->degree]) < NEGLIGIBLE * NEGLIGIBLE * abs_squared(arc->c[1]))
        arc->c[arc->degree--] = 0;
}

stir_arc stir_shape_arc(const stir_shape *shape, int64_t piece, long double middle, long double half) {
    wide_cplx c[STIR_MAX_DEGREE + 1];
    stir_arc arc = {0};
    arc.degree = shape->kind == STIR_CHAIN ? expand_piece(shape, piece, middle, c)
                                           : expand_ellipse(shape, middle, STIR_MAX_DEGREE, c);
    long double power = 1;
    for (int k = 1; k <= arc.degree; k++) {
        power *= half;
        arc.c[k] = (cplx)(c[k] * power);
    }
    drop_negligible_terms(&arc);
    return arc;
}

void stir_arc_part(const stir_arc *arc, double middle, double half, stir_arc *part) {
    double power = 1;
    part->degree = arc->degree;
    for (int k = 0; k <= arc->degree; k++)
        part->c[k] = arc->c[k];
    for (int done = 0; done <= arc->degree; done++) {
        for (int k = arc->degree - 1; k >= done; k--)
            part->c[k] += middle * part->c[k + 1];
        part->c[done] *= power;
        power *= half;
    }
    drop_negligible_terms(part);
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
