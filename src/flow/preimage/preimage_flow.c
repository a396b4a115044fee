/* Refines the preimage until the flow of potential.h meets the boundary condition, and evaluates it. */
#include "flow/preimage/preimage_flow.h"

#include "base/memory.h"
#include "base/status.h"
#include "conformal/search/preimage.h"
#include "flow/preimage/potential.h"
#include "flow/solve/problem.h"

/* Refinement ends after PATIENCE rounds that fail to halve a misfit which is already below resolved_misfit.
 */
enum { MAX_ROUNDS = 12, PATIENCE = 3 };
static const double resolved_misfit = 1e-6;

static const double finest_map = 1e-14; /* rounding allows no better */

/* How fast the image moves along its slit, against the middle's rate. */
static double pace_at(const stir_shape *slit, cplx offset) {
    return sqrt(1 - smaller(abs_squared(offset / slit->a),
                            (1 - 2 * STIR_SLIT_END_ZONE) * (1 - 2 * STIR_SLIT_END_ZONE)));
}

/* The largest speed through a slit, over the larger of the local and the driving speed. Each point answers
 * for the stretch up to its neighbours: there the flow may stagnate, and errors grow as the pace falls. */
static double leak_of(const stir_preimage_flow *flow, int64_t j, const cplx *zeta, const cplx *velocity) {
    const stir_curves *curves = &flow->map->discrete.curves;
    const stir_body *body = &flow->scene->bodies[j];
    const int64_t first = curves->first[j], n = stir_curve_nodes(curves, j);
    const cplx center = stir_slit_center(flow, j);
    double worst = 0;
    for (int64_t p = 0, i = first; p < n; p++, i++) {
        const cplx offset = zeta[i] - center;
        if (magnitude(offset) > (1 - 2 * STIR_SLIT_END_ZONE) * body->shape.a)
            continue;
        double speed = INFINITY, pace = INFINITY;
        for (int64_t step = -1; step <= 1; step++) {
            const int64_t k = first + (p + n + step) % n;
            speed = smaller(speed, dot(velocity[k], velocity[i]) > 0 ? magnitude(velocity[k]) : 0);
            pace = smaller(pace, pace_at(&body->shape, zeta[k] - center));
        }
        const double leak = fabs(cross(body->shape.axis, velocity[i] - stir_slit_velocity(body, offset))) *
                            pace_at(&body->shape, offset) / pace;
        worst = isnan(leak) ? INFINITY : larger(worst, leak / larger(speed, flow->driving_speed));
    }
    return worst;
}

/* Tests the boundary condition a quarter of the way between the nodes. Half-way an interpolant's error peaks,
 * so that its derivative's vanishes. */
static stir_status measure_leaks(const stir_preimage_flow *flow, double *leaks) {
    const stir_discrete_map *discrete = &flow->map->discrete;
    const int64_t n = stir_own_nodes(discrete);
    cplx *z = STIR_NEW(cplx, 6 * n);
    if (!z)
        return STIR_NO_MEMORY;
    cplx *zeta = z + n, *velocity = z + 2 * n;
    stir_sample_between(discrete, 0.25, z);
    stir_status status = stir_discrete_map_evaluate(discrete, n, z, zeta, NULL);
    if (status == STIR_OK)
        status = stir_preimage_field(flow, n, z, zeta, NULL, z + 3 * n, velocity, NULL);
    for (int64_t j = 0; j < flow->scene->body_count && status == STIR_OK; j++)
        leaks[j] = leak_of(flow, j, zeta, velocity);
    free(z);
    return status;
}

/* Adds nodes to the ellipses that leak, and leaves the velocity's error at each body in errors. */
static stir_status refine(stir_preimage_flow *flow, const stir_settings *settings,
                          const stir_settings *for_map, double *errors) {
    stir_slit_map *map = flow->map;
    const int64_t count = flow->scene->body_count;
    double least = INFINITY;
    for (int round = 1, stalls = 0;; round++) {
        STIR_TRY(stir_preimage_solve(flow, settings));
        STIR_TRY(measure_leaks(flow, errors));
        const double leak = stir_largest(count, errors);
        stalls = leak < least / 2 || leak > resolved_misfit ? 0 : stalls + 1;
        least = smaller(leak, least);
        for (int64_t j = 0; j < count; j++)
            map->wanted_nodes[j] =
                stir_curve_nodes(&map->discrete.curves, j) *
                stir_growth(stir_curve_domain_shape(&map->domain, j), errors[j], settings->tolerance / 4);
        if (round == MAX_ROUNDS || stalls == PATIENCE || !stir_slit_map_can_grow(map, settings))
            break;
        STIR_TRY(stir_slit_map_solve(map, for_map->tolerance / 2, true, settings));
    }
    for (int64_t j = 0; j < count; j++) {
        const double miss = stir_slit_miss(&map->discrete.slits[j], stir_slit_center(flow, j),
                                           flow->scene->bodies[j].shape.a);
        errors[j] = 2 * errors[j] + miss / (2 * STIR_SLIT_END_ZONE) + flow->residual;
    }
    return STIR_OK;
}

