/* Maps onto the disk and the annulus, and the preimage in the disk. */
#include "conformal/mapping.h"
#include "stirflow/capacity.h"
#include "support/allocation.h"
#include "support/flows.h"

static stir_shape *circle(cplx center, double radius) {
    return ellipse_specimen(center, radius, radius, 0);
}

static stir_scene *in_vessel(stir_shape *vessel) {
    stir_scene *scene = empty_scene();
    enclose(scene, vessel);
    return scene;
}

/* Without a centre, onto the annulus. */
static stir_map *circular_map(const stir_scene *scene, const cplx *center, double tolerance) {
    const stir_settings settings = {.tolerance = tolerance};
    stir_map *map;
    stir_error error;
    if ((center ? stir_map_onto_disk(scene, (const stir_complex *)center, &settings, &map, &error)
                : stir_map_onto_annulus(scene, &settings, &map, &error)) != STIR_OK)
        fail_msg("%s", error.message);
    return map;
}

typedef struct {
    double radius, from, to;
} arc;

static arc arc_of(const stir_map *map, int64_t body) {
    arc found;
    assert_ok(stir_map_arc(map, body, &found.radius, &found.from, &found.to, NULL));
    return found;
}

static void a_circular_slit_is_found_again_behind_a_moebius_map(void **state) {
    (void)state;
    const cplx a = 0.3 - 0.4 * I;
    cplx points[3];
    for (int k = 0; k < 3; k++) {
        const cplx w = 0.6 * unit_at(-2.5 + 2.75 * k);
        points[k] = (w + a) / (1 + conj(a) * w);
    }
    stir_shape *slit;
    const double turn = 2 * carg((points[2] - points[1]) / (points[1] - points[0]));
    assert_ok(stir_shape_arc_slit(to_public(points[0]), to_public(points[2]), turn, &slit, NULL));
    stir_scene *scene = in_vessel(circle(0, 1));
    add_shape(scene, slit);
    for (int digits = 3; digits <= 11; digits += 4) {
        const double tolerance = pow(10, -digits);
        stir_map *map = circular_map(scene, &a, tolerance);
        const arc found = arc_of(map, 0);
        assert_near(found.radius, 0.6, tolerance);
        assert_near(complex_of(found.from, found.to), -2.5 + 3 * I, tolerance);
        assert_near(image_of(map, 0.9 * I), (0.9 * I - a) / (1 - conj(a) * 0.9 * I), tolerance);
        assert_true(image_of(map, a) == 0);
        assert_near(source_of(map, 0), a, 1e-14);
        stir_map_free(map);
    }
    stir_scene_free(scene);
}

/* z = integral of (1 + w^4)^(-1/2), scaled, takes the disk onto a square. */
static cplx onto_square(cplx w) {
    cplx sum = 0, term = w;
    for (int k = 0; k < 4000; k++) {
        sum += term / (4 * k + 1);
        term *= -(k + 0.5) / (k + 1) * w * w * w * w;
    }
    return sum * 4 * sqrt(2 * STIR_PI) / pow(tgamma(0.25), 2);
}

static void the_riemann_map_of_a_square_is_that_of_schwarz_and_christoffel(void **state) {
    (void)state;
    stir_scene *scene =
        in_vessel(moved_specimen(outline_specimen(4, (cplx[]){1, I, -1, -I}, 0), unit_at(STIR_PI / 4), 0));
    for (int digits = 4; digits <= 12; digits += 4) {
        stir_map *map = circular_map(scene, &(cplx){0}, pow(10, -digits));
        for (int k = 0; k < 40; k++) {
            const cplx w = (1 - 0.9 * pow(0.88, k)) * unit_at(k);
            assert_near(image_of(map, onto_square(w)), w, stir_map_error_estimate(map) + 1e-14);
            assert_near(source_of(map, w), onto_square(w), 10 * pow(10, -digits));
        }
        stir_map_free(map);
    }
    stir_scene_free(scene);
}

