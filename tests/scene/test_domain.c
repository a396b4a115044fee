/* A domain's images, against trying every small multiple of its periods. */
#include "scene/domain.h"
#include "support/check.h"

static int count_by_trial(const cplx *vectors, int count, cplx z, stir_box region) {
    const int columns = count > 0 ? 60 : 0, rows = count > 1 ? 60 : 0;
    int found = 0;
    for (int m = -columns; m <= columns; m++)
        for (int n = -rows; n <= rows; n++)
            found += stir_boxes_meet(region, stir_box_around(z + m * vectors[0] + n * vectors[1], 0));
    return found;
}

static int count_listed(stir_images images, cplx z, stir_box region) {
    int found = 0;
    for (; stir_next_image(&images); found++) {
        assert_true(stir_boxes_meet(region, stir_box_around(stir_image_of(images.image, z), 0)));
        assert_near(stir_image_source(images.image, stir_image_of(images.image, z)), z, 1e-14);
    }
    return found;
}

static void lists_every_copy_and_wraps_to_one(void **state) {
    (void)state;
    uint64_t seed = 1;
    for (int trial = 0; trial < 60; trial++) {
        const cplx first = unit_at(trial), z = random_point(&seed, 2);
        const cplx vectors[] = {first,
                                first * complex_of(random_between(&seed, -4, 4), trial % 2 ? 0.6 : -2)};
        const stir_domain domain = {.periods = stir_periods_of(trial % 3, vectors)};
        const stir_box region = stir_box_around(random_point(&seed, 1), 2);
        assert_int_equal(count_listed(stir_images_near(&domain, stir_box_around(z, 0), region), z, region),
                         count_by_trial(vectors, trial % 3, z, region));
        const cplx wrapped = stir_domain_wrap(&domain, 1, z), step = domain.periods.vectors[0];
        assert_int_equal(count_by_trial(vectors, trial % 3, z, stir_box_around(wrapped, 1e-12)), 1);
        assert_at_most(fabs(dot(step, wrapped - 1)), abs_squared(step) / 2);
    }
}

static void walls_mirror(void **state) {
    (void)state;
    const cplx z = complex_of(0.2, 1.25);
    const stir_box source = stir_box_around(z, 0), region = stir_box_around(0, 3);
    stir_domain domain = stir_half_plane(1);
    assert_int_equal(count_listed(stir_images_near(&domain, source, region), z, region), 2);
    domain.walls[domain.wall_count++] = (stir_wall){2, -1};
    assert_int_equal(count_listed(stir_images_near(&domain, source, region), z, region), 6);
    domain.periods = (stir_periods){1, {2}};
    assert_int_equal(count_listed(stir_images_near(&domain, source, region), z, region), 18);
    assert_int_equal(count_listed(stir_copies_near(&domain, source, region), z, region), 3);
    assert_near(stir_domain_height(&domain, 1.875 * I), 0.125, 0);
    assert_false(stir_domain_holds(&domain, 2.001 * I));
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(lists_every_copy_and_wraps_to_one),
                                       cmocka_unit_test(walls_mirror)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
