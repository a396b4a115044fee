/* Lift and moment coefficients, as wing sections have them. */
#include "base/status.h"
#include "scene/trailing_edge.h"
#include "stirflow/loads.h"

static const stir_coefficients NONE = {NAN, NAN, NAN};

static cplx trailing_edge_of(const stir_scene *scene, int64_t body) {
    stir_trailing_edge edge;
    return stir_find_trailing_edge(scene, body, &edge, NULL) == STIR_OK ? edge.point : NAN;
}

/* From the trailing edge that is furthest downstream to the furthest point; NaN if there is no section. */
static void find_chord(const stir_scene *scene, int64_t first, int64_t end, cplx *tail, cplx *nose) {
    *tail = NAN;
    for (int64_t b = first; b < end; b++)
        if (scene->bodies[b].has_kutta) {
            const cplx edge = trailing_edge_of(scene, b);
            *tail = dot(*tail - edge, scene->stream) >= 0 ? *tail : edge;
        }
    *nose = *tail;
    for (int64_t b = first; b < end && is_finite_point(*tail); b++)
        if (scene->bodies[b].has_kutta) {
            const cplx point = stir_leading_edge(&scene->bodies[b].shape, *tail);
            *nose = abs_squared(point - *tail) > abs_squared(*nose - *tail) ? point : *nose;
        }
}

/* Of those bodies from first to end that have the Kutta condition. */
static stir_coefficients coefficients_of(const stir_scene *scene, const stir_load *loads, int64_t first,
                                         int64_t end) {
    cplx tail, nose, force = 0;
    find_chord(scene, first, end, &tail, &nose);
    if (scene->stream == 0 || !is_finite_point(tail))
        return NONE;
    const cplx quarter = nose + (tail - nose) / 4;
    double torque = 0;
    for (int64_t b = first; b < end; b++)
        if (scene->bodies[b].has_kutta) {
            force += from_public(loads[b].force);
            torque += loads[b].torque + cross(scene->bodies[b].pivot - quarter, from_public(loads[b].force));
        }
    const double chord = cabs(tail - nose), speed = cabs(scene->stream);
    const double unit = scene->density * speed * speed * chord / 2;
    return (stir_coefficients){chord, cross(scene->stream / speed, force) / unit, -torque / chord / unit};
}

stir_status stir_lift_coefficients(const stir_scene *scene, const stir_load *loads, stir_coefficients *bodies,
                                   stir_coefficients *total, stir_error *error) {
    if (!scene || (!loads && scene->body_count > 0))
        return STIR_REFUSE(error, "the scene or its loads are NULL");
    for (int64_t b = 0; bodies && b < scene->body_count; b++)
        bodies[b] = coefficients_of(scene, loads, b, b + 1);
    if (total)
        *total = coefficients_of(scene, loads, 0, scene->body_count);
    return STIR_OK;
}
