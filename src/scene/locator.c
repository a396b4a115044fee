#include "scene/locator.h"

#include "base/memory.h"

struct stir_locator {
    const stir_scene *scene;
    stir_box_tree *bodies;
};

stir_locator *stir_locator_create(const stir_scene *scene) {
    stir_locator *locator = STIR_NEW(stir_locator, 1);
    if (!locator)
        return NULL;
    *locator = (stir_locator){scene, stir_scene_body_tree(scene)};
    if (locator->bodies)
        return locator;
    free(locator);
    return NULL;
}

void stir_locator_free(stir_locator *locator) {
    if (locator)
        stir_box_tree_free(locator->bodies);
    free(locator);
}

typedef struct {
    const stir_body *bodies;
    cplx z;
} point_query;

static void stop_if_solid(stir_search *search, int64_t index, int64_t other) {
    (void)other;
    const point_query *query = search->context;
    const stir_shape *shape = &query->bodies[index].shape;
    if (stir_shape_side(shape, query->z) == (shape->is_open ? STIR_ON_BOUNDARY : STIR_INSIDE))
        search->reach = -1;
}

bool stir_in_fluid(const stir_locator *locator, cplx z) {
    const stir_scene *scene = locator->scene;
    if (!is_finite_point(z) || !stir_domain_holds(&scene->domain, z))
        return false;
    if (scene->has_vessel && stir_shape_side(&scene->vessel, z) == STIR_OUTSIDE)
        return false;
    point_query query = {scene->bodies, z};
    stir_search search = {0, stop_if_solid, &query};
    stir_box_tree_near_point(locator->bodies, z, &search);
    return search.reach == 0;
}
