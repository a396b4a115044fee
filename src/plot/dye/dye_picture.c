/* The dye is filled in from its interface, so its edges are exact and its filaments whole. */
#include "plot/dye/dye_page.h"

#include "base/memory.h"
#include "plot/canvas/frame.h"
#include "plot/scenery/scenery.h"

/* In units. Cairo's coordinates must stay within this of the frame. */
#define FARTHEST 1e4

static cplx pressed_in(const stir_view *view, cplx point) {
    return complex_of(smaller(larger(creal(point), -FARTHEST), view->width + FARTHEST),
                      smaller(larger(cimag(point), -FARTHEST), view->height + FARTHEST));
}

/* A segment from far outside is cut up where it may cross the frame, so that pressing it in does not turn it.
 */
static void add_segment(stir_paths *paths, const stir_view *view, cplx from, cplx to) {
    const stir_box box = stir_box_union(stir_box_around(from, 0), stir_box_around(to, 0));
    const bool is_far = pressed_in(view, from) != from || pressed_in(view, to) != to;
    if (is_far && stir_boxes_meet(box, (stir_box){0, 0, view->width, view->height})) {
        add_segment(paths, view, from, (from + to) / 2);
        add_segment(paths, view, (from + to) / 2, to);
    } else {
        stir_paths_add(paths, pressed_in(view, to));
    }
}

/* last is the point before, in the view, or NaN to start a path. A point at NaN ends one. */
static void add_point(stir_paths *paths, const stir_view *view, cplx z, cplx *last) {
    const cplx point = stir_to_view(view, z);
    if (is_finite_point(point))
        add_segment(paths, view, is_finite_point(*last) ? *last : pressed_in(view, point), point);
    else
        stir_paths_end(paths);
    *last = point;
}

/* A line that has grown long is drawn finer, so that its folds stay apart: its width is spread over the
 * square root of its length, within the bounds. */
static stir_status draw_line(cairo_t *cr, const stir_line *line, const stir_view *view, stir_colour colour,
                             double spread, double thinnest, double thickest) {
    stir_paths pieces = {0}, simplified = {0};
    cplx last = NAN;
    for (int64_t k = 0; k < line->count; k++)
        add_point(&pieces, view, line->points[k].at, &last);
    stir_paths_end(&pieces);
    for (int64_t k = 0; k < pieces.count; k++)
        stir_paths_add_simplified(&simplified, stir_paths_at(&pieces, k), 0.05);
    const double length = smaller(stir_line_length(line) * view->scale, 100 * (double)line->count);
    const double width = smaller(spread / sqrt(length + 1), thickest);
    stir_stroke_paths(cr, &simplified, colour, larger(width, thinnest));
    const stir_status status = pieces.failed ? STIR_NO_MEMORY : stir_paths_status(&simplified);
    stir_paths_clear(&pieces);
    stir_paths_clear(&simplified);
    return status;
}

static stir_status fill_ring(cairo_t *cr, const stir_dye_ring *ring, const stir_view *view) {
    stir_paths paths = {0};
    cplx last = NAN;
    for (int64_t k = 0; k < ring->count + (ring->count > 0); k++)
        add_point(&paths, view, ring->points[k % ring->count], &last);
    stir_paths_end(&paths);
    if (paths.count > 0)
        stir_follow_path(cr, stir_paths_at(&paths, 0));
    if (ring->inverted)
        cairo_rectangle(cr, 0, 0, view->width, view->height);
    cairo_save(cr);
    cairo_set_fill_rule(cr, CAIRO_FILL_RULE_EVEN_ODD);
    stir_use_colour(cr, stir_deep_dye);
    cairo_fill(cr);
    cairo_restore(cr);
    const stir_status status = stir_paths_status(&paths);
    stir_paths_clear(&paths);
    return status;
}

/* A hairline along the interface keeps filaments of either kind in sight where they are finer than a pixel.
 */
static stir_status draw_interface(cairo_t *cr, const stir_dye_subject *subject) {
    stir_dye_ring ring = {0};
    stir_status status = stir_interface_ring(&subject->interface, subject->mix->scene, &ring);
    if (status == STIR_OK)
        status = fill_ring(cr, &ring, &subject->view);
    free(ring.points);
    STIR_TRY(status);
    const double pixel = subject->pixel * subject->view.scale;
    return draw_line(cr, &subject->interface.line, &subject->view,
                     stir_blend(stir_pale_dye, stir_deep_dye, 0.55), 100 * pixel, 0, 0.7 * pixel);
}

