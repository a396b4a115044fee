/* Sums taken pair by pair: targets in turn, sources across the lanes. */
#include "fmm/complex_vector.h"

typedef uint64_t lane_bits __attribute__((vector_size(sizeof(vec))));

/* Of a positive normal number 2^e m, with m between sqrt(1/2) and sqrt(2): e log 2 + 2 atanh s, where
 * s = (m - 1) / (m + 1). Ten terms of the series in s reach the rounding error. */
SPECIALISED vec vec_log(vec x) {
    const lane_bits one = (lane_bits)vec_splat(1), root_half = (lane_bits)vec_splat(0.70710678118654752);
    const lane_bits biased = ((lane_bits)x + (one - root_half)) >> 52;
    const vec m = (vec)((lane_bits)x - (biased << 52) + one);
    const vec e = (vec)(biased | (lane_bits)vec_splat(0x1p52)) - (0x1p52 + 1023);
    const vec s = (m - 1) / (m + 1), s2 = s * s, s4 = s2 * s2;
    vec even = vec_splat(2.0 / 17), odd = vec_splat(2.0 / 19);
    for (int k = 13; k > 0; k -= 4) {
        even = even * s4 + 2.0 / k;
        odd = odd * s4 + 2.0 / (k + 2);
    }
    return e * 0.69314718055994531 + s * (even + s2 * odd);
}

SPECIALISED cvec plus_term(stir_quantity quantity, cvec sum, cvec charge, cvec offset) {
    if (quantity == STIR_LOG) {
        const vec square = guarded_square(offset);
        const lane_mask apart = (lane_mask)(square > STIR_COINCIDENT * STIR_COINCIDENT);
        return (cvec){sum.re + 0.5 * charge.re * vec_where(apart, vec_log(square)), sum.im};
    }
    const cvec u = cvec_reciprocal(offset);
    if (quantity == STIR_SLOPE)
        return cvec_minus(sum, cvec_times(cvec_times(charge, u), u));
    return cvec_plus_product(sum, charge, u);
}

enum { ROWS = 2 };

SPECIALISED void one_way_rows(stir_quantity quantity, int rows, const stir_points *sources,
                              stir_split targets, stir_split values) {
    const stir_points from = *sources;
    cvec at[ROWS], sums[ROWS];
    for (int row = 0; row < rows; row++) {
        at[row] = cvec_splat(split_get(targets, row));
        sums[row] = cvec_splat(0);
    }
    for (int64_t j = 0; j < from.count; j += STIR_WIDTH)
        for (int row = 0; row < rows; row++)
            sums[row] = plus_term(quantity, sums[row], cvec_load(from.charge, j),
                                  cvec_minus(at[row], cvec_load(from.at, j)));
    for (int row = 0; row < rows; row++)
        add_lanes(values, row, sums[row]);
}

SPECIALISED void one_way(stir_quantity quantity, const stir_points *sources, const stir_points *targets,
                         stir_split values) {
    int64_t i = 0;
    for (; i + ROWS <= targets->count; i += ROWS)
        one_way_rows(quantity, ROWS, sources, split_from(targets->at, i), split_from(values, i));
    for (; i < targets->count; i++)
        one_way_rows(quantity, 1, sources, split_from(targets->at, i), split_from(values, i));
}

static void one_way_cauchy(const stir_points *sources, const stir_points *targets, stir_split values) {
    one_way(STIR_CAUCHY, sources, targets, values);
}

static void one_way_slope(const stir_points *sources, const stir_points *targets, stir_split values) {
    one_way(STIR_SLOPE, sources, targets, values);
}

static void one_way_log(const stir_points *sources, const stir_points *targets, stir_split values) {
    one_way(STIR_LOG, sources, targets, values);
}

static void both_ways(const stir_points *points, int64_t own_count, stir_split own_values,
                      stir_split values) {
    const stir_points all = *points;
    for (int64_t i = 0; i < own_count; i++) {
        const cvec at = cvec_splat(split_get(all.at, i)), charge = cvec_splat(-split_get(all.charge, i));
        int64_t j = (i + 1) & -(int64_t)STIR_WIDTH;
        cvec sum = cvec_splat(0);
        cvec u = cvec_where(~first_lanes(i + 1 - j), cvec_reciprocal(cvec_minus(at, cvec_load(all.at, j))));
        for (; j < all.count; j += STIR_WIDTH) {
            const cvec next = cvec_reciprocal(cvec_minus(at, cvec_load(all.at, j + STIR_WIDTH)));
            sum = cvec_plus(sum, cvec_times(cvec_load(all.charge, j), u));
            cvec_store(values, j, cvec_plus_product(cvec_load(values, j), charge, u));
            u = next;
        }
        add_lanes(own_values, i, sum);
    }
}

static void append(stir_points *points, const stir_points *more) {
    const stir_points from = *more;
    const stir_split at = split_from(points->at, points->count);
    const stir_split charge = split_from(points->charge, points->count);
    for (int64_t i = 0; i < from.count; i += STIR_WIDTH) {
        cvec_store(at, i, cvec_load(from.at, i));
        cvec_store(charge, i, cvec_load(from.charge, i));
    }
    cvec_store(at, from.count, cvec_splat(0));
    cvec_store(charge, from.count, cvec_splat(0));
    points->count += from.count;
}

static void add(int64_t count, stir_split from, stir_split to) {
    for (int64_t i = 0; i < count; i += STIR_WIDTH)
        add_below(to, i, count, cvec_load(from, i));
}

const stir_pair_kernels STIR_KERNEL(stir_pair_kernels) = {
    {one_way_cauchy, one_way_slope, one_way_log}, both_ways, append, add};
