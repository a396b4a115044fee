/* Parallel loops, on a system that may refuse to start threads or leave them waiting for a processor. */
#include "base/parallel.h"
#include "support/check.h"
#include "support/child.h"

#include <errno.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <unistd.h>

enum { THREADS = 5, ITEMS = 1000 };

static atomic_int starts_left = -1; /* negative for no limit */
static atomic_bool starving;
static void *(*_Atomic starved_routine)(void *);

static void *begin_late(void *argument) {
    while (starving)
        usleep(1000);
    return starved_routine(argument);
}

/* The linker's --wrap option fixes these names. */
/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
int __real_pthread_create(pthread_t *, const pthread_attr_t *, void *(*)(void *), void *);

int __wrap_pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*routine)(void *),
                          void *argument) {
    if (starts_left == 0)
        return EAGAIN;
    starts_left -= starts_left > 0;
    starved_routine = routine;
    return __real_pthread_create(thread, attributes, starving ? begin_late : routine, argument);
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

typedef struct {
    int threads;
    int64_t grain;
    bool nests;
    atomic_int visits[ITEMS], busy[THREADS], faults;
} tally;

static bool covers(int threads, int64_t count, int64_t grain, bool nests);

static void visit(void *context, int64_t begin, int64_t end, int thread) {
    tally *t = context;
    if (thread >= t->threads || t->busy[thread]++ > 0 || begin % t->grain != 0 || end - begin > t->grain ||
        (t->nests && !covers(THREADS, 20, 3, false)))
        t->faults++;
    for (int64_t i = begin; i < end; i++)
        t->visits[i]++;
    t->busy[thread]--;
}

static bool covers(int threads, int64_t count, int64_t grain, bool nests) {
    tally t = {.threads = threads, .grain = grain, .nests = nests};
    stir_parallel_for(threads, count, grain, visit, &t);
    for (int64_t i = 0; i < ITEMS; i++)
        t.faults += t.visits[i] != (i < count);
    return t.faults == 0;
}

static bool covers_many_loops(void) {
    uint64_t seed = 1;
    bool covered = covers(THREADS, 0, 1, false);
    for (int k = 0; k < 200; k++) {
        const int64_t count = (int64_t)random_between(&seed, 0, ITEMS);
        covered =
            covers(1 + k % THREADS, count, (int64_t)exp(random_between(&seed, 0, 7)), k % 7 == 0) && covered;
    }
    return covered;
}

static void *cover_on_thread(void *covered) {
    *(bool *)covered = covers_many_loops();
    return NULL;
}

static void each_item_is_done_once_in_nested_and_concurrent_loops(void **state) {
    (void)state;
    assert_true(covers_many_loops());
    pthread_t callers[3];
    bool covered[3];
    for (int k = 0; k < 3; k++)
        assert_int_equal(pthread_create(&callers[k], NULL, cover_on_thread, &covered[k]), 0);
    for (int k = 0; k < 3; k++) {
        assert_int_equal(pthread_join(callers[k], NULL), 0);
        assert_true(covered[k]);
    }
}

static bool fails_at(void *context, int64_t item, int thread) {
    (void)thread;
    return item != *(const int64_t *)context;
}

static void one_item_fails_its_loop(void **state) {
    (void)state;
    for (int64_t item = 0; item <= ITEMS; item += 37)
        assert_false(stir_parallel_each(THREADS, ITEMS, fails_at, &item));
    assert_true(stir_parallel_each(THREADS, ITEMS, fails_at, &(int64_t){ITEMS}));
}

/* Each item waits for the other, so the loop ends only if a worker takes part. Workers must block signals. */
static bool meet(void *arrivals, int64_t item, int thread) {
    (void)item;
    ++*(atomic_int *)arrivals;
    while (*(atomic_int *)arrivals < 2)
        usleep(100);
    sigset_t blocked;
    pthread_sigmask(SIG_BLOCK, NULL, &blocked);
    return sigismember(&blocked, SIGINT) == (thread > 0);
}

static bool has_a_worker(void) {
    stir_set_thread_limit(2);
    atomic_int arrivals = 0;
    return stir_thread_limit() == 1 || stir_parallel_each(2, 2, meet, &arrivals);
}

static bool covers_with_no_worker(void) {
    starts_left = 0;
    return covers_many_loops();
}

static bool covers_with_one_worker(void) {
    starts_left = 1;
    return covers_many_loops() && has_a_worker();
}

static void threads_that_cannot_start_are_done_without(void **state) {
    (void)state;
    assert_true(succeeds_in_child(covers_with_no_worker));
    assert_true(succeeds_in_child(covers_with_one_worker));
}

static bool covers_while_workers_starve(void) {
    starving = true;
    const bool covered = covers_many_loops();
    starving = false;
    return covered && has_a_worker();
}

static void a_loop_does_not_wait_for_a_worker_that_has_not_begun(void **state) {
    (void)state;
    assert_true(succeeds_in_child(covers_while_workers_starve));
}

static bool hold_the_team(void *stage, int64_t item, int thread) {
    (void)item, (void)thread;
    atomic_compare_exchange_strong((atomic_int *)stage, &(int){0}, 1);
    while (*(atomic_int *)stage < 2)
        usleep(100);
    return true;
}

static void *hold_on_thread(void *stage) {
    stir_parallel_each(THREADS, THREADS, hold_the_team, stage);
    return NULL;
}

static void a_child_has_workers_though_forked_during_a_loop(void **state) {
    (void)state;
    atomic_int stage = 0;
    pthread_t holder;
    assert_int_equal(pthread_create(&holder, NULL, hold_on_thread, &stage), 0);
    while (stage == 0)
        usleep(100);
    const bool succeeded = succeeds_in_child(has_a_worker);
    stage = 2;
    assert_int_equal(pthread_join(holder, NULL), 0);
    assert_true(succeeded);
    assert_true(has_a_worker());
}

static int host_threads, host_is_in_parallel;

int omp_get_max_threads(void) {
    return host_threads;
}

int omp_in_parallel(void) {
    return host_is_in_parallel;
}

static void a_host_with_openmp_sets_the_threads(void **state) {
    (void)state;
    stir_set_thread_limit(2);
    if (stir_thread_limit() == 1)
        skip();
    host_threads = 7;
    assert_int_equal(stir_thread_limit(), 2);
    stir_set_thread_limit(0);
    assert_int_equal(stir_thread_limit(), 7);
    host_is_in_parallel = 1;
    assert_int_equal(stir_thread_limit(), 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_item_is_done_once_in_nested_and_concurrent_loops),
        cmocka_unit_test(one_item_fails_its_loop),
        cmocka_unit_test(threads_that_cannot_start_are_done_without),
        cmocka_unit_test(a_loop_does_not_wait_for_a_worker_that_has_not_begun),
        cmocka_unit_test(a_child_has_workers_though_forked_during_a_loop),
        cmocka_unit_test(a_host_with_openmp_sets_the_threads),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
