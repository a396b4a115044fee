/* Complex discrete Fourier transforms of any length. */
#ifndef STIR_BASE_FFT_H
#define STIR_BASE_FFT_H

#include "base/number.h"

typedef struct stir_fft stir_fft;

/* One plan for each length asked for. All zeros is an empty cache. */
typedef struct {
    stir_fft **plans;
    int64_t count, capacity;
} stir_fft_cache;

/* NULL when memory runs out. The plan lives as long as the cache. Not for use inside a parallel region. */
const stir_fft *stir_fft_plan(stir_fft_cache *cache, int64_t length);
void stir_fft_cache_clear(stir_fft_cache *cache);

/* out[k] = sum over p of in[p] exp(-+ 2 pi i k p / n), unscaled. The arrays are distinct, and in is kept.
 * These neither allocate nor lock, and threads may share a plan. */
void stir_fft_forward(const stir_fft *plan, const cplx *in, cplx *out);
void stir_fft_backward(const stir_fft *plan, const cplx *in, cplx *out);

/* The least of 2^k times 4, 5, 6 or 7, and even, that is at least the given length. */
int64_t stir_fft_good_length(int64_t length);

#endif
