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
    if (quantity == STIR_SECOND_SLOPE)
        return cvec_plus_product(sum, cvec_times(cvec_times(charge, u), u), cvec_plus(u, u));
    return cvec_plus_product(sum, charge, u);
}

enum { ROWS = 2 };

SPECIALISED void one_way_rows(stir_quantity quantity, bool fine, int rows, const stir_split_points *sources,
                              const stir_split_points *targets, int64_t first, stir_split values) {
    const stir_split_points from = *sources;
    cvec at[ROWS], rests[ROWS], sums[ROWS];
    for (int row = 0; row < rows; row++) {
        at[row] = cvec_splat(split_get(targets->at, first + row));
        rests[row] = cvec_splat(fine ? split_get(targets->rest, first + row) : 0);
        sums[row] = cvec_splat(0);
    }
    for (int64_t j = 0; j < from.count; j += STIR_WIDTH)
        for (int row = 0; row < rows; row++) {
            cvec offset = cvec_minus(at[row], cvec_load(from.at, j));
            if (fine)
                offset = cvec_plus(offset, cvec_minus(rests[row], cvec_load(from.rest, j)));
            sums[row] = plus_term(quantity, sums[row], cvec_load(from.charge, j), offset);
        }
    for (int row = 0; row < rows; row++)
        add_lanes(values, first + row, sums[row]);
}

SPECIALISED void one_way(stir_quantity quantity, bool fine, const stir_split_points *sources,
                         const stir_split_points *targets, stir_split values) {
    int64_t i = 0;
    for (; i + ROWS <= targets->count; i += ROWS)
        one_way_rows(quantity, fine, ROWS, sources, targets, i, values);
    for (; i < targets->count; i++)
        one_way_rows(quantity, fine, 1, sources, targets, i, values);
}

static void one_way_cauchy(const stir_split_points *sources, const stir_split_points *targets,
                           stir_split values) {
    if (sources->rest.re)
        one_way(STIR_CAUCHY, true, sources, targets, values);
    else
        one_way(STIR_CAUCHY, false, sources, targets, values);
}

static void one_way_slope(const stir_split_points *sources, const stir_split_points *targets,
                          stir_split values) {
    one_way(STIR_SLOPE, false, sources, targets, values);
}

static void one_way_second_slope(const stir_split_points *sources, const stir_split_points *targets,
                                 stir_split values) {
    one_way(STIR_SECOND_SLOPE, false, sources, targets, values);
}

static void one_way_log(const stir_split_points *sources, const stir_split_points *targets,
                        stir_split values) {
    one_way(STIR_LOG, false, sources, targets, values);
}

/* What each of a leaf's own points carries from one vector of partners to the next. */
typedef struct {
    cvec sum;
    vec scale; /* 1 / distance^2, found a whole sweep ahead so that nothing waits for a division */
} own_point;

SPECIALISED cvec offset_of(bool fine, const stir_split_points *all, int64_t i, cvec at, cvec rests) {
    const cvec offset = cvec_minus(cvec_splat(split_get(all->at, i)), at);
    return fine ? cvec_plus(offset, cvec_minus(cvec_splat(split_get(all->rest, i)), rests)) : offset;
}

/* Own points from first to end meet the partners at j, and return what those receive. */
SPECIALISED cvec sweep(bool fine, const stir_split_points *all, int64_t j, cvec charges, own_point *rows,
                       int64_t first, int64_t end) {
    const cvec at = cvec_load(all->at, j), next = cvec_load(all->at, j + STIR_WIDTH);
    const cvec rests = fine ? cvec_load(all->rest, j) : at,
               next_rests = fine ? cvec_load(all->rest, j + STIR_WIDTH) : at;
    cvec received = cvec_splat(0);
    for (int64_t i = first; i < end; i++) {
        const cvec offset = offset_of(fine, all, i, at, rests);
        const cvec u = {offset.re * rows[i].scale, -offset.im * rows[i].scale};
        rows[i].scale = 1 / guarded_square(offset_of(fine, all, i, next, next_rests));
        rows[i].sum = cvec_plus_product(rows[i].sum, charges, u);
        received = cvec_minus(received, cvec_times(cvec_splat(split_get(all->charge, i)), u));
    }
    return received;
}

SPECIALISED void meet_both_ways(bool fine, const stir_split_points *points, int64_t own_count,
                                stir_split values) {
    const stir_split_points all = *points;
    own_point rows[STIR_MAX_LEAF];
    for (int64_t i = 0; i < own_count; i++) {
        const int64_t j = i & -(int64_t)STIR_WIDTH;
        const cvec offset =
            offset_of(fine, &all, i, cvec_load(all.at, j), cvec_load(fine ? all.rest : all.at, j));
        rows[i] = (own_point){cvec_splat(0), 1 / guarded_square(offset)};
    }
    for (int64_t j = 0; j < all.count; j += STIR_WIDTH) {
        const cvec charges = cvec_load(all.charge, j);
        cvec received = sweep(fine, &all, j, charges, rows, 0, min_count(j, own_count));
        if (j < own_count) {
            /* Own points of one vector meet twice, so each meeting counts in one direction only. */
            const cvec others = cvec_where(~first_lanes(own_count - j), charges);
            received = cvec_plus(received,
                                 sweep(fine, &all, j, others, rows, j, min_count(j + STIR_WIDTH, own_count)));
        }
        cvec_store(values, j, received);
    }
    for (int64_t i = 0; i < own_count; i++)
        add_lanes(values, i, rows[i].sum);
}

static void both_ways(const stir_split_points *points, int64_t own_count, stir_split values) {
    if (points->rest.re)
        meet_both_ways(true, points, own_count, values);
    else
        meet_both_ways(false, points, own_count, values);
}

SPECIALISED void append_split(int64_t count, stir_split from, stir_split to) {
    for (int64_t i = 0; i < count; i += STIR_WIDTH)
        cvec_store(to, i, cvec_load(from, i));
    cvec_store(to, count, cvec_splat(0));
}

static void append(stir_split_points *points, const stir_split_points *more) {
    append_split(more->count, more->at, split_from(points->at, points->count));
    append_split(more->count, more->charge, split_from(points->charge, points->count));
    if (points->rest.re)
        append_split(more->count, more->rest, split_from(points->rest, points->count));
    points->count += more->count;
}

static void add(int64_t count, stir_split from, stir_split to) {
    for (int64_t i = 0; i < count; i += STIR_WIDTH)
        add_below(to, i, count, cvec_load(from, i));
}

const stir_pair_kernels STIR_KERNEL(stir_pair_kernels) = {
    {one_way_cauchy, one_way_slope, one_way_second_slope, one_way_log}, both_ways, append, add, STIR_WIDTH};
