/* Parallel loops. They write disjoint outputs and add in a fixed order, so that no result depends on the
 * number of threads. A loop may get fewer threads than it asks for, so no task may wait for another. */
#ifndef STIR_BASE_PARALLEL_H
#define STIR_BASE_PARALLEL_H

#include <stdbool.h>
#include <stdint.h>

/* The threads that a loop should ask for: the number set below; or what a host that uses OpenMP allows the
 * calling thread; or OMP_NUM_THREADS; or one for each processor. */
int stir_thread_limit(void);
/* For the whole process. 0 restores the default. */
void stir_set_thread_limit(int threads);

/* The threads for a loop, which may be too short to be worth sharing. */
static inline int stir_threads_if(bool worth_sharing) {
    return worth_sharing ? stir_thread_limit() : 1;
}

/* Does the items from begin to end of a loop. Tasks that run at one time have different threads, each below
 * the limit that the loop was given. */
typedef void (*stir_task)(void *context, int64_t begin, int64_t end, int thread);

/* Covers the items below count in runs of grain, in any order. One loop has the threads at a time: another,
 * nested in it or called beside it, runs on its caller until they are free. */
void stir_parallel_for(int threads, int64_t count, int64_t grain, stir_task task, void *context);

/* Does one item of a loop, and returns false if it fails. */
typedef bool (*stir_item_task)(void *context, int64_t item, int thread);

/* For items that each take some work, and not all alike. Does them all, and returns whether none failed. */
bool stir_parallel_each(int threads, int64_t count, stir_item_task task, void *context);

#endif
