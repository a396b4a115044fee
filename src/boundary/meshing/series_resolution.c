/* A body's series converges as far out as the nearest singularity of everything else's field. That is a
 * feature, or the point on which the images between the body and a neighbour converge, found here by
 * replacing both with their circles of curvature at the gap. */
#include "boundary/meshing/series_resolution.h"

#include "boundary/quadrature/joukowski.h"

/* Nothing farther than this level is looked for. */
#define FARTHEST_LEVEL 6.0

typedef struct {
    const stir_surroundings *surroundings;
    int64_t owner;
    const stir_shape *shape;
    stir_joukowski map;
    stir_series_resolution resolution;
} singularity_search;

static void meet_singularity(singularity_search *s, cplx z) {
    const cplx local = stir_joukowski_local(&s->map, (stir_fine_point){z, 0});
    const double modulus = magnitude(stir_joukowski_invert(&s->map, local).zeta);
    s->resolution.level = smaller(s->owner == STIR_VESSEL ? 1 / modulus : modulus, s->resolution.level);
}

/* Curvatures are positive where a boundary bulges into the fluid. */
static void meet_gap(singularity_search *s, cplx own, double own_curvature, cplx other,
                     double other_curvature) {
    const double gap = magnitude(other - own), sharp = 1e6;
    const double k1 = larger(smaller(own_curvature * gap, sharp), -sharp);
    const double k2 = larger(smaller(other_curvature * gap, sharp), -sharp);
    /* The two circles' common inverse point lies d gaps from this one, where a d^2 - k1 b d - b = 0. */
    const double a = k1 + (1 + k1) * k2, b = 2 + k2, discriminant = k1 * k1 * b * b + 4 * a * b;
    if (a > 0 && b > 0)
        meet_singularity(s, own + (other - own) * ((k1 * b + sqrt(discriminant)) / (2 * a)));
    const double channel = a > 0 ? sqrt(2 / a) : INFINITY;
    s->resolution.narrowness = larger(smaller(channel, s->shape->a / gap), s->resolution.narrowness);
}

static bool is_circle(const stir_shape *shape) {
    return shape->kind == STIR_ELLIPSE && shape->a == shape->b;
}

static void meet_neighbour(singularity_search *s, int64_t neighbour) {
    const stir_shape *shape = stir_boundary_shape(s->surroundings->scene, neighbour);
    const bool in_vessel = neighbour == STIR_VESSEL, is_vessel = s->owner == STIR_VESSEL;
    stir_foot other = stir_shape_nearest(shape, is_vessel ? stir_shape_nearest(s->shape, shape->center).point
                                                          : s->shape->center);
    stir_foot own = stir_shape_nearest(s->shape, other.point);
    if (!is_circle(shape) || !is_circle(s->shape)) {
        /* Projecting from each boundary onto the other in turn is good enough for a wide gap. */
        other = stir_shape_nearest(shape, own.point);
        if (shape->kind == STIR_CHAIN || other.distance < 0.5 * s->shape->a)
            other = stir_shape_nearest(shape, stir_shape_gap(s->shape, shape).on_a);
        own = stir_shape_nearest(s->shape, other.point);
    }
    meet_gap(s, own.point, is_vessel ? -own.curvature : own.curvature, other.point,
             in_vessel && isfinite(other.curvature) ? -other.curvature : other.curvature);
}

static void meet_wall(singularity_search *s, stir_wall wall) {
    const stir_shape *shape = s->shape;
    const cplx down = -I * wall.up * conj(shape->axis),
               stretched = complex_of(shape->a * creal(down), shape->b * cimag(down));
    const cplx angle = abs_squared(stretched) > 0 ? stretched / magnitude(stretched) : 0;
    const cplx lowest =
        shape->center + shape->axis * complex_of(shape->a * creal(angle), shape->b * cimag(angle));
    meet_gap(s, lowest, stir_shape_nearest(shape, lowest).curvature, complex_of(creal(lowest), wall.y), 0);
    const cplx focus = shape->axis * sqrt((shape->a - shape->b) * (shape->a + shape->b));
    meet_singularity(s, stir_wall_mirror(wall, shape->center + focus));
    meet_singularity(s, stir_wall_mirror(wall, shape->center - focus));
}

/* No singularity farther than this from the boundary can lower the level. */
static double reach_of(const singularity_search *s) {
    const double level = s->resolution.level;
    return s->owner == STIR_VESSEL ? INFINITY : s->map.radius * (level - s->map.m / level) - s->map.b;
}

static void visit_body(stir_search *search, int64_t body, int64_t other) {
    (void)other;
    singularity_search *s = search->context;
    if (body != s->owner)
        meet_neighbour(s, body);
    search->reach = reach_of(s);
}

static bool visit_feature(void *context, int64_t index) {
    singularity_search *s = context;
    if (s->surroundings->features[index].owner != s->owner)
        meet_singularity(s, s->surroundings->features[index].point);
    return true;
}

stir_series_resolution stir_predict_resolution(const stir_surroundings *surroundings, int64_t owner) {
    const stir_scene *scene = surroundings->scene;
    const stir_shape *shape = stir_boundary_shape(scene, owner);
    singularity_search s = {surroundings, owner, shape, stir_joukowski_of(shape, 0), {FARTHEST_LEVEL, 1}};
    for (int k = 0; k < scene->domain.wall_count; k++)
        meet_wall(&s, scene->domain.walls[k]);
    if (scene->has_vessel && owner != STIR_VESSEL)
        meet_neighbour(&s, STIR_VESSEL);
    stir_search search = {reach_of(&s), visit_body, &s};
    stir_box_tree_near_strip(surroundings->body_tree, &shape->strip, &search);
    const stir_box zone =
        stir_joukowski_box(&s.map, owner == STIR_VESSEL ? 1 : larger(s.resolution.level, 1));
    stir_box_tree_visit(surroundings->feature_tree, zone, visit_feature, &s);
    return s.resolution;
}
