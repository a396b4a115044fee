/* With w = (z - c) / r, the derivative and the logarithmic sum are
 *
 *     of a local series:  sum of k a_k w^(k - 1) / r,            level + Re sum of r a_k w^(k + 1) / (k + 1)
 *     of a multipole:     -sum of (k + 1) m_k w^-k / (z - c)^2,  m_0 log |z - c| - Re sum of m_k w^-k / k */
#include "fmm/readout.h"

typedef struct {
    double re[STIR_MAX_TERMS + 1], im[STIR_MAX_TERMS + 1];
} term_store;

static stir_expansion series_like(const stir_expansion *series, term_store *store, int64_t order) {
    return (stir_expansion){series->centre, series->radius, {store->re, store->im}, order};
}

static stir_expansion local_slope(const stir_expansion *local, term_store *store) {
    const stir_expansion slope = series_like(local, store, local->order - 1);
    for (int64_t k = 1; k < local->order; k++)
        split_set(slope.terms, k - 1, split_get(local->terms, k) * (k / local->radius));
    return slope;
}

static stir_expansion local_integral(const stir_expansion *local, double level, term_store *store) {
    const stir_expansion integral = series_like(local, store, local->order + 1);
    split_set(integral.terms, 0, level);
    for (int64_t k = 0; k < local->order; k++)
        split_set(integral.terms, k + 1, split_get(local->terms, k) * (local->radius / (k + 1)));
    return integral;
}

/* Of a series that is divided pole times by z - c. */
static stir_expansion multipole_slope(const stir_expansion *multipole, int pole, term_store *store) {
    const stir_expansion slope = series_like(multipole, store, multipole->order);
    for (int64_t k = 0; k < multipole->order; k++)
        split_set(slope.terms, k, split_get(multipole->terms, k) * -(double)(k + pole));
    return slope;
}

/* Without the term in the total charge. */
static stir_expansion multipole_integral(const stir_expansion *multipole, term_store *store) {
    const stir_expansion integral = series_like(multipole, store, multipole->order);
    split_set(integral.terms, 0, 0);
    for (int64_t k = 1; k < multipole->order; k++)
        split_set(integral.terms, k, split_get(multipole->terms, k) * (-1.0 / k));
    return integral;
}

void stir_read_local(const stir_sum_kernels *kernels, stir_quantity quantity, const stir_expansion *local,
                     double level, const stir_split_points *targets, stir_split values) {
    term_store store;
    stir_expansion series = quantity == STIR_LOG ? local_integral(local, level, &store) : *local;
    for (int k = 0; k < stir_derivatives_in(quantity); k++)
        series = local_slope(&series, &store);
    if (series.order > 0)
        kernels->series->evaluate_local(&series, targets, values);
}

static void add_total_charge(const stir_sum_kernels *kernels, const stir_expansion *multipole,
                             const stir_split_points *targets, stir_split values) {
    double x[STIR_SLACK] = {creal(multipole->centre)}, y[STIR_SLACK] = {cimag(multipole->centre)};
    double total[STIR_SLACK] = {multipole->terms.re[0]};
    kernels->pairs->one_way[STIR_LOG](
        &(stir_split_points){.at = {x, y}, .charge = {total, total}, .count = 1}, targets, values);
}

void stir_read_multipole(const stir_sum_kernels *kernels, stir_quantity quantity,
                         const stir_expansion *multipole, const stir_split_points *targets,
                         stir_split values) {
    term_store store;
    stir_expansion series = quantity == STIR_LOG ? multipole_integral(multipole, &store) : *multipole;
    int pole = quantity == STIR_LOG ? 0 : 1;
    for (int k = 0; k < stir_derivatives_in(quantity); k++)
        series = multipole_slope(&series, pole++, &store);
    kernels->series->evaluate_multipole(&series, pole, targets, values);
    if (quantity == STIR_LOG)
        add_total_charge(kernels, multipole, targets, values);
}

/* Re sum of terms[k - shift] w^k / k from k = 1, as two chains in w^2 to halve the latency. */
static double integrated_at(const stir_expansion *series, int64_t shift, cplx w) {
    const cplx square = w * w;
    cplx ahead = 0, behind = 0;
    for (int64_t k = series->order - 1 + shift; k > 0; k--) {
        const cplx sum = behind * square + split_get(series->terms, k - shift) * (1.0 / k);
        behind = ahead;
        ahead = sum;
    }
    return creal(ahead * w + behind * square);
}

double stir_local_rise(const stir_expansion *local, cplx z) {
    return local->radius * integrated_at(local, 1, (z - local->centre) / local->radius);
}

double stir_multipole_level(const stir_expansion *multipole, cplx z) {
    const cplx offset = z - multipole->centre;
    return 0.5 * multipole->terms.re[0] * log(abs_squared(offset)) -
           integrated_at(multipole, 0, multipole->radius * reciprocal(offset));
}
