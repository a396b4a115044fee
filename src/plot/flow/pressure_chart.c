#include "plot/flow/pressure_chart.h"

#include "base/memory.h"
#include "base/status.h"
#include "geometry/shape/chain.h"
#include "plot/chart/chart.h"
#include "stirflow/limits.h"

#include <inttypes.h>

enum { LEAST_POINTS = 2000, MOST_POINTS = 20000, POINTS_A_PIECE = 8 };

/* In sizes of the body. So near to a corner or a slit's end the suction may have no bound, and is shown only
 * up to so many times the range of the rest above it. Right at the edge the tolerance does not hold, and
 * nothing is shown. */
static const double edge_zone = 0.02, blind_zone = 2e-3, headroom = 0.3;
/* Lesser corners are those of a curve drawn as a polygon. */
static const double least_turn = 0.4;

/* The stream, or without one the fastest motion of the bodies' middles; failing that, of their tips. */
static cplx reference_velocity(const stir_scene *scene, int64_t first, int64_t end) {
    cplx fastest = 0, tip = 0;
    for (const stir_body *body = scene->bodies + first; body < scene->bodies + end; body++) {
        const stir_box bounds = body->shape.bounds;
        const cplx own = body->velocity + body->angular_velocity * times_i(body->shape.center - body->pivot);
        const double spun = body->angular_velocity * larger(bounds.x1 - bounds.x0, bounds.y1 - bounds.y0) / 2;
        fastest = cabs(own) > cabs(fastest) ? own : fastest;
        tip = fabs(spun) > cabs(tip) ? spun : tip;
    }
    return scene->stream != 0 ? scene->stream : cabs(fastest) >= cabs(tip) ? fastest : tip;
}

stir_status stir_check_pressure_chart(const stir_scene *scene, int64_t first, int64_t end,
                                      stir_error *error) {
    if (end - first < 1 || end - first > STIR_MAX_CHARTED_BODIES)
        return STIR_REFUSE(error, "a chart of the pressure takes from 1 to %d bodies, not %" PRId64,
                           STIR_MAX_CHARTED_BODIES, end - first);
    if (reference_velocity(scene, first, end) == 0)
        return STIR_REFUSE(error, "a pressure coefficient needs a speed, but there is no stream and %s",
                           end - first > 1 ? "no body moves" : "the body does not move");
    return STIR_OK;
}

static bool is_near_edge(const stir_shape *shape, cplx z, double zone) {
    const double size = stir_box_diagonal(shape->bounds);
    if (shape->is_open && smaller(cabs(z - shape->from), cabs(z - shape->to)) < zone * size)
        return true;
    for (int64_t k = 0; k < shape->piece_count; k++)
        if (shape->pieces[k].corner && magnitude(z - shape->pieces[k].start) < zone * size &&
            (shape->is_open || stir_joint_turn(shape, k) > least_turn))
            return true;
    return false;
}

static void trim_peaks(const stir_shape *shape, int64_t count, const stir_complex *points, double *suction) {
    double low = INFINITY, high = -INFINITY;
    for (int64_t k = 0; k < count; k++)
        if (!is_near_edge(shape, from_public(points[k]), edge_zone)) {
            low = smaller(suction[k], low);
            high = larger(suction[k], high);
        }
    for (int64_t k = 0; k < count && low <= high; k++)
        if (suction[k] > high + headroom * (high - low) ||
            is_near_edge(shape, from_public(points[k]), blind_zone))
            suction[k] = NAN;
}

typedef struct {
    const stir_scene *scene;
    const stir_flow *flow;
    const stir_pressure *pressure;
    cplx reference;
    bool is_upright; /* whether the flow is more along y than x */
} charting;

/* Sets the series' x to a block that the caller frees, whatever the status. */
static stir_status sample_body(const charting *job, int64_t body, stir_chart_series *series,
                               stir_error *error) {
    const stir_shape *shape = &job->scene->bodies[body].shape;
    const int64_t count =
        min_count(max_count(POINTS_A_PIECE * shape->piece_count, LEAST_POINTS), MOST_POINTS);
    double *x = STIR_NEW(double, 4 * count + 2);
    series->x = x;
    if (!x)
        return STIR_NO_MEMORY;
    double *y = x + count + 1;
    stir_complex *points = (stir_complex *)(y + count + 1);
    STIR_TRY(stir_flow_boundary(job->flow, body, count, points, NULL, NULL, error));
    STIR_TRY(stir_pressure_boundary(job->pressure, body, count, y, error));
    for (int64_t k = 0; k < count; k++) {
        x[k] = job->is_upright ? points[k].im : points[k].re;
        y[k] = -2 * y[k] / job->scene->density / abs_squared(job->reference);
    }
    trim_peaks(shape, count, points, y);
    x[count] = x[0];
    y[count] = y[0];
    series->y = y;
    series->count = count + 1;
    return STIR_OK;
}

stir_status stir_plot_pressure_chart(const stir_scene *scene, const stir_flow *flow,
                                     const stir_pressure *pressure, int64_t first, int64_t end,
                                     stir_picture picture, stir_error *error) {
    STIR_TRY(stir_check_pressure_chart(scene, first, end, error));
    const cplx reference = reference_velocity(scene, first, end);
    const charting job = {scene, flow, pressure, reference, fabs(cimag(reference)) > fabs(creal(reference))};
    stir_chart_series series[STIR_MAX_CHARTED_BODIES] = {0};
    stir_label labels[STIR_MAX_CHARTED_BODIES];
    const int count = (int)(end - first);
    stir_status status = STIR_OK;
    for (int k = 0; k < count && status == STIR_OK; k++) {
        labels[k] = stir_scene_label(scene, first + k);
        series[k].name = scene->body_count > 1 ? labels[k].text : NULL;
        status = stir_explained(sample_body(&job, first + k, &series[k], error), error);
    }
    const stir_chart chart = {.title = "pressure coefficient",
                              .x_label = job.is_upright ? "y" : "x",
                              .y_label = "−Cp",
                              .series_count = count,
                              .series = series};
    if (status == STIR_OK)
        status = stir_plot_charts(1, &chart, picture, error);
    for (int k = 0; k < count; k++)
        free((double *)series[k].x);
    return status;
}
