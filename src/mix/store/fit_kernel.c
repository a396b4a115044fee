/* Modified Gram-Schmidt, with the right side as one more column, which is backward stable however nearly
 * dependent the powers are (Bjorck, BIT 7, 1967). */
#include "mix/store/fit.h"

#include "base/simd.h"

/* A power that keeps less than this of its length is lost in rounding. */
#define DEPENDENT 1e-13

static cplx inner(int count, const stir_fit_column *a, const stir_fit_column *b) {
    vec re = {0}, im = {0};
    for (int i = 0; i < count; i += STIR_WIDTH) {
        re += vec_load(a->re + i) * vec_load(b->re + i) + vec_load(a->im + i) * vec_load(b->im + i);
        im += vec_load(a->re + i) * vec_load(b->im + i) - vec_load(a->im + i) * vec_load(b->re + i);
    }
    return complex_of(vec_sum(re), vec_sum(im));
}

/* Takes from column its part along the unit column q, and returns that part's size. */
static cplx project_out(int count, const stir_fit_column *q, stir_fit_column *column) {
    const cplx part = inner(count, q, column);
    for (int i = 0; i < count; i += STIR_WIDTH) {
        const vec re = vec_load(q->re + i), im = vec_load(q->im + i);
        vec_store(column->re + i, vec_load(column->re + i) - creal(part) * re + cimag(part) * im);
        vec_store(column->im + i, vec_load(column->im + i) - creal(part) * im - cimag(part) * re);
    }
    return part;
}

static stir_fit_column column_of(int count, const cplx *values) {
    stir_fit_column column = {{0}, {0}};
    for (int i = 0; i < count; i++) {
        column.re[i] = creal(values[i]);
        column.im[i] = cimag(values[i]);
    }
    return column;
}

static void factor(int count, const cplx *s, int terms, stir_fit *fit) {
    cplx powers[STIR_BATCH];
    for (int i = 0; i < count; i++)
        powers[i] = 1;
    fit->count = count;
    for (fit->terms = 0; fit->terms < terms; fit->terms++) {
        const int k = fit->terms;
        stir_fit_column *column = &fit->q[k];
        *column = column_of(count, powers);
        const double whole = creal(inner(count, column, column));
        for (int j = 0; j < k; j++)
            fit->r[j][k] = project_out(count, &fit->q[j], column);
        const double length = sqrt(creal(inner(count, column, column))), scale = 1 / length;
        if (!(length > DEPENDENT * sqrt(whole)))
            return;
        fit->r[k][k] = length;
        for (int i = 0; i < count; i++) {
            column->re[i] *= scale;
            column->im[i] *= scale;
            powers[i] *= s[i];
        }
    }
}

static double worst_square(int count, const stir_fit_column *residual, const double *weights) {
    double worst = 0;
    for (int i = 0; i < count; i++)
        worst = larger(worst,
                       (residual->re[i] * residual->re[i] + residual->im[i] * residual->im[i]) * weights[i]);
    return worst;
}

static void solve(const stir_fit *fit, const cplx *values, double least_size, double aim,
                  stir_fitted *fitted) {
    double weights[STIR_BATCH];
    for (int i = 0; i < fit->count; i++)
        weights[i] = 1 / larger(abs_squared(values[i]), least_size * least_size);
    stir_fit_column residual = column_of(fit->count, values);
    *fitted = (stir_fitted){.misfit = INFINITY};
    for (; fitted->terms < fit->terms && !(fitted->misfit <= aim); fitted->terms++) {
        fitted->c[fitted->terms] = project_out(fit->count, &fit->q[fitted->terms], &residual);
        fitted->misfit = sqrt(worst_square(fit->count, &residual, weights));
    }
    for (int k = fitted->terms - 1; k >= 0; k--) {
        fitted->c[k] /= creal(fit->r[k][k]);
        for (int j = 0; j < k; j++)
            fitted->c[j] -= fit->r[j][k] * fitted->c[k];
    }
}

const stir_fit_kernels STIR_KERNEL(stir_fit_kernels) = {factor, solve};
