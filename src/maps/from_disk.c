/* The map is Phi(Psi(z)). Phi takes ellipses above the wall onto the slits, and
 *
 *     Psi(z) = Re p + Im p * i (i + z) / (i - z),
 *
 * measured from the wall, takes the unit disk above it, with i going to infinity and 0 to p. That is chosen
 * so that Phi(p) = i, the paper's normalisation. */
#include "maps/from_disk.h"

#include "base/memory.h"
#include "base/status.h"
#include "maps/straight.h"

#include <float.h>

/* A slit is near i within this share of its length, or of 1. The image of 0 then moves to the first point of
 * a small lattice that has CLEAR_SHARE, or else to the clearest. Higher ones come first, since they spread
 * the slits out. */
#define NEAR_SHARE 0.02
#define CLEAR_SHARE 0.25
enum { SIDE = 5 };
static const double lattice_x[SIDE] = {0, 0.25, -0.25, 0.5, -0.5},
                    lattice_y[SIDE] = {0.5, 0.25, 0, -0.25, -0.5};

/* Over its size, how far a fitted quasi-ellipse may lie from the true one, whose points must count as fluid.
 */
#define FIT_ERROR 1e-12

typedef struct {
    stir_straight_slit_map straight;
    stir_scene *given, *disk;
    stir_locator *in_disk;
} disk_map;

static const stir_slit_map *slits_of(const stir_map *map) {
    return ((const stir_straight_slit_map *)map)->slits;
}

static double wall_of(const stir_map *map) {
    return map->ellipses->domain.walls[0].y;
}

static void free_map(stir_map *map) {
    disk_map *own = (disk_map *)map;
    stir_slit_map_free(own->straight.slits);
    stir_locator_free(own->in_disk);
    stir_scene_free(own->disk);
    stir_scene_free(own->given);
    free(own);
}

const stir_scene *stir_from_disk_scene(const stir_map *map) {
    return ((const disk_map *)map)->given;
}

/* Nearer to i than this, rounding leaves no digit of the image. */
static bool is_pole(cplx z) {
    return magnitude(z - I) < DBL_EPSILON;
}

/* Psi(z), which rounding may not take under the wall. The pole gives p, to stand in. */
static cplx out_of_disk(const stir_map *map, cplx z) {
    const cplx unit = is_pole(z) ? I : times_i(I + z) * reciprocal(I - z);
    return complex_of(creal(map->p) + cimag(map->p) * creal(unit),
                      wall_of(map) + cimag(map->p) * larger(cimag(unit), 0));
}

static stir_status go_forward(const stir_map *map, int64_t count, cplx *points, cplx *work) {
    cplx *images = STIR_NEW(cplx, count);
    if (!images)
        return STIR_NO_MEMORY;
    for (int64_t k = 0; k < count; k++)
        images[k] = out_of_disk(map, points[k]);
    const stir_status status = stir_slit_map_forward(slits_of(map), count, images, work);
    for (int64_t k = 0; k < count; k++)
        points[k] = is_pole(points[k]) ? complex_of(NAN, NAN) : images[k];
    free(images);
    return status;
}

static stir_status go_back(const stir_map *map, int64_t count, cplx *points, cplx *work) {
    const stir_status status = stir_slit_map_inverse(slits_of(map), count, points, work);
    for (int64_t k = 0; k < count; k++)
        points[k] = stir_into_disk(map, points[k]);
    return status;
}

stir_status stir_from_disk_jets(const stir_map *map, int64_t count, cplx *points, cplx *slopes) {
    const stir_slit_map *slits = slits_of(map);
    cplx *above = STIR_NEW(cplx, 2 * count);
    if (!above)
        return STIR_NO_MEMORY;
    for (int64_t k = 0; k < count; k++) {
        if (is_pole(points[k]) || !stir_in_fluid(map->in_domain, points[k]))
            points[k] = NAN;
        above[k] = out_of_disk(map, is_finite_point(points[k]) ? points[k] : 0) - slits->domain.origin;
    }
    const stir_status status =
        stir_discrete_map_evaluate(&slits->discrete, count, above, above + count, slopes);
    for (int64_t k = 0; k < count && status == STIR_OK; k++) {
        slopes[k] *= -2 * cimag(map->p) * reciprocal((I - points[k]) * (I - points[k]));
        points[k] =
            is_finite_point(points[k]) ? slits->image_origin + above[count + k] : complex_of(NAN, NAN);
    }
    free(above);
    return status;
}

/* The least distance to a slit, each over the smaller of its length and 1. */
static double clearance_of(const stir_scene *scene, cplx w) {
    double least = INFINITY;
    for (int64_t j = 0; j < scene->body_count; j++) {
        const stir_shape *slit = &scene->bodies[j].shape;
        least = smaller(least, stir_shape_nearest(slit, w).distance / smaller(2 * slit->a, 1));
    }
    return least;
}

