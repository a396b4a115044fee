/* Let H = chi + i psi be analytic inside the body, with psi that of a unit motion. The rest of the flow is
 * analytic there too, so its part of the integral of H dw vanishes. For the body's own charges q and velocity
 * V that leaves
 *
 *     integral of psi dphi = 2 pi Re(sum of q H) - integral over the body of grad chi . V.
 *
 * For a translation H is linear. For a spin about the centre it is -i (kappa s^2 + c), with s in the
 * ellipse's own axes, kappa = (a^2 - b^2) / (2 (a^2 + b^2)) and c = a^2 b^2 / (a^2 + b^2). */
#include "flow/integrals/ellipse_impulses.h"

bool stir_is_whole_ellipse(const stir_field *field, const stir_scene *scene, int64_t body) {
    return scene->bodies[body].shape.kind != STIR_CHAIN && !scene->bodies[body].attached &&
           !field->boundaries[body]->kind->weights;
}

/* The sums of q, q (z - centre) and q (z - centre)^2. */
static void find_moments(const stir_field *field, int64_t body, stir_fine_point centre, cplx *moments) {
    const stir_nodes nodes = stir_field_nodes(field, body);
    cplx net = 0, first = 0, second = 0;
    for (int64_t i = 0; i < field->boundaries[body]->node_count; i++) {
        const cplx offset = stir_fine_offset((stir_fine_point){nodes.points[i], nodes.rests[i]}, centre);
        net += nodes.charges[i];
        first += nodes.charges[i] * offset;
        second += nodes.charges[i] * offset * offset;
    }
    /* No fluid leaves a body. */
    moments[0] = complex_of(0, cimag(net));
    moments[1] = first;
    moments[2] = second;
}

void stir_ellipse_impulses(const stir_field *field, const stir_scene *scene, const stir_problem *problem,
                           int64_t body, double *impulses) {
    const stir_shape *shape = &scene->bodies[body].shape;
    const stir_fine_point centre = stir_fine_point_at(shape->center, -field->origin);
    const double a = shape->a, b = shape->b, area = STIR_PI * a * b;
    const double kappa = (a - b) * (a + b) / (2 * (a * a + b * b)), c = b * b / (1 + b * b / (a * a));
    const cplx arm = shape->center - scene->bodies[body].pivot, end = centre.at + a;
    const cplx velocity = stir_prescribed_velocity(problem, field, body, centre.at);
    const double spin =
        cimag(stir_prescribed_velocity(problem, field, body, end) - velocity) / creal(end - centre.at);
    cplx moments[3];
    find_moments(field, body, centre, moments);
    const cplx turning = kappa * moments[2] * conj(shape->axis * shape->axis) + conj(arm) * moments[1] +
                         (c + abs_squared(arm) / 2) * moments[0];
    impulses[0] = 2 * STIR_PI * (creal(moments[1]) - cimag(arm) * cimag(moments[0])) - area * creal(velocity);
    impulses[1] = 2 * STIR_PI * (cimag(moments[1]) + creal(arm) * cimag(moments[0])) - area * cimag(velocity);
    impulses[2] =
        2 * STIR_PI * cimag(turning) - area * (cross(arm, velocity) + kappa * spin * (a - b) * (a + b) / 2);
}
