#include "gap.h"

static void take_nearer(web_gap *gap, cplx offset) {
    const double distance = magnitude(offset);
    if (distance < gap->distance)
        *gap = (web_gap){distance, distance > 0 ? offset / distance : 0};
}

static void take_wall(web_gap *gap, stir_wall wall, double height) {
    take_nearer(gap, complex_of(0, wall.up * height));
}

static int first_boundary(const stir_scene *scene) {
    return scene->has_vessel ? STIR_VESSEL : 0;
}

static const stir_shape *boundary_of(const stir_scene *scene, int body) {
    return body == STIR_VESSEL ? &scene->vessel : &scene->bodies[body].shape;
}

web_gap web_gap_of_body(const stir_scene *scene, int body, double reach) {
    const stir_shape *shape = &scene->bodies[body].shape;
    web_gap gap = {reach, 0};
    for (int b = first_boundary(scene); b < scene->body_count; b++) {
        const stir_shape *other = boundary_of(scene, b);
        if (b == body || !stir_boxes_meet(stir_box_grown(shape->bounds, reach), other->bounds) ||
            stir_shape_distance(shape, other) >= reach)
            continue;
        const stir_gap ends = stir_shape_gap(shape, other);
        take_nearer(&gap, ends.on_a - ends.on_b);
    }
    for (int w = 0; w < scene->domain.wall_count; w++)
        take_wall(&gap, scene->domain.walls[w],
                  larger(stir_wall_gap(scene->domain.walls[w], shape->bounds), 0));
    return gap;
}

web_gap web_gap_of_point(const stir_scene *scene, cplx z, double reach) {
    web_gap gap = {reach, 0};
    for (int b = first_boundary(scene); b < scene->body_count; b++) {
        const stir_shape *shape = boundary_of(scene, b);
        if (stir_boxes_meet(stir_box_around(z, gap.distance), shape->bounds))
            take_nearer(&gap, z - stir_shape_nearest(shape, z).point);
    }
    for (int w = 0; w < scene->domain.wall_count; w++)
        take_wall(&gap, scene->domain.walls[w], stir_wall_height(scene->domain.walls[w], z));
    return gap;
}
