#include "plot/scenery/scenery.h"

static void draw_hatching(cairo_t *cr, const stir_view *view) {
    const double pitch = 11;
    for (int k = 0; k * pitch < view->width + view->height; k++)
        stir_follow_line(cr, k * pitch - view->height, complex_of(k * pitch, view->height));
    stir_stroke(cr, stir_blend(stir_solid_colour, stir_ink, 0.16), 0.8);
}

static void draw_container(cairo_t *cr, const stir_outlines *outlines) {
    const stir_path fluid = stir_paths_at(&outlines->container, 0);
    cairo_save(cr);
    cairo_rectangle(cr, 0, 0, outlines->view.width, outlines->view.height);
    stir_follow_path(cr, fluid);
    cairo_set_fill_rule(cr, CAIRO_FILL_RULE_EVEN_ODD);
    stir_use_colour(cr, stir_solid_colour);
    cairo_fill_preserve(cr);
    cairo_clip(cr);
    if (outlines->scene->domain.wall_count > 0)
        draw_hatching(cr, &outlines->view);
    /* The thickness of the wall lies outside the fluid, and so closes no gap. */
    stir_follow_path(cr, fluid);
    stir_stroke(cr, stir_ink, 5);
    cairo_restore(cr);
    stir_follow_path(cr, fluid);
    stir_stroke(cr, stir_ink, 1);
}

static void draw_body(cairo_t *cr, const stir_outlines *outlines, int64_t index) {
    const stir_shape *shape = &stir_outlined_body(outlines, index)->shape;
    const double radius = stir_radius_in_view(&outlines->view, shape);
    const double weight = stir_outline_weight(outlines);
    const stir_path path = stir_paths_at(&outlines->bodies, index);
    if (radius < weight) { /* a speck still shows */
        cairo_arc(cr, creal(path.points[0]), cimag(path.points[0]), larger(weight, radius), 0, 2 * STIR_PI);
        stir_use_colour(cr, stir_ink);
        cairo_fill(cr);
        return;
    }
    stir_follow_path(cr, path);
    if (!shape->is_open) {
        stir_use_colour(cr, stir_body_colour);
        cairo_fill_preserve(cr);
    }
    stir_stroke(cr, stir_ink, shape->is_open ? 2.4 * weight : weight);
}

void stir_draw_turning_arrow(cairo_t *cr, cplx center, double radius, double sense, stir_colour colour,
                             double rim) {
    const double head = smaller(0.95 * radius, 12), start = 0.72 * STIR_PI, end = 2.52 * STIR_PI;
    const double neck = end - head / radius, shaft_end = neck + 0.3 * head / radius;
    const cplx along = head * times_i(unit_at(neck + 0.4 * head / radius)),
               tail = radius * unit_at(shaft_end) - 0.3 * along;
    cairo_save(cr);
    cairo_translate(cr, creal(center), cimag(center));
    cairo_scale(cr, sense > 0 ? 1 : -1, 1);
    cairo_arc(cr, 0, 0, radius, start, shaft_end);
    stir_stroke_as_arrow(cr, tail, tail + along, colour, rim);
    cairo_restore(cr);
}

void stir_draw_vortex(cairo_t *cr, cplx center, double radius, double sense) {
    cairo_arc(cr, creal(center), cimag(center), 1.45 * radius, 0, 2 * STIR_PI);
    stir_use_colour(cr, stir_paper);
    cairo_fill(cr);
    cairo_arc(cr, creal(center), cimag(center), 0.36 * radius, 0, 2 * STIR_PI);
    stir_use_colour(cr, stir_swirl_colour);
    cairo_fill(cr);
    if (sense != 0)
        stir_draw_turning_arrow(cr, center, radius, sense, stir_swirl_colour, 0);
}

void stir_draw_source(cairo_t *cr, cplx center, double radius, double sense) {
    cairo_arc(cr, creal(center), cimag(center), radius, 0, 2 * STIR_PI);
    stir_use_colour(cr, stir_paper);
    cairo_fill_preserve(cr);
    if (sense != 0)
        stir_follow_line(cr, center - 0.55 * radius, center + 0.55 * radius);
    if (sense > 0)
        stir_follow_line(cr, center - 0.55 * I * radius, center + 0.55 * I * radius);
    stir_stroke(cr, stir_swirl_colour, 0.22 * radius);
}

static void draw_singularities(cairo_t *cr, const stir_outlines *outlines) {
    const stir_scene *scene = outlines->scene;
    const stir_view *view = &outlines->view;
    double in_sight = 0;
    for (int64_t k = 0; k < stir_singularity_count(scene); k++)
        in_sight += stir_view_depth(view, stir_to_view(view, stir_singularity_at(scene, k).position)) > 0;
    const double radius = smaller(9, 90 / sqrt(in_sight + 1));
    for (int64_t k = 0; k < stir_singularity_count(scene); k++) {
        const stir_singularity point = stir_singularity_at(scene, k);
        const cplx center = stir_to_view(view, point.position);
        if (stir_view_depth(view, center) <= -radius)
            continue;
        if (k < scene->vortex_count)
            stir_draw_vortex(cr, center, radius, -cimag(point.charge));
        else
            stir_draw_source(cr, center, radius, creal(point.charge));
    }
}

/* Vortices and sources go first, so that the disk behind one hides no boundary. */
void stir_draw_scenery(cairo_t *cr, const stir_outlines *outlines) {
    draw_singularities(cr, outlines);
    if (outlines->container.count > 0)
        draw_container(cr, outlines);
    for (int64_t index = 0; index < outlines->bodies.count; index++)
        draw_body(cr, outlines, index);
}
