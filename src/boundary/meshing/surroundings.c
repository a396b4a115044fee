#include "boundary/meshing/surroundings.h"

#include "base/memory.h"
#include "base/status.h"
#include "geometry/shape/chain.h"
#include "scene/unfolded.h"

enum { NO_OWNER = STIR_VESSEL - 1 };

static bool add_feature(stir_surroundings *surroundings, cplx point, int64_t owner, bool is_corner) {
    if (!STIR_RESERVE(surroundings->features, surroundings->feature_capacity,
                      surroundings->feature_count + 1))
        return false;
    surroundings->features[surroundings->feature_count++] = (stir_feature){point, owner, is_corner};
    return true;
}

/* Every body has a feature, so that none can hide between a long panel's nodes. */
static bool add_features_of(stir_surroundings *surroundings, int64_t owner) {
    const stir_shape *shape = stir_boundary_shape(surroundings->scene, owner);
    const int64_t before = surroundings->feature_count;
    for (int64_t k = 0; k < shape->piece_count; k++)
        if (shape->pieces[k].corner && !add_feature(surroundings, shape->pieces[k].start, owner, true))
            return false;
    if (owner == STIR_VESSEL || surroundings->feature_count > before)
        return true;
    if (shape->kind == STIR_CHAIN)
        return add_feature(surroundings, stir_shape_deep_point(shape), owner, false);
    const cplx focus = shape->axis * sqrt((shape->a - shape->b) * (shape->a + shape->b));
    return add_feature(surroundings, shape->center - focus, owner, false) &&
           (focus == 0 || add_feature(surroundings, shape->center + focus, owner, false));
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
    scene = surroundings->scene;
    surroundings->body_tree = stir_scene_body_tree(scene);
    bool ok = surroundings->body_tree;
    for (int64_t owner = scene->has_vessel ? STIR_VESSEL : 0; ok && owner < scene->body_count; owner++)
        ok = add_features_of(surroundings, owner);
    for (int64_t k = 0; ok && k < scene->vortex_count; k++)
        ok = scene->vortices[k].circulation == 0 ||
             add_feature(surroundings, scene->vortices[k].position, NO_OWNER, false);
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
    stir_unfolded_clear(&surroundings->unfolded);
}

typedef struct {
    const stir_scene *scene;
    const stir_shape *chain;
    int64_t skipped;
    cplx z;
} distance_query;

static void approach_body(stir_search *search, int64_t body, int64_t other) {
    (void)other;
    const distance_query *query = search->context;
    if (body != query->skipped)
        search->reach =
            smaller(stir_shape_nearest(&query->scene->bodies[body].shape, query->z).distance, search->reach);
}

double stir_neighbour_distance(const stir_surroundings *surroundings, int64_t owner, cplx z, double limit) {
    const stir_scene *scene = surroundings->scene;
    limit = smaller(2 * fabs(stir_domain_height(&scene->domain, z)), limit);
    if (scene->has_vessel && owner != STIR_VESSEL)
        limit = smaller(stir_shape_nearest(&scene->vessel, z).distance, limit);
    distance_query query = {.scene = scene, .skipped = owner, .z = z};
    stir_search search = {limit, approach_body, &query};
    stir_box_tree_near_point(surroundings->body_tree, z, &search);
    return search.reach;
}

static void approach_piece(stir_search *search, int64_t piece, int64_t other) {
    (void)other;
    const distance_query *query = search->context;
    if (piece == query->skipped || piece == stir_piece_before(query->chain, query->skipped))
        return;
    const stir_arc arc = stir_arc_of(query->chain, piece, query->z);
    const double u = stir_least_along(arc.c, arc.degree, 1, arc.c[0]);
    search->reach = smaller(magnitude(stir_arc_point(&arc, u)), search->reach);
}

double stir_self_distance(const stir_shape *chain, int64_t piece, double limit) {
    distance_query query = {.chain = chain, .skipped = piece, .z = chain->pieces[piece].start};
    stir_search search = {limit, approach_piece, &query};
    stir_box_tree_near_point(chain->piece_tree, query.z, &search);
    return search.reach;
}

double stir_sharpest_corner(const stir_scene *scene) {
    double sharpest = STIR_PI;
    for (int64_t owner = scene->has_vessel ? STIR_VESSEL : 0; owner < scene->body_count; owner++) {
        const stir_shape *shape = stir_boundary_shape(scene, owner);
        for (int64_t k = 0; shape->kind == STIR_CHAIN && k < shape->piece_count; k++) {
            const cplx back = -stir_piece_jet(shape, stir_piece_before(shape, k), 1).first;
            sharpest = smaller(fabs(carg(stir_piece_jet(shape, k, -1).first * conj(back))), sharpest);
        }
    }
    return sharpest;
}
