#include "plot/scenery/marks.h"

#include "base/memory.h"
#include "plot/canvas/frame.h"
#include "plot/scenery/scenery.h"

/* In units. Smaller bodies would be lost under their marks. */
static const double least_marked_radius = 2.5, least_room = 30;

/* Negative outside. */
static double depth_in(const stir_view *view, const stir_shape *shape, cplx point) {
    const cplx z = stir_from_view(view, point);
    const double depth = view->scale * stir_shape_nearest(shape, z).distance;
    return stir_shape_side(shape, z) == STIR_OUTSIDE ? -depth : depth;
}

/* The room for marks at a point. On a slit, to which the point moves, it is the distance from the ends. */
static double room_at(const stir_view *view, const stir_shape *shape, cplx *point) {
    if (!shape->is_open)
        return smaller(stir_view_depth(view, *point), depth_in(view, shape, *point));
    const cplx foot = stir_shape_nearest(shape, stir_from_view(view, *point)).point;
    *point = stir_to_view(view, foot);
    const double from_ends = smaller(magnitude(foot - shape->from), magnitude(foot - shape->to));
    return smaller(stir_view_depth(view, *point), view->scale * from_ends);
}

/* For a body whose middle is out of sight. Returns a point out of the frame if none has room. */
static cplx visible_point(const stir_view *view, const stir_shape *shape) {
    enum { PROBES = 24 };
    cplx best = -1;
    double most = least_room;
    for (int j = 1; j < PROBES; j++)
        for (int i = 1; i < PROBES; i++) {
            cplx probe = complex_of(view->width * i, view->height * j) / PROBES;
            const double room = room_at(view, shape, &probe);
            if (room > most) {
                most = room;
                best = probe;
            }
        }
    return best;
}

/* The centroid, unless it has much less room than the deepest point or, like a horseshoe's, lies outside. */
static cplx middle_of(const stir_view *view, const stir_shape *shape) {
    const cplx centroid = stir_to_view(view, shape->center);
    if (shape->kind != STIR_CHAIN)
        return centroid;
    if (shape->is_open)
        return stir_to_view(view, stir_shape_point(shape, STIR_PI / 2, NULL));
    const cplx deepest = stir_to_view(view, stir_shape_deep_point(shape));
    return depth_in(view, shape, centroid) > 0.6 * depth_in(view, shape, deepest) ? centroid : deepest;
}

static void add_anchor(stir_marks *marks, int64_t index) {
    const stir_view *view = &marks->outlines->view;
    const stir_body *body = stir_outlined_body(marks->outlines, index);
    if (stir_is_joined(&marks->outlines->fixed, body - marks->outlines->scene->bodies))
        return;
    cplx point = middle_of(view, &body->shape);
    if (stir_view_depth(view, point) < least_room && stir_radius_in_view(view, &body->shape) > 150)
        point = visible_point(view, &body->shape);
    if (stir_view_depth(view, point) < 0)
        return;
    cplx arm = point - stir_to_view(view, body->pivot);
    arm = magnitude(arm) < 0.5 ? 0 : arm / view->scale; /* rounding is no motion */
    const cplx velocity = body->velocity + body->angular_velocity * times_i(arm);
    marks->anchors[marks->count++] =
        (stir_anchor){body, point, velocity, depth_in(view, &body->shape, point), 0};
    marks->top_speed = larger(marks->top_speed, magnitude(velocity));
    marks->any_spin |= body->angular_velocity != 0;
    marks->any_circulation |= body->circulation != 0;
}

/* A joined body has no marks but its name, which stands in the middle of the first stretch that the fluid
 * wets. */
static void add_joined_anchor(stir_marks *marks, int64_t body) {
    const stir_outlines *outlines = marks->outlines;
    for (int64_t k = 0; k < outlines->fixed.count; k++) {
        const stir_shape *chain = &outlines->fixed.parts[k].shape;
        int64_t first = 0, end;
        while (first < chain->piece_count && chain->pieces[first].source != body)
            first++;
        for (end = first; end < chain->piece_count && chain->pieces[end].source == body;)
            end++;
        if (end == first)
            continue;
        const double share = (double)(first + end) / (double)(2 * chain->piece_count);
        const cplx point =
            stir_to_view(&outlines->view,
                         stir_shape_point(chain, STIR_PI * (chain->is_open ? 1 + share : 2 * share), NULL));
        if (stir_view_depth(&outlines->view, point) >= 0)
            marks->anchors[marks->count++] = (stir_anchor){&outlines->scene->bodies[body], point, 0, 0, 0};
        return;
    }
}

