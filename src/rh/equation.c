/* For a density phi = gamma + i mu let f be the Cauchy integral of phi / A, and T[phi] = A f on the boundary.
 * The equations (I - N) mu = -M gamma and h = (M mu - (I - N) gamma) / 2 of Theorem 1 then read
 *
 *     T[gamma + i mu] = gamma + h + i mu.
 *
 * Subtracting the singularity leaves a smooth integrand, and the trapezoidal rule gives
 *
 *     T[phi] = i A E[phi w] + D phi + phi' / (i n),   w = eta' / (n A),
 *
 * where E[q] is the Cauchy sum of charges q over the other nodes. If 1 / A continues analytically out of the
 * domain then T[1] = 0, so D = -i A E[w] (Nasser, ETNA 44 (2015) 189-229). For any other A the subtraction is
 * made in phi / A instead. The term phi' is real for a density i mu, so a GMRES step costs one sum. */
#include "rh/equation.h"

#include "base/memory.h"
#include "base/status.h"
#include "fmm/sum.h"

#define LOOSEST_SUM 1e-4

struct stir_equation {
    const stir_curves *curves;
    const cplx *coefficient;
    stir_sum *sum;
    double tolerance;
    cplx *weights, *diagonal; /* w and D */
    cplx *charges, *field, *rates;
    double *defect, *correction;
};

static stir_status sum_charges(stir_equation *e, const cplx *charges, double slack) {
    stir_sum_loosen(e->sum, smaller(e->tolerance * slack, LOOSEST_SUM));
    return stir_sum_cauchy(e->sum, (const stir_complex *)charges, (stir_complex *)e->field, NULL, NULL);
}

static int64_t winding_number(int64_t n, const cplx *values) {
    int64_t turns = 0;
    for (int64_t p = 0; p < n; p++) {
        const cplx from = values[p > 0 ? p - 1 : n - 1], to = values[p];
        const bool was_above = cimag(from) > 0, is_above = cimag(to) > 0;
        if (was_above != is_above && (cross(from, to) > 0) == is_above)
            turns += is_above ? 1 : -1;
    }
    return turns;
}

/* Whether A is linear in z on a curve, with its zero, if any, on the domain's side. */
static bool continues_outward(const stir_equation *e, int64_t j) {
    const int64_t n = stir_curve_nodes(e->curves, j);
    const cplx *z = e->curves->points + e->curves->first[j], *a = e->coefficient + e->curves->first[j];
    const cplx slope = (a[n / 2] - a[0]) * reciprocal(z[n / 2] - z[0]);
    for (int64_t p = 0; p < n; p++) {
        const double size = abs_squared(a[0]) + abs_squared(a[p]) + abs_squared(slope * z[p]);
        if (!(abs_squared(a[p] - a[0] - slope * (z[p] - z[0])) <= 1e-26 * size))
            return false;
    }
    return winding_number(n, a) == (stir_curve_area(e->curves, j) > 0);
}

static stir_status find_general_diagonal(stir_equation *e) {
    const stir_curves *curves = e->curves;
    for (int64_t i = 0; i < curves->nodes; i++)
        e->rates[i] = reciprocal(e->coefficient[i]);
    stir_curves_differentiate(curves, e->rates, e->field, e->rates);
    for (int64_t i = 0; i < curves->nodes; i++)
        e->charges[i] = e->weights[i] * e->coefficient[i];
    STIR_TRY(sum_charges(e, e->charges, 1));
    for (int64_t j = 0; j < curves->count; j++)
        for (int64_t i = curves->first[j]; i < curves->first[j + 1]; i++) {
            const cplx own = e->coefficient[i] * e->rates[i] / (double)stir_curve_nodes(curves, j);
            e->diagonal[i] = (curves->bounded ? 1 : 0) - times_i(e->field[i] + own);
        }
    return STIR_OK;
}

/* Fails for a curve that needs the general diagonal. */
static bool weigh_curve(void *context, int64_t j, int thread) {
    (void)thread;
    stir_equation *e = context;
    const stir_curves *curves = e->curves;
    const double step = 1.0 / stir_curve_nodes(curves, j);
    for (int64_t i = curves->first[j]; i < curves->first[j + 1]; i++)
        e->weights[i] = step * curves->tangents[i] * reciprocal(e->coefficient[i]);
    return continues_outward(e, j);
}

static void set_diagonal(void *context, int64_t begin, int64_t end, int thread) {
    (void)thread;
    const stir_equation *e = context;
    for (int64_t i = begin; i < end; i++)
        e->diagonal[i] = -times_i(e->coefficient[i] * e->field[i]);
}

static stir_status find_diagonal(stir_equation *e) {
    if (!stir_for_curves(e->curves, weigh_curve, e))
        return find_general_diagonal(e);
    STIR_TRY(sum_charges(e, e->weights, 1));
    stir_for_nodes(e->curves->nodes, set_diagonal, e);
    return STIR_OK;
}

static stir_status plan(stir_equation *e) {
    const int64_t nodes = e->curves->nodes;
    e->weights = STIR_NEW(cplx, 5 * nodes);
    e->defect = STIR_NEW(double, 2 * nodes);
    if (!e->weights || !e->defect)
        return STIR_NO_MEMORY;
    e->diagonal = e->weights + nodes;
    e->charges = e->diagonal + nodes;
    e->field = e->charges + nodes;
    e->rates = e->field + nodes;
    e->correction = e->defect + nodes;
    STIR_TRY(stir_sum_create(nodes, (const stir_complex *)e->curves->points, 0, NULL, e->tolerance, &e->sum,
                             NULL));
    return find_diagonal(e);
}