static stir_status draw_concentration(cairo_t *cr, const stir_concentration *dye, const stir_view *view) {
    const int64_t count = (int64_t)dye->columns * dye->rows;
    const cplx high = dye->corner + dye->cell * complex_of(dye->columns, dye->rows);
    const stir_raster raster = {dye->columns, dye->rows, STIR_NEW(uint32_t, count),
                                stir_to_view(view, dye->corner), stir_to_view(view, high)};
    if (!raster.pixels)
        return STIR_NO_MEMORY;
    for (int64_t k = 0; k < count; k++)
        raster.pixels[k] =
            stir_pixel_of(stir_blend(stir_pale_dye, stir_deep_dye, stir_concentration_near(dye, k)));
    const stir_status status = stir_draw_raster(cr, &raster);
    free(raster.pixels);
    return status;
}

/* Few tracers get a rim, which shows them on dye of either kind. */
static void draw_tracers(cairo_t *cr, const stir_cloud *tracers, const stir_view *view) {
    enum { DOTS_IN_A_FILL = 256, MOST_WITH_A_RIM = 2000 };
    const double radius = smaller(larger(130 / sqrt((double)tracers->count), 0.5), 4.5);
    for (int rim = tracers->count <= MOST_WITH_A_RIM; rim >= 0; rim--) {
        stir_use_colour(cr, rim ? stir_paper : stir_motion_colour);
        for (int64_t k = 0; k < tracers->count; k++) {
            const cplx point = stir_to_view(view, tracers->particles[k].z);
            if (stir_view_depth(view, point) > -radius) {
                cairo_new_sub_path(cr);
                cairo_arc(cr, creal(point), cimag(point), radius + rim, 0, 2 * STIR_PI);
            }
            if (k % DOTS_IN_A_FILL == 0 || k + 1 == tracers->count)
                cairo_fill(cr);
        }
    }
}

static stir_status draw_contents(cairo_t *cr, const stir_dye_subject *subject) {
    const stir_mix *mix = subject->mix;
    const stir_view *view = &subject->view;
    if (mix->dyeing.count > 0) {
        stir_use_colour(cr, stir_pale_dye);
        cairo_paint(cr);
        STIR_TRY(subject->concentration.values ? draw_concentration(cr, &subject->concentration, view)
                                               : draw_interface(cr, subject));
    }
    STIR_TRY(draw_line(cr, &mix->cargo.line.fine, view, stir_motion_colour, 200, 0.4, 2.2));
    stir_outlines outlines;
    const stir_status status = stir_outlines_find(mix->scene, view, &outlines);
    if (status == STIR_OK) {
        stir_draw_scenery(cr, &outlines);
        draw_tracers(cr, &mix->cargo.tracers, view);
    }
    stir_outlines_clear(&outlines);
    return status;
}

static stir_status paint(cairo_t *cr, const void *context) {
    const stir_dye_subject *subject = context;
    const stir_frame frame = stir_frame_of(&subject->view);
    cairo_translate(cr, stir_axis_margin(&frame.y), STIR_BOTTOM_MARGIN);
    stir_clip_to_frame(cr, &frame);
    STIR_TRY(draw_contents(cr, subject));
    cairo_restore(cr);
    stir_draw_frame(cr, &frame);
    char time[64];
    (void)snprintf(time, sizeof time, "t = %s",
                   subject->mix->time > 0 ? stir_numeral_of(subject->mix->time).text : "0");
    stir_draw_text(cr, time, complex_of(0, frame.height + 25), (stir_lettering){.size = STIR_TITLE_SIZE});
    return STIR_OK;
}

stir_page stir_dye_page(const stir_dye_subject *subject) {
    const stir_frame frame = stir_frame_of(&subject->view);
    return (stir_page){stir_axis_margin(&frame.y) + frame.width + STIR_RIGHT_MARGIN,
                       STIR_BOTTOM_MARGIN + frame.height + STIR_HEADING_MARGIN, 1200, paint, subject};
}

stir_status stir_plot_mix(stir_mix *mix, stir_box window, stir_picture picture, stir_error *error) {
    stir_dye_subject subject;
    stir_status status = stir_dye_subject_init(&subject, mix, window, picture.size, error);
    if (status == STIR_OK)
        status = stir_dye_subject_update(&subject, error);
    if (status == STIR_OK)
        status = stir_page_write(stir_dye_page(&subject), picture, error);
    stir_dye_subject_clear(&subject);
    return status;
}
