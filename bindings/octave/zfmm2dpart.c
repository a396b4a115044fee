/* U = zfmm2dpart(iprec, nsource, source, dipstr, ...); zfmm2dpart.m has the help. */
#include "arguments.h"

#include "stirflow/limits.h"
#include "stirflow/sum.h"

#include <string.h>

enum { IPREC, NSOURCE, SOURCE, DIPSTR, IFPOT, NTARGET = 7, TARGET, IFPOTTARG, ARGUMENTS = 12 };
enum { POT, GRAD, HESS, QUANTITIES };

typedef struct {
    int64_t count;
    const stir_complex *at;
} points;

typedef struct {
    double tolerance;
    points sources;
    const stir_complex *charges;
} problem;

/* The first count columns of a real array with rows of x and y, which lie as stir_complex does. */
static points read_points(const mxArray *count, const char *count_name, const mxArray *array,
                          const char *name) {
    const int64_t wanted = read_integer(count, count_name, NAN, 0, STIR_MAX_POINTS);
    array = as_doubles(array, name);
    if (wanted > 0 && (mxIsComplex(array) || mxGetM(array) != 2 || (int64_t)mxGetN(array) < wanted))
        mexErrMsgIdAndTxt(BAD_INPUT, "%s must be real, with 2 rows and %s = %.0f columns", name, count_name,
                          (double)wanted);
    return (points){wanted, (const stir_complex *)mxGetPr(array)};
}

static const stir_complex *read_charges(const mxArray *dipstr, int64_t count) {
    const int64_t given = (int64_t)mxGetNumberOfElements(dipstr);
    if (given < count)
        mexErrMsgIdAndTxt(BAD_INPUT, "dipstr must have nsource = %.0f values, but has %.0f", (double)count,
                          (double)given);
    return read_array(dipstr, "dipstr", given);
}

/* Unless all three flags are given, all three quantities are wanted. Returns whether any is. */
static bool read_flags(int given, const mxArray *flags[], bool wanted[QUANTITIES]) {
    for (int k = 0; k < QUANTITIES; k++)
        wanted[k] = given < QUANTITIES || read_number(flags[k], "each flag", NAN) == 1;
    return wanted[POT] || wanted[GRAD] || wanted[HESS];
}

/* The place of a point in an open-addressed table of 2^bits sources, or else of the gap where it would be. */
static const stir_complex **place_of(stir_complex z, const stir_complex **table, int bits) {
    const uint64_t golden = 0x9E3779B97F4A7C15U;
    uint64_t words[2];
    memcpy(words, (double[]){z.re + 0.0, z.im + 0.0}, sizeof words); /* the sum turns -0 into 0 */
    const uint64_t mixed = words[0] * golden;
    uint64_t place = ((mixed ^ mixed >> 32 ^ words[1]) * golden) >> (64 - bits);
    while (table[place] && (table[place]->re != z.re || table[place]->im != z.im))
        place = (place + 1) & (((uint64_t)1 << bits) - 1);
    return &table[place];
}

/* Marks the targets that are not finite, or lie on a source. The library would leave that source out, and a
 * script's barycentric formula would then be wrong with no sign of it. */
static bool *find_undefined(points sources, points targets) {
    const int bits = 2 + ilogb((double)sources.count + 1);
    const stir_complex **table = mxCalloc((size_t)1 << bits, sizeof(stir_complex *));
    for (int64_t j = 0; j < sources.count; j++)
        *place_of(sources.at[j], table, bits) = &sources.at[j];
    bool *undefined = mxMalloc((size_t)targets.count + 1);
    for (int64_t i = 0; i < targets.count; i++)
        undefined[i] = !is_finite(targets.at[i]) || *place_of(targets.at[i], table, bits);
    return undefined;
}

/* With targets.at NULL, at the sources. Calls nothing that raises an error, which would leak the plan. */
static stir_status take_sums(const problem *p, points targets, const bool wanted[QUANTITIES],
                             stir_complex *sums[QUANTITIES], stir_error *error) {
    stir_sum *sum = NULL;
    stir_status status = stir_sum_create(p->sources.count, p->sources.at, targets.count, targets.at,
                                         p->tolerance, &sum, error);
    if (status == STIR_OK && wanted[HESS])
        status = stir_sum_cauchy_second_derivative(sum, p->charges, sums[POT], sums[HESS], error);
    if (status == STIR_OK && (wanted[GRAD] || !wanted[HESS]))
        status = stir_sum_cauchy(sum, p->charges, sums[POT], wanted[GRAD] ? sums[GRAD] : NULL, error);
    stir_sum_free(sum);
    return status;
}

