#include "support/specimens.h"

enum { COUNT = 500 };

static stir_strip strips[COUNT];
static stir_box boxes[COUNT];

/* Scattered, on one line, all in one place, or in clusters twelve orders of magnitude apart. */
static void scatter(uint64_t *seed, int layout) {
    for (int i = 0; i < COUNT; i++) {
        const double scale = layout == 3 && i % 2 ? 1e-12 : 1;
        const cplx point = scale * random_point(seed, 1), axis = unit_at(random_between(seed, 0, 7));
        const double length = scale * random_between(seed, 0, 0.1);
        strips[i] = (stir_strip){layout == 1   ? creal(point)
                                 : layout == 2 ? 0
                                               : point,
                                 axis, length, length / 9};
        boxes[i] = stir_box_around(strips[i].center, length);
    }
}

static bool count_box(void *context, int64_t index) {
    ((int *)context)[index]++;
    return true;
}

static bool stop_at_once(void *context, int64_t index) {
    (void)index;
    ++*(int *)context;
    return false;
}

static void a_visit_sees_each_box_that_meets_the_query_once(void **state) {
    (void)state;
    uint64_t seed = 1;
    for (int trial = 0; trial < 40; trial++) {
        const int count = trial < 8 ? trial : COUNT;
        scatter(&seed, trial % 4);
        stir_box_tree *tree = stir_box_tree_create(count, boxes);
        const stir_box query = stir_box_around(random_point(&seed, 0.3), 0.2);
        int seen[COUNT] = {0}, any = 0, calls = 0;
        assert_true(stir_box_tree_visit(tree, query, count_box, seen));
        for (int i = 0; i < count; i++) {
            assert_int_equal(seen[i], stir_boxes_meet(boxes[i], query));
            any |= seen[i];
        }
        assert_int_equal(stir_box_tree_visit(tree, query, stop_at_once, &calls), !any);
        assert_int_equal(calls, any);
        stir_box_tree_free(tree);
    }
}

static void count_pair(stir_search *search, int64_t index, int64_t other) {
    ((char *)search->context)[min_count(index, other) * COUNT + max_count(index, other)]++;
}

static void overlapping_strips_are_paired_once(void **state) {
    (void)state;
    static char seen[COUNT * COUNT];
    uint64_t seed = 2;
    for (int layout = 0; layout < 4; layout++) {
        scatter(&seed, layout);
        memset(seen, 0, sizeof seen);
        stir_box_tree *tree = stir_box_tree_of_strips(COUNT, strips);
        stir_box_tree_near_pairs(tree, tree, &(stir_search){0, count_pair, seen});
        for (int i = 0; i < COUNT; i++)
            for (int j = i + 1; j < COUNT; j++)
                assert_int_equal(seen[i * COUNT + j], stir_strip_gap(strips + i, strips + j) <= 0);
        stir_box_tree_free(tree);
    }
}

static void shorten_reach(stir_search *search, int64_t index, int64_t other) {
    assert_int_equal(other, -1);
    search->reach = smaller(search->reach, stir_strip_distance(strips + index, *(cplx *)search->context));
}

static void a_search_finds_the_nearest_strip(void **state) {
    (void)state;
    uint64_t seed = 3;
    scatter(&seed, 0);
    stir_box_tree *tree = stir_box_tree_of_strips(COUNT, strips);
    for (int trial = 0; trial < 200; trial++) {
        cplx z = random_point(&seed, 2);
        stir_search search = {INFINITY, shorten_reach, &z};
        stir_box_tree_near_point(tree, z, &search);
        double least = INFINITY;
        for (int i = 0; i < COUNT; i++)
            least = smaller(least, stir_strip_distance(strips + i, z));
        assert_near(search.reach, least, 0);
    }
    stir_box_tree_free(tree);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_visit_sees_each_box_that_meets_the_query_once),
                                       cmocka_unit_test(overlapping_strips_are_paired_once),
                                       cmocka_unit_test(a_search_finds_the_nearest_strip)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
