#include "plot/scenery/outlines.h"

#include "base/memory.h"
#include "base/status.h"
#include "scene/unfolded.h"

/* What lies beyond the margin is out of sight, line widths included. */
static const double margin = 20, flatness = 0.02;
enum { MOST_HALVINGS = 56 };

typedef struct {
    const stir_view *view;
    const stir_shape *shape;
    stir_paths *paths;
} tracing;

typedef struct {
    double t;
    cplx point;
} station;

static cplx pressed(const stir_view *view, cplx point) {
    return complex_of(smaller(larger(creal(point), -2 * margin), view->width + 2 * margin),
                      smaller(larger(cimag(point), -2 * margin), view->height + 2 * margin));
}

static bool in_sight(const stir_view *view, stir_box box) {
    return stir_boxes_meet(box, stir_box_grown((stir_box){0, 0, view->width, view->height}, margin));
}

static station station_at(const tracing *job, double t) {
    return (station){t, stir_to_view(job->view, stir_shape_point(job->shape, t, NULL))};
}

/* Whether the chord can stand for the arc: that is flat and near the frame, or wholly to one side of it. */
static bool chord_will_do(const tracing *job, station from, station to) {
    double bulge = 0;
    for (int k = 1; k < 4; k++) {
        const cplx point = station_at(job, from.t + (to.t - from.t) * k / 4).point;
        bulge = larger(bulge, stir_distance_to_segment(point, from.point, to.point));
    }
    const stir_box hull =
        stir_box_union(stir_box_around(from.point, 2 * bulge), stir_box_around(to.point, 2 * bulge));
    if (!in_sight(job->view, hull))
        return true;
    /* At the deepest zooms, rounding alone bends a short arc. */
    const bool flat = bulge <= flatness || magnitude(to.point - from.point) + bulge < 0.25;
    return flat && pressed(job->view, from.point) == from.point && pressed(job->view, to.point) == to.point;
}

static void trace_arc(const tracing *job, station from, station to) {
    station ahead[MOST_HALVINGS] = {to};
    for (int depth = 0; depth >= 0;) {
        if (depth + 1 < MOST_HALVINGS && !chord_will_do(job, from, ahead[depth])) {
            ahead[depth + 1] = station_at(job, (from.t + ahead[depth].t) / 2);
            depth++;
        } else {
            from = ahead[depth--];
            stir_paths_add(job->paths, pressed(job->view, from.point));
        }
    }
}

static void trace_shape(const stir_view *view, const stir_shape *shape, stir_paths *paths) {
    const tracing job = {view, shape, paths};
    const int64_t arcs = shape->kind == STIR_CHAIN ? shape->piece_count : shape->is_open ? 1 : 4;
    const double span = shape->is_open ? STIR_PI : 2 * STIR_PI;
    const station first = station_at(&job, 0);
    station from = first;
    stir_paths_add(paths, pressed(view, first.point));
    for (int64_t k = 1; k <= arcs; k++) {
        station to = station_at(&job, span * ((double)k / (double)arcs));
        if (k == arcs && !shape->is_open)
            to.point = first.point;
        trace_arc(&job, from, to);
        from = to;
    }
    stir_paths_end(paths);
}

static void trace_walls(const stir_view *view, const stir_domain *domain, stir_paths *paths) {
    const double y = cimag(stir_to_view(view, complex_of(0, domain->walls[0].y))),
                 far = view->width + view->height;
    const double top =
        domain->wall_count > 1 ? cimag(stir_to_view(view, complex_of(0, domain->walls[1].y))) : 2 * far;
    const cplx corners[] = {complex_of(-far, y), complex_of(2 * far, y), complex_of(2 * far, top),
                            complex_of(-far, top)};
    for (int k = 0; k <= 4; k++)
        stir_paths_add(paths, pressed(view, corners[k % 4]));
    stir_paths_end(paths);
}

double stir_radius_in_view(const stir_view *view, const stir_shape *shape) {
    return view->scale * larger(shape->bounds.x1 - shape->bounds.x0, shape->bounds.y1 - shape->bounds.y0) / 2;
}

stir_status stir_outlines_find(const stir_scene *scene, const stir_view *view, stir_outlines *outlines) {
    const stir_box sight = stir_box_grown(view->window, margin / view->scale);
    *outlines = (stir_outlines){.unfolded = STIR_ZEROS(stir_scene, 1), .view = *view};
    STIR_TRY(outlines->unfolded ? stir_unfold_within(scene, sight, outlines->unfolded) : STIR_NO_MEMORY);
    scene = outlines->scene = outlines->unfolded;
    outlines->body_numbers = STIR_NEW(int64_t, scene->body_count);
    if (!outlines->body_numbers)
        return STIR_NO_MEMORY;
    if (scene->has_vessel)
        trace_shape(view, &scene->vessel, &outlines->container);
    else if (scene->domain.wall_count > 0)
        trace_walls(view, &scene->domain, &outlines->container);

    double radii = 0;
    for (int64_t j = 0; j < scene->body_count; j++) {
        const stir_shape *shape = &scene->bodies[j].shape;
        if (!stir_boxes_meet(shape->bounds, sight))
            continue;
        outlines->body_numbers[outlines->bodies.count] = j;
        trace_shape(view, shape, &outlines->bodies);
        radii += stir_radius_in_view(view, shape);
    }
    outlines->typical_radius = outlines->bodies.count > 0 ? radii / (double)outlines->bodies.count : INFINITY;
    return outlines->container.failed ? STIR_NO_MEMORY : stir_paths_status(&outlines->bodies);
}

void stir_outlines_clear(stir_outlines *outlines) {
    stir_paths_clear(&outlines->container);
    stir_paths_clear(&outlines->bodies);
    free(outlines->body_numbers);
    if (outlines->unfolded)
        stir_unfolded_clear(outlines->unfolded);
    free(outlines->unfolded);
    outlines->unfolded = NULL;
    outlines->body_numbers = NULL;
}
