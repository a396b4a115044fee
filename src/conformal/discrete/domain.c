#include "conformal/discrete/domain.h"

#include "base/memory.h"
#include "base/status.h"
#include "geometry/query/parametrisation.h"
#include "scene/at_rest.h"
#include "scene/locator.h"

enum { RAYS = 32, HALVINGS = 50 };

typedef struct {
    const stir_body *bodies;
    cplx z;
    int64_t skip;
    stir_neighbour nearest;
} nearest_query;

static void try_body(stir_search *search, int64_t index, int64_t other) {
    (void)other;
    nearest_query *query = search->context;
    const double distance = stir_shape_nearest(&query->bodies[index].shape, query->z).distance;
    if (index == query->skip || distance >= query->nearest.distance)
        return;
    query->nearest = (stir_neighbour){index, distance};
    /* From far away all bodies are equally near, to rounding. */
    search->reach = (1 - 1e-12) * distance;
}

stir_neighbour stir_nearest_body(const stir_scene *scene, const stir_box_tree *tree, cplx z, int64_t skip) {
    nearest_query query = {scene->bodies, z, skip, {-1, INFINITY}};
    stir_search search = {INFINITY, try_body, &query};
    stir_box_tree_near_point(tree, z, &search);
    return query.nearest;
}

static cplx origin_of(const stir_scene *scene) {
    if (scene->has_vessel)
        return scene->vessel.center;
    stir_box bounds = scene->body_count > 0 ? scene->bodies[0].shape.bounds : (stir_box){0};
    for (int64_t j = 1; j < scene->body_count; j++)
        bounds = stir_box_union(bounds, scene->bodies[j].shape.bounds);
    return stir_domain_origin(&scene->domain, stir_box_center(bounds));
}

static double clearance(const stir_scene *scene, const stir_box_tree *tree, cplx z) {
    return smaller(stir_shape_nearest(&scene->vessel, z).distance,
                   stir_nearest_body(scene, tree, z, -1).distance);
}

/* Looks along the vessel's normals for a point far from every boundary, and returns its clearance. */
static double place_alpha(stir_curve_domain *domain, const stir_locator *locator, const stir_box_tree *tree) {
    const stir_scene *scene = domain->scene;
    double best = 0, depth = stir_box_diagonal(scene->vessel.bounds);
    for (int halving = 0; halving < HALVINGS && depth > best; halving++) {
        depth /= 2;
        for (int ray = 0; ray < RAYS; ray++) {
            cplx tangent;
            const cplx start = stir_shape_point(&scene->vessel, 2 * STIR_PI * (ray + 0.3) / RAYS, &tangent);
            const cplx z = start + times_i(tangent) * (depth / magnitude(tangent));
            const double distance = stir_in_fluid(locator, z) ? clearance(scene, tree, z) : 0;
            if (distance > 1.01 * best) { /* near ties go to the first, whatever the rounding */
                best = distance;
                domain->alpha = z;
            }
        }
    }
    return best;
}

/* The vessel's centre goes to i if it can, and its top to infinity: for the unit circle these are the paper's
 * 0 and i. */
static stir_status place_anchors(stir_curve_domain *domain, stir_error *error) {
    const stir_shape *vessel = &domain->scene->vessel;
    stir_parametrisation curve;
    const stir_status status = stir_parametrisation_create(vessel, 0, &curve);
    if (status == STIR_OK)
        domain->pole =
            stir_parametrisation_at(&curve, stir_parametrisation_summit(&curve), &domain->pole_tangent);
    stir_parametrisation_clear(&curve);
    STIR_TRY(status);
    stir_locator *locator = stir_locator_create(domain->scene);
    stir_box_tree *tree = stir_scene_body_tree(domain->scene);
    const bool ready = locator && tree;
    const double widest = ready ? place_alpha(domain, locator, tree) : 0;
    const bool central = ready && stir_in_fluid(locator, vessel->center) &&
                         stir_shape_nearest(vessel, vessel->center).distance > widest / 10;
    domain->to_i = central ? vessel->center : domain->alpha;
    stir_locator_free(locator);
    stir_box_tree_free(tree);
    if (!ready)
        return STIR_NO_MEMORY;
    return widest > 0 ? STIR_OK : STIR_REFUSE(error, "the bodies leave no room in the vessel");
}

stir_status stir_curve_domain_create(const stir_scene *scene, stir_curve_domain *domain, stir_error *error) {
    *domain = (stir_curve_domain){.origin = origin_of(scene), .axes = STIR_NEW(cplx, scene->body_count)};
    if (!domain->axes)
        return STIR_NO_MEMORY;
    STIR_TRY(stir_scene_at_rest(scene, -domain->origin, &domain->scene));
    return scene->has_vessel ? place_anchors(domain, error) : STIR_OK;
}

void stir_curve_domain_clear(stir_curve_domain *domain) {
    stir_scene_free(domain->scene);
    free(domain->axes);
    *domain = (stir_curve_domain){0};
}
