/* Between the caller's arrays and the plan's. */
#include "fmm/plan.h"

static inline bool is_finite_pair(double re, double im) {
    return 0 * re + 0 * im == 0;
}

bool stir_job_take_charges(const stir_job *job, int64_t begin, int64_t count) {
    const int32_t *order = job->sum->sources.order + begin;
    const stir_split to = split_from(job->sum->charges, begin);
    const double *from = job->charges;
    const bool real = job->logarithmic;
    bool finite = true;
    for (int64_t i = 0; i < count; i++) {
        const cplx charge = real ? from[order[i]] : ((const cplx *)from)[order[i]];
        split_set(to, i, charge);
        finite &= is_finite_pair(creal(charge), cimag(charge));
    }
    return finite;
}

static bool scatter(const int32_t *order, int64_t count, stir_split from, bool real, double *to) {
    bool finite = true;
    for (int64_t i = 0; i < count; i++) {
        const cplx value = split_get(from, i);
        if (real)
            to[order[i]] = creal(value);
        else
            ((cplx *)to)[order[i]] = value;
        finite &= is_finite_pair(creal(value), cimag(value));
    }
    return finite;
}

bool stir_job_give_values(const stir_job *job, int64_t begin, int64_t count, stir_split values,
                          stir_split slopes) {
    const int32_t *order = job->sum->targets->order + begin;
    return scatter(order, count, values, job->logarithmic, job->values) &&
           (!job->slopes || scatter(order, count, slopes, false, job->slopes));
}
