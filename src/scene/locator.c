#include "scene/locator.h"

#include "base/memory.h"
#include "stirflow/limits.h"

struct stir_locator {
    const stir_scene *scene;
    stir_cell_tree bodies;
};

stir_locator *stir_locator_create(const stir_scene *scene) {
    stir_locator *locator = STIR_ZEROS(stir_locator, 1);
    stir_strip *strips = STIR_NEW(stir_strip, scene->body_count);
    for (int64_t i = 0; strips && i < scene->body_count; i++)
        strips[i] = scene->bodies[i].shape.strip;
    if (locator && strips &&
        stir_cell_tree_of_strips(&locator->bodies, &scene->domain.periods, scene->body_count, strips)) {
        locator->scene = scene;
    } else {
        stir_locator_free(locator);
        locator = NULL;
    }
    free(strips);
    return locator;
}

void stir_locator_free(stir_locator *locator) {
    if (locator)
        stir_cell_tree_clear(&locator->bodies);
    free(locator);
}

typedef struct {
    const stir_locator *locator;
    cplx z;
    stir_cell cell;
} point_query;

static void stop_if_solid(stir_search *search, int64_t index, int64_t other) {
    (void)other;
    const point_query *query = search->context;
    const stir_cell_tree *bodies = &query->locator->bodies;
    const stir_copy copy = stir_cell_tree_copy(bodies, index, query->cell);
    const stir_shape *shape = &query->locator->scene->bodies[copy.item].shape;
    if (stir_shape_side(shape, query->z - stir_cell_shift(&bodies->periods, copy.cell)) ==
        (shape->is_open ? STIR_ON_BOUNDARY : STIR_INSIDE))
        search->reach = -1;
}

bool stir_in_fluid(const stir_locator *locator, cplx z) {
    const stir_scene *scene = locator->scene;
    if (!is_finite_point(z) || !stir_domain_holds(&scene->domain, z))
        return false;
    if (scene->has_vessel && stir_shape_side(&scene->vessel, z) == STIR_OUTSIDE)
        return false;
    point_query query = {locator, z, stir_nearest_cell(&scene->domain.periods, z)};
    if (larger(fabs(query.cell.column), fabs(query.cell.row)) > STIR_MAX_CELL_NUMBER)
        return false;
    stir_search search = {0, stop_if_solid, &query};
    stir_box_tree_near_point(locator->bodies.tree, z - stir_cell_shift(&scene->domain.periods, query.cell),
                             &search);
    return search.reach == 0;
}
