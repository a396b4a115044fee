#include "support/specimens.h"

void assert_message_has(const stir_error *error, const char *words) {
    if (!strstr(error->message, words))
        fail_msg("\"%s\" lacks \"%s\"", error->message, words);
}

stir_shape *ellipse_specimen(cplx center, double a, double b, double angle) {
    stir_shape *shape;
    assert_ok(stir_shape_ellipse(to_public(center), a, b, angle, &shape, NULL));
    return shape;
}

stir_shape *slit_specimen(cplx from, cplx to) {
    stir_shape *shape;
    assert_ok(stir_shape_slit(to_public(from), to_public(to), &shape, NULL));
    return shape;
}

stir_shape *outline_specimen(int64_t count, const cplx *points, double corner_angle) {
    stir_shape *shape;
    stir_error error;
    if (stir_shape_outline(count, (const stir_complex *)points, corner_angle, &shape, &error) != STIR_OK)
        fail_msg("%s", error.message);
    return shape;
}

stir_shape *moved_specimen(stir_shape *shape, cplx factor, cplx shift) {
    stir_shape placed;
    assert_ok(stir_shape_place(shape, (stir_placement){0, shift, factor}, &placed));
    stir_shape_clear(shape);
    *shape = placed;
    return shape;
}

void random_star(uint64_t *seed, int64_t count, double least_radius, cplx *points) {
    for (int64_t i = 0; i < count; i++) {
        const double angle = 2 * STIR_PI * (i + random_between(seed, 0, 0.45)) / count;
        points[i] = random_between(seed, least_radius, 1) * unit_at(angle);
    }
}

stir_shape *random_specimen(uint64_t *seed, int kind, cplx center, double radius) {
    const double angle = random_between(seed, 0, 7);
    if (kind < 2)
        return ellipse_specimen(center, radius, kind ? radius * pow(10, random_between(seed, -2, 0)) : radius,
                                angle);
    if (kind == 4)
        return slit_specimen(center - radius * unit_at(angle), center + radius * unit_at(angle));
    cplx points[8];
    const int64_t count = (int64_t)random_between(seed, 3, 9);
    random_star(seed, count, 0.2, points);
    const double corner_angle = kind == 2 ? 0 : random_between(seed, 1, 3.2);
    return moved_specimen(outline_specimen(count, points, corner_angle), radius * unit_at(angle), center);
}

static double segment_distance(cplx from, cplx to, cplx z) {
    const double along = larger(smaller(dot(z - from, to - from) / abs_squared(to - from), 1), 0);
    return magnitude(z - from - along * (to - from));
}

void trace_specimen(const stir_shape *shape, specimen_trace *trace) {
    const double step = 2 * STIR_PI / TRACE_POINTS;
    cplx *points = trace->points;
    trace->error = shape->rounding;
    points[0] = points[TRACE_POINTS] = stir_shape_point(shape, 0, NULL);
    for (int i = 1; i < TRACE_POINTS; i++)
        points[i] = stir_shape_point(shape, i * step, NULL);
    for (int i = 0; i < TRACE_POINTS; i++) {
        const cplx middle = stir_shape_point(shape, (i + 0.5) * step, NULL);
        trace->error =
            larger(trace->error, shape->rounding + 2 * segment_distance(points[i], points[i + 1], middle));
    }
}

double trace_distance(const specimen_trace *trace, cplx z) {
    double least = INFINITY;
    for (int i = 0; i < TRACE_POINTS; i++)
        least = smaller(segment_distance(trace->points[i], trace->points[i + 1], z), least);
    return least;
}

/* By an upward ray, which the library does not use. */
bool trace_encloses(const specimen_trace *trace, cplx z) {
    bool inside = false;
    for (int i = 0; i < TRACE_POINTS; i++) {
        const cplx from = trace->points[i] - z, to = trace->points[i + 1] - z;
        if ((creal(from) > 0) != (creal(to) > 0) && cross(from, to) / creal(from - to) > 0)
            inside = !inside;
    }
    return inside;
}

bool segments_cross(cplx a, cplx b, cplx c, cplx d) {
    return cross(b - a, c - a) * cross(b - a, d - a) < 0 && cross(d - c, a - c) * cross(d - c, b - c) < 0;
}
