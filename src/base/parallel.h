/* OpenMP, where the compiler has it. Loops write disjoint outputs and add in a fixed order, so that no result
 * depends on the number of threads. */
#ifndef STIR_BASE_PARALLEL_H
#define STIR_BASE_PARALLEL_H

#include <stdbool.h>
#include <stdint.h>

#define STIR_PRAGMA(text) _Pragma(#text)

#ifdef _OPENMP
#include <omp.h>
#define STIR_OMP(directive) STIR_PRAGMA(omp directive)
#else
#define STIR_OMP(directive)
#endif

static inline int stir_thread_limit(void) {
#ifdef _OPENMP
    return omp_get_max_threads();
#else
    return 1;
#endif
}

static inline int stir_thread_number(void) {
#ifdef _OPENMP
    return omp_get_thread_num();
#else
    return 0;
#endif
}

/* Does the items from begin to end of a loop. Tasks that run at one time have different threads, each below
 * the limit that the loop was given. */
typedef void (*stir_task)(void *context, int64_t begin, int64_t end, int thread);

/* Covers the items below count in runs of grain, on at most so many threads. Within a task it uses one. */
static inline void stir_parallel_for(int threads, int64_t count, int64_t grain, stir_task task,
                                     void *context) {
    (void)threads;
    STIR_OMP(parallel for schedule(dynamic) num_threads(threads) if (count > grain))
    for (int64_t begin = 0; begin < count; begin += grain)
        task(context, begin, begin + grain < count ? begin + grain : count, stir_thread_number());
}

/* The threads for a loop, which may be too short to be worth sharing. */
static inline int stir_threads_if(bool worth_sharing) {
    return worth_sharing ? stir_thread_limit() : 1;
}

/* Does one item of a loop, and returns false if it fails. */
typedef bool (*stir_item_task)(void *context, int64_t item, int thread);

/* For items that each take some work, and not all alike. Does them all, and returns whether none failed. */
bool stir_parallel_each(int threads, int64_t count, stir_item_task task, void *context);

#endif