stir_status stir_marks_place(const stir_outlines *outlines, stir_marks *marks) {
    *marks =
        (stir_marks){.outlines = outlines,
                     .anchors = STIR_NEW(stir_anchor, outlines->bodies.count + outlines->fixed.body_count),
                     .longest_arrow = smaller(larger(1.25 * outlines->typical_radius, 9), 70)};
    if (!marks->anchors)
        return STIR_NO_MEMORY;
    if (outlines->bodies.count < 100)
        marks->longest_arrow = larger(marks->longest_arrow, 36);
    if (outlines->typical_radius >= least_marked_radius || outlines->bodies.count < 100)
        for (int64_t index = 0; index < outlines->bodies.count; index++)
            add_anchor(marks, index);
    for (int64_t body = 0; body < outlines->fixed.body_count; body++)
        if (stir_is_joined(&outlines->fixed, body))
            add_joined_anchor(marks, body);
    for (int64_t k = 0; k < outlines->scene->vortex_count; k++) {
        const cplx center = stir_to_view(&outlines->view, outlines->scene->vortices[k].position);
        marks->any_vortex |= stir_view_depth(&outlines->view, center) > 0;
    }
    for (int64_t k = 0; k < outlines->scene->source_count; k++) {
        const stir_source *source = &outlines->scene->sources[k];
        if (stir_view_depth(&outlines->view, stir_to_view(&outlines->view, source->position)) > 0)
            *(source->flux < 0 ? &marks->any_sink : &marks->any_source) = true;
    }
    return STIR_OK;
}

static int64_t number_of(const stir_marks *marks, const stir_anchor *anchor) {
    const stir_scene *scene = marks->outlines->scene;
    return stir_copy_at(&scene->copies.bodies, anchor->body - scene->bodies).item;
}

void stir_marks_add_forces(stir_marks *marks, const stir_load *loads) {
    marks->has_forces = true;
    for (stir_anchor *anchor = marks->anchors; anchor < marks->anchors + marks->count; anchor++) {
        const stir_load *load = &loads[number_of(marks, anchor)];
        const cplx force = from_public(load->force);
        anchor->force = cabs(force) > load->force_error ? force : 0;
        marks->top_force = larger(cabs(anchor->force), marks->top_force);
    }
}

/* Longer than the arrows of motion, which they would otherwise hide, unless bodies are many. */
static double longest_force(const stir_marks *marks) {
    return (marks->count < 10 ? 2 : 1.3) * marks->longest_arrow;
}

/* A pale rim parts a mark from the lines below it, unless it is too small to bear one. */
static double rim_width(const stir_marks *marks) {
    return marks->longest_arrow > 20 ? 0.8 : 0;
}

static void draw_arrow(cairo_t *cr, const stir_marks *marks, cplx from, cplx along, stir_colour colour) {
    const double length = magnitude(along), head = smaller(2 * sqrt(marks->longest_arrow), 0.6 * length);
    if (length < 1.5)
        return;
    const cplx tip = from + along, back = along * (head / length);
    stir_follow_line(cr, from, tip - 0.7 * back);
    stir_stroke_as_arrow(cr, tip - back, tip, colour, rim_width(marks));
    cairo_arc(cr, creal(from), cimag(from), 0.18 * head, 0, 2 * STIR_PI);
    cairo_fill(cr);
}

/* Inside the body where it has room, with the spin's arrow within the circulation's. */
static void draw_turns(cairo_t *cr, const stir_marks *marks, const stir_anchor *anchor) {
    const double spin = anchor->body->angular_velocity, circulation = anchor->body->circulation;
    const double least = smaller(0.28 * marks->longest_arrow, 12) * (spin != 0 && circulation != 0 ? 1.6 : 1);
    const double radius = larger(smaller(0.62 * anchor->depth, 1.8 * least), least);
    const double rim = radius > anchor->depth ? rim_width(marks) : 0;
    if (circulation != 0)
        stir_draw_turning_arrow(cr, anchor->point, radius, circulation, stir_swirl_colour, rim);
    if (spin != 0)
        stir_draw_turning_arrow(cr, anchor->point, circulation != 0 ? 0.55 * radius : radius, spin,
                                stir_motion_colour, rim);
}

