#include "base/dense.h"
#include "base/gmres.h"
#include "support/allocation.h"
#include "support/check.h"

#include <string.h>

enum { ORDER = 149, COLUMNS = 275 };

static double a[ORDER * ORDER], lu[ORDER * ORDER];

static void fill(double *values, int64_t count, uint64_t seed, double reach) {
    for (int64_t i = 0; i < count; i++)
        values[i] = random_between(&seed, -reach, reach);
}

static void every_width_multiplies_matrices(void **state) {
    (void)state;
    static double b[ORDER * COLUMNS], c[ORDER * COLUMNS];
    fill(a, (int64_t)ORDER * ORDER, 1, 1);
    fill(b, (int64_t)ORDER * COLUMNS, 2, 1);
    for (int isa = 0; isa < STIR_ISA_COUNT; isa++) {
        if (!stir_isa_runs_here(isa))
            continue;
        const stir_dense_kernels *dense = stir_dense_for(isa);
        memset(c, 0, sizeof c);
        dense->add_product(ORDER, COLUMNS, ORDER, -2, (stir_matrix){a, ORDER}, (stir_matrix){b, COLUMNS},
                           (stir_matrix){c, COLUMNS});
        for (int64_t j = 0; j < COLUMNS; j++) {
            double column[ORDER];
            for (int64_t k = 0; k < ORDER; k++)
                column[k] = b[k * COLUMNS + j];
            for (int64_t i = 0; i < ORDER; i++) {
                double sum = 0;
                for (int64_t k = 0; k < ORDER; k++)
                    sum += a[i * ORDER + k] * column[k];
                assert_near(c[i * COLUMNS + j], -2 * sum, 1e-13);
                assert_near(dense->dot(ORDER, a + i * ORDER, column), sum, 1e-13);
            }
        }
    }
}

/* Rows end inside a vector, and what lies beside the block must stay as it is. */
static void every_width_multiplies_narrow_blocks(void **state) {
    (void)state;
    enum { ROWS = 7, INNER = 5, STRIDE = 48 };
    double b[ROWS * STRIDE], c[ROWS * STRIDE], y[ROWS];
    fill(a, (int64_t)ORDER * ORDER, 1, 1);
    fill(b, (int64_t)ROWS * STRIDE, 2, 1);
    for (int isa = 0; isa < STIR_ISA_COUNT; isa++)
        for (int64_t columns = 1; columns < STRIDE && stir_isa_runs_here(isa); columns++) {
            const stir_dense_kernels *dense = stir_dense_for(isa);
            memcpy(c, b, sizeof c);
            dense->add_product(ROWS, columns, INNER, 1, (stir_matrix){a, INNER}, (stir_matrix){b, STRIDE},
                               (stir_matrix){c, STRIDE});
            for (int i = 0; i < ROWS * STRIDE; i++) {
                double sum = b[i];
                for (int k = 0; k < INNER && i % STRIDE < columns; k++)
                    sum += a[i / STRIDE * INNER + k] * b[k * STRIDE + i % STRIDE];
                assert_near(c[i], sum, 1e-14);
            }
            dense->apply(ROWS, columns, a, b, y);
            for (int64_t i = 0; i < ROWS; i++)
                assert_near(y[i], dense->dot(columns, a + i * columns, b), 1e-14);
        }
}

static void lu_recovers_known_solutions(void **state) {
    (void)state;
    static double x[ORDER * COLUMNS], b[ORDER * COLUMNS];
    double single[ORDER];
    int64_t pivots[ORDER];
    fill(a, (int64_t)ORDER * ORDER, 3, 1);
    fill(x, (int64_t)ORDER * COLUMNS, 4, 1);
    stir_dense()->add_product(ORDER, COLUMNS, ORDER, 1, (stir_matrix){a, ORDER}, (stir_matrix){x, COLUMNS},
                              (stir_matrix){b, COLUMNS});
    stir_matrix_apply(ORDER, ORDER, a, x, single);
    memcpy(lu, a, sizeof a);
    assert_true(stir_lu_factor(ORDER, (stir_matrix){lu, ORDER}, pivots));
    stir_lu_solve_many(ORDER, (stir_matrix){lu, ORDER}, pivots, COLUMNS, (stir_matrix){b, COLUMNS});
    stir_lu_solve(ORDER, (stir_matrix){lu, ORDER}, pivots, single);
    for (int i = 0; i < ORDER * COLUMNS; i++)
        assert_near(b[i], x[i], 1e-11);
    for (int i = 0; i < ORDER; i++)
        assert_near(single[i], x[i], 1e-11);
    memset(lu, 0, sizeof lu);
    assert_false(stir_lu_factor(ORDER, (stir_matrix){lu, ORDER}, pivots));
}

static stir_status multiply(void *context, const double *x, double *y, double slack) {
    (void)context;
    assert_true(slack >= 1);
    stir_matrix_apply(ORDER, ORDER, a, x, y);
    return STIR_OK;
}

static stir_status solve_with_restart(void *restart) {
    double exact[ORDER], rhs[ORDER], x[ORDER] = {0};
    fill(a, (int64_t)ORDER * ORDER, 5, 0.07);
    for (int i = 0; i < ORDER; i++)
        a[i * ORDER + i] += 1;
    fill(exact, ORDER, 6, 1);
    stir_matrix_apply(ORDER, ORDER, a, exact, rhs);
    const stir_gmres problem = {
        .size = ORDER, .apply = multiply, .target = 1e-13, .max_steps = 200, .restart = *(int *)restart};
    stir_gmres_result result;
    const stir_status status = stir_gmres_solve(&problem, rhs, x, &result);
    for (int i = 0; i < ORDER && status == STIR_OK; i++)
        assert_near(x[i], exact[i], 1e-13);
    return status;
}

static void gmres_converges_with_and_without_restarts(void **state) {
    (void)state;
    assert_survives_failed_allocations(solve_with_restart, &(int){7}, 1);
    assert_ok(solve_with_restart(&(int){200}));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_width_multiplies_matrices),
        cmocka_unit_test(every_width_multiplies_narrow_blocks),
        cmocka_unit_test(lu_recovers_known_solutions),
        cmocka_unit_test(gmres_converges_with_and_without_restarts),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
