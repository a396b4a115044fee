/* Planning a sum, and the public calls. */
#include "fmm/plan.h"

#include "base/memory.h"
#include "base/parallel.h"
#include "base/status.h"
#include "fmm/periodic.h"
#include "stirflow/limits.h"

/* A tree costs about as much for each point as this many direct pairs. */
enum { TREE_COST = 80 };

static int64_t padded(int64_t count) {
    return (count + STIR_SLACK - 1) / STIR_SLACK * STIR_SLACK;
}

/* The multipole and the local series each get about a third of the tolerance. */
static double bits_for(double tolerance) {
    return 1.5 - log2(tolerance);
}

/* Each derivative loses a term, and its series converges more slowly, by a factor of about twice its order.
 */
static int64_t order_for(int slowness, double bits, int derivatives) {
    if (derivatives > 0 && slowness > 0)
        return min_count(derivatives + terms_for(slowness, bits + 7), STIR_MAX_TERMS);
    return terms_for(slowness, bits);
}

/* Balances the near pairs, which gain most from wide vectors, against the translations, whose cost grows with
 * the order. */
static int64_t leaf_limit_for(const stir_sum *sum, double bits) {
    return (int64_t)((sum->kernels.pairs->lanes > 4 ? 1.6 : 1) * (24 + 0.6 * bits));
}

/* Raises *reach to the size of the largest coordinate. */
static stir_status check_points(const char *role, int64_t count, const cplx *points, double *reach,
                                stir_error *error) {
    if (count < 0 || count > STIR_MAX_POINTS)
        return STIR_REFUSE(error, "a sum takes from 0 to %d %ss, not %lld", STIR_MAX_POINTS, role,
                           (long long)count);
    if (count > 0 && !points)
        return STIR_REFUSE(error, "the %ss are NULL", role);
    double largest = *reach;
    for (int64_t i = 0; i < count; i++) {
        const double x = creal(points[i]), y = cimag(points[i]);
        if (!(fabs(x) <= STIR_MAX_SUM_MAGNITUDE && fabs(y) <= STIR_MAX_SUM_MAGNITUDE))
            return STIR_REFUSE(error,
                               "%s %lld is (%g, %g); coordinates must be finite and at most %g in size", role,
                               (long long)i, x, y, STIR_MAX_SUM_MAGNITUDE);
        largest = larger(largest, larger(fabs(x), fabs(y)));
    }
    *reach = largest;
    return STIR_OK;
}

static stir_status check_input(int64_t source_count, const cplx *sources, int64_t target_count,
                               const cplx *targets, double tolerance, stir_error *error) {
    if (!(tolerance >= STIR_MIN_TOLERANCE && tolerance <= STIR_MAX_TOLERANCE))
        return STIR_REFUSE(error, "the tolerance must lie between %g and %g, not %g", STIR_MIN_TOLERANCE,
                           STIR_MAX_TOLERANCE, tolerance);
    double reach = 0;
    STIR_TRY(check_points("source", source_count, sources, &reach, error));
    if (targets)
        STIR_TRY(check_points("target", target_count, targets, &reach, error));
    if (reach > 0 && reach < 1 / STIR_MAX_SUM_MAGNITUDE)
        return STIR_REFUSE(error, "all the coordinates are below %g in size; measure them in a smaller unit",
                           1 / STIR_MAX_SUM_MAGNITUDE);
    return STIR_OK;
}

static stir_status make_multipoles(stir_sum *sum, double bits) {
    const int64_t count = sum->sources.node_count;
    int64_t *start = sum->multipole_start = STIR_NEW(int64_t, count + 1);
    if (!start)
        return STIR_NO_MEMORY;
    start[0] = 0;
    for (int64_t n = 0; n < count; n++)
        start[n + 1] = start[n] + 2 * padded(order_for(sum->links.multipole_slowness[n], bits, 2));
    sum->multipoles = STIR_NEW(double, start[count] + STIR_MAX_TERMS);
    return sum->multipoles ? STIR_OK : STIR_NO_MEMORY;
}

static stir_status make_workspace(stir_workspace *work, const stir_tree *targets) {
    stir_split *const splits[] = {&work->values,      &work->slopes,      &work->near.at,
                                  &work->near.charge, &work->near_values, &work->near.rest};
    const int64_t count = (int64_t)(sizeof splits / sizeof splits[0]) - !targets->rest.re;
    const int64_t room = padded(max_count(targets->branch_limit, STIR_NEAR_BATCH)) + 3 * (int64_t)STIR_SLACK;
    work->block = STIR_ZEROS(double, 2 * count * room);
    work->locals = STIR_NEW(stir_local, 2 * (targets->depth + 1));
    if (!work->block || !work->locals)
        return STIR_NO_MEMORY;
    for (int64_t i = 0; i < count; i++)
        *splits[i] = (stir_split){work->block + 2 * i * room, work->block + (2 * i + 1) * room};
    return STIR_OK;
}

