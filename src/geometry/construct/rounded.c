/* Polygons with arcs for edges and with fillets, and slits that are arcs.
 *
 * A fillet's center lies one radius from both its edges, on the side to which they turn. So it is where their
 * parallel curves cross, which are lines or circles again. */
#include "base/memory.h"
#include "geometry/bounds/input.h"
#include "geometry/construct/edges.h"
#include "geometry/construct/ring.h"

#include <inttypes.h>

/* In radians: a vertex that turns by less has no corner to round. */
static const double least_turn = 1e-9;

/* A fillet may use up an edge, and this share more for rounding's sake. */
static const double spare_share = 1e-7;

typedef struct {
    cplx start, direction;
    double curvature, length;
    double trims[2]; /* what fillets take from its start and its end */
} side;

static side side_between(cplx from, cplx to, double angle) {
    const double chord = magnitude(to - from),
                 length = angle == 0 ? chord : chord * angle / (2 * sin(angle / 2));
    return (side){from, (to - from) / chord * unit_at(-angle / 2), angle / length, length, {0, 0}};
}

static cplx direction_at(const side *s, double along) {
    return s->direction * unit_at(s->curvature * along);
}

static cplx point_at(const side *s, double along) {
    const double half = s->curvature * along / 2;
    return s->start + direction_at(s, along / 2) * (half == 0 ? along : along * sin(half) / half);
}

/* How far from its start, where it has direction 1, a side comes nearest to z. */
static double length_to_foot(double curvature, cplx z) {
    return curvature == 0 ? creal(z) : atan2(curvature * creal(z), 1 - curvature * cimag(z)) / curvature;
}

/* With the vertex at 0, the curve a height h left of one with normal n and curvature k is
 * k |z|^2 - 2 dot(n, z) + 2h - k h^2 = 0. Two of these give z = p + q |z|^2, and so a quadratic for |z|^2. */
static bool fit_fillet(side *in, side *out, double radius) {
    const cplx a = direction_at(in, in->length), b = out->direction;
    const double sine = cross(a, b), h = copysign(radius, sine), ka = in->curvature, kb = out->curvature;
    const cplx q = (ka * b - kb * a) / (2 * sine), p = h * (b - a) / sine - h * h * q;
    const double middle = 0.5 - dot(p, q), discriminant = middle * middle - abs_squared(p) * abs_squared(q);
    if (!(discriminant >= 0 && middle > 0 && h * ka < 1 && h * kb < 1))
        return false;
    const cplx center = p + q * (abs_squared(p) / (middle + sqrt(discriminant)));
    in->trims[1] = -length_to_foot(ka, center * conj(a));
    out->trims[0] = length_to_foot(kb, center * conj(b));
    return in->trims[1] > 0 && out->trims[0] > 0;
}

typedef struct {
    int64_t count;
    side *sides;
    int64_t *vertices; /* the caller's number for each side's start */
    const double *radii;
    stir_edge *edges;
    stir_error *error;
} polygon;

static stir_status check_angle(double angle, stir_error *error) {
    if (fabs(angle) < 2 * STIR_PI)
        return STIR_OK;
    return STIR_REFUSE(error, "an arc must turn by less than 360 degrees, not %g", angle * (180 / STIR_PI));
}

static stir_status read_sides(polygon *shape, int64_t count, const cplx *vertices, const double *angles) {
    stir_box bounds = stir_box_around(vertices[0], 0);
    for (int64_t i = 0; i < count; i++) {
        bounds = stir_box_union(bounds, stir_box_around(vertices[i], 0));
        STIR_TRY(check_angle(angles ? angles[i] : 0, shape->error));
        if (shape->radii && shape->radii[i] != 0)
            STIR_TRY(stir_check_positive(shape->radii[i], "a fillet's radius", shape->error));
    }
    for (int64_t i = 0; i < count; i++) {
        const cplx from = vertices[i], to = vertices[(i + 1) % count];
        const double angle = angles ? angles[i] : 0;
        if (magnitude(to - from) > 4 * stir_rounding_within(bounds)) {
            shape->vertices[shape->count] = i;
            shape->sides[shape->count++] = side_between(from, to, angle);
        } else if (angle != 0) {
            return STIR_REFUSE(shape->error, "the arc from vertex %" PRId64 " ends where it starts", i);
        }
    }
    return shape->count < 2 ? STIR_REFUSE(shape->error, "the polygon needs at least 2 different points")
                            : STIR_OK;
}

