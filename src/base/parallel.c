#include "base/parallel.h"

#include <stdatomic.h>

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
