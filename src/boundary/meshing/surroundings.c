#include "boundary/meshing/surroundings.h"

#include "base/memory.h"
#include "base/status.h"
#include "geometry/shape/chain.h"
#include "scene/unfolded.h"

enum { NO_OWNER = STIR_VESSEL - 1 };

static bool add_feature(stir_surroundings *surroundings, stir_feature feature) {
    if (!STIR_RESERVE(surroundings->features, surroundings->feature_capacity,
                      surroundings->feature_count + 1))
        return false;
    surroundings->features[surroundings->feature_count++] = feature;
    return true;
}

static bool add_point(stir_surroundings *surroundings, cplx point, int64_t owner) {
    return add_feature(surroundings, (stir_feature){.point = point, .owner = owner});
}

/* A sheet's weak joint counts in full, as it is compressed like any corner. */
static bool add_corners(stir_surroundings *surroundings, const stir_shape *chain, int64_t owner,
                        bool is_slit) {
    for (int64_t k = 0; k < chain->piece_count; k++) {
        const stir_piece *piece = chain->pieces + k;
        if ((piece->corner || piece->weak) &&
            !add_feature(surroundings, (stir_feature){piece->start, owner, true, piece->weak && !is_slit}))
            return false;
    }
    return chain->kind != STIR_CHAIN || !chain->is_open ||
           add_feature(surroundings, (stir_feature){chain->to, owner, true, false});
}

/* Every body has a feature, so that none can hide between a long panel's nodes. */
static bool add_features_of(stir_surroundings *surroundings, int64_t owner) {
    const stir_shape *shape = stir_boundary_shape(surroundings->scene, owner);
    const int64_t before = surroundings->feature_count;
    if (!add_corners(surroundings, shape, owner, shape->is_open))
        return false;
    if (owner == STIR_VESSEL || surroundings->feature_count > before)
        return true;
    if (shape->kind == STIR_CHAIN)
        return add_point(surroundings, stir_shape_deep_point(shape), owner);
    const cplx focus = shape->axis * sqrt((shape->a - shape->b) * (shape->a + shape->b));
    return add_point(surroundings, shape->center - focus, owner) &&
           (focus == 0 || add_point(surroundings, shape->center + focus, owner));
}

/* Nothing much farther from a body than its size shapes its mesh, nor anything beyond its own copy. */
static double margin_for(const stir_scene *scene) {
    enum { SIZES = 2 };
    double size = 0;
    for (int64_t body = 0; body < scene->body_count && scene->domain.periods.count > 0; body++)
        size = larger(stir_box_diagonal(scene->bodies[body].shape.bounds), size);
    return smaller(SIZES * size, magnitude(scene->domain.periods.vectors[0]));
}

stir_status stir_surroundings_init(stir_surroundings *surroundings, const stir_scene *scene) {
    *surroundings = (stir_surroundings){.scene = &surroundings->unfolded};
    STIR_TRY(stir_unfold_around(scene, margin_for(scene), &surroundings->unfolded));
    STIR_TRY(stir_fixed_boundary_create(scene, &surroundings->fixed, NULL));
    const stir_fixed_boundary *fixed = &surroundings->fixed;
    scene = surroundings->scene;
    surroundings->body_tree = stir_scene_body_tree(scene);
    bool ok = surroundings->body_tree;
    for (int64_t owner = scene->has_vessel ? STIR_VESSEL : 0; ok && owner < scene->body_count; owner++)
        ok = stir_is_joined(fixed, owner) || add_features_of(surroundings, owner);
    for (int64_t k = 0; ok && k < fixed->count; k++)
        ok = add_corners(surroundings, &fixed->parts[k].shape, fixed->carrier, fixed->parts[k].is_fence);
    for (int64_t k = 0; ok && k < stir_singularity_count(scene); k++)
        ok = stir_singularity_at(scene, k).charge == 0 ||
             add_point(surroundings, stir_singularity_at(scene, k).position, NO_OWNER);
    stir_box *boxes = ok ? STIR_NEW(stir_box, surroundings->feature_count) : NULL;
    if (!boxes)
        return STIR_NO_MEMORY;
    for (int64_t k = 0; k < surroundings->feature_count; k++)
        boxes[k] = stir_box_around(surroundings->features[k].point, 0);
    surroundings->feature_tree = stir_box_tree_create(surroundings->feature_count, boxes);
    free(boxes);
    return surroundings->feature_tree ? STIR_OK : STIR_NO_MEMORY;
}

void stir_surroundings_clear(stir_surroundings *surroundings) {
    stir_box_tree_free(surroundings->body_tree);
    stir_box_tree_free(surroundings->feature_tree);
    free(surroundings->features);
    stir_fixed_boundary_clear(&surroundings->fixed);
    stir_unfolded_clear(&surroundings->unfolded);
}

typedef struct {
    const stir_scene *scene;
    const stir_shape *chain;
    int64_t skipped;
    const stir_fixed_boundary *skipped_parts; /* or NULL */
    bool skips_smooth;
    cplx z;
} distance_query;

static void approach_body(stir_search *search, int64_t body, int64_t other) {
    (void)other;
    const distance_query *query = search->context;
    if (body != query->skipped && !(query->skipped_parts && stir_is_joined(query->skipped_parts, body)))
        search->reach =
            smaller(stir_shape_nearest(&query->scene->bodies[body].shape, query->z).distance, search->reach);
}

