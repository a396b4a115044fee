/* Builds scenes of arbitrary shapes, and holds the geometry checks to what they promise. Most coordinates lie
 * on a coarse grid, some nudged by a hair, so that touching and nearly touching are common. */
#include "scene/locator.h"
#include "target.h"

enum { MOST_POINTS = 24, MOST_ITEMS = 6 };

typedef struct {
    const uint8_t *data;
    size_t left;
    double unit, offset;
} input;

static int next_byte(input *in) {
    if (in->left == 0)
        return 0;
    in->left--;
    return *in->data++;
}

static double next_number(input *in) {
    const int code = next_byte(in);
    if (code < 192)
        return (code % 32 - 12) / 4.0;
    const double base = (next_byte(in) % 32 - 12) / 4.0;
    if (code < 255)
        return base + ldexp(next_byte(in) % 2 ? 1 : -1, 192 - code);
    uint8_t bytes[sizeof(double)];
    for (size_t i = 0; i < sizeof bytes; i++)
        bytes[i] = (uint8_t)next_byte(in);
    double any;
    memcpy(&any, bytes, sizeof any);
    return any;
}

static stir_complex next_point(input *in) {
    const double x = next_number(in);
    return (stir_complex){in->unit * (x + in->offset), in->unit * next_number(in)};
}

/* A Fourier series, with coefficients for the frequencies from -2 to 3. */
static stir_complex series(void *context, double t) {
    const stir_complex *terms = context;
    cplx sum = 0;
    for (int k = -2; k <= 3; k++)
        sum += (from_public(terms[k + 2]) - (k ? from_public(terms[6]) : 0)) * unit_at(k * t);
    return to_public(sum);
}

static stir_status next_shape(input *in, stir_shape **shape, stir_error *error);

static stir_status next_union(input *in, stir_shape **shape, stir_error *error) {
    stir_shape *parts[3] = {NULL};
    int count = 0;
    for (int k = 0; k < 3 && in->left > 0; k++)
        count += next_shape(in, parts + count, error) == STIR_OK;
    const stir_status status = stir_shape_union(count, (const stir_shape *const *)parts, shape, error);
    for (int k = 0; k < count; k++)
        stir_shape_free(parts[k]);
    return status;
}

static stir_status next_rounded(input *in, int count, const stir_complex *points, stir_shape **shape,
                                stir_error *error) {
    double angles[MOST_POINTS], radii[MOST_POINTS];
    for (int i = 0; i < count; i++) {
        angles[i] = next_number(in) * STIR_PI;
        radii[i] = larger(next_number(in), 0) * in->unit / 4;
    }
    return stir_shape_rounded_polygon(count, points, angles, radii, shape, error);
}

static stir_status next_shape(input *in, stir_shape **shape, stir_error *error) {
    const int kind = next_byte(in) % 9;
    if (kind == 8)
        return next_union(in, shape, error);
    const int count = kind < 3 ? 2 : kind == 5 ? 7 : next_byte(in) % (MOST_POINTS + 1);
    stir_complex points[MOST_POINTS];
    for (int i = 0; i < count; i++)
        points[i] = next_point(in);
    const double number = next_number(in);
    switch (kind) {
    case 0:
        return stir_shape_circle(points[0], points[1].im, shape, error);
    case 1:
        return stir_shape_ellipse(points[0], points[1].im, number * in->unit, next_number(in) * STIR_PI,
                                  shape, error);
    case 2:
        return stir_shape_arc_slit(points[0], points[1], number * STIR_PI, shape, error);
    case 3:
        return stir_shape_polygon(count, points, shape, error);
    case 4:
        return stir_shape_outline(count, points, number, shape, error);
    case 6:
        return next_rounded(in, count, points, shape, error);
    case 7:
        return stir_shape_curved_slit(count, points, shape, error);
    default:
        return stir_shape_curve(series, points, number > 0, &number, shape, error);
    }
}