static stir_status fit_fillets(const polygon *shape) {
    for (int64_t i = 0; i < shape->count; i++) {
        side *in = shape->sides + (i > 0 ? i : shape->count) - 1, *out = shape->sides + i;
        const double radius = shape->radii[shape->vertices[i]];
        const double turn = carg(out->direction * conj(direction_at(in, in->length)));
        if (radius > 0 && fabs(turn) > least_turn && !fit_fillet(in, out, radius))
            return STIR_REFUSE(shape->error,
                               "no fillet of radius %g fits at vertex %" PRId64 ": make it smaller", radius,
                               shape->vertices[i]);
    }
    for (int64_t i = 0; i < shape->count; i++) {
        const side *s = shape->sides + i;
        if (s->trims[0] + s->trims[1] > (1 + spare_share) * s->length)
            return STIR_REFUSE(shape->error,
                               "the fillets take %.6g of the edge from vertex %" PRId64
                               ", which is only %.6g long: make them smaller",
                               s->trims[0] + s->trims[1], shape->vertices[i], s->length);
    }
    return STIR_OK;
}

static cplx trimmed_end(const side *s, const side *next) {
    return s->trims[1] > 0 ? point_at(s, s->length - s->trims[1]) : next->start;
}

static int64_t list_edges(const polygon *shape) {
    int64_t count = 0;
    for (int64_t i = 0; i < shape->count; i++) {
        const side *s = shape->sides + i, *next = shape->sides + (i + 1) % shape->count;
        const double left = s->length - s->trims[0] - s->trims[1];
        const cplx end = trimmed_end(s, next), resumed = point_at(next, next->trims[0]);
        if (left > spare_share * s->length)
            shape->edges[count++] = stir_circular_edge(point_at(s, s->trims[0]), end, s->curvature * left);
        if (s->trims[1] > 0) {
            const cplx leaving = direction_at(s, s->length - s->trims[1]);
            shape->edges[count++] =
                stir_circular_edge(end, resumed, 2 * carg((resumed - end) * conj(leaving)));
        }
    }
    return count;
}

static stir_status make_polygon(polygon *made, int64_t count, const stir_complex *vertices,
                                const double *angles, stir_shape **shape) {
    if (!made->sides || !made->vertices || !made->edges)
        return stir_explained(STIR_NO_MEMORY, made->error);
    STIR_TRY(read_sides(made, count, (const cplx *)vertices, angles));
    if (made->radii)
        STIR_TRY(fit_fillets(made));
    return stir_shape_of_edges((stir_edge_list){"polygon", list_edges(made), made->edges, false, 0}, shape,
                               made->error);
}

stir_status stir_shape_rounded_polygon(int64_t count, const stir_complex *vertices, const double *arc_angles,
                                       const double *fillets, stir_shape **shape, stir_error *error) {
    if (!arc_angles && !fillets)
        return stir_shape_polygon(count, vertices, shape, error);
    STIR_TRY(stir_shape_begin(shape, error));
    STIR_TRY(stir_check_points("polygon", arc_angles ? 2 : 3, count, vertices, error));
    polygon made = {0,       STIR_NEW(side, count),          STIR_NEW(int64_t, count),
                    fillets, STIR_NEW(stir_edge, 2 * count), error};
    const stir_status status = make_polygon(&made, count, vertices, arc_angles, shape);
    free(made.sides);
    free(made.vertices);
    free(made.edges);
    return status;
}

stir_status stir_shape_arc_slit(stir_complex from, stir_complex to, double angle, stir_shape **shape,
                                stir_error *error) {
    STIR_TRY(stir_shape_slit(from, to, shape, error));
    if (angle == 0)
        return STIR_OK;
    stir_shape_free(*shape);
    *shape = NULL;
    STIR_TRY(check_angle(angle, error));
    const stir_edge arc = stir_circular_edge(from_public(from), from_public(to), angle);
    return stir_shape_of_edges((stir_edge_list){"slit", 1, &arc, true, 0}, shape, error);
}
