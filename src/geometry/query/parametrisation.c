/* An ellipse keeps its angle as the parameter. The pieces of a chain are given widths that make the speed
 * continuous where they join, and each side is graded toward its corners by the substitution of Kress (Numer.
 * Math. 58 (1990) 145-161): with s from 0 to 1 along the side and power p,
 *
 *     w = v^p / (v^p + (1 - v)^p),   v = 1/2 + (1/2 - 1/p) (2s - 1)^3 + (2s - 1) / p. */
#include "geometry/query/parametrisation.h"

#include "base/interval.h"
#include "base/memory.h"
#include "geometry/shape/chain.h"

enum { ALIGNED_SIDE_NODES = 8 };

static const double grading_power = 6;

int64_t stir_corner_count(const stir_shape *shape) {
    int64_t corners = 0;
    for (int64_t k = 0; k < shape->piece_count; k++)
        corners += stir_piece_is_singular(shape, k);
    return corners;
}

static int64_t side_count(const stir_parametrisation *curve) {
    return max_count(curve->corners, 1);
}

static int64_t piece_index(const stir_parametrisation *curve, int64_t k) {
    return (curve->first_piece + k) % curve->shape->piece_count;
}

static double speed(const stir_parametrisation *curve, int64_t k, double u) {
    return magnitude(stir_piece_jet(curve->shape, piece_index(curve, k), u).first);
}

/* Each side's widths add up to about its length. */
static void measure_side(const stir_parametrisation *curve, int64_t side) {
    const int64_t first = curve->side_pieces[side], end = curve->side_pieces[side + 1];
    double *starts = curve->piece_starts, width = 1, total = 0, length = 0;
    for (int64_t k = first; k < end; k++) {
        if (k > first)
            width *= speed(curve, k, -1) / speed(curve, k - 1, 1);
        starts[k + 1] = width;
        total += width;
        length += 2 * speed(curve, k, 0);
    }
    for (int64_t k = first; k < end; k++)
        starts[k + 1] = starts[k] + starts[k + 1] * (length / total);
}

/* Half of the period is shared equally, for the corners' sake, and half by length. */
static void share_period(const stir_parametrisation *curve, int64_t nodes) {
    const int64_t sides = side_count(curve);
    const double length = curve->piece_starts[curve->shape->piece_count];
    for (int64_t side = 0; side <= sides; side++) {
        const double start =
            ((double)side / sides + curve->piece_starts[curve->side_pieces[side]] / length) / 2;
        curve->side_starts[side] =
            nodes >= ALIGNED_SIDE_NODES * sides ? 2 * round(start * nodes / 2) / nodes : start;
    }
}

stir_status stir_parametrisation_create(const stir_shape *shape, int64_t nodes, stir_parametrisation *curve) {
    *curve = (stir_parametrisation){.shape = shape, .corners = stir_corner_count(shape)};
    if (shape->kind != STIR_CHAIN)
        return STIR_OK;
    const int64_t sides = side_count(curve);
    curve->side_pieces = STIR_ZEROS(int64_t, sides + 1);
    curve->side_starts = STIR_NEW(double, sides + 1);
    curve->piece_starts = STIR_ZEROS(double, shape->piece_count + 1);
    if (!curve->side_pieces || !curve->side_starts || !curve->piece_starts)
        return STIR_NO_MEMORY;
    while (curve->corners > 0 && !stir_piece_is_singular(shape, curve->first_piece))
        curve->first_piece++;
    for (int64_t k = 1, side = 1; k < shape->piece_count; k++)
        if (stir_piece_is_singular(shape, piece_index(curve, k)))
            curve->side_pieces[side++] = k;
    curve->side_pieces[sides] = shape->piece_count;
    for (int64_t side = 0; side < sides; side++)
        measure_side(curve, side);
    share_period(curve, nodes);
    return STIR_OK;
}

void stir_parametrisation_clear(stir_parametrisation *curve) {
    free(curve->side_pieces);
    free(curve->side_starts);
    free(curve->piece_starts);
    *curve = (stir_parametrisation){0};
}

static double graded(double s, double *slope) {
    const double p = grading_power, x = 2 * s - 1, cubic = 0.5 - 1 / p;
    const double v = smaller(larger(0.5 + (cubic * x * x + 1 / p) * x, 0), 1);
    const double rise = pow(v, p - 1), fall = pow(1 - v, p - 1), sum = rise * v + fall * (1 - v);
    *slope = p * rise * fall / (sum * sum) * 2 * (3 * cubic * x * x + 1 / p);
    return rise * v / sum;
}

/* A place on a side: the fraction of the side before it, and that fraction's derivative in t. */
typedef struct {
    int64_t side;
    double fraction, slope;
} place;

static place place_of(const stir_parametrisation *curve, double t) {
    const double turns = t / (2 * STIR_PI), position = turns - floor(turns);
    const int64_t side = stir_interval_of(side_count(curve), curve->side_starts, position);
    const double share = curve->side_starts[side + 1] - curve->side_starts[side];
    place found = {side, (position - curve->side_starts[side]) / share, 1};
    if (curve->corners > 0)
        found.fraction = graded(found.fraction, &found.slope);
    found.slope /= 2 * STIR_PI * share;
    return found;
}

static cplx point_of(const stir_parametrisation *curve, place at, cplx *derivative) {
    const int64_t first = curve->side_pieces[at.side], count = curve->side_pieces[at.side + 1] - first;
    const double *starts = curve->piece_starts + first;
    const double length = starts[count] - starts[0], along = at.fraction * length;
    const int64_t k = stir_interval_of(count, starts, starts[0] + along),
                  index = piece_index(curve, first + k);
    const double half = (starts[k + 1] - starts[k]) / 2;
    const stir_jet jet = stir_piece_jet(curve->shape, index, (along - (starts[k] - starts[0])) / half - 1);
    if (derivative)
        *derivative = jet.first * (at.slope * length / half);
    return curve->shape->coefficients[curve->shape->pieces[index].first] + jet.offset;
}

cplx stir_parametrisation_at(const stir_parametrisation *curve, double t, cplx *derivative) {
    if (curve->shape->kind != STIR_CHAIN)
        return stir_shape_point(curve->shape, t, derivative);
    return point_of(curve, place_of(curve, t), derivative);
}

double stir_parametrisation_corner_distance(const stir_parametrisation *curve, double t) {
    if (curve->corners == 0)
        return 1;
    const double fraction = place_of(curve, t).fraction;
    return smaller(fraction, 1 - fraction);
}

double stir_parametrisation_summit(const stir_parametrisation *curve) {
    const stir_shape *shape = curve->shape;
    if (shape->kind != STIR_CHAIN)
        return atan2(shape->b * creal(shape->axis), shape->a * cimag(shape->axis));
    const int64_t count = curve->corners > 0 ? curve->corners : shape->piece_count;
    const double *starts = curve->corners > 0 ? curve->side_starts : curve->piece_starts;
    double summit = 0, height = -INFINITY;
    for (int64_t k = 0; k < count; k++) {
        const double t = STIR_PI * (starts[k] + starts[k + 1]) / starts[count];
        const double y = cimag(stir_parametrisation_at(curve, t, NULL));
        /* Of equal heights the first wins, whatever the rounding. */
        if (y > height + 1e-9 * stir_box_diagonal(shape->bounds)) {
            height = y;
            summit = t;
        }
    }
    return summit;
}
