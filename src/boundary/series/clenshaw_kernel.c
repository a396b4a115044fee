#include "boundary/series/clenshaw.h"

#include "base/simd.h"

/* Clenshaw's recurrence, which is Horner's rule when m is 0. Independent chains hide its latency. */
static inline __attribute__((always_inline)) void sum_chains(int64_t chains, int64_t terms, const cplx *c,
                                                             double m, int64_t first, const stir_batch *xi,
                                                             stir_batch *sums) {
    enum { MOST = 4 };
    vec re[MOST] = {{0}}, im[MOST] = {{0}}, old_re[MOST] = {{0}}, old_im[MOST] = {{0}};
    for (int64_t k = terms - 1; k >= 0; k--)
        for (int64_t j = 0; j < chains; j++) {
            const vec x = vec_load(xi->re + first + j * STIR_WIDTH),
                      y = vec_load(xi->im + first + j * STIR_WIDTH);
            const vec add_re = m == 0 ? vec_splat(creal(c[k])) : creal(c[k]) - m * old_re[j];
            const vec add_im = m == 0 ? vec_splat(cimag(c[k])) : cimag(c[k]) - m * old_im[j];
            old_re[j] = re[j];
            old_im[j] = im[j];
            re[j] = add_re + x * old_re[j] - y * old_im[j];
            im[j] = add_im + y * old_re[j] + x * old_im[j];
        }
    for (int64_t j = 0; j < chains; j++) {
        vec_store(sums->re + first + j * STIR_WIDTH, re[j]);
        vec_store(sums->im + first + j * STIR_WIDTH, im[j]);
    }
}

static void sum(int64_t terms, const cplx *c, double m, int64_t count, const stir_batch *xi,
                stir_batch *sums) {
    const int64_t many = 4 * (int64_t)STIR_WIDTH;
    int64_t first = 0;
    for (; m == 0 && first + many <= count; first += many)
        sum_chains(4, terms, c, 0, first, xi, sums);
    for (; first < count; first += STIR_BATCH_STEP)
        if (m == 0)
            sum_chains(STIR_BATCH_STEP / STIR_WIDTH, terms, c, 0, first, xi, sums);
        else
            sum_chains(STIR_BATCH_STEP / STIR_WIDTH, terms, c, m, first, xi, sums);
}

const stir_clenshaw_kernels STIR_KERNEL(stir_clenshaw_kernels) = {sum};
