/* A transform puts its input in digit-reversed order, then makes one pass of base/fft_pass.h for each factor
 * of its length (Cooley and Tukey, 1965).
 *
 * A large prime factor p goes by Rader's method (1968). If g generates the residues modulo p, then
 *
 *     X[g^-s] = x[0] + sum over q of x[g^q] b[s - q],  b[t] = exp(-2 pi i g^-t / p),
 *
 * a cyclic convolution, which takes two transforms. Up to about p = 1000 it is padded with zeros to a good
 * length, on the stack. Beyond that it works in place at length p - 1, whose own large factors go the same
 * way. So a plan needs no scratch, and threads can share it. */
#include "base/fft_plan.h"

#include <string.h>

static void run_passes(const stir_fft *plan, int64_t first, int64_t stride, cplx *values);

static void permute(int64_t count, const int64_t *swaps, int64_t stride, cplx *values) {
    for (int64_t i = 0; i < count; i++) {
        const cplx held = values[i * stride];
        values[i * stride] = values[swaps[i] * stride];
        values[swaps[i] * stride] = held;
    }
}

/* From x[g^q] in digit-reversed order to X[g^q] at q, for the second transform runs forward too. first goes
 * from x[0] to X[0]. */
static void convolve(const stir_rader *rader, int64_t stride, cplx *values, cplx *first) {
    const int64_t length = rader->convolution->length;
    const cplx x0 = *first;
    run_passes(rader->convolution, 0, stride, values);
    *first += values[0];
    for (int64_t k = 0; k < length; k++)
        values[k * stride] *= rader->spectrum[k];
    values[0] += x0;
    permute(length, rader->to_digits, stride, values);
    run_passes(rader->convolution, 0, stride, values);
}

/* Not inlined, so that nested primes do not each hold a buffer. */
static __attribute__((noinline)) void transform_padded(const stir_rader *rader, int64_t stride,
                                                       cplx *values) {
    _Alignas(64) cplx padded[STIR_LONGEST_PADDED];
    memset(padded, 0, (size_t)rader->convolution->length * sizeof *padded);
    for (int64_t q = 0; q < rader->count; q++)
        padded[rader->convolution->places[q]] = values[rader->powers[q] * stride];
    convolve(rader, 1, padded, values);
    for (int64_t q = 0; q < rader->count; q++)
        values[rader->powers[q] * stride] = padded[q];
}

static void transform_prime(const stir_rader *rader, int64_t stride, cplx *values) {
    if (rader->convolution->length > rader->count) {
        transform_padded(rader, stride, values);
        return;
    }
    permute(rader->count, rader->to_powers, stride, values + stride);
    convolve(rader, stride, values + stride, values);
    permute(rader->count, rader->from_powers, stride, values + stride);
}

static void run_prime_pass(const stir_fft *plan, int64_t index, int64_t stride, cplx *values) {
    const stir_fft_pass pass = plan->passes[index];
    for (int64_t first = 0; first < plan->length; first += pass.radix * pass.span)
        for (int64_t k = 0; k < pass.span; k++) {
            cplx *at = values + (first + k) * stride;
            for (int64_t j = 1; j < pass.radix && k > 0; j++)
                at[j * pass.span * stride] *= pass.twiddles[(j - 1) * pass.span + k];
            transform_prime(&plan->raders[index], pass.span * stride, at);
        }
}

static void run_passes(const stir_fft *plan, int64_t first, int64_t stride, cplx *values) {
    for (int64_t index = first; index < plan->pass_count; index++) {
        const stir_fft_pass *pass = &plan->passes[index];
        const bool fills_vectors = stride == 1 && (pass->span & (plan->wide->lanes - 1)) == 0;
        if (pass->radix > STIR_LARGEST_BUTTERFLY)
            run_prime_pass(plan, index, stride, values);
        else
            (fills_vectors ? plan->wide : plan->narrow)->pass(pass, plan->length, stride, values);
    }
}

void stir_fft_forward(const stir_fft *plan, const cplx *in, cplx *out) {
    const stir_fft_pass *first = plan->passes;
    const bool fused = plan->pass_count > 0 && first->radix <= STIR_LARGEST_BUTTERFLY &&
                       plan->length >= first->radix * plan->wide->lanes;
    if (fused)
        plan->wide->first_pass(first, plan->length, plan->places, in, out);
    for (int64_t i = 0; i < plan->length && !fused; i++)
        out[plan->places[i]] = in[i];
    run_passes(plan, fused, 1, out);
}

/* Planning is much of a small solve, so one plan serves both directions. */
void stir_fft_backward(const stir_fft *plan, const cplx *in, cplx *out) {
    stir_fft_forward(plan, in, out);
    for (int64_t k = 1, mirror = plan->length - 1; k < mirror; k++, mirror--) {
        const cplx held = out[k];
        out[k] = out[mirror];
        out[mirror] = held;
    }
}