void stir_draw_marks(cairo_t *cr, const stir_marks *marks) {
    for (int64_t k = 0; k < marks->count; k++) {
        const stir_anchor *anchor = &marks->anchors[k];
        draw_turns(cr, marks, anchor);
        if (marks->top_force > 0)
            draw_arrow(cr, marks, anchor->point, anchor->force / marks->top_force * longest_force(marks),
                       stir_force_colour);
        if (marks->top_speed > 0)
            draw_arrow(cr, marks, anchor->point, anchor->velocity / marks->top_speed * marks->longest_arrow,
                       stir_motion_colour);
    }
}

/* Each goes on the side away from its arrow. */
void stir_draw_names(cairo_t *cr, const stir_marks *marks) {
    const double size = smaller(larger(0.4 * marks->longest_arrow, 5), STIR_LABEL_SIZE);
    for (int64_t k = 0; k < marks->count; k++) {
        const stir_anchor *anchor = &marks->anchors[k];
        const stir_body *body = anchor->body;
        char number[24];
        (void)snprintf(number, sizeof number, "%lld", (long long)number_of(marks, anchor));
        const double away = body->angular_velocity != 0 || body->circulation != 0 ? 2 * size : size;
        stir_draw_text(cr, body->name && stir_can_draw_text(body->name) ? body->name : number,
                       anchor->point + complex_of(0, cimag(anchor->velocity) < 0 ? away : -away),
                       (stir_lettering){.size = size, .anchor = 0.5, .halo = true});
    }
}

bool stir_marks_need_key(const stir_marks *marks) {
    return marks->top_speed > 0 || marks->any_spin || marks->any_circulation || marks->any_vortex ||
           marks->any_source || marks->any_sink || marks->has_forces;
}

/* Returns where the next entry starts. */
static double draw_caption(cairo_t *cr, const char *text, double x) {
    return x + 8 + stir_draw_text(cr, text, x + 8, (stir_lettering){.size = STIR_LABEL_SIZE}) + 28;
}

/* The longest arrow of its kind, and the value that it stands for. Returns where the next entry starts. */
static double add_arrow_entry(cairo_t *cr, const stir_marks *marks, bool is_force, double x, bool draws) {
    const double value = is_force ? marks->top_force : marks->top_speed;
    const double length = value == 0 ? 0 : is_force ? longest_force(marks) : marks->longest_arrow;
    char text[64];
    (void)snprintf(text, sizeof text, "%s %s", is_force ? "force" : "velocity",
                   value > 0 ? stir_numeral_of(value).text : "0");
    if (!draws)
        return x + length + stir_text_width(cr, text, STIR_LABEL_SIZE) + 40;
    draw_arrow(cr, marks, x + 3, length, is_force ? stir_force_colour : stir_motion_colour);
    return draw_caption(cr, text, x + 3 + length);
}

static double add_arrow_entries(cairo_t *cr, const stir_marks *marks, bool draws) {
    const double x = marks->top_speed > 0 ? add_arrow_entry(cr, marks, false, 0, draws) : 0;
    return marks->has_forces ? add_arrow_entry(cr, marks, true, x, draws) : x;
}

void stir_draw_key(cairo_t *cr, const stir_marks *marks, cplx start, double room) {
    const double needed = add_arrow_entries(cr, marks, false) + 100 * (marks->any_spin + marks->any_sink) +
                          160 * marks->any_circulation + 120 * (marks->any_vortex + marks->any_source);
    cairo_save(cr);
    cairo_translate(cr, creal(start), cimag(start));
    cairo_scale(cr, smaller(room / needed, 1), smaller(room / needed, 1));
    double x = add_arrow_entries(cr, marks, true);
    if (marks->any_spin) {
        stir_draw_turning_arrow(cr, x + 10, 9, 1, stir_motion_colour, 0);
        x = draw_caption(cr, "spin", x + 20);
    }
    if (marks->any_circulation) {
        stir_draw_turning_arrow(cr, x + 10, 9, 1, stir_swirl_colour, 0);
        x = draw_caption(cr, "circulation", x + 20);
    }
    if (marks->any_vortex) {
        stir_draw_vortex(cr, x + 10, 9, 1);
        x = draw_caption(cr, "vortex", x + 20);
    }
    for (int sense = 1; sense >= -1; sense -= 2)
        if (sense > 0 ? marks->any_source : marks->any_sink) {
            stir_draw_source(cr, x + 10, 9, sense);
            x = draw_caption(cr, sense > 0 ? "source" : "sink", x + 20);
        }
    cairo_restore(cr);
}
