/* How each body moves. */
#include "base/memory.h"
#include "geometry/bounds/input.h"
#include "scene/scene.h"

#include <inttypes.h>

static stir_status check_body(const stir_scene *scene, int64_t body, stir_error *error) {
    if (!scene)
        return STIR_REFUSE(error, "the scene is NULL");
    if (body == STIR_VESSEL)
        return STIR_REFUSE(error, "the vessel is at rest: it takes no motion, pivot or circulation");
    if (body < 0 || body >= scene->body_count)
        return STIR_REFUSE(error, "there is no body %" PRId64 ": the scene has %" PRId64 ", numbered from 0",
                           body, scene->body_count);
    return STIR_OK;
}

static void follow_path(stir_body *body) {
    if (body->leg_count == 0)
        return;
    const stir_leg *leg = body->legs;
    body->velocity =
        (leg->shift + times_i(body->pivot - leg->orbit_center) * leg->orbit_angle) / leg->duration;
    body->angular_velocity = leg->turn / leg->duration;
}

stir_status stir_scene_set_motion(stir_scene *scene, int64_t body, stir_complex velocity,
                                  double angular_velocity, stir_error *error) {
    STIR_TRY(check_body(scene, body, error));
    STIR_TRY(stir_check_range(from_public(velocity), "the velocity", error));
    STIR_TRY(stir_check_range(angular_velocity, "the angular velocity", error));
    scene->bodies[body].velocity = from_public(velocity);
    scene->bodies[body].angular_velocity = angular_velocity;
    follow_path(scene->bodies + body);
    return STIR_OK;
}

stir_status stir_scene_motion(const stir_scene *scene, int64_t body, stir_complex *pivot,
                              stir_complex *velocity, double *angular_velocity, stir_error *error) {
    STIR_TRY(check_body(scene, body, error));
    if (pivot)
        *pivot = to_public(scene->bodies[body].pivot);
    if (velocity)
        *velocity = to_public(scene->bodies[body].velocity);
    if (angular_velocity)
        *angular_velocity = scene->bodies[body].angular_velocity;
    return STIR_OK;
}

stir_status stir_scene_attach(stir_scene *scene, int64_t body, stir_error *error) {
    STIR_TRY(check_body(scene, body, error));
    scene->bodies[body].attached = true;
    return STIR_OK;
}

stir_status stir_scene_set_pivot(stir_scene *scene, int64_t body, stir_complex pivot, stir_error *error) {
    STIR_TRY(check_body(scene, body, error));
    STIR_TRY(stir_check_range(from_public(pivot), "the pivot", error));
    scene->bodies[body].pivot = from_public(pivot);
    follow_path(scene->bodies + body);
    return STIR_OK;
}

stir_status stir_scene_set_circulation(stir_scene *scene, int64_t body, double circulation,
                                       stir_error *error) {
    STIR_TRY(check_body(scene, body, error));
    STIR_TRY(stir_check_range(circulation, "the circulation", error));
    scene->bodies[body].circulation = circulation;
    return STIR_OK;
}

static stir_status check_leg(const stir_leg *leg, stir_error *error) {
    STIR_TRY(stir_check_positive(leg->duration, "the leg's duration", error));
    STIR_TRY(stir_check_range(leg->shift, "the leg's shift", error));
    STIR_TRY(stir_check_range(leg->orbit_center, "the orbit's center", error));
    STIR_TRY(stir_check_range(leg->orbit_angle, "the orbit's angle", error));
    STIR_TRY(stir_check_range(leg->turn, "the leg's turn", error));
    STIR_TRY(stir_check_range(leg->shift / leg->duration, "the leg's velocity", error));
    return stir_check_range(complex_of(leg->orbit_angle, leg->turn) / leg->duration,
                            "the leg's angular velocity", error);
}

static stir_status add_leg(stir_scene *scene, int64_t index, stir_leg leg, stir_error *error) {
    STIR_TRY(check_body(scene, index, error));
    STIR_TRY(check_leg(&leg, error));
    stir_body *body = scene->bodies + index;
    if (!STIR_RESERVE(body->legs, body->leg_capacity, body->leg_count + 1))
        return stir_explained(STIR_NO_MEMORY, error);
    body->legs[body->leg_count++] = leg;
    follow_path(body);
    return STIR_OK;
}

stir_status stir_scene_add_shift(stir_scene *scene, int64_t body, double duration, stir_complex shift,
                                 double turn, stir_error *error) {
    return add_leg(scene, body, (stir_leg){.duration = duration, .shift = from_public(shift), .turn = turn},
                   error);
}

stir_status stir_scene_add_orbit(stir_scene *scene, int64_t body, double duration, stir_complex center,
                                 double angle, double turn, stir_error *error) {
    const stir_leg leg = {
        .duration = duration, .orbit_center = from_public(center), .orbit_angle = angle, .turn = turn};
    return add_leg(scene, body, leg, error);
}
