#include "conformal/slit_map.h"

#include "base/memory.h"
#include "base/status.h"
#include "scene/at_rest.h"
#include "stirflow/limits.h"

#include <float.h>
#include <inttypes.h>

/* In nodes times GMRES steps: for any map, for each boundary, and for each node
 * that the settings fix. */
static const double work_budget = 2e7, work_budget_each = 2e5, work_budget_each_fixed_node = 2e4;

static stir_status check_scene(const stir_scene *scene, stir_error *error) {
    static const char *const methods = "maps onto straight slits, and the preimage method,";
    if (stir_image_periods(&scene->domain).count > 0)
        return STIR_REFUSE(error, "%s do not take %s", methods,
                           scene->domain.periods.count > 0 ? "periods" : "a channel");
    for (int64_t j = 0; j < scene->body_count; j++)
        if (scene->bodies[j].attached)
            return STIR_REFUSE(error, "%s do not take attached bodies, such as %s", methods,
                               stir_scene_label(scene, j).text);
    return STIR_OK;
}

stir_status stir_slit_map_begin(const stir_scene *scene, const stir_settings *settings, stir_slit_map **map,
                                stir_error *error) {
    const int64_t boundaries = scene->body_count + scene->has_vessel;
    const int64_t nodes = settings->nodes * boundaries * (stir_domain_mirrors(&scene->domain) ? 2 : 1);
    *map = NULL;
    STIR_TRY(check_scene(scene, error));
    if (nodes > STIR_MAX_NODES)
        return STIR_REFUSE(error, "%" PRId64 " nodes on each curve make %" PRId64 ", above the limit of %d",
                           settings->nodes, nodes, STIR_MAX_NODES);
    stir_slit_map *made = *map = STIR_ZEROS(stir_slit_map, 1);
    if (!made)
        return STIR_NO_MEMORY;
    made->wanted_nodes = STIR_ZEROS(double, boundaries);
    made->node_counts = STIR_ZEROS(int64_t, boundaries);
    made->misfits = STIR_ZEROS(stir_misfit, boundaries);
    made->errors = STIR_ZEROS(double, boundaries);
    if (!made->wanted_nodes || !made->node_counts || !made->misfits || !made->errors)
        return STIR_NO_MEMORY;
    STIR_TRY(stir_curve_domain_create(scene, &made->domain, error));
    made->image_origin = scene->has_vessel ? 0 : made->domain.origin;
    return STIR_OK;
}

void stir_slit_map_free(stir_slit_map *map) {
    if (!map)
        return;
    stir_inverse_free(map->inverse);
    stir_locator_free(map->in_closed);
    stir_locator_free(map->in_slits);
    stir_scene_free(map->closed);
    stir_scene_free(map->slits);
    free(map->wanted_nodes);
    free(map->node_counts);
    free(map->misfits);
    free(map->errors);
    stir_discrete_map_clear(&map->discrete);
    stir_curve_domain_clear(&map->domain);
    stir_fft_cache_clear(&map->transforms);
    free(map);
}

/* On a graded mesh the residual gathers in the few nodes next to a corner, where it is this much larger. */
static const double corner_condition = 100;

/* The equation nears a singular one as a body flattens, in proportion to its length over its width. */
static double condition_of(const stir_shape *shape) {
    if (shape->kind != STIR_CHAIN)
        return shape->a / shape->b;
    const double size = stir_box_diagonal(shape->bounds);
    return (stir_corner_count(shape) > 0 ? corner_condition : 1) * size * size / shape->area;
}

/* A curve's quadrature errs in proportion to its size, which a smaller neighbour must also bear. */
void stir_slit_map_choose_nodes(stir_slit_map *map, const stir_separation *separations, double tolerance) {
    double smallest = INFINITY;
    for (int64_t j = 0; j < stir_curve_domain_size(&map->domain); j++)
        smallest = smaller(smallest, stir_box_diagonal(stir_curve_domain_shape(&map->domain, j)->bounds));
    map->condition = 1;
    for (int64_t j = 0; j < stir_curve_domain_size(&map->domain); j++) {
        const stir_shape *shape = stir_curve_domain_shape(&map->domain, j);
        const double share = smallest / stir_box_diagonal(shape->bounds);
        map->wanted_nodes[j] =
            stir_nodes_needed(shape, separations[j], larger(share * tolerance, DBL_EPSILON));
        map->condition = larger(map->condition, larger(condition_of(shape), 1 / separations[j].depth));
    }
}

static void choose_counts(stir_slit_map *map, const stir_settings *settings) {
    stir_limit_nodes(&map->domain, map->wanted_nodes, map->node_counts);
    for (int64_t j = 0; settings->nodes > 0 && j < stir_curve_domain_size(&map->domain); j++)
        map->node_counts[j] = settings->nodes;
}

bool stir_slit_map_is_over_budget(const stir_slit_map *map, const stir_settings *settings) {
    const double each = work_budget_each + work_budget_each_fixed_node * settings->nodes;
    return map->work > work_budget + each * stir_curve_domain_size(&map->domain);
}

bool stir_slit_map_can_grow(stir_slit_map *map, const stir_settings *settings) {
    choose_counts(map, settings);
    int64_t nodes = 0;
    for (int64_t j = 0; j < stir_curve_domain_size(&map->domain); j++)
        nodes += map->node_counts[j];
    return nodes > stir_own_nodes(&map->discrete) && !stir_slit_map_is_over_budget(map, settings);
}

