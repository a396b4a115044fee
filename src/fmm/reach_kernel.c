/* How far sets of points reach. */
#include "fmm/complex_vector.h"

/* A short load repeats the last point, which changes no extreme. */
SPECIALISED cvec load_within(stir_split at, int64_t i, int64_t count) {
    if (count >= STIR_WIDTH)
        return cvec_load(at, min_count(i, count - STIR_WIDTH));
    cvec z = cvec_splat(split_get(at, count - 1));
    for (int lane = 0; lane < count; lane++) {
        z.re[lane] = at.re[lane];
        z.im[lane] = at.im[lane];
    }
    return z;
}

SPECIALISED vec vec_extreme(bool largest, vec a, vec b) {
    const lane_mask first = (lane_mask)(largest ? a > b : a < b);
    return (vec)((first & (lane_mask)a) | (~first & (lane_mask)b));
}

SPECIALISED double extreme_lane(bool largest, vec v) {
    double extreme = v[0];
    for (int lane = 1; lane < STIR_WIDTH; lane++)
        extreme = largest ? larger(extreme, v[lane]) : smaller(extreme, v[lane]);
    return extreme;
}

static stir_extent extent(int64_t count, stir_split at) {
    cvec low = load_within(at, 0, count), high = low;
    for (int64_t i = STIR_WIDTH; i < count; i += STIR_WIDTH) {
        const cvec z = load_within(at, i, count);
        low = (cvec){vec_extreme(false, low.re, z.re), vec_extreme(false, low.im, z.im)};
        high = (cvec){vec_extreme(true, high.re, z.re), vec_extreme(true, high.im, z.im)};
    }
    return (stir_extent){complex_of(extreme_lane(false, low.re), extreme_lane(false, low.im)),
                         complex_of(extreme_lane(true, high.re), extreme_lane(true, high.im))};
}

SPECIALISED double extreme_distance(bool largest, int64_t count, stir_split at, cplx from) {
    vec extreme = vec_splat(largest ? 0 : INFINITY);
    for (int64_t i = 0; i < count; i += 2 * (int64_t)STIR_WIDTH) {
        const cvec first = cvec_minus(load_within(at, i, count), cvec_splat(from));
        const cvec second = cvec_minus(load_within(at, i + STIR_WIDTH, count), cvec_splat(from));
        extreme = vec_extreme(largest, extreme,
                              vec_extreme(largest, guarded_square(first), guarded_square(second)));
    }
    return sqrt(extreme_lane(largest, extreme));
}

static double farthest(int64_t count, stir_split at, cplx from) {
    return extreme_distance(true, count, at, from);
}

static double nearest(int64_t count, stir_split at, cplx from) {
    return extreme_distance(false, count, at, from);
}

static int64_t count_below(int64_t count, const double *keys, double cut) {
    int64_t below = 0;
    for (int64_t i = 0; i < count; i++)
        below += keys[i] < cut;
    return below;
}

const stir_reach_kernels STIR_KERNEL(stir_reach_kernels) = {extent, farthest, nearest, count_below};
