/* [mu, h] = fbie(et, etp, A, gam, n, iprec, restart, gmrestol, maxit); fbie.m has the help. */
#include "arguments.h"

enum { ET, ETP, A, GAM, N, IPREC, RESTART, GMRESTOL, MAXIT, ARGUMENTS };
enum { MOST_STEPS = 1000000000 };

typedef struct {
    boundary curves;
    const stir_complex *coefficient;
    double tolerance, residual;
    int64_t max_steps, restart;
    int parts; /* 2 for a complex gam, whose parts are solved for in turn */
    double *gamma[2], *mu[2], *h[2];
} problem;

/* The defaults, and maxit counting restarts when there are any, are those of gmres. */
static void read_options(const mxArray *arguments[], problem *p) {
    p->tolerance = tolerance_of(arguments[IPREC]);
    p->residual = read_number(arguments[GMRESTOL], "gmrestol", 1e-6);
    p->restart = read_integer(arguments[RESTART], "restart", MOST_STEPS, 1, MOST_STEPS);
    p->max_steps = read_integer(arguments[MAXIT], "maxit", 10, 1, MOST_STEPS);
    if (p->restart < p->curves.nodes)
        p->max_steps *= p->restart;
}

static void read_coefficient(const mxArray *a, problem *p) {
    p->coefficient = read_array(a, "A", p->curves.nodes);
    require_finite(p->coefficient, p->curves.nodes, "A");
    for (int64_t i = 0; i < p->curves.nodes; i++)
        if (p->coefficient[i].re == 0 && p->coefficient[i].im == 0)
            mexErrMsgIdAndTxt(BAD_INPUT, "A must be nowhere zero, but vanishes at index %.0f",
                              (double)(i + 1));
}

static void read_gamma(const mxArray *gam, problem *p) {
    const int64_t nodes = p->curves.nodes;
    const stir_complex *values = read_array(gam, "gam", nodes);
    require_finite(values, nodes, "gam");
    p->gamma[0] = mxMalloc((size_t)nodes * 2 * sizeof(double));
    p->gamma[1] = p->gamma[0] + nodes;
    p->parts = mxIsComplex(gam) ? 2 : 1;
    for (int64_t i = 0; i < nodes; i++) {
        p->gamma[0][i] = values[i].re;
        p->gamma[1][i] = values[i].im;
    }
}

static mxArray *make_result(const problem *p, double *parts[2]) {
    mxArray *result = mxCreateDoubleMatrix((mwSize)p->curves.nodes, 1, p->parts == 2 ? mxCOMPLEX : mxREAL);
    parts[0] = mxGetPr(result);
    parts[1] = p->parts == 2 ? mxGetPi(result) : NULL;
    return result;
}

static stir_status solve_parts(stir_rh *rh, const problem *p, stir_error *error) {
    stir_status status = stir_rh_set_stopping(rh, p->residual, p->max_steps, p->restart, error);
    for (int part = 0; part < p->parts && (status == STIR_OK || status == STIR_INACCURATE); part++) {
        const stir_status solved = stir_rh_solve(rh, p->gamma[part], NULL, p->mu[part], p->h[part], error);
        status = solved == STIR_OK ? status : solved;
    }
    return status;
}

/* Calls nothing that raises an error, which would leak the plan. */
static stir_status solve(const problem *p, stir_error *error) {
    stir_settings *settings = NULL;
    stir_rh *rh = NULL;
    stir_status status = stir_settings_create(&settings, error);
    if (status == STIR_OK)
        status = stir_settings_set_tolerance(settings, p->tolerance, error);
    if (status == STIR_OK)
        status = stir_rh_create(p->curves.curves, p->curves.node_counts, p->curves.points,
                                p->curves.derivatives, p->coefficient, settings, &rh, error);
    if (status == STIR_OK)
        status = solve_parts(rh, p, error);
    stir_rh_free(rh);
    stir_settings_free(settings);
    return status;
}

void mexFunction(int nlhs, mxArray *plhs[], int nrhs, const mxArray *prhs[]) {
    if (nrhs != ARGUMENTS || nlhs > 2)
        mexErrMsgIdAndTxt(BAD_INPUT,
                          "call it as [mu, h] = fbie(et, etp, A, gam, n, iprec, restart, gmrestol, maxit)");
    problem p = {.curves = read_boundary(prhs[ET], prhs[ETP], prhs[N])};
    read_coefficient(prhs[A], &p);
    read_gamma(prhs[GAM], &p);
    read_options(prhs, &p);
    plhs[0] = make_result(&p, p.mu);
    if (nlhs == 2)
        plhs[1] = make_result(&p, p.h);
    stir_error error;
    report(solve(&p, &error), &error);
}
