/* Building, copying and reading a scene. */
#include "scene/scene.h"

#include "base/memory.h"
#include "geometry/bounds/input.h"
#include "scene/attached.h"
#include "stirflow/limits.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

stir_status stir_scene_create(stir_scene **scene, stir_error *error) {
    if (!scene)
        return STIR_REFUSE(error, "the place for the new scene is NULL");
    *scene = STIR_ZEROS(stir_scene, 1);
    if (*scene)
        (*scene)->density = 1;
    return stir_explained(*scene ? STIR_OK : STIR_NO_MEMORY, error);
}

static void clear_body(stir_body *body) {
    stir_shape_clear(&body->shape);
    free(body->name);
    stir_legs_clear(&body->path);
}

void stir_scene_free(stir_scene *scene) {
    if (!scene)
        return;
    for (int64_t i = 0; i < scene->body_count; i++)
        clear_body(scene->bodies + i);
    for (int64_t i = 0; i < scene->vortex_count; i++)
        stir_legs_clear(&scene->vortices[i].drive.path);
    for (int64_t i = 0; i < scene->source_count; i++)
        stir_legs_clear(&scene->sources[i].drive.path);
    free(scene->bodies);
    free(scene->vortices);
    free(scene->sources);
    stir_shape_clear(&scene->vessel);
    stir_strings_clear(&scene->origin.files);
    stir_strings_clear(&scene->origin.notes);
    free(scene);
}

/* Replaces a borrowed path by a copy, or on failure by none. */
static bool own_path(stir_legs *path) {
    const stir_legs borrowed = *path;
    return stir_legs_copy(&borrowed, path);
}

/* Takes the numbers from model, and copies its legs, the shape and the name. */
static stir_status append_body(stir_scene *scene, stir_body model, const stir_shape *shape,
                               const char *name) {
    if (!STIR_RESERVE(scene->bodies, scene->body_capacity, scene->body_count + 1))
        return STIR_NO_MEMORY;
    model.name = name ? stir_duplicate(name, (int64_t)strlen(name) + 1, 1) : NULL;
    const bool has_path = own_path(&model.path);
    if (stir_shape_copy(shape, &model.shape) != STIR_OK || (name && !model.name) || !has_path) {
        clear_body(&model);
        return STIR_NO_MEMORY;
    }
    scene->bodies[scene->body_count++] = model;
    return STIR_OK;
}

static stir_status check_scene(const stir_scene *scene, stir_error *error) {
    return scene ? STIR_OK : STIR_REFUSE(error, "the scene is NULL");
}

static stir_status check_scene_and_shape(const stir_scene *scene, const stir_shape *shape,
                                         stir_error *error) {
    return shape ? check_scene(scene, error) : STIR_REFUSE(error, "the shape is NULL");
}

stir_status stir_scene_add_body(stir_scene *scene, const stir_shape *shape, const char *name,
                                stir_error *error) {
    STIR_TRY(check_scene_and_shape(scene, shape, error));
    if (scene->body_count >= STIR_MAX_BODIES)
        return STIR_REFUSE(error, "the scene has more bodies than the limit of %d", STIR_MAX_BODIES);
    /* A copy, as the shape may be one of this scene's, which growing the array would move. */
    const stir_shape held = *shape;
    return stir_explained(append_body(scene, (stir_body){.pivot = held.center}, &held, name), error);
}

stir_status stir_scene_take_body(stir_scene *scene, stir_shape *shape, const char *name, stir_error *error) {
    STIR_TRY(stir_scene_add_body(scene, &(stir_shape){.center = shape->center}, name, error));
    scene->bodies[scene->body_count - 1].shape = *shape;
    *shape = (stir_shape){0};
    return STIR_OK;
}

stir_status stir_scene_set_vessel(stir_scene *scene, const stir_shape *shape, stir_error *error) {
    STIR_TRY(check_scene_and_shape(scene, shape, error));
    if (shape->is_open)
        return STIR_REFUSE(error, "a slit cannot be the vessel, which must be a closed shape");
    stir_shape vessel;
    STIR_TRY(stir_explained(stir_shape_copy(shape, &vessel), error));
    stir_shape_clear(&scene->vessel);
    scene->vessel = vessel;
    scene->has_vessel = true;
    return STIR_OK;
}

stir_status stir_scene_set_stream(stir_scene *scene, stir_complex velocity, stir_error *error) {
    STIR_TRY(check_scene(scene, error));
    STIR_TRY(stir_check_range(from_public(velocity), "the stream", error));
    scene->stream = from_public(velocity);
    return STIR_OK;
}

stir_status stir_scene_add_vortex(stir_scene *scene, stir_complex position, double circulation,
                                  stir_error *error) {
    STIR_TRY(check_scene(scene, error));
    STIR_TRY(stir_check_range(from_public(position), "the vortex's position", error));
    STIR_TRY(stir_check_range(circulation, "the vortex's circulation", error));
    if (scene->vortex_count >= STIR_MAX_VORTICES)
        return STIR_REFUSE(error, "the scene has more vortices than the limit of %d", STIR_MAX_VORTICES);
    if (!STIR_RESERVE(scene->vortices, scene->vortex_capacity, scene->vortex_count + 1))
        return stir_explained(STIR_NO_MEMORY, error);
    scene->vortices[scene->vortex_count++] =
        (stir_vortex){.position = from_public(position), .circulation = circulation};
    return STIR_OK;
}

