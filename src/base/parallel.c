/* A loop's runs are dealt into one share for each thread, so that a thread meets the same data from one loop
 * to the next. A thread that has finished its own share takes runs from the others. */
#include "base/parallel.h"

#include "base/number.h"
#include "base/team.h"
#include "stirflow/limits.h"

#include <stdatomic.h>

/* Each has cache lines of its own. They belong to whoever holds the team. */
static struct {
    _Alignas(128) _Atomic int64_t next;
    int64_t end;
} shares[STIR_MAX_THREADS];

typedef struct {
    int threads;
    int64_t grain;
    stir_task task;
    void *context;
} shared_loop;

static void take_runs(void *context, int thread) {
    const shared_loop loop = *(const shared_loop *)context;
    for (int k = 0; k < loop.threads; k++) {
        _Atomic int64_t *next = &shares[(thread + k) % loop.threads].next;
        const int64_t end = shares[(thread + k) % loop.threads].end;
        while (*next < end) {
            const int64_t begin = atomic_fetch_add(next, loop.grain);
            if (begin < end)
                loop.task(loop.context, begin, min_count(begin + loop.grain, end), thread);
        }
    }
}

static void share_out(shared_loop loop, int64_t begin, int64_t end) {
    const int64_t runs = (end - begin + loop.grain - 1) / loop.grain;
    loop.threads = (int)min_count(min_count(loop.threads, STIR_MAX_THREADS), runs);
    for (int k = 0; k < loop.threads; k++) {
        atomic_store_explicit(&shares[k].next, begin + runs * k / loop.threads * loop.grain,
                              memory_order_relaxed);
        shares[k].end = min_count(begin + runs * (k + 1) / loop.threads * loop.grain, end);
    }
    stir_team_run(loop.threads, take_runs, &loop);
}

void stir_parallel_for(int threads, int64_t count, int64_t grain, stir_task task, void *context) {
    for (int64_t begin = 0; begin < count; begin += grain) {
        if (threads > 1 && count - begin > grain && stir_team_acquire()) {
            share_out((shared_loop){threads, grain, task, context}, begin, count);
            stir_team_release();
            return;
        }
        task(context, begin, min_count(begin + grain, count), 0);
    }
}

/* Enough runs that threads finish together, and few enough that claiming them costs nothing. */
enum { RUNS_PER_THREAD = 32 };

typedef struct {
    stir_item_task task;
    void *context;
    atomic_bool failed;
} item_loop;

static void do_items(void *context, int64_t begin, int64_t end, int thread) {
    item_loop *loop = context;
    for (int64_t item = begin; item < end; item++)
        if (!loop->task(loop->context, item, thread))
            loop->failed = true;
}

bool stir_parallel_each(int threads, int64_t count, stir_item_task task, void *context) {
    item_loop loop = {task, context, false};
    stir_parallel_for(threads, count, 1 + count / (RUNS_PER_THREAD * (int64_t)threads), do_items, &loop);
    return !loop.failed;
}