double stir_neighbour_distance(const stir_surroundings *surroundings, int64_t owner, cplx z, double limit) {
    const stir_scene *scene = surroundings->scene;
    const bool is_joined = stir_is_joined(&surroundings->fixed, owner);
    if (!is_joined)
        limit = smaller(2 * fabs(stir_domain_height(&scene->domain, z)), limit);
    if (scene->has_vessel && owner != STIR_VESSEL)
        limit = smaller(stir_shape_nearest(&scene->vessel, z).distance, limit);
    distance_query query = {
        .scene = scene, .skipped = owner, .skipped_parts = is_joined ? &surroundings->fixed : NULL, .z = z};
    stir_search search = {limit, approach_body, &query};
    stir_box_tree_near_point(surroundings->body_tree, z, &search);
    return search.reach;
}

static bool has_apex(const stir_shape *chain, int64_t piece, cplx apex) {
    return chain->pieces[piece].start == apex || stir_piece_end(chain, piece) == apex;
}

static bool carries_on(const stir_shape *chain, int64_t piece, cplx apex) {
    const int64_t after = stir_piece_after(chain, piece);
    const stir_piece *own = chain->pieces + piece, *next = chain->pieces + after;
    return (!own->corner && !own->weak && has_apex(chain, stir_piece_before(chain, piece), apex)) ||
           (!next->corner && !next->weak && has_apex(chain, after, apex));
}

static void approach_piece(stir_search *search, int64_t piece, int64_t other) {
    (void)other;
    const distance_query *query = search->context;
    if (has_apex(query->chain, piece, query->z) ||
        (query->skips_smooth && carries_on(query->chain, piece, query->z)))
        return;
    const stir_arc arc = stir_arc_of(query->chain, piece, query->z);
    const double u = stir_least_along(arc.c, arc.degree, 1, arc.c[0]);
    search->reach = smaller(magnitude(stir_arc_point(&arc, u)), search->reach);
}

double stir_self_distance(const stir_shape *chain, cplx apex, bool skips_smooth, double limit) {
    distance_query query = {.chain = chain, .skips_smooth = skips_smooth, .z = apex};
    stir_search search = {limit, approach_piece, &query};
    stir_box_tree_near_point(chain->piece_tree, apex, &search);
    return search.reach;
}

typedef struct {
    const stir_feature *features;
    cplx z;
    double distance;
} feature_query;

static bool approach_feature(void *context, int64_t index) {
    feature_query *nearest = context;
    const double distance = magnitude(nearest->features[index].point - nearest->z);
    if (distance > 0)
        nearest->distance = smaller(distance, nearest->distance);
    return true;
}

double stir_feature_distance(const stir_surroundings *surroundings, cplx z, double limit) {
    feature_query nearest = {surroundings->features, z, limit};
    stir_box_tree_visit(surroundings->feature_tree, stir_box_around(z, limit), approach_feature, &nearest);
    return nearest.distance;
}

static double sharpest_joint(const stir_shape *chain) {
    double sharpest = STIR_PI;
    for (int64_t k = chain->is_open; k < chain->piece_count; k++)
        sharpest = smaller(STIR_PI - fabs(stir_joint_turn(chain, k)), sharpest);
    return sharpest;
}

static double angle_between(cplx a, cplx b) {
    return fabs(carg(a * conj(b)));
}

/* Twice the fluid's angle at a bump's foot. However thin the solid is there, its image only doubles it. */
static double angle_at_foot(cplx leaving, cplx along_wall) {
    return 2 * angle_between(leaving, along_wall);
}

/* Where a part of the fixed boundary stands on another, or meets its own image. */
static double sharpest_foot(const stir_fixed_boundary *fixed, const stir_fixed_part *part) {
    const stir_shape *chain = &part->shape;
    const cplx first = stir_piece_jet(chain, 0, -1).first,
               last = stir_piece_jet(chain, chain->piece_count - 1, 1).first;
    if (!part->is_fence)
        return chain->is_open ? smaller(angle_at_foot(first, -chain->axis), angle_at_foot(-last, chain->axis))
                              : STIR_PI;
    if (part->root_part == STIR_ON_WALL)
        return angle_between(first, conj(first));
    const stir_shape *solid = &fixed->parts[part->root_part].shape;
    return smaller(
        angle_between(first, stir_piece_jet(solid, part->root_piece, -1).first),
        angle_between(-first, stir_piece_jet(solid, stir_piece_before(solid, part->root_piece), 1).first));
}

double stir_sharpest_corner(const stir_surroundings *surroundings) {
    const stir_scene *scene = surroundings->scene;
    const stir_fixed_boundary *fixed = &surroundings->fixed;
    double sharpest = STIR_PI;
    for (int64_t owner = scene->has_vessel ? STIR_VESSEL : 0; owner < scene->body_count; owner++)
        if (!stir_is_joined(fixed, owner))
            sharpest = smaller(sharpest_joint(stir_boundary_shape(scene, owner)), sharpest);
    for (int64_t k = 0; k < fixed->count; k++)
        sharpest =
            smaller(smaller(sharpest_joint(&fixed->parts[k].shape), sharpest_foot(fixed, fixed->parts + k)),
                    sharpest);
    return sharpest;
}