/* The sums are those of the points that are not undefined, in order. */
static mxArray *row_of(int64_t count, const bool *undefined, const stir_complex *sums) {
    mxArray *row = mxCreateDoubleMatrix(1, (mwSize)count, mxCOMPLEX);
    double *re = mxGetPr(row), *im = mxGetPi(row);
    for (int64_t i = 0; i < count; i++) {
        const stir_complex value = undefined[i] ? (stir_complex){NAN, NAN} : *sums++;
        re[i] = value.re;
        im[i] = value.im;
    }
    return row;
}

static points defined_among(points all, const bool *undefined) {
    stir_complex *kept = mxMalloc((size_t)(all.count + 1) * sizeof *kept);
    int64_t count = 0;
    for (int64_t i = 0; i < all.count; i++)
        if (!undefined[i])
            kept[count++] = all.at[i];
    return (points){count, kept};
}

/* With targets NULL, at the sources. */
static void add_fields(mxArray *result, const problem *p, const points *targets,
                       const bool wanted[QUANTITIES]) {
    static const char *const names[2][QUANTITIES] = {{"pot", "grad", "hess"},
                                                     {"pottarg", "gradtarg", "hesstarg"}};
    const int64_t count = targets ? targets->count : p->sources.count;
    bool *undefined = targets ? find_undefined(p->sources, *targets) : mxCalloc((size_t)count + 1, 1);
    stir_complex *sums[QUANTITIES];
    for (int k = 0; k < QUANTITIES; k++)
        sums[k] = mxMalloc((size_t)((k == POT || wanted[k] ? count : 0) + 1) * sizeof(stir_complex));
    stir_error error;
    if (all_finite(p->charges, p->sources.count))
        report(take_sums(p, targets ? defined_among(*targets, undefined) : (points){0}, wanted, sums, &error),
               &error);
    else
        memset(undefined, true, (size_t)count);
    for (int k = 0; k < QUANTITIES; k++)
        if (wanted[k])
            mxSetFieldByNumber(result, 0, mxAddField(result, names[targets != NULL][k]),
                               row_of(count, undefined, sums[k]));
}

void mexFunction(int nlhs, mxArray *plhs[], int nrhs, const mxArray *prhs[]) {
    if ((nrhs != IFPOT && nrhs != IFPOT + 1 && nrhs != NTARGET && nrhs != IFPOTTARG && nrhs != ARGUMENTS) ||
        nlhs > 1)
        mexErrMsgIdAndTxt(
            BAD_INPUT, "call it as U = zfmm2dpart(iprec, nsource, source, dipstr, ifpot, ifgrad, ifhess, "
                       "ntarget, target, ifpottarg, ifgradtarg, ifhesstarg), or with the first 4, 5, 7 or 9");
    problem p = {.tolerance = tolerance_of(prhs[IPREC]),
                 .sources = read_points(prhs[NSOURCE], "nsource", prhs[SOURCE], "source")};
    require_finite(p.sources.at, p.sources.count, "source");
    p.charges = read_charges(prhs[DIPSTR], p.sources.count);
    plhs[0] = mxCreateStructMatrix(1, 1, 0, NULL);
    bool wanted[QUANTITIES];
    if (read_flags(nrhs - IFPOT, prhs + IFPOT, wanted))
        add_fields(plhs[0], &p, NULL, wanted);
    if (nrhs > NTARGET && read_flags(nrhs - IFPOTTARG, prhs + IFPOTTARG, wanted)) {
        const points targets = read_points(prhs[NTARGET], "ntarget", prhs[TARGET], "target");
        add_fields(plhs[0], &p, &targets, wanted);
    }
    mxSetFieldByNumber(plhs[0], 0, mxAddField(plhs[0], "ier"), mxCreateDoubleScalar(0));
}
