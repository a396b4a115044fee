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

/* Adds a bump from its first foot to its last. */
static void trace_bump(const stir_view *view, const stir_shape *bump, stir_paths *paths) {
    const tracing job = {view, bump, paths};
    station from = station_at(&job, STIR_PI);
    stir_paths_add(paths, pressed(view, from.point));
    for (int64_t k = 1; k <= bump->piece_count; k++) {
        const station to = station_at(&job, STIR_PI * (1 + (double)k / (double)bump->piece_count));
        trace_arc(&job, from, to);
        from = to;
    }
}

/* With the fluid on their left, bumps go to the right along the floor, and to the left along a ceiling. */
static void trace_bumps(const stir_outlines *outlines, stir_wall wall, stir_paths *paths) {
    const stir_fixed_boundary *fixed = &outlines->fixed;
    for (double reached = -INFINITY;;) {
        const stir_shape *next = NULL;
        for (int64_t k = 0; k < fixed->count && !fixed->parts[k].is_fence; k++) {
            const stir_shape *bump = &fixed->parts[k].shape;
            const double along = wall.up * creal(bump->from);
            if (cimag(bump->from) == wall.y && along > reached &&
                (!next || along < wall.up * creal(next->from)))
                next = bump;
        }
        if (!next)
            return;
        trace_bump(&outlines->view, next, paths);
        reached = wall.up * creal(next->from);
    }
}

static void trace_walls(stir_outlines *outlines) {
    const stir_view *view = &outlines->view;
    const stir_domain *domain = &outlines->scene->domain;
    const double y = cimag(stir_to_view(view, complex_of(0, domain->walls[0].y))),
                 far = view->width + view->height;
    const double top =
        domain->wall_count > 1 ? cimag(stir_to_view(view, complex_of(0, domain->walls[1].y))) : 2 * far;
    const cplx corners[] = {complex_of(-far, y), complex_of(2 * far, y), complex_of(2 * far, top),
                            complex_of(-far, top)};
    for (int k = 0; k <= 4; k++) {
        stir_paths_add(&outlines->container, pressed(view, corners[k % 4]));
        if (k % 2 == 0 && k / 2 < domain->wall_count)
            trace_bumps(outlines, domain->walls[k / 2], &outlines->container);
    }
    stir_paths_end(&outlines->container);
}

double stir_radius_in_view(const stir_view *view, const stir_shape *shape) {
    return view->scale * larger(shape->bounds.x1 - shape->bounds.x0, shape->bounds.y1 - shape->bounds.y0) / 2;
}

static void trace_bodies(stir_outlines *outlines, stir_box sight) {
    const stir_scene *scene = outlines->scene;
    const stir_fixed_boundary *fixed = &outlines->fixed;
    double radii = 0;
    for (int64_t j = 0; j < scene->body_count + fixed->count; j++) {
        const stir_fixed_part *part = j < scene->body_count ? NULL : &fixed->parts[j - scene->body_count];
        const stir_shape *shape = part ? &part->shape : &scene->bodies[j].shape;
        if ((part ? !part->is_fence : stir_is_joined(fixed, j)) || !stir_boxes_meet(shape->bounds, sight))
            continue;
        outlines->body_numbers[outlines->bodies.count] = part ? shape->pieces[0].source : j;
        trace_shape(&outlines->view, shape, &outlines->bodies);
        radii += stir_radius_in_view(&outlines->view, shape);
    }
    outlines->typical_radius = outlines->bodies.count > 0 ? radii / (double)outlines->bodies.count : INFINITY;
}

stir_status stir_outlines_find(const stir_scene *scene, const stir_view *view, stir_outlines *outlines) {
    const stir_box sight = stir_box_grown(view->window, margin / view->scale);
    *outlines = (stir_outlines){.unfolded = STIR_ZEROS(stir_scene, 1), .view = *view};
    STIR_TRY(outlines->unfolded ? stir_unfold_within(scene, sight, outlines->unfolded) : STIR_NO_MEMORY);
    scene = outlines->scene = outlines->unfolded;
    const stir_status joined = stir_fixed_boundary_create(scene, &outlines->fixed, NULL);
    if (joined == STIR_NO_MEMORY)
        return joined;
    /* More copies are in sight than can be joined, and each is drawn whole. */
    if (joined != STIR_OK)
        stir_fixed_boundary_clear(&outlines->fixed);
    outlines->body_numbers = STIR_NEW(int64_t, scene->body_count + outlines->fixed.count);
    if (!outlines->body_numbers)
        return STIR_NO_MEMORY;
    if (scene->has_vessel)
        trace_shape(view, outlines->fixed.count > 0 ? &outlines->fixed.parts[0].shape : &scene->vessel,
                    &outlines->container);
    else if (scene->domain.wall_count > 0)
        trace_walls(outlines);
    trace_bodies(outlines, sight);
    return outlines->container.failed ? STIR_NO_MEMORY : stir_paths_status(&outlines->bodies);
}

void stir_outlines_clear(stir_outlines *outlines) {
    stir_paths_clear(&outlines->container);
    stir_paths_clear(&outlines->bodies);
    stir_fixed_boundary_clear(&outlines->fixed);
    free(outlines->body_numbers);
    if (outlines->unfolded)
        stir_unfolded_clear(outlines->unfolded);
    free(outlines->unfolded);
    outlines->unfolded = NULL;
    outlines->body_numbers = NULL;
}
