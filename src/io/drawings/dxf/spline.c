/* A SPLINE as Bezier curves.
 *
 * With control points it is a NURBS curve. On a span [a, b] of its knots, Bezier point k of degree p is the
 * blossom at p - k copies of a and k of b, which de Boor's algorithm gives (Ramshaw, Blossoms are polar
 * forms, 1989).
 *
 * With fit points alone it is the C2 cubic through them, in chord length. Its ends have the given unit
 * tangents, or else no curvature, or else it is periodic. */
#include "base/memory.h"
#include "io/drawings/dxf/entities.h"

#include <inttypes.h>

enum {
    CONTROL_POINT = 10,
    FIT_POINT = 11,
    START_TANGENT = 12,
    KNOT = 40,
    WEIGHT = 41,
    DEGREE = 71,
    CLOSED = 1
};
/* Each sweep at least halves the error of the slopes. */
enum { SWEEPS = 56 };

typedef struct {
    cplx *points; /* with room for one more */
    double *knots, *weights;
    int64_t point_count, knot_count, weight_count;
    int degree;
} spline;

static int64_t count_groups(const stir_dxf_group *record, int code) {
    int64_t count = 0;
    for (const stir_dxf_group *group = record + 1; group->code != 0; group++)
        count += group->code == code;
    return count;
}

static stir_status read_lists(stir_drawing *drawing, const stir_dxf_group *record, int point_code,
                              spline *s) {
    s->points = STIR_NEW(cplx, count_groups(record, point_code) + 1);
    s->knots = STIR_NEW(double, count_groups(record, KNOT));
    s->weights = STIR_NEW(double, count_groups(record, WEIGHT));
    if (!s->points || !s->knots || !s->weights)
        return STIR_NO_MEMORY;
    for (const stir_dxf_group *group = record + 1; group->code != 0; group++) {
        if (group->code == point_code)
            STIR_TRY(stir_dxf_point(drawing, group, s->points + s->point_count++));
        else if (group->code == KNOT)
            STIR_TRY(stir_dxf_number(drawing, group - 1, KNOT, s->knots + s->knot_count++));
        else if (group->code == WEIGHT)
            STIR_TRY(stir_dxf_number(drawing, group - 1, WEIGHT, s->weights + s->weight_count++));
    }
    return STIR_OK;
}

static stir_status check_nurbs(const spline *s, stir_error *error) {
    if (s->point_count <= s->degree || s->knot_count != s->point_count + s->degree + 1)
        return STIR_REFUSE(
            error, "%" PRId64 " control points and %" PRId64 " knots do not make a spline of degree %d",
            s->point_count, s->knot_count, s->degree);
    for (int64_t i = 1; i < s->knot_count; i++)
        if (s->knots[i] < s->knots[i - 1])
            return STIR_REFUSE(error, "its knots must not decrease");
    for (int64_t i = 0; i < s->weight_count; i++)
        if (s->weights[i] <= 0 || s->weight_count != s->point_count)
            return STIR_REFUSE(error, "it needs a positive weight for each control point, or none");
    return STIR_OK;
}

/* The span starts at this knot. Each step moves along a chord, so points that coincide stay exactly so. */
static void find_bezier_point(const spline *s, int64_t span, int k, stir_edge *edge) {
    const int p = s->degree;
    cplx points[STIR_MAX_BEZIER_DEGREE + 1] = {0};
    double weights[STIR_MAX_BEZIER_DEGREE + 1] = {0};
    for (int j = 0; j <= p; j++) {
        points[j] = s->points[span - p + j];
        weights[j] = s->weight_count > 0 ? s->weights[span - p + j] : 1;
    }
    for (int level = 1; level <= p; level++)
        for (int j = p; j >= level; j--) {
            const double low = s->knots[span - p + j], high = s->knots[span + 1 + j - level];
            const double share = (s->knots[span + (level <= k)] - low) / (high - low),
                         pull = share * weights[j];
            weights[j] = (1 - share) * weights[j - 1] + pull;
            points[j] =
                share == 1 ? points[j] : points[j - 1] + pull / weights[j] * (points[j] - points[j - 1]);
        }
    edge->points[k] = points[p];
    edge->weights[k] = s->weight_count > 0 ? weights[p] : 0;
}

