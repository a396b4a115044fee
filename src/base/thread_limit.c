/* How many threads a loop may ask for. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): sched_getaffinity   \
                     */
#include "base/parallel.h"

#ifdef STIR_SERIAL

int stir_thread_limit(void) {
    return 1;
}

void stir_set_thread_limit(int threads) {
    (void)threads;
}

#else

#include "base/number.h"
#include "stirflow/limits.h"

#include <sched.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <unistd.h>

static atomic_int chosen_limit;
static int default_limit = 1;

#ifdef __ELF__
/* These are NULL unless the host has brought an OpenMP runtime. */
__attribute__((weak, visibility("default"))) int omp_get_max_threads(void);
__attribute__((weak, visibility("default"))) int omp_in_parallel(void);

static int host_limit(void) {
    if (!omp_get_max_threads || !omp_in_parallel)
        return 0;
    return omp_in_parallel() ? 1 : (int)min_count(omp_get_max_threads(), STIR_MAX_THREADS);
}
#else
static int host_limit(void) {
    return 0;
}
#endif

static int64_t processor_count(void) {
#ifdef CPU_COUNT
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return CPU_COUNT(&allowed);
#endif
    return max_count(sysconf(_SC_NPROCESSORS_ONLN), 1);
}

/* OMP_NUM_THREADS may be a list, whose first number is for the outermost loops. */
static int64_t count_in(const char *variable, int64_t otherwise) {
    const char *text = getenv(variable);
    const int64_t count = text ? strtol(text, NULL, 10) : 0;
    return count > 0 ? min_count(count, STIR_MAX_THREADS) : otherwise;
}

/* As the library loads, since getenv is not safe beside a host's setenv. */
__attribute__((constructor)) static void find_default_limit(void) {
    default_limit = (int)min_count(count_in("OMP_NUM_THREADS", processor_count()),
                                   count_in("OMP_THREAD_LIMIT", STIR_MAX_THREADS));
}

int stir_thread_limit(void) {
    const int limit = chosen_limit > 0 ? chosen_limit : host_limit();
    return limit > 0 ? limit : default_limit;
}

void stir_set_thread_limit(int threads) {
    chosen_limit = (int)min_count(threads, STIR_MAX_THREADS);
}

#endif
