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

stir_box stir_window_around(const stir_scene *scene, stir_box box) {
    if (scene->has_vessel)
        return stir_box_grown(box, 0.03 * longer_side(box));
    if (scene->domain.wall_count > 0)
        box.y0 = smaller(box.y0, scene->domain.walls[0].y);
    if (longer_side(box) <= least_relative_side * stir_box_scale(box))
        box = widened(box, larger(1, 1e-6 * stir_box_scale(box)));

    /* The flow reaches about as far past the bodies as they lie apart. */
    const double count = larger((double)(scene->body_count + scene->vortex_count), 1);
    box = stir_box_grown(box, (0.6 / sqrt(count) + 0.15 / count) * longer_side(box));
    box = widened(box, narrowest_default * longer_side(box));
    if (scene->domain.wall_count > 0) {
        const double bottom = scene->domain.walls[0].y - 0.03 * longer_side(box);
        box.y1 += larger(bottom - box.y0, 0) / 2;
        box.y0 = bottom;
    }
    return box;
}
