/* Newton's method starts from a seed: a point of the fluid whose image is known. Seeds lie on the normals of
 * the traced samples, at depths that grow geometrically. The one taken is the nearest whose image either lies
 * in the free disk about w, or belongs to the face of the slit that w looks at. */
#include "maps/circular/inverse.h"

#include "base/memory.h"
#include "base/status.h"
#include "conformal/discrete/domain.h"
#include "conformal/inverse/newton.h"

/* The first seed's depth, in steps between samples, and the ratio of each to the last. */
#define FIRST_DEPTH 0.25
#define DEPTH_RATIO 4

/* A seed is nearly as far from every boundary as from its own. */
#define CLEAR_SHARE 0.7

enum { MOST_DEPTHS = 30 };

typedef struct {
    cplx z, image;
    double depth;
    int64_t boundary; /* in the image's scene, or -1 for the unit circle */
} seed;

struct stir_circular_inverse {
    const stir_exponential *map;
    const stir_map *whole;
    stir_locator *in_fluid;
    stir_box_tree *bodies, *slits, *seed_tree;
    seed *seeds;
    int64_t seed_count, seed_capacity;
};

void stir_circular_inverse_free(stir_circular_inverse *inverse) {
    if (!inverse)
        return;
    stir_locator_free(inverse->in_fluid);
    stir_box_tree_free(inverse->bodies);
    stir_box_tree_free(inverse->slits);
    stir_box_tree_free(inverse->seed_tree);
    free(inverse->seeds);
    free(inverse);
}

static const stir_shape *nearest_shape(const stir_circular_inverse *inverse, cplx z, stir_foot *foot) {
    const stir_scene *scene = inverse->map->scene;
    const stir_neighbour body = stir_nearest_body(scene, inverse->bodies, z, -1);
    *foot = stir_shape_nearest(&scene->vessel, z);
    if (foot->distance <= body.distance)
        return &scene->vessel;
    *foot = stir_shape_nearest(&scene->bodies[body.body].shape, z);
    return &scene->bodies[body.body].shape;
}

static bool is_clear(const stir_circular_inverse *inverse, cplx z, double depth) {
    stir_foot foot;
    nearest_shape(inverse, z, &foot);
    return foot.distance > CLEAR_SHARE * depth && stir_in_fluid(inverse->in_fluid, z);
}

static bool add_seed(stir_circular_inverse *inverse, seed item) {
    if (!STIR_RESERVE(inverse->seeds, inverse->seed_capacity, inverse->seed_count + 1))
        return false;
    inverse->seeds[inverse->seed_count++] = item;
    return true;
}

/* Deeper seeds are fewer: each depth takes every DEPTH_RATIO-th of the samples that the last took. */
static bool plant_seeds(stir_circular_inverse *inverse, const stir_trace *trace, int64_t index) {
    const stir_trace_sample *sample = &trace->samples[index];
    const stir_traced_curve *curve = &trace->curves[sample->curve];
    const int64_t boundary = curve->body == STIR_VESSEL ? -1 : inverse->whole->arcs[curve->body].body;
    cplx normal;
    stir_traced_point(curve, sample->t, &normal);
    double depth = FIRST_DEPTH * magnitude(sample[1].z - sample->z);
    for (int k = 0; k < MOST_DEPTHS && !is_clear(inverse, sample->z + depth * normal, depth); k++)
        depth /= DEPTH_RATIO;
    for (int64_t place = index + 1; is_clear(inverse, sample->z + depth * normal, depth);
         place /= DEPTH_RATIO) {
        if (!add_seed(inverse, (seed){sample->z + depth * normal, 0, depth, boundary}))
            return false;
        if (place % DEPTH_RATIO != 0)
            break;
        depth *= DEPTH_RATIO;
    }
    return true;
}

static stir_status map_seeds(stir_circular_inverse *inverse) {
    const int64_t count = inverse->seed_count;
    cplx *z = STIR_NEW(cplx, 2 * count);
    stir_strip *strips = STIR_NEW(stir_strip, count);
    for (int64_t k = 0; z && k < count; k++)
        z[k] = inverse->seeds[k].z;
    const stir_status status =
        z && strips ? stir_exponential_evaluate(inverse->map, count, z, z + count, NULL) : STIR_NO_MEMORY;
    for (int64_t k = 0; k < count && status == STIR_OK; k++) {
        inverse->seeds[k].image = z[count + k];
        strips[k] = stir_strip_of(stir_box_around(z[count + k], 0));
    }
    inverse->seed_tree = status == STIR_OK ? stir_box_tree_of_strips(count, strips) : NULL;
    free(z);
    free(strips);
    return inverse->seed_tree ? STIR_OK : STIR_NO_MEMORY;
}

