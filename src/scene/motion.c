/* How each body moves. */
#include "geometry/bounds/input.h"
#include "scene/scene.h"

#include <inttypes.h>

stir_status stir_scene_check_body(const stir_scene *scene, int64_t body, stir_error *error) {
    if (!scene)
        return STIR_REFUSE(error, "the scene is NULL");
    if (body == STIR_VESSEL)
        return STIR_REFUSE(error, "the vessel is at rest: it takes no motion, pivot or circulation");
    if (body < 0 || body >= scene->body_count)
        return STIR_REFUSE(error, "there is no body %" PRId64 ": the scene has %" PRId64 ", numbered from 0",
                           body, scene->body_count);
    return STIR_OK;
}

stir_status stir_scene_set_motion(stir_scene *scene, int64_t body, stir_complex velocity,
                                  double angular_velocity, stir_error *error) {
    STIR_TRY(stir_scene_check_body(scene, body, error));
    STIR_TRY(stir_check_range(from_public(velocity), "the velocity", error));
    STIR_TRY(stir_check_range(angular_velocity, "the angular velocity", error));
    scene->bodies[body].velocity = from_public(velocity);
    scene->bodies[body].angular_velocity = angular_velocity;
    stir_body_follow_path(scene->bodies + body);
    return STIR_OK;
}

stir_status stir_scene_set_acceleration(stir_scene *scene, int64_t body, stir_complex acceleration,
                                        double angular_acceleration, stir_error *error) {
    STIR_TRY(stir_scene_check_body(scene, body, error));
    STIR_TRY(stir_check_range(from_public(acceleration), "the acceleration", error));
    STIR_TRY(stir_check_range(angular_acceleration, "the angular acceleration", error));
    scene->bodies[body].acceleration = from_public(acceleration);
    scene->bodies[body].angular_acceleration = angular_acceleration;
    stir_body_follow_path(scene->bodies + body);
    return STIR_OK;
}

stir_status stir_scene_motion(const stir_scene *scene, int64_t body, stir_complex *pivot,
                              stir_complex *velocity, double *angular_velocity, stir_error *error) {
    STIR_TRY(stir_scene_check_body(scene, body, error));
    if (pivot)
        *pivot = to_public(scene->bodies[body].pivot);
    if (velocity)
        *velocity = to_public(scene->bodies[body].velocity);
    if (angular_velocity)
        *angular_velocity = scene->bodies[body].angular_velocity;
    return STIR_OK;
}

stir_status stir_scene_attach(stir_scene *scene, int64_t body, stir_error *error) {
    STIR_TRY(stir_scene_check_body(scene, body, error));
    scene->bodies[body].attached = true;
    return STIR_OK;
}

stir_status stir_scene_set_pivot(stir_scene *scene, int64_t body, stir_complex pivot, stir_error *error) {
    STIR_TRY(stir_scene_check_body(scene, body, error));
    STIR_TRY(stir_check_range(from_public(pivot), "the pivot", error));
    scene->bodies[body].pivot = from_public(pivot);
    stir_body_follow_path(scene->bodies + body);
    return STIR_OK;
}

stir_status stir_scene_set_circulation(stir_scene *scene, int64_t body, double circulation,
                                       stir_error *error) {
    STIR_TRY(stir_scene_check_body(scene, body, error));
    STIR_TRY(stir_check_range(circulation, "the circulation", error));
    scene->bodies[body].circulation = circulation;
    scene->bodies[body].has_kutta = false;
    return STIR_OK;
}

stir_status stir_scene_set_kutta(stir_scene *scene, int64_t body, const stir_complex *trailing_edge,
                                 stir_error *error) {
    STIR_TRY(stir_scene_check_body(scene, body, error));
    const cplx point = trailing_edge ? from_public(*trailing_edge) : 0;
    STIR_TRY(stir_check_range(point, "the trailing edge", error));
    stir_body *own = &scene->bodies[body];
    own->circulation = 0;
    own->has_kutta = true;
    own->has_trailing_edge = trailing_edge;
    own->trailing_edge = point;
    return STIR_OK;
}

int64_t stir_kutta_count(const stir_scene *scene) {
    int64_t count = 0;
    for (int64_t b = 0; b < scene->body_count; b++)
        count += scene->bodies[b].has_kutta;
    return count;
}
