/* The depth of a point is the imaginary part of the parameter at which a curve, continued analytically, meets
 * it. For an ellipse that is the elliptic coordinate. */
#include "conformal/meshing/separation.h"

#include "base/parallel.h"

#include <stddef.h>

enum { MAX_BISECTIONS = 50 };

/* A neighbour this deep costs fewer nodes than any curve has, so the search for neighbours stops there. */
static const double far_depth = 4;

static double chain_speed(const stir_shape *chain) {
    return stir_box_diagonal(chain->bounds);
}

static double depth_of(const stir_shape *shape, cplx z, double distance) {
    if (shape->kind == STIR_CHAIN)
        return distance / chain_speed(shape);
    const cplx focus = shape->axis * sqrt((shape->a - shape->b) * (shape->a + shape->b));
    const double a = (magnitude(z - shape->center - focus) + magnitude(z - shape->center + focus)) / 2;
    const double b = sqrt(larger(a * a - abs_squared(focus), 0));
    return fabs(log((a + b) / (shape->a + shape->b)));
}

/* No point farther than this from a body is at a lesser depth. */
static double reach_of(const stir_shape *shape, double depth) {
    if (shape->kind == STIR_CHAIN)
        return depth * chain_speed(shape);
    return shape->a * sinh(depth) + shape->b * (cosh(depth) - 1);
}

static void note_point(const stir_shape *shape, cplx z, double distance, stir_separation *separation) {
    separation->gap = smaller(separation->gap, distance);
    separation->depth = smaller(separation->depth, depth_of(shape, z, distance));
}

typedef struct {
    const stir_body *bodies;
    int64_t body;
    stir_separation separation;
} separation_query;

/* From an ellipse's centre to its farthest point in a direction. */
static cplx farthest(const stir_shape *ellipse, cplx direction) {
    const double along = ellipse->a * dot(ellipse->axis, direction);
    const double across = ellipse->b * cross(ellipse->axis, direction);
    return ellipse->axis * complex_of(ellipse->a * along, ellipse->b * across) /
           magnitude(complex_of(along, across));
}

/* Bisects on the direction of the widest empty band between two ellipses, and returns its width, or 0 if they
 * overlap. Far from that direction it steers by the band's width along the line of centres, which is concave.
 */
static double gap_between_ellipses(const stir_shape *a, const stir_shape *b, cplx *on_b) {
    const cplx offset = b->center - a->center, line = offset / magnitude(offset);
    cplx right = -times_i(line), left = times_i(line), normal = line;
    double width = 0;
    for (int step = 0; step < MAX_BISECTIONS; step++) {
        const cplx to_b = farthest(b, -normal), span = offset + to_b - farthest(a, normal);
        width = dot(normal, span);
        *on_b = b->center + to_b;
        if (fabs(cross(normal, span)) < 0.01 * width)
            break;
        *(cross(width > 0 ? normal : line, span) > 0 ? &right : &left) = normal;
        normal = (right + left) / magnitude(right + left);
    }
    return width > larger(a->rounding, b->rounding) ? width : 0;
}

/* Only trial ellipses can overlap; other shapes come from a valid scene. */
static double gap_between(const stir_shape *a, const stir_shape *b, cplx *on_b) {
    if (a->kind == STIR_ELLIPSE && b->kind == STIR_ELLIPSE)
        return gap_between_ellipses(a, b, on_b);
    const stir_gap gap = stir_shape_gap(a, b);
    *on_b = gap.on_b;
    return magnitude(gap.on_a - gap.on_b);
}

static void note_neighbour(stir_search *search, int64_t index, int64_t other) {
    (void)other;
    separation_query *query = search->context;
    if (index == query->body)
        return;
    const stir_shape *shape = &query->bodies[query->body].shape;
    cplx nearest;
    const double gap = gap_between(shape, &query->bodies[index].shape, &nearest);
    note_point(shape, nearest, gap, &query->separation);
    search->reach = gap > 0 ? reach_of(shape, query->separation.depth) : -1;
}

static void note_mirror_image(const stir_shape *shape, stir_separation *separation) {
    const double height = larger(shape->bounds.y0, 0);
    const double t = atan2(-shape->b * creal(shape->axis), -shape->a * cimag(shape->axis));
    const cplx lowest = shape->kind == STIR_CHAIN ? 0 : stir_shape_point(shape, t, NULL);
    note_point(shape, conj(lowest), 2 * height, separation);
}

static stir_separation separation_of_body(const stir_scene *scene, const stir_box_tree *tree, int64_t j) {
    const stir_shape *shape = &scene->bodies[j].shape;
    separation_query query = {scene->bodies, j, {reach_of(shape, far_depth), far_depth}};
    if (stir_domain_mirrors(&scene->domain))
        note_mirror_image(shape, &query.separation);
    stir_search search = {reach_of(shape, query.separation.depth), note_neighbour, &query};
    stir_box_tree_near_strip(tree, &shape->strip, &search);
    return query.separation;
}

static void note_vessel(const stir_curve_domain *domain, stir_separation *separations) {
    const stir_scene *scene = domain->scene;
    stir_separation *inside = &separations[scene->body_count];
    *inside = (stir_separation){INFINITY, far_depth};
    for (int64_t j = 0; j < scene->body_count; j++) {
        const stir_gap gap = stir_shape_gap(&scene->bodies[j].shape, &scene->vessel);
        note_point(&scene->bodies[j].shape, gap.on_b, magnitude(gap.on_a - gap.on_b), &separations[j]);
        note_point(&scene->vessel, gap.on_a, magnitude(gap.on_a - gap.on_b), inside);
    }
    for (int64_t j = 0; j <= scene->body_count; j++) {
        const stir_shape *shape = stir_curve_domain_shape(domain, j);
        note_point(shape, domain->alpha, stir_shape_nearest(shape, domain->alpha).distance, &separations[j]);
    }
}

typedef struct {
    const stir_scene *scene;
    const stir_box_tree *tree;
    stir_separation *separations;
} measuring;

static bool measure_body(void *context, int64_t j, int thread) {
    (void)thread;
    const measuring *job = context;
    job->separations[j] = separation_of_body(job->scene, job->tree, j);
    return true;
}

stir_status stir_measure_separations(const stir_curve_domain *domain, stir_separation *separations) {
    const stir_scene *scene = domain->scene;
    stir_box_tree *tree = stir_scene_body_tree(scene);
    if (!tree)
        return STIR_NO_MEMORY;
    stir_parallel_each(stir_threads_if(scene->body_count > 64), scene->body_count, measure_body,
                       &(measuring){scene, tree, separations});
    stir_box_tree_free(tree);
    if (scene->has_vessel)
        note_vessel(domain, separations);
    return STIR_OK;
}