static stir_status copy_parts(const stir_scene *scene, stir_scene *copy) {
    copy->vortices = stir_duplicate(scene->vortices, scene->vortex_count, sizeof(stir_vortex));
    copy->sources = stir_duplicate(scene->sources, scene->source_count, sizeof(stir_source));
    if (!copy->vortices || !copy->sources ||
        !STIR_RESERVE(copy->bodies, copy->body_capacity, scene->body_count))
        return STIR_NO_MEMORY;
    copy->vortex_capacity = scene->vortex_count;
    copy->source_capacity = scene->source_count;
    while (copy->vortex_count < scene->vortex_count)
        if (!own_path(&copy->vortices[copy->vortex_count++].drive.path))
            return STIR_NO_MEMORY;
    while (copy->source_count < scene->source_count)
        if (!own_path(&copy->sources[copy->source_count++].drive.path))
            return STIR_NO_MEMORY;
    copy->density = scene->density;
    for (int64_t i = 0; i < scene->body_count; i++)
        STIR_TRY(append_body(copy, scene->bodies[i], &scene->bodies[i].shape, scene->bodies[i].name));
    copy->domain = scene->domain;
    copy->stream = scene->stream;
    return scene->has_vessel ? stir_scene_set_vessel(copy, &scene->vessel, NULL) : STIR_OK;
}

stir_status stir_scene_copy(const stir_scene *scene, stir_scene **copy) {
    STIR_TRY(stir_scene_create(copy, NULL));
    const stir_status status = copy_parts(scene, *copy);
    if (status != STIR_OK) {
        stir_scene_free(*copy);
        *copy = NULL;
    }
    return status;
}

int64_t stir_scene_body_count(const stir_scene *scene) {
    return scene ? scene->body_count : 0;
}

const char *stir_scene_body_name(const stir_scene *scene, int64_t body) {
    return scene && body >= 0 && body < scene->body_count ? scene->bodies[body].name : NULL;
}

int stir_scene_wall(const stir_scene *scene, double *y) {
    if (!scene || scene->domain.wall_count != 1)
        return 0;
    if (y)
        *y = scene->domain.walls[0].y;
    return 1;
}

int64_t stir_scene_vortices(const stir_scene *scene, int64_t capacity, stir_complex *positions) {
    const int64_t count = scene ? scene->vortex_count : 0;
    for (int64_t i = 0; positions && i < min_count(count, capacity); i++)
        positions[i] = to_public(scene->vortices[i].position);
    return count;
}

stir_box stir_scene_bounds(const stir_scene *scene) {
    stir_box bounds =
        scene->has_vessel ? scene->vessel.bounds : (stir_box){INFINITY, INFINITY, -INFINITY, -INFINITY};
    for (int64_t i = 0; i < scene->body_count; i++)
        if (!scene->bodies[i].attached)
            bounds = stir_box_union(bounds, scene->bodies[i].shape.bounds);
        else if (!scene->has_vessel)
            bounds =
                stir_box_union(bounds, stir_bounds_within_walls(&scene->domain, &scene->bodies[i].shape));
    for (int64_t i = 0; i < stir_singularity_count(scene); i++)
        bounds = stir_box_union(bounds, stir_box_around(stir_singularity_at(scene, i).position, 0));
    if (bounds.x0 <= bounds.x1)
        return bounds;
    return stir_box_around(stir_domain_origin(&scene->domain, 0) + 0.5 * I * scene->domain.wall_count, 0.5);
}

stir_box_tree *stir_scene_body_tree(const stir_scene *scene) {
    stir_strip *strips = STIR_NEW(stir_strip, scene->body_count);
    if (!strips)
        return NULL;
    for (int64_t i = 0; i < scene->body_count; i++)
        strips[i] = scene->bodies[i].shape.strip;
    stir_box_tree *tree = stir_box_tree_of_strips(scene->body_count, strips);
    free(strips);
    return tree;
}

static stir_label label_of(const stir_scene *scene, int64_t body, bool tells_copies) {
    enum { LONGEST_NAME = 80 };
    stir_label label = {"the vessel"};
    const char *name = stir_scene_body_name(scene, body);
    const stir_copy copy = stir_copy_at(&scene->copies.bodies, max_count(body, 0));
    const char *prefix = tells_copies && !stir_is_home(copy.cell) ? "a copy of " : "";
    if (name && *name) {
        int length = 0;
        while (name[length] && length < LONGEST_NAME)
            length++;
        while (length > 0 && ((unsigned char)name[length] & 0xC0) == 0x80)
            length--; /* to the start of a UTF-8 character */
        (void)snprintf(label.text, sizeof label.text, "%sbody %" PRId64 " (\"%.*s%s\")", prefix, copy.item,
                       length, name, name[length] ? "..." : "");
    } else if (body != STIR_VESSEL) {
        (void)snprintf(label.text, sizeof label.text, "%sbody %" PRId64, prefix, copy.item);
    }
    return label;
}

stir_label stir_scene_label(const stir_scene *scene, int64_t body) {
    return label_of(scene, body, true);
}

stir_label stir_label_of_original(const stir_scene *scene, int64_t body) {
    return label_of(scene, body, false);
}