static cplx choose_center_image(const stir_scene *scene) {
    const cplx usual = complex_of(0, scene->domain.walls[0].y + 1);
    cplx best = usual;
    double clearest = clearance_of(scene, usual);
    const bool is_near = clearest < NEAR_SHARE;
    for (int k = 0; k < SIDE * SIDE && is_near && clearest < CLEAR_SHARE; k++) {
        const cplx w = usual + complex_of(lattice_x[k % SIDE], lattice_y[k / SIDE]);
        const double clearance = clearance_of(scene, w);
        if (clearance > 1.01 * clearest) { /* near ties go to the first, whatever the rounding */
            clearest = clearance;
            best = w;
        }
    }
    return best;
}

typedef struct {
    const stir_map *map;
    const stir_shape *ellipse;
} quasi_ellipse;

static stir_complex quasi_ellipse_point(void *context, double t) {
    const quasi_ellipse *curve = context;
    return to_public(stir_into_disk(curve->map, stir_shape_point(curve->ellipse, t, NULL)));
}

static stir_status add_quasi_ellipse(disk_map *map, int64_t j, stir_error *error) {
    const stir_map *base = &map->straight.base;
    const stir_body *body = &base->ellipses->bodies[j];
    stir_shape *shape = NULL;
    stir_status status =
        stir_shape_curve(quasi_ellipse_point, &(quasi_ellipse){base, &body->shape}, 0, NULL, &shape, NULL);
    if (status == STIR_BAD_INPUT)
        return STIR_REFUSE(error, "%s is so small, or so far from i, that in the disk it is lost in rounding",
                           stir_scene_label(base->image, j).text);
    if (status == STIR_OK) {
        shape->rounding += FIT_ERROR * stir_box_diagonal(shape->bounds);
        status = stir_scene_take_body(map->disk, shape, body->name, NULL);
    }
    /* A point of the disk is rounded by about epsilon, which Psi' magnifies. */
    const cplx gap = I - stir_into_disk(base, body->shape.center);
    map->straight.slits->errors[j] +=
        DBL_EPSILON * cimag(base->p) / (abs_squared(gap) * base->image->bodies[j].shape.a);
    stir_shape_free(shape);
    return status;
}

static stir_status make_disk(disk_map *map, stir_error *error) {
    STIR_TRY(stir_unit_disk_scene(&map->disk));
    for (int64_t j = 0; j < map->given->body_count; j++)
        STIR_TRY(add_quasi_ellipse(map, j, error));
    map->in_disk = stir_locator_create(map->disk);
    return map->in_disk ? STIR_OK : STIR_NO_MEMORY;
}

static stir_status find_p(stir_map *map, stir_error *error) {
    cplx point = map->center_image = choose_center_image(map->image), work;
    const stir_status status = stir_slit_map_inverse(slits_of(map), 1, &point, &work);
    if (status == STIR_INACCURATE)
        return STIR_REFUSE(error,
                           "the map is too coarse to find the point that goes to i: ask for more nodes");
    map->p = point - complex_of(0, wall_of(map));
    return status;
}

static stir_status build(const stir_scene *scene, const stir_settings *settings, disk_map *map,
                         stir_error *error) {
    stir_map *base = &map->straight.base;
    base->free = free_map;
    STIR_TRY(stir_straight_preimage(scene, settings, &map->straight, error));
    STIR_TRY(stir_scene_copy(scene, &map->given));
    STIR_TRY(find_p(base, error));
    STIR_TRY(make_disk(map, error));
    base->kind = STIR_FROM_DISK;
    base->forward = go_forward;
    base->inverse = go_back;
    base->domain = map->disk;
    base->in_domain = map->in_disk;
    base->has_center = true;
    base->error_estimate = stir_largest(scene->body_count, map->straight.slits->errors);
    return stir_verdict_on_errors(scene, map->straight.slits->errors, settings->tolerance, error);
}

stir_status stir_map_disk_preimage(const stir_scene *scene, const stir_settings *settings, stir_map **map,
                                   stir_error *error) {
    STIR_TRY(stir_map_check_call(scene, map, error));
    if (scene->domain.wall_count == 0)
        return STIR_REFUSE(error,
                           "the preimage in the disk is that of slits above a wall, but the scene has %s",
                           scene->has_vessel ? "a vessel" : "no wall");
    const stir_settings resolved = stir_settings_resolve(settings, STIR_DEFAULT_TOLERANCE);
    disk_map *made = STIR_ZEROS(disk_map, 1);
    return stir_map_deliver(made ? build(scene, &resolved, made, error) : STIR_NO_MEMORY, (stir_map *)made,
                            map, error);
}
