#include "arguments.h"

#include "stirflow/limits.h"

const mxArray *as_doubles(const mxArray *array, const char *name) {
    if (!mxIsNumeric(array) && !mxIsLogical(array))
        mexErrMsgIdAndTxt(BAD_INPUT, "%s must hold doubles, or other numbers", name);
    mxArray *converted = (mxArray *)array;
    if (mxIsSparse(array))
        mexCallMATLAB(1, &converted, 1, (mxArray *[]){converted}, "full");
    if (!mxIsDouble(array))
        mexCallMATLAB(1, &converted, 1, (mxArray *[]){converted}, "double");
    return converted;
}

void require_finite(const stir_complex *values, int64_t count, const char *name) {
    for (int64_t i = 0; i < count; i++)
        if (!(fabs(values[i].re) <= STIR_MAX_MAGNITUDE && fabs(values[i].im) <= STIR_MAX_MAGNITUDE))
            mexErrMsgIdAndTxt(BAD_INPUT, "%s must be finite and at most %g, but is not at index %.0f", name,
                              STIR_MAX_MAGNITUDE, (double)(i + 1));
}

bool all_finite(const stir_complex *values, int64_t count) {
    for (int64_t i = 0; i < count; i++)
        if (!is_finite(values[i]))
            return false;
    return true;
}

stir_complex *read_array(const mxArray *array, const char *name, int64_t count) {
    array = as_doubles(array, name);
    const int64_t given = (int64_t)mxGetNumberOfElements(array);
    if (given != count && given != 1)
        mexErrMsgIdAndTxt(BAD_INPUT, "%s must have a value at each of the %.0f nodes, but has %.0f", name,
                          (double)count, (double)given);
    const double *re = mxGetPr(array), *im = mxIsComplex(array) ? mxGetPi(array) : NULL;
    stir_complex *values = mxMalloc((size_t)(count + 1) * sizeof *values);
    for (int64_t i = 0, stride = given > 1; i < count; i++)
        values[i] = (stir_complex){re[i * stride], im ? im[i * stride] : 0};
    return values;
}

double read_number(const mxArray *array, const char *name, double fallback) {
    if (mxIsEmpty(array) && !isnan(fallback))
        return fallback;
    if (!(mxIsNumeric(array) || mxIsLogical(array)) || mxIsComplex(array) ||
        mxGetNumberOfElements(array) != 1)
        mexErrMsgIdAndTxt(BAD_INPUT, "%s must be one real number", name);
    return mxGetScalar(array);
}

int64_t read_integer(const mxArray *array, const char *name, double fallback, int64_t least, int64_t most) {
    const double given = read_number(array, name, fallback), value = given == INFINITY ? most : given;
    if (!(value >= least && value <= most && value == floor(value)))
        mexErrMsgIdAndTxt(BAD_INPUT, "%s must be a whole number from %.0f to %.0f, not %g", name,
                          (double)least, (double)most, given);
    return (int64_t)value;
}

boundary read_boundary(const mxArray *et, const mxArray *etp, const mxArray *n) {
    const int64_t nodes = (int64_t)mxGetNumberOfElements(et);
    if (nodes < STIR_MIN_CURVE_NODES || nodes > STIR_MAX_NODES)
        mexErrMsgIdAndTxt(BAD_INPUT, "et must have from %d to %d nodes, not %.0f", STIR_MIN_CURVE_NODES,
                          STIR_MAX_NODES, (double)nodes);
    const int64_t each = n ? read_integer(n, "n", NAN, STIR_MIN_CURVE_NODES, STIR_MAX_NODES) : nodes;
    if (nodes % each != 0)
        mexErrMsgIdAndTxt(BAD_INPUT, "et has %.0f nodes, which is no multiple of n = %.0f", (double)nodes,
                          (double)each);
    boundary made = {.nodes = nodes, .curves = nodes / each};
    made.points = read_array(et, "et", nodes);
    made.derivatives = read_array(etp, "etp", nodes);
    require_finite(made.points, nodes, "et");
    require_finite(made.derivatives, nodes, "etp");
    made.node_counts = mxMalloc((size_t)made.curves * sizeof(int64_t));
    for (int64_t j = 0; j < made.curves; j++)
        made.node_counts[j] = each;
    return made;
}

double tolerance_of(const mxArray *iprec) {
    enum { LEAST = -2, MOST = 5 };
    /* FMMLIB2D errs far less than its iprec promises, so these are a hundredth of its figures, or less. */
    static const double tolerances[] = {1e-3, 1e-4, 5e-5, 5e-6, 5e-9, 5e-12, 5e-15, 1e-15};
    return tolerances[read_integer(iprec, "iprec", NAN, LEAST, MOST) - LEAST];
}

void report(stir_status status, const stir_error *error) {
    if (status == STIR_INACCURATE)
        mexWarnMsgIdAndTxt("stirflow:notConverged", "%s", error->message);
    else if (status != STIR_OK)
        mexErrMsgIdAndTxt(status == STIR_BAD_INPUT ? BAD_INPUT : "stirflow:failed", "%s", error->message);
}
