/* Builds the maps of exponential.h. The constant c makes |Phi| = 1 on the vessel, and Phi'(alpha) > 0 or, for
 * the annulus, sends the vessel's top to i. How far log |Phi| strays along a boundary bounds its error
 * everywhere, by the maximum principle, and arg Phi is its conjugate. */
#include "base/memory.h"
#include "base/status.h"
#include "conformal/discrete/domain.h"
#include "geometry/bounds/input.h"
#include "geometry/query/parametrisation.h"
#include "maps/circular/image.h"
#include "maps/circular/inverse.h"
#include "scene/at_rest.h"
#include "scene/fixed.h"

/* The error of an image over the stray of log |Phi|: the stray itself, that of c, and as much again for the
 * angle. The samples may miss the worst, so the flow's own estimate counts too. That is of the velocity,
 * whose errors oscillate, and so are much smaller in the potential. */
#define ERROR_PER_STRAY 4
#define ERROR_PER_FLOW_ERROR 0.1

/* A further solve aims at this share of the tolerance. Rounding allows no flow finer than FINEST_FLOW. */
#define AIM 0.1
#define FINEST_FLOW 1e-14
enum { MOST_SOLVES = 3 };

/* Samples of later rounds may lie so near a corner that the tolerance does not hold. */
enum { TRUSTED_ROUNDS = 4 };

/* The vessel's centre goes to 0 unless it has less than this share of the clearance that the best point has.
 */
#define LEAST_CLEARANCE 0.01

typedef struct {
    stir_map base;
    stir_curve_domain moved; /* the scene about the origin, where the map works */
    stir_fixed_boundary fixed;
    stir_exponential exponential;
    stir_trace trace;
    stir_circular_slit *arcs;
    stir_scene *domain, *image;
    stir_locator *in_domain, *in_image;
    stir_circular_inverse *inverse;
} circular_map;

static void free_map(stir_map *base) {
    circular_map *map = (circular_map *)base;
    stir_circular_inverse_free(map->inverse);
    stir_locator_free(map->in_domain);
    stir_locator_free(map->in_image);
    stir_scene_free(map->domain);
    stir_scene_free(map->image);
    free(map->arcs);
    stir_trace_clear(&map->trace);
    stir_solver_clear(&map->exponential.solver);
    stir_fixed_boundary_clear(&map->fixed);
    stir_curve_domain_clear(&map->moved);
    free(map);
}

/* The map's error may not take an image out of the disk or the annulus. */
static stir_status go_forward(const stir_map *base, int64_t count, cplx *points, cplx *work) {
    const circular_map *map = (const circular_map *)base;
    const double least = map->exponential.is_annulus ? map->arcs[0].radius : 0;
    for (int64_t k = 0; k < count; k++)
        work[k] = points[k] - map->moved.origin;
    STIR_TRY(stir_exponential_evaluate(&map->exponential, count, work, points, NULL));
    for (int64_t k = 0; k < count; k++) {
        const double radius = magnitude(points[k]);
        if (radius > 1 || radius < least)
            points[k] *= (radius > 1 ? 1 : least) / radius;
    }
    return STIR_OK;
}

static stir_status go_back(const stir_map *base, int64_t count, cplx *points,
                           __attribute__((unused)) cplx *work) {
    const circular_map *map = (const circular_map *)base;
    const stir_status status = stir_circular_invert(map->inverse, count, points);
    for (int64_t k = 0; k < count; k++)
        points[k] += map->moved.origin;
    return status;
}

static double clearance_of(const stir_scene *scene, cplx z) {
    double least = stir_shape_nearest(&scene->vessel, z).distance;
    for (int64_t j = 0; j < scene->body_count; j++)
        least = smaller(least, stir_shape_nearest(&scene->bodies[j].shape, z).distance);
    return least;
}

static stir_status place_center(circular_map *map, const stir_complex *center, stir_error *error) {
    const stir_scene *scene = map->domain;
    const cplx wanted = center ? from_public(*center) : scene->vessel.center;
    const cplx clearest = map->moved.origin + map->moved.alpha;
    STIR_TRY(stir_check_range(wanted, "the centre", error));
    const double clearance = stir_in_fluid(map->in_domain, wanted) ? clearance_of(scene, wanted) : 0;
    if (center && clearance <= scene->vessel.rounding)
        return STIR_REFUSE(error, "the centre, (%g, %g), must lie in the fluid, off every boundary",
                           center->re, center->im);
    map->base.has_center = true;
    map->base.center =
        center || clearance > LEAST_CLEARANCE * clearance_of(scene, clearest) ? wanted : clearest;
    map->exponential.alpha = map->base.center - map->moved.origin;
    return STIR_OK;
}

