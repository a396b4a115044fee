#include "flow/solve/problem.h"

static double body_speed(const stir_body *body, cplx velocity, double spin) {
    const stir_box bounds = body->shape.bounds;
    const double size = larger(bounds.x1 - bounds.x0, bounds.y1 - bounds.y0) / 2;
    return larger(cabs(velocity + spin * times_i(body->shape.center - body->pivot)), fabs(spin) * size);
}

double stir_scene_speed(const stir_scene *scene) {
    double speed = cabs(scene->stream), circulation = 0;
    for (int64_t b = 0; b < scene->body_count; b++) {
        const stir_body *body = &scene->bodies[b];
        speed = larger(body_speed(body, body->velocity, body->angular_velocity), speed);
        circulation = larger(fabs(body->circulation), circulation);
    }
    for (int64_t k = 0; k < stir_singularity_count(scene); k++)
        circulation = larger(2 * STIR_PI * magnitude(stir_singularity_at(scene, k).charge), circulation);
    const double size = stir_box_diagonal(stir_scene_bounds(scene));
    return larger(size > 0 ? circulation / (STIR_PI * size) : 0, speed);
}

double stir_driving_speed(const stir_scene *scene) {
    const double speed = stir_scene_speed(scene);
    return speed > 0 ? speed : 1;
}

static double given_circulation(const stir_problem *problem, int64_t body) {
    return ((const stir_scene *)problem->data)->bodies[body].circulation;
}

static cplx given_velocity(const stir_problem *problem, const stir_field *field, int64_t boundary, cplx z) {
    return stir_velocity_at(stir_motion_of(field, problem->data, boundary), z);
}

stir_problem stir_scene_problem(const stir_scene *scene) {
    return (stir_problem){.stream = scene->stream,
                          .has_points = true,
                          .has_kutta = true,
                          .circulation = given_circulation,
                          .velocity = given_velocity,
                          .speed = stir_driving_speed(scene),
                          .data = scene};
}

static cplx unit_translation(int64_t index) {
    return complex_of(index % 3 == 0, index % 3 == 1);
}

static cplx unit_velocity(const stir_problem *problem, const stir_field *field, int64_t boundary, cplx z) {
    if (boundary != problem->index / 3)
        return 0;
    const cplx pivot = ((const stir_scene *)problem->data)->bodies[boundary].pivot;
    return problem->index % 3 == 2 ? times_i(z - (pivot - field->origin)) : unit_translation(problem->index);
}

stir_problem stir_unit_motion_problem(const stir_scene *scene, int64_t index) {
    const double speed = body_speed(&scene->bodies[index / 3], unit_translation(index), index % 3 == 2);
    return (stir_problem){.velocity = unit_velocity, .speed = speed, .data = scene, .index = index};
}