/* Confocal ellipses, and the slit between their foci, are circles under z + sqrt(z^2 - 1). */
static void confocal_ellipses_make_an_annulus(void **state) {
    (void)state;
    for (int inner = 1; inner <= 2; inner++) {
        const cplx far = 1e3 - 2e3 * I;
        stir_scene *scene = in_vessel(ellipse_specimen(far, 17.0 / 8, 15.0 / 8, 0));
        add_shape(scene, inner == 1 ? slit_specimen(far - 1, far + 1) : ellipse_specimen(far, 1.25, 0.75, 0));
        stir_map *map = circular_map(scene, NULL, 1e-11);
        assert_near(arc_of(map, 0).radius, inner / 4.0, 1e-11);
        for (int k = 0; k < 20; k++) {
            const cplx zeta = (inner + (4 - inner) * (k + 0.01) / 19.02) * unit_at(k),
                       z = far + (zeta + 1 / zeta) / 2;
            assert_near(image_of(map, z), zeta / 4, 1e-10);
            assert_near(source_of(map, zeta / 4), z, 1e-10);
        }
        stir_map_free(map);
        stir_scene_free(scene);
    }
}

/* A point at any distance from 1e-12 to 0.3 from a face or an end of some slit, or from a circle. */
static cplx point_near_arc(uint64_t *seed, const stir_map *map, int64_t body) {
    const arc near = body < stir_map_domain(map)->body_count ? arc_of(map, body) : (arc){1, NAN, NAN};
    const double share = smaller(larger(random_between(seed, -0.1, 1.1), 0), 1);
    const double angle =
        isnan(near.from) ? random_between(seed, 0, 7) : near.from + share * (near.to - near.from);
    return near.radius * unit_at(angle) *
           (1 + pow(10, random_between(seed, -12, -0.5)) * unit_at(random_between(seed, 0, 7)));
}

static void assert_round_trips(const stir_map *map, uint64_t seed) {
    enum { COUNT = 300 };
    cplx w[COUNT], z[COUNT];
    for (int k = 0; k < COUNT; k++)
        w[k] = k % 4 ? point_near_arc(&seed, map, k / 4 % (stir_map_domain(map)->body_count + 1))
                     : random_point(&seed, 0.7);
    assert_ok(stir_map_inverse(map, COUNT, (stir_complex *)w, (stir_complex *)z, NULL));
    int count = 0;
    for (int k = 0; k < COUNT; k++)
        if (is_finite_point(z[k])) {
            w[count] = w[k];
            z[count++] = z[k];
        }
    assert_true(count > COUNT / 2);
    assert_ok(stir_map_forward(map, count, (stir_complex *)z, (stir_complex *)z, NULL));
    for (int k = 0; k < count; k++)
        assert_near(z[k], w[k], 1e-7);
}

/* The inner radius has a second source in the capacity: the other bodies float, with no charge. */
static void maps_of_every_shape_are_inverted_up_to_their_boundaries(void **state) {
    (void)state;
    uint64_t seed = 5;
    for (int first = 0; first < SPECIMEN_KINDS; first += 2) {
        stir_scene *scene =
            in_vessel(first == 2 ? regular_polygon(5, 3.5) : ellipse_specimen(0, 3.5, 2.6, 0.3));
        add_shape(scene, random_specimen(&seed, first, -1.2, 0.8));
        add_shape(scene, random_specimen(&seed, (first + 4) % SPECIMEN_KINDS, 1 + 0.7 * I, 0.8));
        stir_map *disk = circular_map(scene, &(cplx){-I}, 1e-8), *annulus = circular_map(scene, NULL, 1e-8);
        assert_round_trips(disk, seed);
        assert_round_trips(annulus, seed);
        double total, c[4];
        assert_ok(stir_capacity(scene, &(stir_settings){.tolerance = 1e-8}, &total, c, NULL, NULL));
        assert_near(log(arc_of(annulus, 0).radius), -2 * STIR_PI / (c[0] - c[1] * c[2] / c[3]), 1e-7);
        stir_map_free(disk);
        stir_map_free(annulus);
        stir_scene_free(scene);
    }
}

