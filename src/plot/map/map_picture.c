#include "plot/map/map_picture.h"

#include "base/status.h"
#include "maps/from_disk.h"
#include "plot/canvas/frame.h"
#include "plot/map/mapped_flow.h"
#include "plot/map/mapped_grid.h"
#include "plot/scenery/marks.h"
#include "plot/scenery/scenery.h"

#include <stdlib.h>

enum { DOMAIN, IMAGE, FRAME_LENGTH = 700 };

typedef struct {
    stir_view views[2];
    stir_frame frames[2];
    stir_outlines outlines[2];
    stir_paths grids[2][2]; /* two families of lines, each in the domain and in the image */
    double pitch;           /* of the grid, in units */
    stir_paths streamlines[2], heads[2];
    stir_marks marks; /* of the slits' motion, if there are streamlines */
    const char *headings[2];
} figure;

/* The box around the images of a grid of probes; unchanged if fewer than two lie in the domain. */
static stir_status image_of_window(const stir_map *map, stir_box window, stir_box *box, stir_error *error) {
    enum { SIDE = 33 };
    stir_complex probes[SIDE * SIDE];
    for (int j = 0; j < SIDE; j++)
        for (int i = 0; i < SIDE; i++)
            probes[j * SIDE + i] = (stir_complex){window.x0 + (window.x1 - window.x0) * i / (SIDE - 1),
                                                  window.y0 + (window.y1 - window.y0) * j / (SIDE - 1)};
    STIR_TRY(stir_map_forward(map, (int64_t)SIDE * SIDE, probes, probes, error));
    stir_box found = {INFINITY, INFINITY, -INFINITY, -INFINITY};
    for (int k = 0; k < SIDE * SIDE; k++)
        if (is_finite_point(from_public(probes[k])))
            found = stir_box_union(found, stir_box_around(from_public(probes[k]), 0));
    if (found.x0 < found.x1 || found.y0 < found.y1)
        *box = stir_box_grown(found, 0.03 * larger(found.x1 - found.x0, found.y1 - found.y0));
    return STIR_OK;
}

static bool holds(stir_box box, cplx point) {
    return stir_boxes_meet(box, stir_box_around(point, 0));
}

/* A map from the disk shows its slits with all that moves the fluid. */
static const stir_scene *shown_image(const stir_map *map) {
    return map->kind == STIR_FROM_DISK ? stir_from_disk_scene(map) : map->image;
}

/* Far away the map of an open domain is the identity, so its two sides share a window. */
static stir_status choose_views(const stir_map *map, const stir_box *window, figure *fig, stir_error *error) {
    const stir_scene *domain = stir_map_domain(map), *image = shown_image(map);
    stir_box boxes[] = {stir_scene_bounds(domain), stir_scene_bounds(image)};
    const cplx pole = map->kind == STIR_FROM_DISK ? I : map->has_anchors ? map->to_infinity : NAN;
    if (map->has_anchors)
        boxes[IMAGE] = stir_box_union(boxes[IMAGE], (stir_box){-1, 0, 1, 1});
    else if (!domain->has_vessel)
        boxes[DOMAIN] = boxes[IMAGE] = stir_box_union(boxes[DOMAIN], boxes[IMAGE]);
    STIR_TRY(stir_view_of(window ? *window : stir_window_around(domain, boxes[DOMAIN]), FRAME_LENGTH,
                          &fig->views[DOMAIN], error));
    stir_box shown = stir_window_around(image, boxes[IMAGE]);
    if (window && !holds(fig->views[DOMAIN].window, pole))
        STIR_TRY(image_of_window(map, fig->views[DOMAIN].window, &shown, error));
    return stir_view_of(shown, FRAME_LENGTH, &fig->views[IMAGE], error);
}

/* Lines lie between round numbers, and so off the walls and axes of symmetry that lie on them. */
static stir_status add_lines(stir_box region, double pitch, bool upright, stir_paths *lines) {
    const double low = upright ? region.x0 : region.y0, high = upright ? region.x1 : region.y1;
    const double first = pitch * (ceil(low / pitch - 0.5) + 0.5);
    for (int k = 0; first + k * pitch <= high; k++) {
        const double at = first + k * pitch;
        stir_paths_add(lines, upright ? complex_of(at, region.y0) : complex_of(region.x0, at));
        stir_paths_add(lines, upright ? complex_of(at, region.y1) : complex_of(region.x1, at));
        stir_paths_end(lines);
    }
    return stir_paths_status(lines);
}

/* Circles and rays, at steps that make small squares of the cells at the rim. An annulus has a whole number
 * of rings. */
static stir_status add_polar_lines(const stir_map *map, double pitch, bool rays, stir_paths *lines) {
    enum { CIRCLE_POINTS = 720 };
    const double inner = map->has_center ? 0 : map->arcs[0].radius;
    const int ray_count = 8 * (int)ceil(STIR_PI / (8 * pitch)), rings = (int)ceil((1 - inner) / pitch);
    for (int k = 0; rays && k < ray_count; k++) {
        const cplx direction = unit_at(2 * STIR_PI * (k + 0.5) / ray_count);
        stir_paths_add(lines, inner * direction);
        stir_paths_add(lines, direction);
        stir_paths_end(lines);
    }
    for (int ring = 1; !rays && ring < rings; ring++) {
        for (int k = 0; k <= CIRCLE_POINTS; k++)
            stir_paths_add(lines,
                           (inner + (1 - inner) * ring / rings) * unit_at(2 * STIR_PI * k / CIRCLE_POINTS));
        stir_paths_end(lines);
    }
    return stir_paths_status(lines);
}

