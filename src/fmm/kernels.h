/* The vectorised loops under the sums. Real and imaginary parts lie in separate arrays, each of which may be
 * read and rewritten up to STIR_SLACK entries past its count. */
#ifndef STIR_FMM_KERNELS_H
#define STIR_FMM_KERNELS_H

#include "base/isa.h"
#include "base/number.h"

#include <string.h>

/* The slack is the widest vector. */
enum { STIR_SLACK = 8, STIR_MAX_TERMS = 72 };

/* A plan takes smaller coordinates for zero. Distinct points then lie farther apart than STIR_COINCIDENT,
 * which keeps squared distances and their reciprocals in range. */
#define STIR_NEGLIGIBLE 1e-120
#define STIR_COINCIDENT 1e-140

/* Of q / (t - s), its first two derivatives in t, and q log |t - s|. The last fills only real parts. */
typedef enum { STIR_CAUCHY, STIR_SLOPE, STIR_SECOND_SLOPE, STIR_LOG, STIR_QUANTITIES } stir_quantity;

static inline int stir_derivatives_in(stir_quantity quantity) {
    return quantity == STIR_SECOND_SLOPE ? 2 : quantity == STIR_SLOPE;
}

typedef struct {
    double *re, *im;
} stir_split;

typedef struct {
    stir_split at, charge;
    int64_t count;
    stir_split rest; /* NULL unless the points are fine; see fmm/sum.h */
} stir_split_points;

/* In powers of (z - centre) / radius or, seen from outside its disk, of the reciprocal. */
typedef struct {
    cplx centre;
    double radius;
    stir_split terms;
    int64_t order;
} stir_expansion;

/* C(k + l, k), C(l, k) and C(k, l) in row k and column l. */
typedef enum { STIR_ACROSS, STIR_UP, STIR_DOWN, STIR_DIRECTIONS } stir_direction;
typedef struct {
    _Alignas(64) double at[STIR_DIRECTIONS][STIR_MAX_TERMS][STIR_MAX_TERMS];
} stir_pascal;

typedef struct {
    cplx low, high;
} stir_extent;

/* Every function adds to the values or terms that are there. */
typedef struct {
    /* The sources' slack holds finite points without charge. Both sides have rests, or neither. */
    void (*one_way[STIR_QUANTITIES])(const stir_split_points *sources, const stir_split_points *targets,
                                     stir_split values);
    /* Cauchy terms, both ways, between each of the first own_count points, at most STIR_MAX_LEAF, and all the
     * others. This overwrites values. The slack is as above, and twice as long. */
    void (*both_ways)(const stir_split_points *points, int64_t own_count, stir_split values);
    /* Copies more to the end of points, and clears the slack. */
    void (*append)(stir_split_points *points, const stir_split_points *more);
    void (*add)(int64_t count, stir_split from, stir_split to);
    int lanes;
} stir_pair_kernels;

enum { STIR_MAX_LEAF = 128 };

/* These take at most STIR_MAX_LEAF points, and may fill terms up to the next multiple of STIR_SLACK. */
typedef struct {
    void (*form_multipole)(const stir_split_points *sources, const stir_expansion *multipole);
    void (*form_local)(const stir_split_points *sources, const stir_expansion *local);
    void (*evaluate_local)(const stir_expansion *local, const stir_split_points *targets, stir_split values);
    /* The series in radius / (z - centre), divided pole times by z - centre. */
    void (*evaluate_multipole)(const stir_expansion *multipole, int pole, const stir_split_points *targets,
                               stir_split values);
    /* Multipole to local, multipole to its parent's, and local to its child's. */
    void (*translate[STIR_DIRECTIONS])(const stir_pascal *pascal, const stir_expansion *from,
                                       const stir_expansion *to);
} stir_series_kernels;

/* These read nothing past the count, which is at least 1. */
typedef struct {
    stir_extent (*extent)(int64_t count, stir_split at);
    double (*farthest)(int64_t count, stir_split at, cplx from);
    double (*nearest)(int64_t count, stir_split at, cplx from);
    int64_t (*count_below)(int64_t count, const double *keys, double cut);
} stir_reach_kernels;

typedef struct {
    const stir_pair_kernels *pairs;
    const stir_series_kernels *series;
    const stir_reach_kernels *reach;
} stir_sum_kernels;

stir_sum_kernels stir_sum_kernels_for(stir_isa isa);
void stir_fill_pascal(stir_pascal *pascal);

static inline stir_split split_from(stir_split split, int64_t first) {
    return (stir_split){split.re + first, split.im + first};
}

/* The part of rests that may be absent. */
static inline stir_split rests_from(stir_split rests, int64_t first) {
    return rests.re ? split_from(rests, first) : rests;
}

static inline cplx split_get(stir_split split, int64_t i) {
    return complex_of(split.re[i], split.im[i]);
}

static inline void split_set(stir_split split, int64_t i, cplx z) {
    split.re[i] = creal(z);
    split.im[i] = cimag(z);
}

/* Up to the next multiple of STIR_SLACK. Pieces of a fixed size are faster than one short memset. */
static inline void split_clear(stir_split split, int64_t count) {
    for (int64_t i = 0; i < count; i += STIR_SLACK) {
        memset(split.re + i, 0, STIR_SLACK * sizeof(double));
        memset(split.im + i, 0, STIR_SLACK * sizeof(double));
    }
}

#endif
