#include "flow/values.h"

#include "base/memory.h"
#include "base/parallel.h"
#include "base/status.h"
#include "boundary/meshing/surroundings.h"
#include "flow/field/evaluate.h"
#include "stirflow/limits.h"

#include <float.h>
#include <inttypes.h>

static stir_status check_count(const stir_flow *flow, int64_t count, stir_error *error) {
    if (!flow)
        return STIR_REFUSE(error, "the flow is NULL");
    if (count < 0 || count > STIR_MAX_POINTS)
        return STIR_REFUSE(error, "the number of points must lie between 0 and %d, not %" PRId64,
                           STIR_MAX_POINTS, count);
    return STIR_OK;
}

static stir_status check_points(int64_t count, const cplx *points, stir_error *error) {
    if (!points && count > 0)
        return STIR_REFUSE(error, "the points are NULL");
    for (int64_t i = 0; i < count; i++)
        if (!(fabs(creal(points[i])) <= STIR_MAX_MAGNITUDE && fabs(cimag(points[i])) <= STIR_MAX_MAGNITUDE))
            return STIR_REFUSE(error, "point %" PRId64 ", (%g, %g), is not a finite number up to %g", i,
                               creal(points[i]), cimag(points[i]), STIR_MAX_MAGNITUDE);
    return STIR_OK;
}

typedef struct {
    const stir_flow *flow;
    cplx z;
    stir_cell cell;
} point_query;

static bool is_regular(void *context, int64_t index) {
    const point_query *query = context;
    const stir_cell_tree *tree = &query->flow->singularities;
    const stir_copy copy = stir_cell_tree_copy(tree, index, query->cell);
    const stir_singularity point = stir_singularity_at(query->flow->scene, copy.item);
    const cplx shift = stir_cell_shift(&tree->periods, copy.cell);
    return point.charge == 0 || (query->z != point.position + shift && query->z - shift != point.position);
}

static bool has_values(const stir_flow *flow, cplx z) {
    const stir_cell_tree *tree = &flow->singularities;
    if (!stir_in_fluid(flow->locator, z))
        return false;
    if (!tree->tree)
        return true;
    point_query query = {flow, z, stir_nearest_cell(&tree->periods, z)};
    const cplx shift = stir_cell_shift(&tree->periods, query.cell);
    return stir_box_tree_visit(tree->tree, stir_box_around(z - shift, 2 * DBL_EPSILON * magnitude(shift)),
                               is_regular, &query);
}

typedef struct {
    const stir_flow *flow;
    const cplx *points;
    bool *in_fluid;
} locating;

static void locate(void *context, int64_t begin, int64_t end, int thread) {
    (void)thread;
    const locating *job = context;
    for (int64_t i = begin; i < end; i++)
        job->in_fluid[i] = has_values(job->flow, job->points[i]);
}

/* The values of the points in the fluid stand at the front; this spreads them to their own places. */
static void spread(int64_t count, const bool *in_fluid, int64_t kept, cplx *vectors, double *scalars) {
    for (int64_t i = count - 1; i >= 0; i--) {
        kept -= in_fluid[i];
        if (vectors)
            vectors[i] = in_fluid[i] ? vectors[kept] : complex_of(NAN, NAN);
        if (scalars)
            scalars[i] = in_fluid[i] ? scalars[kept] : NAN;
    }
}

stir_status stir_flow_at_points(const stir_flow *flow, stir_flow_quantity quantity, int64_t count,
                                const stir_complex *points, stir_error *error) {
    const cplx *all = (const cplx *)points;
    STIR_TRY(check_count(flow, count, error));
    STIR_TRY(check_points(count, all, error));
    bool *in_fluid = STIR_NEW(bool, count);
    cplx *kept = STIR_NEW(cplx, count);
    stir_status status = STIR_NO_MEMORY;
    if (in_fluid && kept) {
        stir_parallel_for(stir_thread_limit(), count, 1024, locate, &(locating){flow, all, in_fluid});
        int64_t kept_count = 0;
        for (int64_t i = 0; i < count; i++)
            if (in_fluid[i])
                kept[kept_count++] = all[i];
        status = quantity.evaluate(quantity.context, kept_count, kept, quantity.vectors, quantity.scalars);
        if (status == STIR_OK)
            spread(count, in_fluid, kept_count, quantity.vectors, quantity.scalars);
    }
    free(in_fluid);
    free(kept);
    return stir_explained(status, error);
}

/* Finds a point of the boundary, and its target: the same, or on a slit just off the face. Returns whether
 * the fluid reaches it. The irrational start avoids corners and nodes. */
