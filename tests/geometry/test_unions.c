/* A union holds just the points that its parts hold. */
#include "geometry/shape/chain.h"
#include "support/allocation.h"
#include "support/specimens.h"

enum { MOST_PARTS = 6 };

static stir_error error;
static stir_shape *made;

static stir_shape *disk(cplx center, double radius) {
    return ellipse_specimen(center, radius, radius, 0);
}

static stir_shape *box(cplx low, cplx high) {
    return outline_specimen(
        4, (cplx[]){low, complex_of(creal(high), cimag(low)), high, complex_of(creal(low), cimag(high))}, 0);
}

static void assert_same_points(int count, stir_shape *const *parts, uint64_t seed) {
    for (int trial = 0; trial < 200 && count > 0; trial++) {
        const stir_shape *near = parts[trial % count];
        const cplx z = stir_shape_point(near, random_between(&seed, 0, 2 * STIR_PI), NULL) +
                       random_point(&seed, trial % 2 ? 0.3 : 1e-4);
        bool inside = false;
        for (int k = 0; k < count; k++)
            inside = inside || stir_shape_side(parts[k], z) == STIR_INSIDE;
        assert_int_equal(stir_shape_side(made, z), inside ? STIR_INSIDE : STIR_OUTSIDE);
    }
}

/* Frees the parts. */
static stir_status unite(int count, stir_shape **parts) {
    const stir_status status = stir_shape_union(count, (const stir_shape *const *)parts, &made, &error);
    if (status == STIR_OK)
        assert_same_points(count, parts, 1);
    for (int k = 0; k < count; k++)
        stir_shape_free(parts[k]);
    return status;
}

static void assert_made(double area, double bound, int corners) {
    assert_near(made->area, area, bound);
    for (int64_t k = 0; k < made->piece_count; k++)
        corners -= made->pieces[k].corner;
    assert_int_equal(corners, 0);
    stir_shape_free(made);
}

/* Among these the crossings pass the joints of the circles' pieces. */
static void two_disks_make_a_barrel_without_slivers(void **state) {
    (void)state;
    for (int degrees = 2; degrees < 88; degrees++) {
        const double angle = degrees * STIR_PI / 180 + (degrees % 4 ? 0 : 1e-10);
        assert_ok(unite(2, (stir_shape *[]){disk(0, 1), disk(2 * cos(angle), 1)}));
        for (int64_t k = 0; k < made->piece_count; k++)
            assert_true(made->pieces[k].strip.length > 0.09);
        assert_made(2 * (STIR_PI - angle) + sin(2 * angle), 1e-13, 2);
    }
}

static void parts_may_abut_coincide_or_be_tangent(void **state) {
    (void)state;
    assert_ok(unite(3, (stir_shape *[]){box(-I, 2 + I), disk(0, 1), disk(2, 1)}));
    assert_made(4 + STIR_PI, 1e-13, 0);
    assert_ok(unite(2, (stir_shape *[]){box(0, 1 + I), box(1 + 3e-7, 2 + I)}));
    assert_made(2, 1e-6, 4);
    assert_ok(unite(3, (stir_shape *[]){disk(0.5, 0.5), disk(0, 1), disk(0, 1)}));
    assert_int_equal(made->kind, STIR_ELLIPSE);
    assert_made(STIR_PI, 1e-14, 0);
}

/* All hold the origin and are convex, so their union has no holes. */
static void seeded_parts_unite(void **state) {
    (void)state;
    for (uint64_t trial = 0; trial < 150; trial++) {
        uint64_t seed = trial;
        stir_shape *parts[MOST_PARTS];
        const int count = 2 + (int)(trial % (MOST_PARTS - 1));
        for (int k = 0; k < count; k++) {
            const double length = random_between(&seed, 0.3, 2), angle = random_between(&seed, 0, 7);
            const cplx center = random_point(&seed, 0.1);
            parts[k] = k % 2 ? ellipse_specimen(center, length, 0.2, angle)
                             : moved_specimen(box(-0.2 - 0.2 * I, length + 0.3 * I), unit_at(angle), center);
        }
        assert_ok(unite(count, parts));
        stir_shape_free(made);
    }
}

/* On a grid, edges overlap and corners meet all the time. Turning it makes none of that exact. */
static void seeded_parts_on_a_grid_unite(void **state) {
    (void)state;
    for (uint64_t trial = 0; trial < 300; trial++) {
        uint64_t seed = trial;
        stir_shape *parts[MOST_PARTS];
        const cplx turn = trial % 2 ? unit_at(random_between(&seed, 0, 7)) : 1;
        for (int k = 0; k < MOST_PARTS; k++) {
            double sides[4];
            for (int side = 0; side < 4; side++)
                sides[side] = floor(random_between(&seed, side < 2 ? 0 : 1, 4));
            stir_shape *part =
                k == 0 ? disk(0, sides[2]) : box(-sides[0] - sides[1] * I, sides[2] + sides[3] * I);
            parts[k] = moved_specimen(part, turn, trial % 3 ? 0 : 100);
        }
        if (unite(MOST_PARTS, parts) != STIR_OK)
            fail_msg("seed %d: %s", (int)trial, error.message);
        stir_shape_free(made);
    }
}

static void what_is_not_one_solid_is_refused(void **state) {
    (void)state;
    assert_refused(unite(2, (stir_shape *[]){disk(0, 1), disk(3, 0.5)}), error, "not in one piece");
    assert_refused(unite(2, (stir_shape *[]){box(0, 1 + I), box(1 + I, 2 + 2 * I)}), error,
                   "single point, (1, 1)");
    assert_refused(unite(3, (stir_shape *[]){disk(0, 1.1), disk(2, 1.1), disk(1 + 1.7 * I, 1.1)}), error,
                   "has a hole");
    assert_refused(unite(2, (stir_shape *[]){disk(0, 1), slit_specimen(0, 2)}), error,
                   "part 1 of the union is a slit");
    assert_refused(unite(0, NULL), error, "from 1 to 1000 parts");
}

static stir_status make_union(void *parts) {
    stir_shape *shape;
    const stir_status status = stir_shape_union(2, parts, &shape, NULL);
    stir_shape_free(shape);
    return status;
}

static void memory_may_run_out(void **state) {
    (void)state;
    stir_shape *parts[] = {disk(0, 1), box(0, 2 + I)};
    assert_survives_failed_allocations(make_union, (void *)parts, 1);
    stir_shape_free(parts[0]);
    stir_shape_free(parts[1]);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(two_disks_make_a_barrel_without_slivers),
        cmocka_unit_test(parts_may_abut_coincide_or_be_tangent),
        cmocka_unit_test(seeded_parts_unite),
        cmocka_unit_test(seeded_parts_on_a_grid_unite),
        cmocka_unit_test(what_is_not_one_solid_is_refused),
        cmocka_unit_test(memory_may_run_out),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
