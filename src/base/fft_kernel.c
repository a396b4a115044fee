/* The butterflies of base/fft_pass.h. A vector holds neighbouring complex numbers, as they lie in memory. */
#include "base/fft_pass.h"
#include "base/simd.h"

#define INLINE static inline __attribute__((always_inline))

enum { LANES = STIR_WIDTH / 2 };

/* The vector that has the two given parts of each of v's numbers. */
#define PAIR(v, lane, a, b) (v)[2 * (lane) + (a)], (v)[2 * (lane) + (b)]
#if STIR_WIDTH == 2
#define PARTS(v, a, b) ((vec){PAIR(v, 0, a, b)})
#elif STIR_WIDTH == 4
#define PARTS(v, a, b) ((vec){PAIR(v, 0, a, b), PAIR(v, 1, a, b)})
#else
#define PARTS(v, a, b) ((vec){PAIR(v, 0, a, b), PAIR(v, 1, a, b), PAIR(v, 2, a, b), PAIR(v, 3, a, b)})
#endif

INLINE vec load(const cplx *from) {
    return vec_load((const double *)from);
}

INLINE vec quarter_turned(vec z) {
    static const double signs[] = {-1, 1, -1, 1, -1, 1, -1, 1};
    return PARTS(z, 1, 0) * vec_load(signs);
}

INLINE vec product(vec z, vec w) {
    return z * PARTS(w, 0, 0) + quarter_turned(z) * PARTS(w, 1, 1);
}

INLINE void butterfly_of_four(vec *x) {
    const vec even_sum = x[0] + x[2], even_difference = x[0] - x[2];
    const vec odd_sum = x[1] + x[3], odd_difference = quarter_turned(x[1] - x[3]);
    x[0] = even_sum + odd_sum;
    x[1] = even_difference - odd_difference;
    x[2] = even_sum - odd_sum;
    x[3] = even_difference + odd_difference;
}

/* Terms j and radix - j have conjugate roots, so their sum takes the cosine and their difference the sine. */
INLINE void odd_butterfly(int64_t radix, const cplx *roots, vec *x) {
    vec sums[STIR_LARGEST_BUTTERFLY / 2 + 1], differences[STIR_LARGEST_BUTTERFLY / 2 + 1];
    const vec first = x[0];
    for (int64_t j = 1; 2 * j < radix; j++) {
        sums[j] = x[j] + x[radix - j];
        differences[j] = quarter_turned(x[j] - x[radix - j]);
        x[0] += sums[j];
    }
    for (int64_t q = 1; 2 * q < radix; q++) {
        vec even = first, odd = {0};
        for (int64_t j = 1, power = q; 2 * j < radix; j++, power += power + q < radix ? q : q - radix) {
            even += sums[j] * creal(roots[power]);
            odd += differences[j] * cimag(roots[power]);
        }
        x[q] = even + odd;
        x[radix - q] = even - odd;
    }
}

INLINE void butterfly(int64_t radix, const cplx *roots, vec *x) {
    if (radix == 2) {
        const vec difference = x[0] - x[1];
        x[0] += x[1];
        x[1] = difference;
    } else if (radix == 4) {
        butterfly_of_four(x);
    } else {
        odd_butterfly(radix, roots, x);
    }
}

INLINE void first_pass_of(int64_t radix, const cplx *roots, int64_t length, const int64_t *places,
                          const cplx *in, cplx *out) {
    const int64_t count = length / radix;
    vec x[STIR_LARGEST_BUTTERFLY] = {{0}};
    for (int64_t next = 0; next < count; next += LANES) {
        const int64_t i = min_count(next, count - LANES); /* the last vector overlaps the one before */
        for (int64_t j = 0; j < radix; j++)
            x[j] = load(in + i + j * count);
        butterfly(radix, roots, x);
        for (int64_t lane = 0; lane < LANES; lane++) {
            cplx *to = out + places[i + lane];
            for (int64_t q = 0; q < radix; q++)
                memcpy(to + q, (const cplx *)&x[q] + lane, sizeof *to);
        }
    }
}

INLINE void pass_of(int64_t radix, stir_fft_pass pass, int64_t length, int64_t stride, cplx *values) {
    const int64_t span = pass.span, step = span * stride;
    vec x[STIR_LARGEST_BUTTERFLY];
    for (int64_t first = 0; first < length; first += radix * span)
        for (int64_t k = 0; k < span; k += LANES) {
            cplx *at = values + (first + k) * stride;
            x[0] = load(at);
            for (int64_t j = 1; j < radix; j++)
                x[j] = product(load(at + j * step), load(pass.twiddles + (j - 1) * span + k));
            butterfly(radix, pass.roots, x);
            for (int64_t q = 0; q < radix; q++)
                vec_store((double *)(at + q * step), x[q]);
        }
}

/* The usual radices are given as constants, for which the loops unroll. */
static void first_pass(const stir_fft_pass *pass, int64_t length, const int64_t *places, const cplx *in,
                       cplx *out) {
    if (pass->radix == 4)
        first_pass_of(4, pass->roots, length, places, in, out);
    else
        first_pass_of(pass->radix, pass->roots, length, places, in, out);
}

static void later_pass(const stir_fft_pass *pass, int64_t length, int64_t stride, cplx *values) {
    if (pass->radix == 4)
        pass_of(4, *pass, length, stride, values);
    else if (pass->radix == 2)
        pass_of(2, *pass, length, stride, values);
    else if (pass->radix == 3)
        pass_of(3, *pass, length, stride, values);
    else if (pass->radix == 5)
        pass_of(5, *pass, length, stride, values);
    else if (pass->radix == 7)
        pass_of(7, *pass, length, stride, values);
    else
        pass_of(pass->radix, *pass, length, stride, values);
}

const stir_fft_kernels STIR_KERNEL(stir_fft_kernels) = {LANES, first_pass, later_pass};