/* Nearly the whole turn happens in the gap of the first scene. The second has a slit that nearly closes. */
static void narrow_gaps_hide_nothing_from_the_inverse(void **state) {
    (void)state;
    stir_scene *gap = in_vessel(circle(0, 1)), *ring = in_vessel(circle(0, 1));
    stir_shape *slit;
    add_shape(gap, circle(0.5, 0.499999));
    assert_ok(stir_shape_arc_slit((stir_complex){0.5, 0.01}, (stir_complex){0.5, -0.01}, 6.23, &slit, NULL));
    add_shape(ring, slit);
    stir_map *annulus = circular_map(gap, NULL, 1e-8), *disk = circular_map(ring, &(cplx){0}, 1e-8);
    const double inner = arc_of(annulus, 0).radius;
    assert_near((inner + 1 / inner) / 2, (0.75 + 0.499999 * 0.499999) / (2 * 0.499999), 1e-11);
    for (int k = 0; k < 20; k++) {
        const cplx w = (inner + (1 - inner) * k / 19) * unit_at(k);
        assert_near(image_of(annulus, source_of(annulus, w)), w, 1e-9);
    }
    assert_round_trips(disk, 2);
    stir_map_free(annulus);
    stir_map_free(disk);
    stir_scene_free(gap);
    stir_scene_free(ring);
}

/* Koebe's function k takes the disk less [-1, -1/2] to the plane less (-infinity, k(-1/2)]. */
static void a_fence_becomes_part_of_the_unit_circle(void **state) {
    (void)state;
    stir_scene *scene = in_vessel(circle(0, 1));
    add_shape(scene, slit_specimen(-1.2, -0.5));
    assert_ok(stir_scene_attach(scene, 0, NULL));
    stir_map *map = circular_map(scene, &(cplx){0}, 1e-9);
    for (int k = 0; k < 12; k++) {
        const cplx z = 0.8 * unit_at(k + 0.1), w = image_of(map, z);
        assert_near(9 * z * (1 - w) * (1 - w), 8 * w * (1 - z) * (1 - z), 1e-7);
    }
    assert_true(arc_of(map, 0).radius == 1 && isnan(arc_of(map, 0).from));
    assert_round_trips(map, 1);
    stir_error error;
    assert_refused(stir_map_slit(map, 0, &(stir_complex){0}, &(stir_complex){0}, &error), error,
                   "unit circle");
    stir_map_free(map);
    assert_refused(stir_map_onto_annulus(scene, NULL, &map, &error), error, "attached");
    stir_scene_free(scene);
}

static stir_map *disk_preimage(const stir_scene *scene) {
    stir_map *map;
    assert_ok(stir_map_disk_preimage(scene, NULL, &map, NULL));
    return map;
}

/* The quasi-ellipses, mapped afresh as bodies in a vessel, give the slits back: the paper's Theorem 3. */
static void the_preimage_in_the_disk_is_the_papers(void **state) {
    (void)state;
    stir_scene *scene =
        slit_scene(2, (cplx[]){-1.5 + 0.5 * I, -0.5 + 1.5 * I, 0.5 + 2 * I, 1.5 + 2 * I}, true);
    stir_map *map = disk_preimage(scene),
             *again = map_of(stir_map_domain(map), 2, (double[]){STIR_PI / 4, 0}, 1e-9);
    for (int64_t j = 0; j < 2; j++) {
        assert_near(stir_map_image(again)->bodies[j].shape.from, scene->bodies[j].shape.from, 1e-8);
        assert_near(stir_map_image(again)->bodies[j].shape.to, scene->bodies[j].shape.to, 1e-8);
    }
    cplx curve[16];
    assert_ok(stir_map_boundary(map, 1, 16, (stir_complex *)curve, NULL));
    for (int k = 0; k < 16; k++)
        assert_at_most(
            stir_shape_nearest(&scene->bodies[1].shape,
                               image_of(again, curve[k] * (1 + 1e-13) - 1e-13 * (curve[0] + curve[8]) / 2))
                .distance,
            1e-8);
    for (int k = 0; k < 16; k++)
        assert_near(cimag(image_of(map, curve[k])), 2, 1e-10);
    assert_near(image_of(map, 0), I, 1e-14);
    assert_near(image_of(map, 0.3 - 0.6 * I), image_of(again, 0.3 - 0.6 * I), 1e-8);
    assert_true(isnan(creal(image_of(map, I))) && isnan(creal(image_of(map, 1.01))));
    assert_at_most(worst_round_trip(map, 3), 1e-9);
    stir_map_free(again);
    stir_map_free(map);
    stir_scene_free(scene);
}

