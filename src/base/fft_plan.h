/* What a transform's plan holds. base/fft.c has the method. */
#ifndef STIR_BASE_FFT_PLAN_H
#define STIR_BASE_FFT_PLAN_H

#include "base/fft.h"
#include "base/fft_pass.h"

enum { STIR_MOST_FFT_PASSES = 40 }; /* 3^40 is past any length */

/* The longest padded convolution, which lies on the stack. */
enum { STIR_LONGEST_PADDED = 2048 };

typedef struct {
    int64_t count;         /* p - 1 */
    int64_t *powers;       /* g^q modulo p */
    stir_fft *convolution; /* of length count, or padded */
    cplx *spectrum;        /* the transform of b, over its length */
    /* Permutations, as swaps of item i with item swaps[i] for i rising. A padded one has only the first. */
    int64_t *to_digits, *to_powers, *from_powers;
} stir_rader;

struct stir_fft {
    int64_t length, pass_count;
    const stir_fft_kernels *wide, *narrow;
    int64_t *places; /* where digit reversal puts each item */
    cplx *tables;
    stir_fft_pass passes[STIR_MOST_FFT_PASSES];
    stir_rader raders[STIR_MOST_FFT_PASSES]; /* for the passes that have no butterfly */
};

/* NULL when memory runs out. */
stir_fft *stir_fft_create(int64_t length, stir_isa isa);
void stir_fft_free(stir_fft *plan);

#endif
