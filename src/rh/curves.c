#include "rh/curves.h"

#include "base/memory.h"

#include <string.h>

stir_status stir_curves_allocate(int64_t count, const int64_t *node_counts, stir_fft_cache *cache,
                                 stir_curves *curves) {
    *curves = (stir_curves){.count = count};
    curves->first = STIR_ZEROS(int64_t, count + 1);
    curves->plans = STIR_ZEROS(const stir_fft *, count);
    if (!curves->first || !curves->plans)
        return STIR_NO_MEMORY;
    for (int64_t j = 0; j < count; j++) {
        curves->first[j + 1] = curves->first[j] + node_counts[j];
        curves->plans[j] = cache ? stir_fft_plan(cache, node_counts[j]) : NULL;
        if (cache && !curves->plans[j])
            return STIR_NO_MEMORY;
    }
    curves->nodes = curves->first[count];
    curves->points = STIR_NEW(cplx, curves->nodes);
    curves->tangents = STIR_NEW(cplx, curves->nodes);
    return curves->points && curves->tangents ? STIR_OK : STIR_NO_MEMORY;
}

void stir_curves_clear(stir_curves *curves) {
    free(curves->first);
    free((void *)curves->plans);
    free(curves->points);
    free(curves->tangents);
    *curves = (stir_curves){0};
}

double stir_curve_area(const stir_curves *curves, int64_t j) {
    const cplx *points = curves->points + curves->first[j];
    double area = 0;
    for (int64_t p = 2; p < stir_curve_nodes(curves, j); p++)
        area += cross(points[p - 1] - points[0], points[p] - points[0]);
    return area;
}

double stir_curve_mean(const stir_curves *curves, int64_t j, const double *values) {
    const double base = values[curves->first[j]];
    double sum = 0, length = 0;
    for (int64_t i = curves->first[j]; i < curves->first[j + 1]; i++) {
        const double speed = magnitude(curves->tangents[i]);
        sum += speed * (values[i] - base);
        length += speed;
    }
    return base + sum / length;
}

static cplx derivative_factor(int64_t mode, int64_t n) {
    (void)n;
    return complex_of(0, mode);
}

static cplx half_step_factor(int64_t mode, int64_t n) {
    return unit_at(STIR_PI * mode / n);
}

typedef struct {
    const stir_curves *curves;
    const cplx *values;
    cplx *work, *out;
} filtering;

/* Multiplies each mode k > 0 by its factor and mode -k by the conjugate. Mode n / 2 is a cosine, whose
 * derivative at the nodes and value between them are both zero. */
static inline bool filter(const filtering *job, int64_t j, cplx (*factor)(int64_t mode, int64_t n)) {
    const stir_curves *curves = job->curves;
    const int64_t first = curves->first[j], n = stir_curve_nodes(curves, j);
    const double scale = 1.0 / n;
    cplx *modes = job->work + first;
    stir_fft_forward(curves->plans[j], job->values + first, modes);
    modes[0] *= scale * factor(0, n);
    for (int64_t k = 1; 2 * k < n; k++) {
        const cplx by = scale * factor(k, n);
        modes[k] *= by;
        modes[n - k] *= conj(by);
    }
    if (n % 2 == 0)
        modes[n / 2] = 0;
    stir_fft_backward(curves->plans[j], modes, job->out + first);
    return true;
}

static bool differentiate_curve(void *context, int64_t j, int thread) {
    (void)thread;
    return filter(context, j, derivative_factor);
}

void stir_curves_differentiate(const stir_curves *curves, const cplx *values, cplx *work, cplx *rates) {
    stir_for_curves(curves, differentiate_curve, &(filtering){curves, values, work, rates});
}

static bool shift_curve(void *context, int64_t j, int thread) {
    (void)thread;
    return filter(context, j, half_step_factor);
}

void stir_curves_midway(const stir_curves *curves, const cplx *values, cplx *work, cplx *shifted) {
    stir_for_curves(curves, shift_curve, &(filtering){curves, values, work, shifted});
}

/* work has room for twice the longer of the two curves. */
static void resample_curve(const stir_curves *curves, const double *values, const stir_curves *other,
                           int64_t j, cplx *work, double *resampled) {
    const int64_t n = stir_curve_nodes(curves, j), m = stir_curve_nodes(other, j);
    if (n == m) {
        memcpy(resampled, values, (size_t)n * sizeof *values);
        return;
    }
    cplx *modes = work + max_count(n, m);
    for (int64_t p = 0; p < n; p++)
        work[p] = values[p] / n;
    stir_fft_forward(curves->plans[j], work, modes);
    memset(work, 0, (size_t)m * sizeof *work);
    work[0] = modes[0];
    for (int64_t k = 1; 2 * k < min_count(n, m); k++)
        work[k] = 2 * modes[k];
    stir_fft_backward(other->plans[j], work, modes);
    for (int64_t p = 0; p < m; p++)
        resampled[p] = creal(modes[p]);
}

stir_status stir_curves_resample(const stir_curves *curves, const double *values, const stir_curves *other,
                                 double *resampled) {
    int64_t longest = 0;
    for (int64_t j = 0; j < curves->count; j++)
        longest = max_count(longest, max_count(stir_curve_nodes(curves, j), stir_curve_nodes(other, j)));
    cplx *work = STIR_NEW(cplx, 2 * longest);
    if (!work)
        return STIR_NO_MEMORY;
    for (int64_t j = 0; j < curves->count; j++)
        resample_curve(curves, values + curves->first[j], other, j, work, resampled + other->first[j]);
    free(work);
    return STIR_OK;
}
