/* Newton's method starts from a seed: a point of the fluid whose image is known. Seeds lie on the normals of
 * the traced samples, at depths that grow geometrically. The one taken is the nearest from whose image the
 * way to w, which is straight in log w, crosses no slit. */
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

/* Past this many times its image's depth, a seed counts as farther than it is: its first steps would be tiny.
 */
#define SEED_REACH 30

/* END_SCALES steps toward a slit's end bring the images within rounding of it. */
enum { MOST_DEPTHS = 30, END_SCALES = 12 };

typedef struct {
    cplx z, image;
    double depth, image_depth;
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

/* Plants seeds on the normal at t, where the next sample is at next_t. Deeper ones are fewer: there is one
 * more for each power of DEPTH_RATIO that divides rank. */
static bool plant_seeds(stir_circular_inverse *inverse, const stir_traced_curve *curve, double t,
                        double next_t, int64_t rank) {
    cplx normal;
    const cplx z = stir_traced_point(curve, t, &normal);
    double depth = FIRST_DEPTH * magnitude(stir_traced_point(curve, next_t, NULL) - z);
    for (int k = 0; k < MOST_DEPTHS && !is_clear(inverse, z + depth * normal, depth); k++)
        depth /= DEPTH_RATIO;
    for (; is_clear(inverse, z + depth * normal, depth); rank /= DEPTH_RATIO) {
        if (!add_seed(inverse, (seed){z + depth * normal, 0, depth, 0}))
            return false;
        if (rank % DEPTH_RATIO != 0)
            break;
        depth *= DEPTH_RATIO;
    }
    return true;
}

/* The map folds at a slit's end, so only a seed about as near to it as w is tells the two faces apart. */
static bool plant_near_end(stir_circular_inverse *inverse, const stir_traced_curve *curve, double t) {
    bool ok = true;
    double step = STIR_PI / (4 + curve->shape->piece_count);
    for (int k = 0; k < END_SCALES && ok; k++) {
        step /= DEPTH_RATIO;
        ok = plant_seeds(inverse, curve, t - step, t, 1) && plant_seeds(inverse, curve, t + step, t, 1);
    }
    return ok;
}

static bool plant_all(stir_circular_inverse *inverse, const stir_trace *trace) {
    bool ok = true;
    for (const stir_trace_sample *at = trace->samples; ok && at + 1 < trace->samples + trace->count; at++)
        ok = at->curve != at[1].curve ||
             plant_seeds(inverse, &trace->curves[at->curve], at->t, at[1].t, at - trace->samples + 1);
    for (const stir_traced_curve *curve = trace->curves; ok && curve < trace->curves + trace->curve_count;
         curve++)
        ok = !stir_goes_to_slit(inverse->map, curve->body) ||
             (plant_near_end(inverse, curve, curve->ends[0].t) &&
              plant_near_end(inverse, curve, curve->ends[1].t));
    if (!ok || inverse->map->is_annulus)
        return ok;
    stir_foot foot;
    nearest_shape(inverse, inverse->map->alpha, &foot);
    return add_seed(inverse, (seed){inverse->map->alpha, 0, foot.distance, 0});
}

static stir_status map_seeds(stir_circular_inverse *inverse) {
    const int64_t count = inverse->seed_count;
    cplx *z = STIR_NEW(cplx, 3 * count);
    stir_strip *strips = STIR_NEW(stir_strip, count);
    for (int64_t k = 0; z && k < count; k++)
        z[k] = inverse->seeds[k].z;
    const stir_status status =
        z && strips ? stir_exponential_evaluate(inverse->map, count, z, z + count, z + 2 * count)
                    : STIR_NO_MEMORY;
    for (int64_t k = 0; k < count && status == STIR_OK; k++) {
        inverse->seeds[k].image = z[count + k];
        inverse->seeds[k].image_depth = inverse->seeds[k].depth * magnitude(z[2 * count + k]);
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
    return made->in_fluid && made->bodies && made->slits && plant_all(made, trace) ? map_seeds(made)
                                                                                   : STIR_NO_MEMORY;
}

static bool locate(const void *context, stir_newton_search *s) {
    const stir_circular_inverse *inverse = context;
    const stir_neighbour slit = stir_nearest_body(inverse->whole->image, inverse->slits, s->w, -1);
    const double to_circle = fabs(1 - magnitude(s->w));
    s->distance = smaller(to_circle, slit.distance);
    s->length = larger(magnitude(s->w), s->distance);
    return false;
}

typedef struct {
    const stir_circular_inverse *inverse;
    cplx w, start;
    const seed *best;
} seed_query;

/* Whether the way from start to w passes a boundary's radius outside its angles, if at all. */
static bool misses_slit(void *context, int64_t index) {
    const seed_query *query = context;
    const stir_shape *slit = &query->inverse->whole->image->bodies[index].shape;
    const double radius = magnitude(slit->from), from = magnitude(query->start), to = magnitude(query->w);
    if (!slit->is_open || (from > radius) == (to > radius))
        return true;
    const double share = from > 0 && to > 0 ? log(radius / from) / log(to / from) : from == 0;
    const double angle = carg(query->start * conj(slit->from)) + share * carg(query->w * conj(query->start));
    return angle - 2 * STIR_PI * floor(angle / (2 * STIR_PI)) > 2 * slit->a / radius;
}

static void try_seed(stir_search *search, int64_t index, int64_t other) {
    (void)other;
    seed_query *query = search->context;
    const seed *candidate = &query->inverse->seeds[index];
    const double distance = magnitude(candidate->image - query->w);
    const double cost = distance * (1 + distance / (SEED_REACH * candidate->image_depth));
    query->start = candidate->image;
    if (cost < search->reach &&
        stir_box_tree_visit(query->inverse->slits, stir_box_around(query->w, distance), misses_slit, query)) {
        search->reach = cost;
        query->best = candidate;
    }
}

static void start_at_seed(const void *context, stir_newton_search *s) {
    const stir_circular_inverse *inverse = context;
    seed_query query = {.inverse = inverse, .w = s->w, .best = inverse->seeds};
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
                              magnitude(s->step) >= foot.distance + before.distance &&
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
                                 .is_polar = true,
                                 .locate = locate,
                                 .start = start_at_seed,
                                 .confine = confine,
                                 .evaluate = evaluate};
    return stir_newton_invert(&map, count, points, points);
}
