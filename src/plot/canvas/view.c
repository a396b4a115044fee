#include "plot/canvas/view.h"

#include "base/status.h"
#include "stirflow/limits.h"

static const double narrowest_frame = 1.0 / 6, narrowest_default = 0.6;

/* A unit of the picture must span a few roundings of a coordinate. */
static const double least_relative_side = 1e-12;

static double longer_side(stir_box box) {
    return larger(box.x1 - box.x0, box.y1 - box.y0);
}

/* Grown about its middle until neither side is shorter than least. */
static stir_box widened(stir_box box, double least) {
    const double dx = larger(least - (box.x1 - box.x0), 0) / 2, dy = larger(least - (box.y1 - box.y0), 0) / 2;
    return (stir_box){box.x0 - dx, box.y0 - dy, box.x1 + dx, box.y1 + dy};
}

stir_status stir_view_of(stir_box window, double length, stir_view *view, stir_error *error) {
    if (!(window.x0 < window.x1 && window.y0 < window.y1))
        return STIR_REFUSE(error, "the window is empty: it needs X0 < X1 and Y0 < Y1");
    if (stir_box_scale(window) > 10 * STIR_MAX_MAGNITUDE)
        return STIR_REFUSE(error, "the window reaches too far beyond %g", STIR_MAX_MAGNITUDE);
    const double side = longer_side(window);
    const double least = larger(least_relative_side * stir_box_scale(window), 0.1 / STIR_MAX_MAGNITUDE);
    if (side < least)
        return STIR_REFUSE(error, "the window is too small to draw: there it must be at least %.2g across",
                           least);
    window = widened(window, narrowest_frame * side);
    const double scale = length / side;
    *view = (stir_view){window, scale, (window.x1 - window.x0) * scale, (window.y1 - window.y0) * scale};
    return STIR_OK;
}

/* Three cells each way, or two if they are crowded. Across one period the flow is uniform within a period. */
static stir_box several_cells(const stir_scene *scene, stir_box box) {
    enum { CROWD = 100 };
    const stir_periods *periods = &scene->domain.periods;
    const cplx first = periods->vectors[0], second = periods->vectors[1];
    const cplx middle =
        stir_domain_wrap(&scene->domain, stir_box_center(stir_scene_bounds(scene)), stir_box_center(box));
    const double half = scene->body_count > CROWD ? 1 : 1.5;
    const cplx across = periods->count > 1 ? half * second : times_i(first);
    const double x = larger(half * fabs(creal(first)), fabs(creal(across))),
                 y = larger(half * fabs(cimag(first)), fabs(cimag(across)));
    if (periods->count > 1)
        return widened((stir_box){creal(middle) - x, cimag(middle) - y, creal(middle) + x, cimag(middle) + y},
                       2 * half * magnitude(first));
    /* Along the period the box adds nothing to what the cells show. */
    const double width = fabs(cimag(first)) * (box.x1 - box.x0) / 2 / magnitude(first);
    const double height = fabs(creal(first)) * (box.y1 - box.y0) / 2 / magnitude(first);
    return (stir_box){creal(middle) - x - width, cimag(middle) - y - height, creal(middle) + x + width,
                      cimag(middle) + y + height};
}

/* In a channel the flow is uniform within about a width. */
static stir_box between_walls(const stir_domain *domain, stir_box box) {
    const double low = domain->walls[0].y, high = domain->walls[1].y;
    if (domain->periods.count == 0)
        box = stir_box_grown(box, 0.8 * (high - low));
    const double ground = 0.03 * larger(box.x1 - box.x0, high - low);
    return (stir_box){box.x0, low - ground, box.x1, high + ground};
}

static stir_box open_surroundings(const stir_scene *scene, stir_box box) {
    if (scene->domain.wall_count > 0)
        box.y0 = smaller(box.y0, scene->domain.walls[0].y);
    if (longer_side(box) <= least_relative_side * stir_box_scale(box))
        box = widened(box, larger(1, 1e-6 * stir_box_scale(box)));

    /* The flow reaches about as far past the bodies as they lie apart. */
    const double count = larger((double)(scene->body_count + stir_singularity_count(scene)), 1);
    box = stir_box_grown(box, (0.6 / sqrt(count) + 0.15 / count) * longer_side(box));
    return widened(box, narrowest_default * longer_side(box));
}

stir_box stir_window_around(const stir_scene *scene, stir_box box) {
    if (scene->has_vessel)
        return stir_box_grown(box, 0.03 * longer_side(box));
    if (scene->domain.periods.count > 0)
        box = several_cells(scene, box);
    if (scene->domain.wall_count > 1)
        return between_walls(&scene->domain, box);
    if (scene->domain.periods.count == 0)
        box = open_surroundings(scene, box);
    if (scene->domain.wall_count > 0) {
        const double bottom = scene->domain.walls[0].y - 0.03 * longer_side(box);
        box.y1 += larger(bottom - box.y0, 0) / 2;
        box.y0 = bottom;
    }
    return box;
}

stir_box stir_fluid_window(const stir_scene *scene) {
    const stir_box bounds = stir_scene_bounds(scene);
    stir_box box = scene->has_vessel ? bounds : stir_window_around(scene, bounds);
    if (scene->domain.wall_count > 0)
        box.y0 = scene->domain.walls[0].y;
    if (scene->domain.wall_count > 1)
        box.y1 = scene->domain.walls[1].y;
    return box;
}

stir_status stir_view_on(const stir_scene *scene, stir_box window, double length, stir_view *view,
                         stir_error *error) {
    STIR_TRY(stir_view_of(window, length, view, error));
    const stir_periods *periods = &scene->domain.periods;
    if (periods->count == 0)
        return STIR_OK;
    const stir_box turned = stir_turned_box(periods, stir_strip_of(view->window));
    const double cells = (1 + (turned.x1 - turned.x0) / magnitude(periods->vectors[0])) *
                         (1 + (turned.y1 - turned.y0) / stir_cell_height(periods));
    if (stir_box_scale(view->window) > STIR_MAX_CELL_NUMBER * magnitude(periods->vectors[0]))
        return STIR_REFUSE(error, "the window reaches more than the limit of %g periods from the origin",
                           STIR_MAX_CELL_NUMBER);
    if (cells * (double)(scene->body_count + stir_singularity_count(scene)) > STIR_MAX_PICTURE_COPIES)
        return STIR_REFUSE(error,
                           "the window holds about %.2g cells, whose contents pass the limit of %d copies: "
                           "choose a smaller one",
                           cells, STIR_MAX_PICTURE_COPIES);
    return STIR_OK;
}