static void check_shape(const stir_shape *shape, cplx probe) {
    const double slack = 8 * shape->rounding;
    const double distance = stir_shape_nearest(shape, probe).distance;
    for (int i = 0; i < 7; i++) {
        const cplx z = stir_shape_point(shape, i, NULL);
        require(stir_boxes_meet(shape->bounds, stir_box_around(z, slack)));
        require(stir_shape_nearest(shape, z).distance <= slack);
        require(!(magnitude(z - probe) + slack < distance * (1 - 1e-12)));
    }
    if (shape->is_open)
        return;
    require(shape->area > 0 && is_finite_point(shape->center));
    const cplx deep = stir_shape_deep_point(shape);
    if (shape->area > 100 * slack * stir_box_diagonal(shape->bounds))
        require(stir_shape_side(shape, deep) == STIR_INSIDE);
}

static void add_item(input *in, stir_scene *scene) {
    const int role = next_byte(in) % 8;
    stir_shape *shape = NULL;
    stir_error error = {""};
    if (role == 7) {
        stir_scene_set_wall(scene, next_point(in).im, NULL);
    } else if (role == 6) {
        stir_scene_add_vortex(scene, next_point(in), 1, NULL);
    } else if (!succeeded(next_shape(in, &shape, &error), &error)) {
        require(!shape);
    } else {
        const cplx probe = from_public(next_point(in));
        check_shape(shape, magnitude(probe) < 1e70 ? probe : 0);
        (void)(role == 5 ? stir_scene_set_vessel(scene, shape, NULL)
                         : stir_scene_add_body(scene, shape, "x", NULL));
        if (role >= 2 && role < 5)
            stir_scene_attach(scene, scene->body_count - 1, NULL);
        stir_shape_free(shape);
    }
}

/* In a scene that passed, a boundary keeps to one side of each other, and its distance is a lower bound. */
static void check_apart(const stir_shape *shape, const stir_shape *other, stir_side forbidden) {
    const double slack = 8 * larger(shape->rounding, other->rounding);
    const double distance = stir_shape_distance(shape, other);
    for (int i = 0; i < 32; i++) {
        const cplx z = stir_shape_point(shape, i * STIR_PI / 16, NULL);
        const double seen = stir_shape_nearest(other, z).distance;
        require(distance <= seen + slack);
        require(seen <= slack || stir_shape_side(other, z) != forbidden);
    }
}

static void check_valid_scene(const stir_scene *scene) {
    for (int64_t i = 0; i < scene->body_count; i++) {
        const stir_shape *shape = &scene->bodies[i].shape;
        require(stir_scene_outline(scene, i, 0, NULL) >= 2);
        if (scene->bodies[i].attached)
            continue;
        if (scene->has_vessel)
            check_apart(shape, &scene->vessel, STIR_OUTSIDE);
        for (int64_t j = 0; j < scene->body_count; j++)
            if (j != i)
                check_apart(shape, &scene->bodies[j].shape, STIR_INSIDE);
    }
    stir_locator *locator = stir_locator_create(scene);
    for (int64_t i = 0; i < scene->vortex_count; i++)
        require(stir_in_fluid(locator, scene->vortices[i].position));
    stir_locator_free(locator);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const double units[] = {1, 0.1, 1e-59, 1e59}, offsets[] = {0, 0, 1e6, 1e13};
    input in = {data, size, 1, 0};
    const int frame = next_byte(&in);
    in.unit = units[frame % 4];
    in.offset = offsets[frame / 4 % 4];
    stir_scene *scene;
    stir_error error = {""};
    require(stir_scene_create(&scene, NULL) == STIR_OK);
    for (int i = 0; i < MOST_ITEMS && in.left > 0; i++)
        add_item(&in, scene);
    if (succeeded(stir_scene_check(scene, &error), &error))
        check_valid_scene(scene);
    stir_scene_free(scene);
    return 0;
}
