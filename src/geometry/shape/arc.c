#include "geometry/shape/arc.h"

#include "geometry/shape/roots.h"

#include <string.h>

/* An eighth of an ellipse is its Taylor polynomial of this degree, to 3e-17 of the major semi-axis. */
enum { ELLIPSE_ARCS = 8, ELLIPSE_DEGREE = 13 };

int64_t stir_arc_count(const stir_shape *shape) {
    if (shape->kind == STIR_CHAIN)
        return shape->piece_count;
    return shape->kind == STIR_SEGMENT ? 1 : ELLIPSE_ARCS;
}

static stir_arc ellipse_arc(const stir_shape *shape, int64_t index, cplx origin) {
    const double half_width = STIR_PI / ELLIPSE_ARCS;
    stir_arc arc = {.degree = ELLIPSE_DEGREE};
    cplx term = unit_at(2 * half_width * (double)index);
    for (int k = 0; k <= ELLIPSE_DEGREE; k++) {
        arc.c[k] = shape->axis * complex_of(shape->a * creal(term), shape->b * cimag(term));
        term = times_i(term) * (half_width / (k + 1));
    }
    arc.c[0] += shape->center - origin;
    return arc;
}

stir_arc stir_arc_of(const stir_shape *shape, int64_t index, cplx origin) {
    if (shape->kind == STIR_ELLIPSE)
        return ellipse_arc(shape, index, origin);
    if (shape->kind == STIR_SEGMENT)
        return stir_arc_between(shape->from - origin, shape->to - origin);
    const stir_piece *piece = shape->pieces + index;
    stir_arc arc = {.degree = piece->degree};
    memcpy(arc.c, shape->coefficients + piece->first, (size_t)(piece->degree + 1) * sizeof(cplx));
    /* From the start, which is exact, rather than the middle, which was rounded far from the origin. */
    arc.c[0] = (piece->start - origin) - stir_jet_at(arc.c, arc.degree, -1).offset;
    return arc;
}

double stir_arc_swing(const stir_arc *arc) {
    double sum = 0;
    for (int k = 2; k <= arc->degree; k++)
        sum += k * magnitude(arc->c[k]);
    return sum / magnitude(arc->c[1]);
}

void stir_arc_trim(stir_arc *arc) {
    while (arc->degree > 1 && abs_squared(arc->c[arc->degree]) < 1e-36 * abs_squared(arc->c[1]))
        arc->c[arc->degree--] = 0;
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
    stir_arc_trim(part);
}

stir_arc stir_arc_half(const stir_arc *arc, int side) {
    stir_arc half = *arc;
    stir_halve_polynomial((double *)half.c, half.degree, 2, side);
    /* Dropping terms far below rounding makes the next halvings cheaper. */
    while (half.degree > 2 && abs_squared(half.c[half.degree]) < 1e-36 * abs_squared(half.c[1]))
        half.c[half.degree--] = 0;
    return half;
}

static double objective(const cplx *c, int degree, double weight, cplx pull, double u) {
    const cplx p = stir_jet_at(c, degree, u).offset;
    return weight > 0 ? abs_squared(weight * p + pull) : dot(pull, p);
}

/* Multiplied out, the slope loses digits where the curve runs slowly. A Newton step on its factors regains
 * them. */
static double polish(const cplx *c, int degree, double weight, cplx pull, double u) {
    const stir_jet jet = stir_jet_at(c, degree, u);
    const cplx away = weight * jet.offset + pull;
    const double bend = weight * abs_squared(jet.first) + dot(away, jet.second);
    if (!(bend > 0))
        return u;
    const double next = larger(smaller(u - dot(away, jet.first) / bend, 1), -1);
    return objective(c, degree, weight, pull, next) < abs_squared(away) ? next : u;
}

double stir_least_along(const cplx *c, int degree, double weight, cplx pull) {
    double slope[STIR_MAX_ROOT_DEGREE + 1] = {0}, candidates[STIR_MAX_ROOT_DEGREE + 1];
    const int last = weight > 0 ? degree : 0;
    for (int j = 0; j <= last; j++) {
        const cplx factor = j == 0 ? pull : weight * c[j];
        for (int k = 1; k <= degree; k++)
            slope[j + k - 1] += k * dot(factor, c[k]);
    }
    int count = stir_rising_roots(slope, last + degree - 1, candidates);
    candidates[count++] = 1;
    double best = -1, least = objective(c, degree, weight, pull, -1);
    for (int i = 0; i < count; i++) {
        const double value = objective(c, degree, weight, pull, candidates[i]);
        if (value < least) {
            least = value;
            best = candidates[i];
        }
    }
    return weight > 0 ? polish(c, degree, weight, pull, best) : best;
}

static double reach_along(const stir_arc *arc, cplx direction) {
    if (arc->degree == 1)
        return dot(direction, arc->c[0]) + fabs(dot(direction, arc->c[1]));
    return dot(direction, stir_arc_point(arc, stir_least_along(arc->c, arc->degree, 0, -direction)));
}

stir_box stir_arc_extent(const stir_arc *arc, cplx axis) {
    const cplx normal = times_i(axis);
    return (stir_box){-reach_along(arc, -axis), -reach_along(arc, -normal), reach_along(arc, axis),
                      reach_along(arc, normal)};
}
