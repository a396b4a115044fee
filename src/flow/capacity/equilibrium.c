/* GMRES solves P Q = 1, and each product with P is one flow. The preconditioner is the P of small disks in
 * the open plane, -log(distance / R) / (2 pi). If psi is within e of 1 on every conductor, then by Green's
 * reciprocity the sum of Q is the capacity to within a share e. */
#include "flow/capacity/equilibrium.h"

#include "base/dense.h"
#include "base/memory.h"
#include "base/status.h"
#include "flow/solve/solver.h"

#include <string.h>

/* Past this many conductors, the dense preconditioner would cost more than the flows that it saves. */
enum { MOST_PRODUCTS = 400, MOST_PRECONDITIONED = 6000 };

/* However much slack GMRES allows, a flow keeps this accuracy. */
#define LOOSEST_FLOW 1e-3

typedef struct {
    const stir_conductors *conductors;
    stir_solver solver;
    const double *charges; /* of the latest product */
    double spread;         /* likewise */
    double *disks;         /* the preconditioner's factors */
    int64_t *pivots;
    stir_error *error;
} products;

static double given_charge(const stir_problem *problem, int64_t body) {
    const products *p = problem->data;
    const int64_t place = p->conductors->places[body];
    return place < 0 ? 0 : p->charges[place];
}

static double sum_of(int64_t count, const double *values) {
    double sum = 0;
    for (int64_t k = 0; k < count; k++)
        sum += values[k];
    return sum;
}

/* Errors are measured against the problem's speed, so slack raises that. */
static stir_status multiply(void *context, const double *charges, double *potentials, double slack) {
    products *p = context;
    const stir_conductors *conductors = p->conductors;
    stir_system *system = &p->solver.system;
    const double norm = sqrt(stir_dense()->dot(conductors->count, charges, charges));
    const double looseness = larger(smaller(slack, LOOSEST_FLOW / p->solver.settings.tolerance), 1);
    const stir_problem problem = {.circulation = given_charge,
                                  .speed = conductors->speed * looseness * (norm > 0 ? norm : 1),
                                  .data = p};
    p->charges = charges;
    if (!system->field)
        STIR_TRY(stir_solver_start(&p->solver, conductors->scene, &problem, p->error));
    else
        memset(system->x, 0, (size_t)system->field->node_count * sizeof *system->x);
    const stir_status status = stir_solver_converge(&p->solver, conductors->scene, &problem, p->error);
    if (!stir_has_result(status))
        return status;
    return stir_read_potentials(conductors, system->field, sum_of(conductors->count, charges), potentials,
                                &p->spread);
}

/* The radii keep the logarithm finite where two centres are near, as those of nested shapes are. */
static bool factor_disks(const products *p) {
    const stir_conductors *conductors = p->conductors;
    const int64_t n = conductors->count;
    const double size = stir_box_diagonal(stir_scene_bounds(conductors->scene));
    for (int64_t j = 0; j < n; j++)
        for (int64_t k = 0; k <= j; k++) {
            const stir_shape *a = &conductors->scene->bodies[conductors->bodies[j]].shape;
            const stir_shape *b = &conductors->scene->bodies[conductors->bodies[k]].shape;
            const double radius = (stir_box_diagonal(a->bounds) + stir_box_diagonal(b->bounds)) / 8;
            const double distance = j == k ? radius : larger(magnitude(a->center - b->center), 2 * radius);
            p->disks[j * n + k] = p->disks[k * n + j] = log(size / distance) / (2 * STIR_PI);
        }
    return stir_lu_factor(n, (stir_matrix){p->disks, n}, p->pivots);
}

static void precondition(void *context, double *x) {
    const products *p = context;
    stir_lu_solve(p->conductors->count, (stir_matrix){p->disks, p->conductors->count}, p->pivots, x);
}

static stir_status iterate(products *p, const stir_settings *settings, double tolerance, double *charges,
                           double *potentials) {
    const int64_t n = p->conductors->count;
    const stir_gmres gmres = {.size = n,
                              .apply = multiply,
                              .precondition = p->disks && factor_disks(p) ? precondition : NULL,
                              .context = p,
                              .target = tolerance / 2,
                              .max_steps = MOST_PRODUCTS,
                              .restart = min_count(n, MOST_PRODUCTS),
                              .settings = settings};
    stir_gmres_result result;
    for (int64_t k = 0; k < n; k++)
        potentials[k] = 1;
    STIR_TRY(stir_gmres_solve(&gmres, potentials, charges, &result));
    return multiply(p, charges, potentials, 1);
}

stir_status stir_find_equilibrium(const stir_conductors *conductors, const stir_settings *settings,
                                  double tolerance, double *charges, double *total, double *estimate,
                                  stir_error *error) {
    const int64_t n = conductors->count;
    const bool preconditioned = n <= MOST_PRECONDITIONED && conductors->scene->domain.wall_count == 0;
    products p = {.conductors = conductors,
                  .solver = stir_solver_with(*settings),
                  .disks = preconditioned ? STIR_NEW(double, n *n) : NULL,
                  .pivots = STIR_NEW(int64_t, n),
                  .error = error};
    p.solver.settings.progress = NULL;
    double *potentials = STIR_NEW(double, n);
    const bool ready = potentials && p.pivots && (p.disks || !preconditioned);
    const stir_status status = ready ? iterate(&p, settings, tolerance, charges, potentials) : STIR_NO_MEMORY;
    *total = sum_of(n, charges);
    *estimate = 0;
    for (int64_t k = 0; k < n && status == STIR_OK; k++)
        *estimate = larger(*estimate, fabs(potentials[k] - 1) + p.spread);
    free(potentials);
    free(p.disks);
    free(p.pivots);
    stir_solver_clear(&p.solver);
    return status;
}
