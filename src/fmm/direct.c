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

/* Rests that are NULL are zeros. */
static stir_split_points filled_points(block *at, block *rests, stir_fine_points from, int64_t first,
                                       bool fine) {
    stir_split_points points = {.count = min_count(BLOCK, from.count - first)};
    points.at = filled(at, points.count, (const double *)(from.at + first), false);
    if (fine)
        points.rest = from.rests ? filled(rests, points.count, (const double *)(from.rests + first), false)
                                 : cleared(rests, points.count);
    return points;
}

static void sum_unplanned(stir_quantity quantity, stir_fine_points sources, const double *charges,
                          stir_fine_points targets, double *values) {
    const stir_pair_kernels *pairs = stir_sum_kernels_for(stir_best_isa()).pairs;
    const bool real = quantity == STIR_LOG, fine = sources.rests && !real;
    block source_blocks[2], target_blocks[2], charge_block, value_block;
    for (int64_t i = 0; i < targets.count; i += BLOCK) {
        const stir_split_points to = filled_points(target_blocks, target_blocks + 1, targets, i, fine);
        const stir_split sums = cleared(&value_block, to.count);
        for (int64_t j = 0; j < sources.count; j += BLOCK) {
            stir_split_points from = filled_points(source_blocks, source_blocks + 1, sources, j, fine);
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

void stir_direct_cauchy(stir_fine_points sources, const cplx *charges, stir_fine_points targets,
                        cplx *values) {
    sum_unplanned(STIR_CAUCHY, sources, (const double *)charges, targets, (double *)values);
}

void stir_direct_log(stir_fine_points sources, const double *charges, stir_fine_points targets,
                     double *values) {
    sum_unplanned(STIR_LOG, sources, charges, targets, values);
}

/* Adds up runs of BLOCK blocks apart, so that no chain of additions is long. */
static void sum_all_sources(const stir_sum *sum, stir_quantity quantity, const stir_split_points *to,
                            stir_split values) {
    const int64_t count = sum->sources.count, run = (int64_t)BLOCK * BLOCK / 4;
    for (int64_t first = 0; first < count; first += run) {
        block run_block;
        const stir_split part = cleared(&run_block, to->count);
        for (int64_t j = first; j < min_count(first + run, count); j += BLOCK) {
            const stir_split_points from = charged_points(sum, j, min_count(BLOCK, count - j));
            sum->kernels.pairs->one_way[quantity](&from, to, part);
        }
        sum->kernels.pairs->add(to->count, part, values);
    }
}

static bool take_block(void *context, int64_t index, int thread) {
    (void)thread;
    const stir_job *job = context;
    return stir_job_take_charges(job, index * BLOCK,
                                 min_count(BLOCK, job->sum->sources.count - index * BLOCK));
}

/* Few targets are parted finely, so that threads can share them. */
static int64_t targets_per_block(const stir_sum *sum) {
    return sum->targets->count > sum->sources.count ? BLOCK : 4;
}

static bool sum_at_block(void *context, int64_t index, int thread) {
    (void)thread;
    const stir_job *job = context;
    const int64_t step = targets_per_block(job->sum), begin = index * step;
    const int64_t count = min_count(step, job->sum->targets->count - begin);
    const stir_split_points to = points_of(job->sum->targets, begin, count);
    block value_block, slope_block;
    const stir_split values = cleared(&value_block, count), slopes = cleared(&slope_block, count);
    sum_all_sources(job->sum, job->logarithmic ? STIR_LOG : STIR_CAUCHY, &to, values);
    if (job->slopes)
        sum_all_sources(job->sum, job->slope, &to, slopes);
    return stir_job_give_values(job, begin, count, values, slopes);
}

bool stir_job_run_direct(const stir_job *job) {
    const int64_t sources = job->sum->sources.count, targets = job->sum->targets->count;
    const int64_t step = targets_per_block(job->sum);
    const int threads = stir_threads_if(sources * targets >= PARALLEL_PAIRS);
    const bool finite = stir_parallel_each(threads, (sources + BLOCK - 1) / BLOCK, take_block, (void *)job);
    return stir_parallel_each(threads, (targets + step - 1) / step, sum_at_block, (void *)job) && finite;
}