stir_status stir_equation_create(const stir_curves *curves, const cplx *coefficient, double tolerance,
                                 stir_equation **equation) {
    stir_equation *e = STIR_ZEROS(stir_equation, 1);
    *equation = NULL;
    if (!e)
        return STIR_NO_MEMORY;
    e->curves = curves;
    e->coefficient = coefficient;
    e->tolerance = tolerance;
    const stir_status status = plan(e);
    if (status == STIR_OK)
        *equation = e;
    else
        stir_equation_free(e);
    return status;
}

void stir_equation_free(stir_equation *equation) {
    if (!equation)
        return;
    stir_sum_free(equation->sum);
    free(equation->weights);
    free(equation->defect);
    free(equation);
}

typedef struct {
    const stir_equation *equation;
    const double *gamma, *mu;
    double *product;
} operands;

static void charge_by_both(void *context, int64_t begin, int64_t end, int thread) {
    (void)thread;
    const operands job = *(const operands *)context;
    const stir_equation e = *job.equation;
    for (int64_t i = begin; i < end; i++) {
        e.rates[i] = complex_of(job.gamma[i], job.mu[i]);
        e.charges[i] = e.rates[i] * e.weights[i];
    }
}

static bool finish_transform(void *context, int64_t j, int thread) {
    (void)thread;
    const operands job = *(const operands *)context;
    const stir_equation e = *job.equation;
    const double step = 1.0 / stir_curve_nodes(e.curves, j);
    for (int64_t i = e.curves->first[j], end = e.curves->first[j + 1]; i < end; i++)
        e.field[i] = times_i(e.coefficient[i] * e.field[i] - step * e.rates[i]) +
                     e.diagonal[i] * complex_of(job.gamma[i], job.mu[i]);
    return true;
}

/* Leaves T[gamma + i mu] in field. */
static stir_status transform(stir_equation *e, const double *gamma, const double *mu) {
    operands job = {e, gamma, mu, NULL};
    stir_for_nodes(e->curves->nodes, charge_by_both, &job);
    stir_curves_differentiate(e->curves, e->rates, e->field, e->rates);
    STIR_TRY(sum_charges(e, e->charges, 1));
    stir_for_curves(e->curves, finish_transform, &job);
    return STIR_OK;
}

static void charge_by_mu(void *context, int64_t begin, int64_t end, int thread) {
    (void)thread;
    const operands job = *(const operands *)context;
    const stir_equation e = *job.equation;
    for (int64_t i = begin; i < end; i++)
        e.charges[i] = job.mu[i] * e.weights[i];
}

static void finish_product(void *context, int64_t begin, int64_t end, int thread) {
    (void)thread;
    const operands job = *(const operands *)context;
    const stir_equation e = *job.equation;
    for (int64_t i = begin; i < end; i++)
        job.product[i] = (1 - creal(e.diagonal[i])) * job.mu[i] + cimag(e.coefficient[i] * e.field[i]);
}

/* y = x - Im T[i x], which is (I - N) x / 2. */
static stir_status apply(void *context, const double *x, double *y, double slack) {
    stir_equation *e = context;
    operands job = {.equation = e, .mu = x};
    job.product = y;
    stir_for_nodes(e->curves->nodes, charge_by_mu, &job);
    STIR_TRY(sum_charges(e, e->charges, slack));
    stir_for_nodes(e->curves->nodes, finish_product, &job);
    return STIR_OK;
}

/* Solves for the correction to mu, so that a first guess costs no sum of its own. */
static stir_status correct(stir_equation *e, stir_stopping stopping, double *mu,
                           stir_convergence *convergence) {
    const int64_t nodes = e->curves->nodes;
    double squared = 0;
    for (int64_t i = 0; i < nodes; i++) {
        e->defect[i] = cimag(e->field[i]) - mu[i];
        e->correction[i] = 0;
        squared += e->defect[i] * e->defect[i];
    }
    *convergence = (stir_convergence){.first_residual = sqrt(squared), .residual = sqrt(squared)};
    if (stopping.max_steps == 0)
        return STIR_OK;
    const stir_gmres problem = {.size = nodes,
                                .apply = apply,
                                .context = e,
                                .target = larger(stopping.target, stopping.reduction * sqrt(squared)),
                                .max_steps = stopping.max_steps,
                                .restart = stopping.restart,
                                .settings = stopping.settings};
    stir_gmres_result result;
    STIR_TRY(stir_gmres_solve(&problem, e->defect, e->correction, &result));
    convergence->steps = result.steps;
    convergence->residual = result.residual;
    for (int64_t i = 0; i < nodes; i++)
        mu[i] += e->correction[i];
    return STIR_OK;
}

stir_status stir_equation_solve(stir_equation *equation, stir_stopping stopping, const double *gamma,
                                double *mu, double *h, stir_convergence *convergence) {
    STIR_TRY(transform(equation, gamma, mu));
    STIR_TRY(correct(equation, stopping, mu, convergence));
    if (!h)
        return STIR_OK;
    if (convergence->steps > 0)
        STIR_TRY(transform(equation, gamma, mu));
    for (int64_t i = 0; i < equation->curves->nodes; i++)
        h[i] = creal(equation->field[i]) - gamma[i];
    return STIR_OK;
}
