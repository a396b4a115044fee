/* A slit's ends lie between nodes: taking them at the extreme nodes errs by O(1 / n^2), and the preimage
 * iteration would not see it. Newton's method on the interpolant starts from those nodes. */
#include "conformal/discrete/extreme.h"

enum { MAX_STEPS = 20, FRESH_TURN = 32 };

typedef struct {
    double value, first, second;
} jet;

static jet interpolate(int64_t n, const cplx *modes, double t) {
    const cplx step = unit_at(t);
    cplx turn = 1;
    jet sum = {0};
    for (int64_t k = 1; 2 * k <= n; k++) {
        turn = k % FRESH_TURN ? turn * step : unit_at(k * t);
        const cplx term = modes[k] * turn * (2 * k < n ? 2.0 : 1.0);
        sum.value += creal(term);
        sum.first -= k * cimag(term);
        sum.second -= (double)k * k * creal(term);
    }
    return (jet){(sum.value + creal(modes[0])) / n, sum.first / n, sum.second / n};
}

/* The maximum of sign times the interpolant. */
static stir_extreme climb(int64_t n, const cplx *samples, const cplx *modes, double sign) {
    int64_t best = 0;
    for (int64_t p = 1; p < n; p++)
        if (sign * creal(samples[p]) > sign * creal(samples[best]))
            best = p;
    const double spacing = 2 * STIR_PI / n, start = best * spacing;
    stir_extreme found = {start, creal(samples[best])};
    double t = start;
    for (int step = 0; step < MAX_STEPS; step++) {
        const jet at = interpolate(n, modes, t);
        if (!(sign * at.second < 0))
            break;
        const double change = -at.first / at.second;
        if (fabs(change) < 1e-6 * spacing)
            return (stir_extreme){t + change, at.value + at.first * change / 2};
        if (sign * at.value > sign * found.value)
            found = (stir_extreme){t, at.value};
        t = smaller(larger(t + change, start - spacing), start + spacing);
    }
    return found;
}

void stir_find_extremes(const stir_fft *plan, int64_t n, const cplx *samples, cplx *work, stir_extreme *least,
                        stir_extreme *most) {
    stir_fft_forward(plan, samples, work);
    *least = climb(n, samples, work, -1);
    *most = climb(n, samples, work, 1);
}
