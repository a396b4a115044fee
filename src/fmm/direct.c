/* Sums taken pair by pair, in blocks that stay in the cache and keep rounding errors from piling up. */
#include "fmm/plan.h"

#include "base/parallel.h"

enum { BLOCK = 256, PARALLEL_PAIRS = 200000 };

typedef struct {
    _Alignas(64) double re[BLOCK + STIR_SLACK], im[BLOCK + STIR_SLACK];
} block;

static stir_split cleared(block *b, int64_t count) {
    const stir_split split = {b->re, b->im};
    split_clear(split, count);
    return split;
}

static stir_split filled(block *b, int64_t count, const double *from, bool real) {
    const stir_split split = {b->re, b->im};
    for (int64_t i = 0; i < count; i++)
        split_set(split, i, real ? from[i] : complex_of(from[2 * i], from[2 * i + 1]));
    split_clear(split_from(split, count), STIR_SLACK);
    return split;
}

static void sum_unplanned(stir_quantity quantity, int64_t source_count, const cplx *sources,
                          const double *charges, int64_t target_count, const cplx *targets, double *values) {
    const stir_pair_kernels *pairs = stir_sum_kernels_for(stir_best_isa()).pairs;
    const bool real = quantity == STIR_LOG;
    block source_block, charge_block, target_block, value_block;
    for (int64_t i = 0; i < target_count; i += BLOCK) {
        stir_points to = {.count = min_count(BLOCK, target_count - i)};
        to.at = filled(&target_block, to.count, (const double *)(targets + i), false);
        const stir_split sums = cleared(&value_block, to.count);
        for (int64_t j = 0; j < source_count; j += BLOCK) {
            stir_points from = {.count = min_count(BLOCK, source_count - j)};
            from.at = filled(&source_block, from.count, (const double *)(sources + j), false);
            from.charge = filled(&charge_block, from.count, charges + (real ? j : 2 * j), real);
            pairs->one_way[quantity](&from, &to, sums);
        }
        for (int64_t k = 0; k < to.count; k++)
            if (real)
                values[i + k] = sums.re[k];
            else
                ((cplx *)values)[i + k] = split_get(sums, k);
    }
}

void stir_direct_cauchy(int64_t source_count, const cplx *sources, const cplx *charges, int64_t target_count,
                        const cplx *targets, cplx *values) {
    sum_unplanned(STIR_CAUCHY, source_count, sources, (const double *)charges, target_count, targets,
                  (double *)values);
}

void stir_direct_log(int64_t source_count, const cplx *sources, const double *charges, int64_t target_count,
                     const cplx *targets, double *values) {
    sum_unplanned(STIR_LOG, source_count, sources, charges, target_count, targets, values);
}

/* Adds up runs of BLOCK blocks apart, so that no chain of additions is long. */
static void sum_all_sources(const stir_sum *sum, stir_quantity quantity, const stir_points *to,
                            stir_split values) {
    const int64_t count = sum->sources.count, run = (int64_t)BLOCK * BLOCK / 4;
    for (int64_t first = 0; first < count; first += run) {
        block run_block;
        const stir_split part = cleared(&run_block, to->count);
        for (int64_t j = first; j < min_count(first + run, count); j += BLOCK) {
            const stir_points from = {split_from(sum->sources.at, j), split_from(sum->charges, j),
                                      min_count(BLOCK, count - j)};
            sum->kernels.pairs->one_way[quantity](&from, to, part);
        }
        sum->kernels.pairs->add(to->count, part, values);
    }
}

static bool sum_at(const stir_job *job, int64_t begin, int64_t count) {
    const stir_points to = {.at = split_from(job->sum->targets->at, begin), .count = count};
    block value_block, slope_block;
    const stir_split values = cleared(&value_block, count), slopes = cleared(&slope_block, count);
    sum_all_sources(job->sum, job->logarithmic ? STIR_LOG : STIR_CAUCHY, &to, values);
    if (job->slopes)
        sum_all_sources(job->sum, STIR_SLOPE, &to, slopes);
    return stir_job_give_values(job, begin, count, values, slopes);
}

bool stir_job_run_direct(const stir_job *job) {
    const int64_t sources = job->sum->sources.count, targets = job->sum->targets->count;
    const int64_t step = targets > sources ? BLOCK : 4;
    bool finite = true;
    STIR_OMP(parallel reduction(&& : finite) if (sources * targets >= PARALLEL_PAIRS)) {
        STIR_OMP(for)
        for (int64_t j = 0; j < sources; j += BLOCK)
            finite = stir_job_take_charges(job, j, min_count(BLOCK, sources - j)) && finite;
        STIR_OMP(for nowait)
        for (int64_t i = 0; i < targets; i += step)
            finite = sum_at(job, i, min_count(step, targets - i)) && finite;
    }
    return finite;
}