static stir_status make_workspaces(stir_sum *sum) {
    const int64_t count =
        min_count(stir_thread_limit(), max_count(sum->sources.branch_count, sum->targets->branch_count));
    sum->workspaces = STIR_ZEROS(stir_workspace, count);
    sum->trunk_locals = STIR_NEW(stir_local, sum->targets->top_count);
    sum->pascal = STIR_NEW(stir_pascal, 1);
    if (!sum->workspaces || !sum->trunk_locals || !sum->pascal)
        return STIR_NO_MEMORY;
    sum->workspace_count = count;
    stir_fill_pascal(sum->pascal);
    for (int64_t t = 0; t < count; t++)
        STIR_TRY(make_workspace(&sum->workspaces[t], sum->targets));
    return STIR_OK;
}

static stir_status plant(const stir_sum *sum, stir_tree *tree, stir_fine_points points, bool direct,
                         bool fine) {
    STIR_TRY(stir_tree_copy_points(tree, points.count, points.at));
    const stir_periods *periods = &sum->copies.periods;
    const double widest = periods->count > 0 ? STIR_WIDEST_NODE * magnitude(periods->vectors[0]) : INFINITY;
    if (!direct)
        STIR_TRY(
            stir_tree_grow(tree, sum->kernels.reach, leaf_limit_for(sum, bits_for(sum->tolerance)), widest));
    return fine ? stir_tree_copy_rests(tree, points.rests) : STIR_OK;
}

static stir_status plan(stir_sum *sum, stir_fine_points sources, stir_fine_points targets) {
    const int64_t target_count = targets.at ? targets.count : sources.count;
    const bool periodic = sum->copies.periods.count > 0, fine = sources.rests || (periodic && targets.rests);
    const bool direct =
        sources.count * target_count <= (periodic ? 0 : TREE_COST * (sources.count + target_count));
    STIR_TRY(plant(sum, &sum->sources, sources, direct, fine));
    if (targets.at)
        STIR_TRY(plant(sum, &sum->own_targets, targets, direct, fine));
    sum->targets = targets.at ? &sum->own_targets : &sum->sources;
    sum->charges = (stir_split){STIR_NEW(double, sources.count + STIR_SLACK),
                                STIR_NEW(double, sources.count + STIR_SLACK)};
    if (!sum->charges.re || !sum->charges.im)
        return STIR_NO_MEMORY;
    split_clear(split_from(sum->charges, sources.count), STIR_SLACK);
    if (direct)
        return STIR_OK;
    const double bits = bits_for(sum->tolerance);
    if (periodic)
        STIR_TRY(stir_copies_find(&sum->copies, &sum->sources, sum->targets, bits));
    STIR_TRY(
        stir_links_find(&sum->links, &sum->sources, sum->targets, &sum->copies, sum->kernels.reach, bits));
    STIR_TRY(make_multipoles(sum, bits));
    return make_workspaces(sum);
}

static stir_status plan_wrapped(stir_sum *sum, stir_fine_points sources, stir_fine_points targets) {
    const cplx middle = stir_middle_of(sources);
    targets.rests = sources.rests ? targets.rests : NULL;
    stir_wrapped_points from = {0}, to = {0};
    const bool wrapped = stir_wrap_points(&sum->copies.periods, middle, sources, &from) &&
                         (!targets.at || stir_wrap_points(&sum->copies.periods, middle, targets, &to));
    const stir_status status = wrapped ? plan(sum, from.points, to.points) : STIR_NO_MEMORY;
    free(from.block);
    free(to.block);
    return status;
}

static stir_status create(stir_isa isa, stir_periods periods, stir_fine_points sources,
                          stir_fine_points targets, double tolerance, stir_sum **sum, stir_error *error) {
    if (!sum)
        return STIR_REFUSE(error, "the place for the new sum is NULL");
    *sum = NULL;
    STIR_TRY(check_input(sources.count, sources.at, targets.count, targets.at, tolerance, error));
    stir_sum *made = STIR_ZEROS(stir_sum, 1);
    if (!made)
        return stir_explained(STIR_NO_MEMORY, error);
    made->kernels = stir_sum_kernels_for(isa);
    made->planned_tolerance = made->tolerance = tolerance;
    made->copies.periods = periods;
    const stir_status status =
        periods.count > 0 ? plan_wrapped(made, sources, targets) : plan(made, sources, targets);
    if (status == STIR_OK)
        *sum = made;
    else
        stir_sum_free(made);
    return stir_explained(status, error);
}

