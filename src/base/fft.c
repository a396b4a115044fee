#include "base/fft.h"

#include "base/memory.h"

#include <fftw3.h>
#include <pthread.h>

struct stir_fft {
    int64_t length;
    fftw_plan forward;
};

/* FFTW's planner is global and not thread-safe. This lock is the library's only shared state. */
static pthread_mutex_t planner_lock = PTHREAD_MUTEX_INITIALIZER;

static void free_plan(stir_fft *plan) {
    pthread_mutex_lock(&planner_lock);
    if (plan->forward)
        fftw_destroy_plan(plan->forward);

    pthread_mutex_unlock(&planner_lock);
    free(plan);
}

static stir_fft *create_plan(int64_t length) {
    /* FFTW aborts when its own allocations fail, so the trial arrays are followed by room for those, which is
     * given back just before it plans. */
    enum { PLANNER_ROOM = 1 << 16 };
    stir_fft *plan = STIR_ZEROS(stir_fft, 1);
    cplx *trial = STIR_NEW(cplx, 2 * length);
    cplx *room = STIR_NEW(cplx, 8 * length + PLANNER_ROOM);
    const bool ready = plan && trial && room;
    free(room);
    if (ready) {
        const fftw_iodim64 size = {length, 1, 1};
        const unsigned flags = FFTW_ESTIMATE | FFTW_PRESERVE_INPUT;
        plan->length = length;
        pthread_mutex_lock(&planner_lock);
        plan->forward = fftw_plan_guru64_dft(1, &size, 0, NULL, trial, trial + length, FFTW_FORWARD, flags);

        pthread_mutex_unlock(&planner_lock);
    }
    free(trial);
    if (plan && !plan->forward) {
        free_plan(plan);
        return NULL;
    }
    return plan;
}

const stir_fft *stir_fft_plan(stir_fft_cache *cache, int64_t length) {
    for (int64_t i = 0; i < cache->count; i++)
        if (cache->plans[i]->length == length)
            return cache->plans[i];
    if (!stir_reserve(&cache->plans, &cache->capacity, cache->count + 1, sizeof(stir_fft *)))
        return NULL;
    stir_fft *plan = create_plan(length);
    if (plan)
        cache->plans[cache->count++] = plan;
    return plan;
}

void stir_fft_cache_clear(stir_fft_cache *cache) {
    for (int64_t i = 0; i < cache->count; i++)
        free_plan(cache->plans[i]);
    free(cache->plans);
    *cache = (stir_fft_cache){0};
}

void stir_fft_forward(const stir_fft *plan, const cplx *in, cplx *out) {
    fftw_execute_dft(plan->forward, (cplx *)in, out);
}

/* Planning is much of a small solve, so one plan serves both directions. */
void stir_fft_backward(const stir_fft *plan, const cplx *in, cplx *out) {
    stir_fft_forward(plan, in, out);
    for (int64_t k = 1, mirror = plan->length - 1; k < mirror; k++, mirror--) {
        const cplx held = out[k];
        out[k] = out[mirror];
        out[mirror] = held;
    }
}

int64_t stir_fft_good_length(int64_t length) {
    int64_t step = 2;
    while (8 * step < length)
        step *= 2;
    return max_count(4, (length + step - 1) / step * step);
}
