/* fz = fcau(et, etp, f, z) and fcau(et, etp, f, z, n, finf); fcau.m has the help. */
#include "arguments.h"

enum { ET, ETP, F, Z, N, FINF, ARGUMENTS };

/* Scripts mark the points of a grid that lie outside the domain with NaN. */
static mxArray *spread(const mxArray *shape, const stir_complex *z, const stir_complex *values,
                       const stir_complex *at_infinity) {
    mxArray *result = mxCreateNumericArray(mxGetNumberOfDimensions(shape), mxGetDimensions(shape),
                                           mxDOUBLE_CLASS, mxCOMPLEX);
    double *re = mxGetPr(result), *im = mxGetPi(result);
    for (size_t k = 0, count = mxGetNumberOfElements(shape); k < count; k++) {
        const bool far = at_infinity && (isinf(z[k].re) || isinf(z[k].im));
        const stir_complex value = is_finite(z[k]) ? *values++
                                   : far           ? *at_infinity
                                                   : (stir_complex){NAN, NAN};
        re[k] = value.re;
        im[k] = value.im;
    }
    return result;
}

void mexFunction(int nlhs, mxArray *plhs[], int nrhs, const mxArray *prhs[]) {
    const bool unbounded = nrhs == ARGUMENTS;
    if ((nrhs != N && !unbounded) || nlhs > 1)
        mexErrMsgIdAndTxt(BAD_INPUT, "call it as fz = fcau(et, etp, f, z) or fcau(et, etp, f, z, n, finf)");
    if (unbounded && mxGetNumberOfElements(prhs[FINF]) != 1)
        mexErrMsgIdAndTxt(BAD_INPUT, "finf must be one number");
    const boundary curves = read_boundary(prhs[ET], prhs[ETP], unbounded ? prhs[N] : NULL);
    const int64_t count = (int64_t)mxGetNumberOfElements(prhs[Z]);
    const stir_complex *f = read_array(prhs[F], "f", curves.nodes), *z = read_array(prhs[Z], "z", count);
    const stir_complex *at_infinity = unbounded ? read_array(prhs[FINF], "finf", 1) : NULL;
    stir_complex *targets = mxMalloc((size_t)(2 * count + 1) * sizeof *targets), *values = targets + count;
    int64_t finite = 0;
    for (int64_t k = 0; k < count; k++)
        if (is_finite(z[k]))
            targets[finite++] = z[k];
    if (all_finite(f, curves.nodes) && all_finite(at_infinity, unbounded)) {
        require_finite(f, curves.nodes, "f");
        stir_error error;
        report(stir_cauchy_integral(curves.curves, curves.node_counts, curves.points, curves.derivatives, f,
                                    at_infinity, finite, targets, values, NULL, &error),
               &error);
    } else /* every value depends on all of f */
        for (int64_t k = 0; k < finite; k++)
            values[k] = (stir_complex){NAN, NAN};
    plhs[0] = spread(prhs[Z], z, values, at_infinity);
}