static stir_status solve(stir_preimage_flow *flow, const stir_settings *settings, double *errors,
                         stir_error *error) {
    stir_settings for_map = *settings;
    for_map.tolerance = larger(settings->tolerance * STIR_SLIT_END_ZONE, finest_map);
    flow->driving_speed = stir_driving_speed(flow->scene);
    STIR_TRY(stir_slit_map_begin(flow->scene, &for_map, &flow->map, error));
    STIR_TRY(stir_find_preimage(flow->map, &for_map, error));
    STIR_TRY(stir_preimage_place_vortices(flow));
    STIR_TRY(refine(flow, settings, &for_map, errors));
    STIR_TRY(stir_slit_map_finish(flow->map, flow->scene, error));
    return stir_verdict_on_errors(flow->scene, errors, settings->tolerance, error);
}

stir_status stir_preimage_flow_solve(const stir_scene *scene, const stir_settings *settings,
                                     stir_preimage_flow **flow, stir_flow_summary *summary,
                                     stir_error *error) {
    *flow = NULL;
    STIR_TRY(stir_check_slit_scene(scene, error));
    const stir_settings resolved = stir_settings_resolve(settings, STIR_DEFAULT_TOLERANCE);
    stir_preimage_flow *made = STIR_ZEROS(stir_preimage_flow, 1);
    double *errors = STIR_NEW(double, scene->body_count);
    stir_status status = STIR_NO_MEMORY;
    if (made && errors) {
        made->scene = scene;
        status = solve(made, &resolved, errors, error);
    }
    if (stir_has_result(status)) {
        *summary = (stir_flow_summary){stir_own_nodes(&made->map->discrete), made->map->steps,
                                       stir_largest(scene->body_count, errors)};
        *flow = made;
    } else {
        stir_preimage_flow_free(made);
    }
    free(errors);
    return stir_explained(status, error);
}

void stir_preimage_flow_free(stir_preimage_flow *flow) {
    if (!flow)
        return;
    stir_slit_map_free(flow->map);
    stir_vortex_set_clear(&flow->vortices);
    stir_vortex_set_clear(&flow->images);
    stir_vortex_set_clear(&flow->given);
    stir_vortex_set_clear(&flow->cores);
    free(flow->values);
    free(flow);
}

/* A point whose preimage was not found stands in at the first node, and is then given NaN. */
stir_status stir_preimage_flow_evaluate(const stir_preimage_flow *flow, int64_t count, const cplx *points,
                                        cplx *velocity, double *psi) {
    cplx *found = STIR_NEW(cplx, 6 * count);
    if (!found)
        return STIR_NO_MEMORY;
    cplx *z = found + count, *zeta = z + count;
    const stir_status inverted = stir_inverse_evaluate(flow->map->inverse, count, points, found);
    stir_status status = stir_has_result(inverted) ? STIR_OK : inverted;
    for (int64_t k = 0; k < count && status == STIR_OK; k++) {
        z[k] = is_finite_point(found[k]) ? found[k] : flow->map->discrete.curves.points[0];
        zeta[k] = points[k] - flow->map->domain.origin;
    }
    if (status == STIR_OK)
        status = stir_preimage_field(flow, count, z, zeta, points, zeta + count, velocity, psi);
    for (int64_t k = 0; k < count && inverted == STIR_INACCURATE; k++) {
        if (velocity && !is_finite_point(found[k]))
            velocity[k] = found[k];
        if (psi && !is_finite_point(found[k]))
            psi[k] = NAN;
    }
    free(found);
    return status;
}

stir_status stir_preimage_flow_energy(const stir_preimage_flow *flow, double *energy) {
    *energy = flow->energy;
    return STIR_OK;
}
