#include "peak.h"

#include "base/simd.h"

enum { CHAINS = 12 };

static double spin(int64_t rounds, double *x) {
    const vec factor = vec_splat(0.5), term = vec_splat(*x);
    vec chains[CHAINS];
    for (int c = 0; c < CHAINS; c++)
        chains[c] = term + (double)c;
    for (int64_t r = 0; r < rounds; r++)
        for (int c = 0; c < CHAINS; c++)
            chains[c] = chains[c] * factor + term;
    for (int c = 1; c < CHAINS; c++)
        chains[0] += chains[c];
    *x = chains[0][0] / (2 * CHAINS);
    return 2.0 * STIR_WIDTH * CHAINS * rounds;
}

const peak_kernels STIR_KERNEL(peak_kernels) = {spin};