/* The vessel comes first, and then any fences on it. */
static stir_status list_curves(circular_map *map, stir_error *error) {
    const stir_scene *scene = map->moved.scene;
    const stir_fixed_boundary *fixed = &map->fixed;
    stir_trace *trace = &map->trace;
    STIR_TRY(stir_fixed_boundary_create(scene, &map->fixed, error));
    if (map->exponential.is_annulus && stir_is_joined(fixed, 0))
        return STIR_REFUSE(error, "%s is attached to the vessel, so it cannot become the inner circle",
                           stir_scene_label(scene, 0).text);
    trace->curves = STIR_NEW(stir_traced_curve, scene->body_count + fixed->count + 1);
    map->arcs = STIR_NEW(stir_circular_slit, scene->body_count);
    if (!trace->curves || !map->arcs)
        return STIR_NO_MEMORY;
    trace->curves[trace->curve_count++] = (stir_traced_curve){
        .shape = fixed->count > 0 ? &fixed->parts[0].shape : &scene->vessel, .body = STIR_VESSEL, .side = -1};
    for (int64_t part = 1; part < fixed->count; part++)
        trace->curves[trace->curve_count++] = (stir_traced_curve){
            .shape = &fixed->parts[part].shape, .is_fence = true, .body = STIR_VESSEL, .side = 1};
    for (int64_t j = 0; j < scene->body_count; j++) {
        map->arcs[j] = (stir_circular_slit){1, NAN, NAN, -1};
        if (!stir_is_joined(fixed, j))
            trace->curves[trace->curve_count++] =
                (stir_traced_curve){.shape = &scene->bodies[j].shape, .body = j, .side = 1};
    }
    return STIR_OK;
}

/* The mean of |Phi| over a run of samples. Raises stray to the most that one differs from it. */
static double radius_of(const stir_trace_sample *first, const stir_trace_sample *end, double *stray) {
    const double reference = magnitude(first->image);
    double sum = 0, count = 0;
    for (const stir_trace_sample *at = first; at < end; at++) {
        sum += at->round <= TRUSTED_ROUNDS ? magnitude(at->image) - reference : 0;
        count += at->round <= TRUSTED_ROUNDS;
    }
    const double radius = reference + sum / count;
    for (const stir_trace_sample *at = first; at < end; at++)
        if (at->round <= TRUSTED_ROUNDS)
            *stray = isnan(radius) ? INFINITY : larger(fabs(magnitude(at->image) / radius - 1), *stray);
    return radius;
}

/* Sets the real part of c, the radii and the error estimate. */
static void find_radii(circular_map *map) {
    const stir_trace *trace = &map->trace;
    const stir_trace_sample *last = trace->samples + trace->count;
    double stray = 0, outer = 1;
    for (const stir_trace_sample *first = trace->samples, *end = first; first < last; first = end) {
        const int64_t body = trace->curves[first->curve].body;
        while (end < last && trace->curves[end->curve].body == body)
            end++;
        const double radius = radius_of(first, end, &stray);
        if (body == STIR_VESSEL)
            outer = radius;
        else
            map->arcs[body].radius = smaller(radius / outer, 1);
    }
    map->exponential.c = -log(outer);
    map->base.error_estimate =
        larger(ERROR_PER_STRAY * stray, ERROR_PER_FLOW_ERROR * map->exponential.solver.error_estimate);
}

static stir_status converge(circular_map *map, stir_settings settings, stir_error *error) {
    const double tolerance = settings.tolerance;
    settings.tolerance = larger(tolerance, FINEST_FLOW);
    for (;;) {
        const stir_status status = stir_exponential_solve(&map->exponential, settings, error);
        if (!stir_has_result(status))
            return status;
        map->base.nodes = map->exponential.solver.system.field->node_count;
        map->base.gmres_steps += map->exponential.solver.steps;
        STIR_TRY(stir_trace_map(&map->exponential, &map->trace));
        find_radii(map);
        if (++map->base.iterations == MOST_SOLVES || map->base.error_estimate <= tolerance ||
            status != STIR_OK || settings.tolerance == FINEST_FLOW)
            return STIR_OK;
        settings.tolerance =
            larger(settings.tolerance * AIM * tolerance / map->base.error_estimate, FINEST_FLOW);
    }
}

