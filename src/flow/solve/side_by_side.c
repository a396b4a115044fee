/* With F the approximate inverse, x += F r and r -= A F r until the next F r will be exact enough. Only that
 * much of each product with A need be right, so later sums are loose. The errors are linear in the problems,
 * so one check of their sum, with weights that nothing in a scene can match, sees the errors of all. */
#include "flow/solve/side_by_side.h"

#include "base/dense.h"
#include "base/memory.h"
#include "base/status.h"

#include <string.h>

/* The inverse's tolerance where no gap is narrow. A round leaves some 30 times this share of the residual, so
 * two products with A reach the default tolerance. */
#define INVERSE_TOLERANCE 3e-6

/* A round that leaves more of the residual than this is better left to GMRES. */
#define SLOW 0.1

/* Making the inverse costs about as much as a few solves, and more if it has more entries a node than this
 * times the root of the number of problems. */
enum { FEWEST_PROBLEMS = 8, ENTRIES_A_NODE = 100, MOST_ENTRIES = 60000000 };

stir_status stir_side_by_side_init(stir_side_by_side *batch, const stir_system *system, int64_t count) {
    const int64_t nodes = system->field->node_count, length = STIR_SIDE_BY_SIDE * nodes;
    *batch = (stir_side_by_side){.nodes = nodes};
    if (count < FEWEST_PROBLEMS || 6 * length > MOST_ENTRIES)
        return STIR_OK;
    const double tightest = larger(system->equations.facing[STIR_THROUGH_BODY].tightest, system->narrowness);
    const stir_direct_request request = {
        .tolerance = larger(INVERSE_TOLERANCE / tightest, STIR_LEAST_DIRECT_TOLERANCE),
        .most_entries = min_count((int64_t)(ENTRIES_A_NODE * sqrt((double)count)) * nodes, MOST_ENTRIES)};
    STIR_TRY(stir_invert_operator(&system->equations, request, &batch->inverse));
    if (!batch->inverse)
        return STIR_OK;
    batch->solutions =
        STIR_NEW(double, 3 * length + STIR_SIDE_BY_SIDE * stir_direct_work_length(batch->inverse));
    if (!batch->solutions)
        return STIR_NO_MEMORY;
    batch->residuals = batch->solutions + length;
    batch->changes = batch->residuals + length;
    batch->work = batch->changes + length;
    return STIR_OK;
}

void stir_side_by_side_clear(stir_side_by_side *batch) {
    stir_direct_free(batch->inverse);
    free(batch->solutions);
    *batch = (stir_side_by_side){0};
}

typedef struct {
    const stir_side_by_side *batch;
    stir_system *system;
    int64_t count;
    const stir_problem *problems;
    double weights[STIR_SIDE_BY_SIDE];
} members;

/* The largest, over its problem's speed. */
static double residual_norm(const members *all) {
    const int64_t nodes = all->batch->nodes;
    double worst = 0;
    for (int64_t k = 0; k < all->count; k++) {
        const double *residual = all->batch->residuals + k * nodes;
        worst = larger(sqrt(stir_dense()->dot(nodes, residual, residual)) / all->problems[k].speed, worst);
    }
    return worst;
}

static void correct_solutions(const members *all) {
    const stir_side_by_side *batch = all->batch;
    const int64_t length = all->count * batch->nodes;
    memcpy(batch->changes, batch->residuals, (size_t)length * sizeof *batch->changes);
    stir_direct_solve(batch->inverse, all->count, batch->changes, batch->work);
    stir_dense()->add_scaled(length, 1, batch->changes, batch->solutions);
}

static stir_status update_residuals(const members *all, double slack) {
    const stir_side_by_side *batch = all->batch;
    double *product = all->system->x;
    for (int64_t first = 0; first < all->count * batch->nodes; first += batch->nodes) {
        STIR_TRY(stir_operator_apply(&all->system->equations, batch->changes + first, (stir_known_part){0},
                                     slack, product));
        stir_dense()->add_scaled(batch->nodes, -1, product, batch->residuals + first);
    }
    return STIR_OK;
}

static stir_status refine(const members *all, double target) {
    const double first = residual_norm(all);
    correct_solutions(all);
    for (double norm = first, rate = SLOW; norm * rate > target && rate <= SLOW;) {
        STIR_TRY(update_residuals(all, first / norm));
        const double before = norm;
        norm = residual_norm(all);
        rate = norm / before;
        if (rate < 1)
            correct_solutions(all);
    }
    return STIR_OK;
}

static double summed_circulation(const stir_problem *sum, int64_t body) {
    const members *all = sum->data;
    double circulation = 0;
    for (int64_t k = 0; k < all->count; k++)
        if (all->problems[k].circulation)
            circulation += all->weights[k] * all->problems[k].circulation(all->problems + k, body);
    return circulation;
}

static cplx summed_velocity(const stir_problem *sum, const stir_field *field, int64_t boundary, cplx z) {
    const members *all = sum->data;
    cplx velocity = 0;
    for (int64_t k = 0; k < all->count; k++)
        velocity += all->weights[k] * stir_prescribed_velocity(all->problems + k, field, boundary, z);
    return velocity;
}

/* Each problem is given a speed from 1 to 2. */
static stir_status judge_sum(members *all, stir_solver *solver, const stir_scene *scene) {
    const int64_t nodes = all->batch->nodes;
    stir_problem sum = {
        .circulation = summed_circulation, .velocity = summed_velocity, .speed = 1, .data = all};
    memset(all->system->x, 0, (size_t)nodes * sizeof *all->system->x);
    for (int64_t k = 0; k < all->count; k++) {
        const double scattered = sin((double)(k * k + 1));
        all->weights[k] = (scattered + copysign(1, scattered)) / all->problems[k].speed;
        sum.stream += all->weights[k] * all->problems[k].stream;
        stir_dense()->add_scaled(nodes, all->weights[k], all->batch->solutions + k * nodes, all->system->x);
    }
    return stir_solver_judge(solver, scene, &sum);
}

stir_status stir_solve_side_by_side(const stir_side_by_side *batch, stir_solver *solver,
                                    const stir_scene *scene, int64_t count, const stir_problem *problems) {
    members all = {.batch = batch, .system = &solver->system, .count = count, .problems = problems};
    for (int64_t k = 0; k < count; k++)
        STIR_TRY(stir_system_right_side(all.system, problems + k, batch->residuals + k * batch->nodes));
    memset(batch->solutions, 0, (size_t)(count * batch->nodes) * sizeof *batch->solutions);
    STIR_TRY(refine(&all, STIR_SOLVED * solver->cache->tolerance /
                              (stir_error_per_residual(all.system, 1) * sqrt((double)count))));
    return judge_sum(&all, solver, scene);
}