stir_status stir_sum_create_for(stir_isa isa, stir_fine_points sources, stir_fine_points targets,
                                double tolerance, stir_sum **sum, stir_error *error) {
    return create(isa, (stir_periods){0}, sources, targets, tolerance, sum, error);
}

stir_status stir_sum_create_periodic(const stir_periods *periods, stir_fine_points sources,
                                     stir_fine_points targets, double tolerance, stir_sum **sum) {
    return create(stir_best_isa(), *periods, sources, targets, tolerance, sum, NULL);
}

stir_status stir_sum_create(int64_t source_count, const stir_complex *sources, int64_t target_count,
                            const stir_complex *targets, double tolerance, stir_sum **sum,
                            stir_error *error) {
    return stir_sum_create_for(stir_best_isa(), stir_coarse(source_count, (const cplx *)sources),
                               stir_coarse(target_count, (const cplx *)targets), tolerance, sum, error);
}

void stir_sum_free(stir_sum *sum) {
    if (!sum)
        return;
    for (int64_t t = 0; t < sum->workspace_count; t++) {
        free(sum->workspaces[t].block);
        free(sum->workspaces[t].locals);
    }
    free(sum->workspaces);
    free(sum->trunk_locals);
    free(sum->multipoles);
    free(sum->multipole_start);
    free(sum->pascal);
    stir_copies_release(&sum->copies);
    stir_links_release(&sum->links);
    free(sum->charges.re);
    free(sum->charges.im);
    stir_tree_release(&sum->own_targets);
    stir_tree_release(&sum->sources);
    free(sum);
}

void stir_sum_loosen(stir_sum *sum, double tolerance) {
    sum->tolerance = smaller(larger(tolerance, sum->planned_tolerance), STIR_MAX_TOLERANCE);
}

static stir_status refuse_charges(const stir_sum *sum, stir_error *error) {
    int64_t first = sum->sources.count;
    for (int64_t i = 0; i < sum->sources.count; i++)
        if (!is_finite_point(split_get(sum->charges, i)))
            first = min_count(first, sum->sources.order[i]);
    if (first < sum->sources.count)
        return STIR_REFUSE(error, "charge %lld is not finite", (long long)first);
    return STIR_REFUSE(error, "the charges are so large that their sum overflows");
}

static stir_status run(stir_job job, stir_error *error) {
    stir_sum *sum = job.sum;
    if (!sum)
        return STIR_REFUSE(error, "the sum is NULL");
    if (!job.charges && sum->sources.count > 0)
        return STIR_REFUSE(error, "the charges are NULL");
    if (!job.values && sum->targets->count > 0)
        return STIR_REFUSE(error, "the array for the values is NULL");
    const double bits = bits_for(sum->tolerance);
    for (int slowness = 0; slowness <= UINT8_MAX; slowness++)
        sum->orders[slowness] =
            (uint8_t)order_for(slowness, bits, job.slopes ? stir_derivatives_in(job.slope) : 0);
    /* However far away, a row's logarithm grows with the distance, and so feels a node's dipole. */
    for (int slowness = 1; sum->copies.first_far && sum->orders[slowness] < 2; slowness++)
        sum->orders[slowness] = 2;
    const bool finite = sum->sources.nodes ? stir_job_run_fast(&job) : stir_job_run_direct(&job);
    if (sum->copies.periods.count > 1 && sum->sources.nodes)
        stir_job_add_background(&job);
    return finite ? STIR_OK : refuse_charges(sum, error);
}

stir_status stir_sum_cauchy(stir_sum *sum, const stir_complex *charges, stir_complex *values,
                            stir_complex *derivatives, stir_error *error) {
    return run(
        (stir_job){sum, false, (const double *)charges, (double *)values, (double *)derivatives, STIR_SLOPE},
        error);
}

stir_status stir_sum_cauchy_second_derivative(stir_sum *sum, const stir_complex *charges,
                                              stir_complex *values, stir_complex *second_derivatives,
                                              stir_error *error) {
    return run((stir_job){sum, false, (const double *)charges, (double *)values, (double *)second_derivatives,
                          STIR_SECOND_SLOPE},
               error);
}

stir_status stir_sum_log(stir_sum *sum, const double *charges, double *values, stir_error *error) {
    return run((stir_job){sum, true, charges, values, NULL, STIR_SLOPE}, error);
}