static stir_status add_grids(const stir_map *map, bool has_window, figure *fig, stir_error *error) {
    const stir_view *view = &fig->views[DOMAIN];
    const bool is_polar = map->kind == STIR_ONTO_CIRCULAR_SLITS && !has_window;
    fig->pitch = smaller(larger(2.2 * sqrt(fig->outlines[DOMAIN].typical_radius), 6), 16);
    /* Without a window the grid runs on past the frame, to fill the image's frame too. */
    const stir_box region = stir_box_grown(view->window, has_window ? 0 : 0.15 * FRAME_LENGTH / view->scale);
    stir_status status = STIR_OK;
    for (int family = 0; status == STIR_OK && family < 2; family++) {
        stir_paths lines = {0};
        status = is_polar ? add_polar_lines(map, fig->pitch / fig->views[IMAGE].scale, family, &lines)
                          : add_lines(region, fig->pitch / view->scale, family, &lines);
        if (status == STIR_OK)
            status = stir_map_lines(map, is_polar, &lines, fig->views, fig->grids[family], error);
        stir_paths_clear(&lines);
    }
    return status;
}

static stir_status compose(const stir_map *map, const stir_box *window, figure *fig, stir_error *error) {
    const bool from_disk = map->kind == STIR_FROM_DISK, circular = map->kind == STIR_ONTO_CIRCULAR_SLITS;
    const stir_scene *scenes[] = {map->domain, shown_image(map)};
    fig->headings[DOMAIN] = circular ? "vessel" : "preimage";
    fig->headings[IMAGE] = !circular ? "slit domain" : map->has_center ? "disk" : "annulus";
    STIR_TRY(choose_views(map, window, fig, error));
    for (int side = DOMAIN; side <= IMAGE; side++) {
        fig->frames[side] = stir_frame_of(&fig->views[side]);
        STIR_TRY(stir_outlines_find(scenes[side], &fig->views[side], &fig->outlines[side]));
    }
    if (from_disk)
        STIR_TRY(stir_map_streamlines(map, fig->outlines, fig->streamlines, fig->heads, error));
    if (fig->streamlines[IMAGE].count > 0)
        return stir_marks_place(&fig->outlines[IMAGE], &fig->marks);
    return add_grids(map, window, fig, error);
}

static double width_of(const stir_frame *frame) {
    return stir_axis_margin(&frame->y) + frame->width + STIR_RIGHT_MARGIN;
}

static double tallest(const figure *fig) {
    return larger(fig->frames[DOMAIN].height, fig->frames[IMAGE].height);
}

static void draw_lines(cairo_t *cr, const figure *fig, int side) {
    for (int family = 1; family >= 0; family--)
        stir_stroke_paths(cr, &fig->grids[family][side], stir_series_colour(family), 0.22 * sqrt(fig->pitch));
    stir_stroke_paths(cr, &fig->streamlines[side], stir_line_colour, 0.9);
    for (int64_t k = 0; k < fig->heads[side].count; k++) {
        const cplx *ends = stir_paths_at(&fig->heads[side], k).points;
        stir_follow_arrowhead(cr, ends[0], ends[1]);
        cairo_fill(cr);
    }
}

static stir_status paint(cairo_t *cr, const void *subject) {
    const figure *fig = subject;
    for (int side = DOMAIN; side <= IMAGE; side++) {
        const stir_frame *frame = &fig->frames[side];
        cairo_save(cr);
        cairo_translate(cr, side * width_of(&fig->frames[DOMAIN]) + stir_axis_margin(&frame->y),
                        STIR_BOTTOM_MARGIN + (tallest(fig) - frame->height) / 2);
        stir_clip_to_frame(cr, frame);
        draw_lines(cr, fig, side);
        stir_draw_scenery(cr, &fig->outlines[side]);
        if (side == IMAGE && fig->marks.outlines)
            stir_draw_marks(cr, &fig->marks);
        cairo_restore(cr);
        stir_draw_frame(cr, frame);
        stir_draw_heading(cr, frame, fig->headings[side]);
        cairo_restore(cr);
    }
    return STIR_OK;
}

stir_status stir_plot_map(const stir_map *map, const stir_box *window, stir_picture picture,
                          stir_error *error) {
    figure fig = {.pitch = 0};
    stir_status status = stir_explained(compose(map, window, &fig, error), error);
    if (status == STIR_OK) {
        const stir_page page = {width_of(&fig.frames[DOMAIN]) + width_of(&fig.frames[IMAGE]),
                                STIR_BOTTOM_MARGIN + tallest(&fig) + STIR_HEADING_MARGIN, 2000, paint, &fig};
        status = stir_page_write(page, picture, error);
    }
    for (int side = DOMAIN; side <= IMAGE; side++) {
        stir_outlines_clear(&fig.outlines[side]);
        stir_paths_clear(&fig.grids[0][side]);
        stir_paths_clear(&fig.grids[1][side]);
        stir_paths_clear(&fig.streamlines[side]);
        stir_paths_clear(&fig.heads[side]);
    }
    free(fig.marks.anchors);
    return status;
}