stir_status stir_slit_map_solve(stir_slit_map *map, double tolerance, bool warm,
                                const stir_settings *settings) {
    choose_counts(map, settings);
    stir_discrete_map last = map->discrete;
    const stir_discrete_request request = {.node_counts = map->node_counts,
                                           .tolerance = tolerance,
                                           .condition = map->condition,
                                           .guess = warm && map->solves > 0 ? &last : NULL,
                                           .transforms = &map->transforms,
                                           .settings = settings};
    const stir_status status = stir_discrete_map_solve(&map->domain, request, &map->discrete);
    stir_discrete_map_clear(&last);
    map->solves++;
    map->steps += map->discrete.steps;
    map->work += (double)map->discrete.curves.nodes * (double)map->discrete.steps;
    return status;
}

stir_status stir_slit_map_estimate_errors(stir_slit_map *map) {
    STIR_TRY(stir_measure_misfits(&map->discrete, map->misfits));
    for (int64_t j = 0; j < stir_curve_domain_size(&map->domain); j++)
        map->errors[j] = map->misfits[j].smooth + map->discrete.residual;
    return STIR_OK;
}

double stir_slit_miss(const stir_slit_image *found, cplx center, double half) {
    const double rounding = DBL_EPSILON / 2 * magnitude(center);
    return larger(rounding, magnitude(found->center - center) + fabs(found->half - half)) / (2 * half);
}

stir_status stir_verdict_on_errors(const stir_scene *scene, const double *errors, double tolerance,
                                   stir_error *error) {
    const double largest = stir_largest(scene->body_count + scene->has_vessel, errors);
    if (largest <= tolerance)
        return STIR_OK;
    int64_t worst = 0;
    while (errors[worst] < largest)
        worst++;
    return STIR_FAIL(
        error, STIR_INACCURATE, "the error is about %.1e, above the tolerance of %g, and largest at %s",
        largest, tolerance, stir_scene_label(scene, worst < scene->body_count ? worst : STIR_VESSEL).text);
}

static stir_status add_slit(stir_slit_map *map, int64_t j, stir_error *error) {
    const stir_scene *scene = map->domain.scene;
    const cplx center = map->discrete.slits[j].center,
               half = map->discrete.slits[j].half * map->domain.axes[j];
    stir_shape *slit;
    stir_status status = stir_shape_slit(to_public(map->image_origin + (center - half)),
                                         to_public(map->image_origin + (center + half)), &slit, NULL);
    if (status == STIR_BAD_INPUT)
        return STIR_REFUSE(error, "%s lies so far out of the way that its slit is lost in rounding",
                           stir_scene_label(scene, j).text);
    if (status == STIR_OK)
        status = stir_scene_add_body(map->slits, slit, scene->bodies[j].name, NULL);
    stir_shape_free(slit);
    return status;
}

static stir_status make_slit_scene(stir_slit_map *map, stir_error *error) {
    const stir_scene *scene = map->domain.scene;
    STIR_TRY(stir_scene_create(&map->slits, NULL));
    map->slits->domain =
        scene->has_vessel ? stir_half_plane(0) : stir_domain_moved(&scene->domain, map->image_origin);
    for (int64_t j = 0; j < scene->body_count; j++)
        STIR_TRY(add_slit(map, j, error));
    return STIR_OK;
}

stir_status stir_slit_map_finish(stir_slit_map *map, const stir_scene *asked, stir_error *error) {
    STIR_TRY(stir_scene_at_rest(map->domain.scene, map->domain.origin, &map->closed));
    STIR_TRY(asked ? stir_scene_at_rest(asked, 0, &map->slits) : make_slit_scene(map, error));
    map->in_closed = stir_locator_create(map->closed);
    map->in_slits = stir_locator_create(map->slits);
    if (!map->in_closed || !map->in_slits)
        return STIR_NO_MEMORY;
    double uncertainty = stir_largest(stir_curve_domain_size(&map->domain), map->errors);
    for (int64_t j = 0; j < stir_curve_domain_size(&map->domain); j++)
        uncertainty = larger(uncertainty, map->misfits[j].worst);
    return stir_inverse_create(&map->discrete, map->slits, map->image_origin, uncertainty, &map->inverse);
}

stir_status stir_slit_map_forward(const stir_slit_map *map, int64_t count, cplx *points, cplx *work) {
    for (int64_t k = 0; k < count; k++)
        work[k] = points[k] - map->domain.origin;
    STIR_TRY(stir_discrete_map_evaluate(&map->discrete, count, work, points, NULL));
    for (int64_t k = 0; k < count; k++) {
        const bool under_wall = stir_domain_mirrors(&map->slits->domain) && cimag(points[k]) < 0;
        points[k] = map->image_origin + (under_wall ? creal(points[k]) : points[k]);
    }
    return STIR_OK;
}

stir_status stir_slit_map_inverse(const stir_slit_map *map, int64_t count, cplx *points, cplx *work) {
    const stir_status status = stir_inverse_evaluate(map->inverse, count, points, work);
    for (int64_t k = 0; k < count && stir_has_result(status); k++)
        points[k] = map->domain.origin + work[k];
    return status;
}
