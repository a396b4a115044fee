#include "support/check.h"
#include "support/flows.h"

enum { MOST_VERTICES = 9 };

static int random_below(uint64_t *seed, int count) {
    return (int)random_between(seed, 0, count);
}

static double random_scale(uint64_t *seed, double low, double high) {
    return exp(random_between(seed, log(low), log(high)));
}

/* Points round the origin at uneven radii. */
static int star(uint64_t *seed, int least, double inner, double outer, stir_complex *points) {
    const int count = least + random_below(seed, MOST_VERTICES - least + 1);
    for (int k = 0; k < count; k++) {
        const double radius = random_between(seed, inner, outer);
        points[k] = to_public(radius * unit_at(2 * STIR_PI * (k + random_between(seed, 0, 0.4)) / count));
    }
    return count;
}

static stir_shape *random_shape(uint64_t *seed, bool all_shapes) {
    const stir_complex origin = {0, 0};
    const double size = random_between(seed, 0.2, 0.6), thin = size * random_scale(seed, 1e-3, 0.3);
    const double tip = size * tan(random_scale(seed, 2.5, 20) * STIR_PI / 180);
    const stir_complex plate[] = {{-size, -thin}, {size, -thin}, {size, thin}, {-size, thin}};
    const stir_complex spike[] = {{-size, 0}, {size, -2 * tip}, {size, 2 * tip}};
    const stir_complex notch[] = {{0, 0}, {size, tip}, {0, size}, {-size, 0}, {0, -size}, {size, -tip}};
    stir_complex points[MOST_VERTICES];
    stir_shape *shape = NULL;
    switch (random_below(seed, all_shapes ? 10 : 2)) {
    case 0:
        assert_ok(stir_shape_circle(origin, size, &shape, NULL));
        break;
    case 1:
        assert_ok(stir_shape_ellipse(origin, size, size * random_between(seed, 0.2, 1), 0, &shape, NULL));
        break;
    case 2:
        assert_ok(stir_shape_ellipse(origin, size, thin, 0, &shape, NULL));
        break;
    case 3:
        assert_ok(stir_shape_polygon(star(seed, 4, size / 3, size, points), points, &shape, NULL));
        break;
    case 4:
        assert_ok(stir_shape_polygon(4, plate, &shape, NULL));
        break;
    case 5:
        assert_ok(stir_shape_polygon(3, spike, &shape, NULL));
        break;
    case 6:
        assert_ok(stir_shape_polygon(6, notch, &shape, NULL));
        break;
    case 7:
        assert_ok(stir_shape_outline(star(seed, 6, size / 2, size, points), points, 1.6, &shape, NULL));
        break;
    default:
        assert_ok(stir_shape_slit((stir_complex){-size, 0}, (stir_complex){size, 0}, &shape, NULL));
    }
    return shape;
}

static void choose_domain(uint64_t *seed, bool all_shapes, stir_scene *scene) {
    const int domain = random_below(seed, all_shapes ? 5 : 4);
    stir_complex points[MOST_VERTICES];
    stir_shape *vessel = NULL;
    if (domain == 1)
        assert_ok(stir_scene_set_wall(scene, -1.5, NULL));
    if (domain <= 1 && random_below(seed, 3) == 0)
        assert_ok(stir_scene_set_stream(scene, (stir_complex){0.8, domain == 0 ? 0.3 : 0}, NULL));
    if (domain == 2 || domain == 3)
        assert_ok(stir_shape_ellipse((stir_complex){0, 0}, 2.5, domain == 2 ? 2.5 : 1.8, 0.4, &vessel, NULL));
    if (domain == 4)
        assert_ok(stir_shape_polygon(star(seed, 5, 2, 3, points), points, &vessel, NULL));
    if (vessel)
        assert_ok(stir_scene_set_vessel(scene, vessel, NULL));
    stir_shape_free(vessel);
}

/* From the shape to the nearest other boundary; 0 if there is none. */
static cplx way_to_nearest(const stir_scene *scene, const stir_shape *shape) {
    cplx way = scene->domain.wall_count > 0 ? complex_of(0, scene->domain.walls[0].y - shape->bounds.y0) : 0;
    for (int64_t b = scene->has_vessel ? STIR_VESSEL : 0; b < scene->body_count; b++) {
        const stir_gap gap =
            stir_shape_gap(shape, b == STIR_VESSEL ? &scene->vessel : &scene->bodies[b].shape);
        if (way == 0 || magnitude(gap.on_b - gap.on_a) < magnitude(way))
            way = gap.on_b - gap.on_a;
    }
    return way;
}

/* Adds the body to a copy of the scene, and keeps that if it is valid. */
static void try_body(uint64_t *seed, scene_recipe recipe, stir_scene **scene) {
    stir_shape *shape = random_shape(seed, recipe.all_shapes), loose, pushed;
    const cplx turn = unit_at(random_between(seed, 0, 2 * STIR_PI));
    assert_ok(stir_shape_place(shape, (stir_placement){0, random_point(seed, 1.6), turn}, &loose));
    const cplx way = way_to_nearest(*scene, &loose);
    const double gap = random_scale(seed, recipe.least_gap, 0.1);
    const bool push = magnitude(way) > gap && random_below(seed, 4) > 0;
    assert_ok(stir_shape_place(&loose, (stir_placement){0, push ? way * (1 - gap / magnitude(way)) : 0, 1},
                               &pushed));
    const cplx left = way_to_nearest(*scene, &pushed);
    stir_scene *trial;
    assert_ok(stir_scene_copy(*scene, &trial));
    assert_ok(stir_scene_add_body(trial, &pushed, NULL, NULL));
    const bool keep =
        stir_scene_check(trial, NULL) == STIR_OK && (left == 0 || magnitude(left) > 0.99 * recipe.least_gap);
    stir_scene_free(keep ? *scene : trial);
    *scene = keep ? trial : *scene;
    stir_shape_clear(&loose);
    stir_shape_clear(&pushed);
    stir_shape_free(shape);
}

static void add_vortex(uint64_t *seed, scene_recipe recipe, stir_scene *scene) {
    cplx slope;
    const cplx foot = stir_shape_point(&scene->bodies[0].shape, random_between(seed, 0, 2 * STIR_PI), &slope);
    const cplx z = foot - random_scale(seed, recipe.least_gap, 0.3) * times_i(slope) / magnitude(slope);
    assert_ok(stir_scene_add_vortex(scene, to_public(z), random_between(seed, -1, 1), NULL));
    if (stir_scene_check(scene, NULL) != STIR_OK)
        scene->vortex_count--;
}

stir_scene *random_scene(uint64_t seed, scene_recipe recipe) {
    stir_scene *scene = empty_scene();
    choose_domain(&seed, recipe.all_shapes, scene);
    while (scene->body_count < recipe.bodies)
        try_body(&seed, recipe, &scene);
    for (int64_t b = 0; b < scene->body_count; b++) {
        const cplx velocity =
            b == 0 ? unit_at(random_between(&seed, 0, 2 * STIR_PI)) : random_point(&seed, 0.7);
        assert_ok(stir_scene_set_motion(scene, b, to_public(velocity), random_between(&seed, -1, 1), NULL));
        assert_ok(stir_scene_set_circulation(scene, b, random_below(&seed, 2) * random_between(&seed, -1, 1),
                                             NULL));
    }
    if (random_below(&seed, 3) == 0)
        add_vortex(&seed, recipe, scene);
    return scene;
}