/* Some programs write what should be one repeated knot with different last digits. */
static stir_status add_nurbs(stir_drawing *drawing, const spline *s) {
    STIR_TRY(check_nurbs(s, drawing->error));
    const double least_span = 1e-10 * (s->knots[s->point_count] - s->knots[s->degree]);
    for (int64_t span = s->degree; span < s->point_count; span++) {
        if (s->knots[span + 1] - s->knots[span] <= least_span)
            continue;
        stir_edge edge = {.kind = STIR_BEZIER, .degree = s->degree};
        for (int k = 0; k <= s->degree; k++)
            find_bezier_point(s, span, k, &edge);
        STIR_TRY(stir_drawing_add(drawing, edge));
    }
    return STIR_OK;
}

/* With chords c and their lengths h, continuous curvature at point i means
 *     h[i] m[i-1] + 2 (h[i-1] + h[i]) m[i] + h[i-1] m[i+1] = 3 (h[i] c[i-1] / h[i-1] + h[i-1] c[i] / h[i]).
 */
static cplx inner_slope(cplx before, cplx after, cplx slope_before, cplx slope_after) {
    const double h0 = magnitude(before), h1 = magnitude(after);
    return (h1 * (3 * before / h0 - slope_before) + h0 * (3 * after / h1 - slope_after)) / (2 * (h0 + h1));
}

static cplx end_slope(cplx chord, cplx tangent, cplx next_slope) {
    return tangent != 0 ? tangent / magnitude(tangent) : (3 * chord / magnitude(chord) - next_slope) / 2;
}

/* By Gauss-Seidel, which serves the periodic case as well. The points are numbered from 0 to n. */
static void find_slopes(const cplx *z, int64_t n, bool is_periodic, const cplx tangents[2], cplx *m) {
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
        m[0] = is_periodic ? inner_slope(z[n] - z[n - 1], z[1] - z[0], m[n - 1], m[1])
                           : end_slope(z[1] - z[0], tangents[0], m[1]);
        m[n] = is_periodic ? m[0] : end_slope(z[n] - z[n - 1], tangents[1], m[n - 1]);
        for (int64_t i = 1; i < n; i++)
            m[i] = inner_slope(z[i] - z[i - 1], z[i + 1] - z[i], m[i - 1], m[i + 1]);
    }
}

static stir_status add_fitted(stir_drawing *drawing, const stir_dxf_group *record, const spline *s) {
    cplx *z = s->points, tangents[2];
    int64_t n = 0;
    for (int64_t i = 1; i < s->point_count; i++)
        if (z[i] != z[n])
            z[++n] = z[i];
    if (n == 0)
        return STIR_REFUSE(drawing->error, "it has neither control points nor two fit points");
    const bool is_closed = stir_dxf_integer(record, STIR_DXF_FLAGS) & CLOSED;
    if (is_closed && z[n] != z[0])
        z[++n] = z[0];
    for (int k = 0; k < 2; k++)
        STIR_TRY(stir_dxf_point(drawing, stir_dxf_find(record, START_TANGENT + k), tangents + k));
    cplx *slopes = STIR_ZEROS(cplx, n + 1);
    if (!slopes)
        return STIR_NO_MEMORY;
    find_slopes(z, n, is_closed && tangents[0] == 0, tangents, slopes);
    stir_status status = STIR_OK;
    for (int64_t i = 0; i < n && status == STIR_OK; i++) {
        const double third = magnitude(z[i + 1] - z[i]) / 3;
        status =
            stir_drawing_add(drawing, (stir_edge){.kind = STIR_BEZIER,
                                                  .degree = 3,
                                                  .points = {z[i], z[i] + third * slopes[i],
                                                             z[i + 1] - third * slopes[i + 1], z[i + 1]}});
    }
    free(slopes);
    return status;
}

stir_status stir_dxf_spline(stir_drawing *drawing, const stir_dxf_group *record) {
    const bool is_fitted = !stir_dxf_find(record, CONTROL_POINT);
    const long degree = is_fitted || !stir_dxf_find(record, DEGREE) ? 3 : stir_dxf_integer(record, DEGREE);
    if (degree < 1 || degree > STIR_MAX_BEZIER_DEGREE)
        return STIR_REFUSE(drawing->error, "its degree is %ld, but must be from 1 to %d", degree,
                           STIR_MAX_BEZIER_DEGREE);
    spline s = {.degree = (int)degree};
    stir_status status = read_lists(drawing, record, is_fitted ? FIT_POINT : CONTROL_POINT, &s);
    if (status == STIR_OK)
        status = is_fitted ? add_fitted(drawing, record, &s) : add_nurbs(drawing, &s);
    free(s.points);
    free(s.knots);
    free(s.weights);
    return status;
}