static bool place_along(const stir_shape *shape, const stir_fixed_boundary *fixed, int64_t body, double share,
                        cplx *point, cplx *target) {
    cplx tangent;
    *target = *point = stir_shape_point(shape, 2 * STIR_PI * share, &tangent);
    if (stir_is_joined(fixed, body) && !stir_find_wetted(fixed, body, shape, target))
        return false;
    *target -= shape->is_open ? shape->rounding * times_i(tangent) / magnitude(tangent) : 0;
    return true;
}

static stir_status evaluate_along(const stir_scene *scene, const stir_fixed_boundary *fixed,
                                  stir_flow_quantity quantity, int64_t body, int64_t count,
                                  stir_complex *points) {
    cplx *targets = STIR_NEW(cplx, count);
    bool *is_wetted = STIR_NEW(bool, count);
    stir_status status = targets && is_wetted ? STIR_OK : STIR_NO_MEMORY;
    int64_t kept = 0;
    for (int64_t i = 0; i < count && status == STIR_OK; i++) {
        cplx point;
        is_wetted[i] = place_along(stir_boundary_shape(scene, body), fixed, body,
                                   (i + 0.4774648292756860) / count, &point, targets + kept);
        kept += is_wetted[i];
        if (points)
            points[i] = to_public(point);
    }
    if (status == STIR_OK)
        status = quantity.evaluate(quantity.context, kept, targets, quantity.vectors, quantity.scalars);
    if (status == STIR_OK)
        spread(count, is_wetted, kept, quantity.vectors, quantity.scalars);
    free(targets);
    free(is_wetted);
    return status;
}

stir_status stir_flow_along(const stir_flow *flow, stir_flow_quantity quantity, int64_t body, int64_t count,
                            stir_complex *points, stir_error *error) {
    STIR_TRY(check_count(flow, count, error));
    if (body == STIR_VESSEL ? !flow->scene->has_vessel : body < 0 || body >= flow->scene->body_count)
        return STIR_REFUSE(error, "the scene has no boundary %" PRId64, body);
    stir_fixed_boundary fixed = {0};
    const bool may_be_joined = body == STIR_VESSEL || flow->scene->bodies[body].attached;
    stir_status status = may_be_joined ? stir_fixed_boundary_create(flow->scene, &fixed, error) : STIR_OK;
    if (status == STIR_OK)
        status = evaluate_along(flow->scene, &fixed, quantity, body, count, points);
    stir_fixed_boundary_clear(&fixed);
    return stir_explained(status, error);
}

static stir_status velocity_and_psi(const void *context, int64_t count, const cplx *points, cplx *velocity,
                                    double *psi) {
    const stir_flow *flow = context;
    if (flow->preimage)
        return stir_preimage_flow_evaluate(flow->preimage, count, points, velocity, psi);
    return stir_field_evaluate(flow->field, (stir_targets){count, NULL, points}, velocity, psi);
}

stir_status stir_flow_evaluate(const stir_flow *flow, int64_t count, const stir_complex *points,
                               stir_complex *velocity, double *psi, stir_error *error) {
    return stir_flow_at_points(flow, (stir_flow_quantity){velocity_and_psi, flow, (cplx *)velocity, psi},
                               count, points, error);
}

stir_status stir_flow_boundary(const stir_flow *flow, int64_t body, int64_t count, stir_complex *points,
                               stir_complex *velocity, double *psi, stir_error *error) {
    return stir_flow_along(flow, (stir_flow_quantity){velocity_and_psi, flow, (cplx *)velocity, psi}, body,
                           count, points, error);
}

static stir_status velocity_and_phi(const void *context, int64_t count, const cplx *points, cplx *velocity,
                                    double *phi) {
    return stir_field_sum(((const stir_flow *)context)->field, (stir_targets){count, NULL, points},
                          (stir_field_request){.velocity = velocity, .phi = phi});
}

stir_status stir_check_direct(const stir_flow *flow, const char *wanted, stir_error *error) {
    if (flow && flow->preimage)
        return STIR_REFUSE(error, "the preimage method for slits gives no %s: use the direct one", wanted);
    return STIR_OK;
}

stir_status stir_flow_potential(const stir_flow *flow, int64_t count, const stir_complex *points, double *phi,
                                stir_error *error) {
    STIR_TRY(stir_check_direct(flow, "potential", error));
    return stir_flow_at_points(flow, (stir_flow_quantity){velocity_and_phi, flow, NULL, phi}, count, points,
                               error);
}

stir_status stir_flow_boundary_potential(const stir_flow *flow, int64_t body, int64_t count, double *phi,
                                         stir_error *error) {
    STIR_TRY(stir_check_direct(flow, "potential", error));
    return stir_flow_along(flow, (stir_flow_quantity){velocity_and_phi, flow, NULL, phi}, body, count, NULL,
                           error);
}