static stir_status top_of(const stir_shape *shape, cplx *top) {
    stir_parametrisation curve;
    const stir_status status = stir_parametrisation_create(shape, 0, &curve);
    if (status == STIR_OK)
        *top = stir_parametrisation_at(&curve, stir_parametrisation_summit(&curve), NULL);
    stir_parametrisation_clear(&curve);
    return status;
}

/* Sets the imaginary part of c, and brings the trace into line with c. */
static stir_status normalise(circular_map *map) {
    stir_exponential *exponential = &map->exponential;
    cplx z = exponential->alpha, image, slope;
    if (exponential->is_annulus)
        STIR_TRY(top_of(map->trace.curves[0].shape, &z));
    STIR_TRY(stir_exponential_evaluate(exponential, 1, &z, &image, &slope));
    exponential->c -= I * carg(exponential->is_annulus ? -times_i(image) : slope);
    const cplx factor = cexp(exponential->c);
    for (int64_t k = 0; k < map->trace.count; k++) {
        map->trace.samples[k].image *= factor;
        map->trace.samples[k].slope *= factor;
    }
    return STIR_OK;
}

static stir_status make_image(circular_map *map, stir_error *error) {
    STIR_TRY(stir_find_slit_ends(&map->exponential, &map->trace));
    STIR_TRY(stir_circular_image(&map->exponential, &map->trace, map->arcs, &map->image, error));
    map->base.image = map->image;
    map->base.arcs = map->arcs;
    map->base.in_image = map->in_image = stir_locator_create(map->image);
    return map->in_image ? STIR_OK : STIR_NO_MEMORY;
}

static stir_status begin(const stir_scene *scene, circular_map *map, stir_error *error) {
    map->base = (stir_map){
        .kind = STIR_ONTO_CIRCULAR_SLITS, .forward = go_forward, .inverse = go_back, .free = free_map};
    STIR_TRY(stir_scene_at_rest(scene, 0, &map->domain));
    map->base.domain = map->base.ellipses = map->domain;
    map->base.in_domain = map->in_domain = stir_locator_create(map->domain);
    if (!map->in_domain)
        return STIR_NO_MEMORY;
    STIR_TRY(stir_curve_domain_create(scene, &map->moved, error));
    map->exponential.scene = map->moved.scene;
    return list_curves(map, error);
}

static stir_status build(const stir_scene *scene, const stir_complex *center, stir_settings settings,
                         circular_map *map, stir_error *error) {
    STIR_TRY(begin(scene, map, error));
    if (!map->exponential.is_annulus)
        STIR_TRY(place_center(map, center, error));
    STIR_TRY(converge(map, settings, error));
    STIR_TRY(normalise(map));
    STIR_TRY(make_image(map, error));
    STIR_TRY(stir_circular_inverse_create(&map->exponential, &map->trace, &map->base, &map->inverse));
    stir_trace_clear(&map->trace);
    if (map->base.error_estimate <= settings.tolerance)
        return STIR_OK;
    return STIR_FAIL(error, STIR_INACCURATE, "the map's error is about %.1e, above the tolerance of %g",
                     map->base.error_estimate, settings.tolerance);
}

static stir_status create(const stir_scene *scene, bool is_annulus, const stir_complex *center,
                          const stir_settings *settings, stir_map **map, stir_error *error) {
    STIR_TRY(stir_map_check_call(scene, map, error));
    if (!scene->has_vessel)
        return STIR_REFUSE(error, "a map onto the %s starts from a vessel, but the scene has %s%s",
                           is_annulus ? "annulus" : "disk", scene->domain.wall_count > 0 ? "a " : "none",
                           scene->domain.wall_count > 0 ? stir_walls_noun(&scene->domain) : "");
    if (is_annulus && scene->body_count == 0)
        return STIR_REFUSE(error, "a map onto the annulus needs a body for the inner circle");
    circular_map *made = STIR_ZEROS(circular_map, 1);
    if (!made)
        return stir_explained(STIR_NO_MEMORY, error);
    made->exponential.is_annulus = is_annulus;
    const stir_status status =
        build(scene, center, stir_settings_resolve(settings, STIR_DEFAULT_TOLERANCE), made, error);
    return stir_map_deliver(status, &made->base, map, error);
}

stir_status stir_map_onto_disk(const stir_scene *scene, const stir_complex *center,
                               const stir_settings *settings, stir_map **map, stir_error *error) {
    return create(scene, false, center, settings, map, error);
}

stir_status stir_map_onto_annulus(const stir_scene *scene, const stir_settings *settings, stir_map **map,
                                  stir_error *error) {
    return create(scene, true, NULL, settings, map, error);
}