stir_status stir_circular_inverse_create(const stir_exponential *map, const stir_trace *trace,
                                         const stir_map *whole, stir_circular_inverse **inverse) {
    stir_circular_inverse *made = *inverse = STIR_NEW(stir_circular_inverse, 1);
    if (!made)
        return STIR_NO_MEMORY;
    *made = (stir_circular_inverse){.map = map,
                                    .whole = whole,
                                    .in_fluid = stir_locator_create(map->scene),
                                    .bodies = stir_scene_body_tree(map->scene),
                                    .slits = stir_scene_body_tree(whole->image)};
    bool ok = made->in_fluid && made->bodies && made->slits;
    for (int64_t k = 0; ok && k + 1 < trace->count; k++)
        ok = trace->samples[k].curve != trace->samples[k + 1].curve || plant_seeds(made, trace, k);
    if (ok && !map->is_annulus) {
        stir_foot foot;
        nearest_shape(made, map->alpha, &foot);
        ok = add_seed(made, (seed){map->alpha, 0, foot.distance, -1});
    }
    return ok ? map_seeds(made) : STIR_NO_MEMORY;
}

static bool locate(const void *context, stir_newton_search *s) {
    const stir_circular_inverse *inverse = context;
    const stir_neighbour slit = stir_nearest_body(inverse->whole->image, inverse->slits, s->w, -1);
    const double to_circle = fabs(1 - magnitude(s->w));
    s->boundary = to_circle < slit.distance ? -1 : slit.body;
    s->distance = smaller(to_circle, slit.distance);
    s->length = larger(magnitude(s->w), s->distance);
    return false;
}

typedef struct {
    const seed *seeds, *best;
    const stir_newton_search *s;
    double radius; /* of the nearest boundary's image */
} seed_query;

static void try_seed(stir_search *search, int64_t index, int64_t other) {
    (void)other;
    seed_query *query = search->context;
    const seed *candidate = &query->seeds[index];
    const double distance = magnitude(candidate->image - query->s->w);
    const bool same_face = candidate->boundary == query->s->boundary &&
                           (query->radius == 0 || (magnitude(candidate->image) > query->radius) ==
                                                      (magnitude(query->s->w) > query->radius));
    if (distance < search->reach && (distance < query->s->distance || same_face)) {
        search->reach = distance;
        query->best = candidate;
    }
}

static void start_at_seed(const void *context, stir_newton_search *s) {
    const stir_circular_inverse *inverse = context;
    const stir_shape *slit = s->boundary < 0 ? NULL : &inverse->whole->image->bodies[s->boundary].shape;
    seed_query query = {inverse->seeds, inverse->seeds, s, slit && slit->is_open ? magnitude(slit->from) : 0};
    stir_search search = {INFINITY, try_seed, &query};
    stir_box_tree_near_point(inverse->seed_tree, s->w, &search);
    s->z = query.best->z;
    s->trust = DEPTH_RATIO * query.best->depth;
}

/* A step that crosses a boundary is mirrored in it, which leaves it as near to the goal. A slit has no
 * inside, so the sides before and after are compared. */
static cplx confine(const void *context, const stir_newton_search *s) {
    const stir_circular_inverse *inverse = context;
    const cplx z = s->z + s->step;
    stir_foot foot;
    const stir_shape *shape = nearest_shape(inverse, z, &foot);
    const stir_foot before = shape->is_open ? stir_shape_nearest(shape, s->z) : foot;
    const bool crosses_slit = shape->is_open && isfinite(foot.curvature) && isfinite(before.curvature) &&
                              dot(z - foot.point, s->z - before.point) < 0;
    if (!crosses_slit && stir_in_fluid(inverse->in_fluid, z))
        return z;
    const bool lands_on_slit = shape->is_open && foot.distance <= 2 * shape->rounding;
    const cplx mirrored = lands_on_slit
                              ? foot.point + (s->z - before.point) * (2 * shape->rounding / before.distance)
                              : 2 * foot.point - z;
    return stir_in_fluid(inverse->in_fluid, mirrored) ? mirrored : s->z;
}

static stir_status evaluate(const void *context, int64_t count, const cplx *z, cplx *images, cplx *slopes) {
    return stir_exponential_evaluate(((const stir_circular_inverse *)context)->map, count, z, images, slopes);
}

stir_status stir_circular_invert(const stir_circular_inverse *inverse, int64_t count, cplx *points) {
    const stir_invertible map = {.context = inverse,
                                 .uncertainty = inverse->whole->error_estimate,
                                 .least_batch = inverse->whole->nodes,
                                 .locate = locate,
                                 .start = start_at_seed,
                                 .confine = confine,
                                 .evaluate = evaluate};
    return stir_newton_invert(&map, count, points, points);
}
