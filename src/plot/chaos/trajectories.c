/* Each tracer's way, from a ring at its start to a dot at its end. */
#include "plot/chaos/chaos_pictures.h"
#include "plot/chaos/scene_page.h"

#include "base/status.h"

/* In units. Cairo's fixed-point coordinates overflow much further out. */
#define FAR_OUTSIDE 1e5

static bool can_draw(const stir_view *view, cplx point) {
    return is_finite_point(point) && stir_view_depth(view, point) > -FAR_OUTSIDE;
}

static void follow(const stir_view *view, const stir_tracks *tracks, int64_t tracer, stir_paths *pieces) {
    for (int64_t k = 0; k < tracks->time_count; k++) {
        const cplx point = stir_to_view(view, from_public(tracks->points[k * tracks->tracer_count + tracer]));
        if (can_draw(view, point))
            stir_paths_add(pieces, point);
        else
            stir_paths_end(pieces);
    }
    stir_paths_end(pieces);
}

static void mark(cairo_t *cr, const stir_view *view, stir_complex z, stir_colour fill, stir_colour rim,
                 double width) {
    const cplx point = stir_to_view(view, from_public(z));
    if (!can_draw(view, point))
        return;
    cairo_new_sub_path(cr);
    cairo_arc(cr, creal(point), cimag(point), 2.4 * width, 0, 2 * STIR_PI);
    stir_use_colour(cr, fill);
    cairo_fill_preserve(cr);
    stir_stroke(cr, rim, width);
}

static stir_status paint(cairo_t *cr, const stir_view *view, const void *contents) {
    const stir_tracks *tracks = contents;
    const double width = smaller(larger(6 / sqrt((double)tracks->tracer_count), 0.4), 1.8);
    stir_paths pieces = {0};
    for (int64_t tracer = 0; tracer < tracks->tracer_count; tracer++) {
        stir_paths_reset(&pieces);
        follow(view, tracks, tracer, &pieces);
        stir_stroke_paths(cr, &pieces, stir_numbered_colour(tracer), width);
    }
    for (int64_t tracer = 0; tracer < tracks->tracer_count && tracks->time_count > 0; tracer++) {
        const stir_colour colour = stir_numbered_colour(tracer);
        mark(cr, view, tracks->points[tracer], stir_paper, colour, width);
        mark(cr, view, tracks->points[(tracks->time_count - 1) * tracks->tracer_count + tracer], colour,
             colour, width);
    }
    const stir_status status = stir_paths_status(&pieces);
    stir_paths_clear(&pieces);
    return status;
}

stir_box stir_window_on_tracks(const stir_scene *scene, stir_box window, stir_tracks tracks) {
    const double rim = 0.02 * stir_box_diagonal(window);
    for (int64_t k = 0; k < tracks.tracer_count * tracks.time_count && !scene->has_vessel; k++)
        if (is_finite_point(from_public(tracks.points[k])))
            window = stir_box_union(window, stir_box_around(from_public(tracks.points[k]), rim));
    return window;
}

stir_status stir_plot_trajectories(const stir_scene *scene, double time, stir_tracks tracks, stir_box window,
                                   stir_picture picture, stir_error *error) {
    stir_scene_sheet sheet = {.scene = scene, .paint = paint, .contents = &tracks};
    STIR_TRY(stir_view_on(sheet.scene, window, STIR_CHAOS_FRAME_LENGTH, &sheet.view, error));
    (void)snprintf(sheet.heading, sizeof sheet.heading, "Trajectories to t = %g", time);
    return stir_page_write(stir_scene_page(&sheet), picture, error);
}
