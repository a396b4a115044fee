/* The shared library in a host that forks, unloads it, or lets its main thread leave. */
#include "stirflow/stirflow.h"
#include "support/check.h"
#include "support/child.h"

#include <dlfcn.h>
#include <pthread.h>
#include <stdlib.h>

enum { POINTS = 20000 };

static void *library;
static stir_complex points[POINTS], values[POINTS], first_values[POINTS];

#define LOADED(function) ((__typeof__(&(function)))dlsym(library, #function))

static bool load(void) {
    library = setenv("OMP_NUM_THREADS", "3", 1) == 0 ? dlopen(STIR_LIBRARY, RTLD_NOW) : NULL;
    return library;
}

static bool sums(stir_complex *into) {
    stir_sum *sum = NULL;
    const bool summed = LOADED(stir_sum_create)(POINTS, points, 0, NULL, 1e-6, &sum, NULL) == STIR_OK &&
                        LOADED(stir_sum_cauchy)(sum, points, into, NULL, NULL) == STIR_OK;
    LOADED(stir_sum_free)(sum);
    return summed;
}

static bool sums_as_at_first(void) {
    bool same = sums(values);
    for (int i = 0; i < POINTS; i++)
        same = same && from_public(values[i]) == from_public(first_values[i]);
    return same;
}

static bool sums_on_both_sides_of_a_fork(void) {
    return load() && sums(first_values) && succeeds_in_child(sums_as_at_first) && sums_as_at_first();
}

/* The pauses give any worker that is left the time to run into the missing code. */
static bool sums_and_unloads(void) {
    for (int turn = 0; turn < 3; turn++)
        if (!load() || !sums(values) || dlclose(library) != 0 ||
            dlopen(STIR_LIBRARY, RTLD_NOW | RTLD_NOLOAD) || usleep(20000) != 0)
            return false;
    return usleep(1200000) == 0;
}

static void end_at_once(void) {
    _exit(0);
}

static bool sums_and_leaves_the_main_thread(void) {
    if (load() && sums(values) && atexit(end_at_once) == 0)
        pthread_exit(NULL);
    return false;
}

/* The pause outlasts the workers. */
static bool sums_after_a_long_pause(void) {
    return load() && sums(first_values) && usleep(1200000) == 0 && sums_as_at_first();
}

static void a_forked_child_gets_the_same_sums(void **state) {
    (void)state;
    assert_true(succeeds_in_child(sums_on_both_sides_of_a_fork));
}

static void the_library_can_be_unloaded(void **state) {
    (void)state;
    assert_true(succeeds_in_child(sums_and_unloads));
}

static void idle_workers_end_and_are_replaced(void **state) {
    (void)state;
    assert_true(succeeds_in_child(sums_and_leaves_the_main_thread));
    assert_true(succeeds_in_child(sums_after_a_long_pause));
}

int main(void) {
    uint64_t seed = 1;
    for (int i = 0; i < POINTS; i++)
        points[i] = to_public(random_point(&seed, 1));
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_forked_child_gets_the_same_sums),
        cmocka_unit_test(the_library_can_be_unloaded),
        cmocka_unit_test(idle_workers_end_and_are_replaced),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
