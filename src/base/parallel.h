/* OpenMP, where the compiler has it. Loops write disjoint outputs and add in a fixed order, so that no result
 * depends on the number of threads. */
#ifndef STIR_BASE_PARALLEL_H
#define STIR_BASE_PARALLEL_H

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

#endif