static void zero_goes_elsewhere_if_a_slit_is_near_i(void **state) {
    (void)state;
    stir_scene *scene = slit_scene(1, (cplx[]){-1 - 2 * I, 1 - 2 * I}, false);
    assert_ok(stir_scene_set_wall(scene, -3, NULL));
    stir_map *map = disk_preimage(scene);
    stir_complex point, image;
    assert_ok(stir_map_center(map, &point, &image, NULL));
    assert_true(from_public(point) == 0 && fabs(image.im + 2) == 0.5);
    assert_near(image_of(map, 0), from_public(image), 1e-14);
    stir_map_free(map);
    stir_scene_free(scene);
}

static void what_cannot_be_mapped_is_refused_by_name(void **state) {
    (void)state;
    stir_map *map;
    stir_error error;
    stir_scene *scene = in_vessel(circle(0, 1));
    assert_refused(stir_map_onto_annulus(scene, NULL, &map, &error), error, "inner circle");
    assert_refused(stir_map_onto_disk(scene, &(stir_complex){1, 0}, NULL, &map, &error), error,
                   "in the fluid");
    assert_refused(stir_map_onto_disk(scene, &(stir_complex){NAN, 0}, NULL, &map, &error), error, "centre");
    assert_refused(stir_map_disk_preimage(scene, NULL, &map, &error), error, "a vessel");
    add_shape(scene, circle(1, 0.2));
    assert_ok(stir_scene_attach(scene, 0, NULL));
    assert_refused(stir_map_onto_slits(scene, 1, &(double){0}, NULL, &map, &error), error, "attached");
    stir_scene_free(scene);
    scene = slit_scene(1, (cplx[]){I, 1 + I}, false);
    assert_ok(stir_scene_set_channel(scene, 0, 2, NULL));
    assert_refused(stir_map_onto_disk(scene, NULL, NULL, &map, &error), error, "a channel");
    assert_refused(stir_map_disk_preimage(scene, NULL, &map, &error), error, "a channel");
    assert_ok(stir_scene_set_periods(scene, 1, &(stir_complex){3, 0}, NULL));
    assert_refused(stir_map_preimage(scene, NULL, &map, &error), error, "periods");
    assert_null(map);
    stir_scene_free(scene);
}

static stir_status map_and_invert(void *context) {
    const stir_scene *scene = context;
    const stir_settings settings = {.tolerance = 1e-2};
    stir_map *map;
    stir_complex point = {0.1, 0.7};
    stir_status status = scene->has_vessel ? stir_map_onto_disk(scene, NULL, &settings, &map, NULL)
                                           : stir_map_disk_preimage(scene, &settings, &map, NULL);
    if (status == STIR_OK)
        status = stir_map_inverse(map, 1, &point, &point, NULL);
    if (status == STIR_OK)
        status = stir_map_forward(map, 1, &point, &point, NULL);
    stir_map_free(map);
    return status;
}

static void maps_survive_a_lack_of_memory(void **state) {
    (void)state;
    stir_scene *vessel = in_vessel(circle(0, 1)), *slits = slit_scene(1, (cplx[]){2 * I, 1 + 2 * I}, true);
    add_shape(vessel, circle(0.5, 0.1));
    assert_survives_failed_allocations(map_and_invert, vessel, 1);
    assert_survives_failed_allocations(map_and_invert, slits, 3);
    stir_scene_free(vessel);
    stir_scene_free(slits);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_circular_slit_is_found_again_behind_a_moebius_map),
        cmocka_unit_test(the_riemann_map_of_a_square_is_that_of_schwarz_and_christoffel),
        cmocka_unit_test(confocal_ellipses_make_an_annulus),
        cmocka_unit_test(maps_of_every_shape_are_inverted_up_to_their_boundaries),
        cmocka_unit_test(narrow_gaps_hide_nothing_from_the_inverse),
        cmocka_unit_test(a_fence_becomes_part_of_the_unit_circle),
        cmocka_unit_test(the_preimage_in_the_disk_is_the_papers),
        cmocka_unit_test(zero_goes_elsewhere_if_a_slit_is_near_i),
        cmocka_unit_test(what_cannot_be_mapped_is_refused_by_name),
        cmocka_unit_test(maps_survive_a_lack_of_memory),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
