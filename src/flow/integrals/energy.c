/* Twice the energy is the integral of psi dphi round the bodies, less that round the vessel. On a boundary
 * psi is that of its rigid motion plus a constant, which multiplies the circulation. On a wall it is 0. */
#include "flow/integrals/energy.h"

#include "base/memory.h"
#include "base/status.h"
#include "flow/field/boundary_points.h"

bool stir_energy_is_finite(const stir_scene *scene) {
    double net = 0, gross = 0;
    for (int64_t k = 0; k < stir_singularity_count(scene); k++)
        if (stir_singularity_at(scene, k).charge != 0)
            return false;
    for (int64_t b = 0; b < scene->body_count; b++) {
        net += scene->bodies[b].circulation;
        gross += fabs(scene->bodies[b].circulation);
    }
    return scene->stream == 0 &&
           (scene->has_vessel || scene->domain.wall_count > 0 || fabs(net) <= 8 * DBL_EPSILON * gross);
}

/* The stream functions of the three unit motions. */
static void unit_psi(const stir_field *field, const stir_body *body, cplx z, double *psi) {
    const cplx arm = z - (body->pivot - field->origin);
    psi[0] = cimag(arm);
    psi[1] = -creal(arm);
    psi[2] = -abs_squared(arm) / 2;
}

static double weighted_by_motion(const stir_body *body, const double *values) {
    return creal(body->velocity) * values[0] + cimag(body->velocity) * values[1] +
           body->angular_velocity * values[2];
}

static stir_status integrate(const stir_field *field, const stir_scene *scene, const stir_contours *all,
                             double *impulses) {
    const int64_t count = all->firsts[scene->body_count];
    stir_fine_point *fine_points = STIR_NEW(stir_fine_point, count);
    cplx *velocities = STIR_NEW(cplx, count);
    stir_status status = STIR_NO_MEMORY;
    if (fine_points && velocities) {
        for (int64_t i = 0; i < count; i++)
            fine_points[i] = all->terms[i].fine_point;
        status = stir_field_evaluate(field, (stir_targets){count, fine_points, NULL}, velocities, NULL);
    }
    for (int64_t b = 0; b < scene->body_count && status == STIR_OK; b++) {
        double *impulse = impulses + 3 * b, psi[3];
        impulse[0] = impulse[1] = impulse[2] = 0;
        for (int64_t i = all->firsts[b]; i < all->firsts[b + 1] && !scene->bodies[b].attached; i++) {
            unit_psi(field, &scene->bodies[b], all->terms[i].anchor, psi);
            for (int k = 0; k < 3; k++)
                impulse[k] += psi[k] * dot(velocities[i], all->terms[i].step);
        }
    }
    free(fine_points);
    free(velocities);
    return status;
}

stir_status stir_field_impulses(const stir_field *field, const stir_scene *scene, double *impulses) {
    stir_contours all;
    const stir_status status =
        stir_contours_init(&all, field) ? integrate(field, scene, &all, impulses) : STIR_NO_MEMORY;
    stir_contours_clear(&all);
    return status;
}

/* The point of the boundary with the longest step, which is well away from corners. An attached body may have
 * none, but it has no circulation either. */
static stir_fine_point plain_point(const stir_contours *all, int64_t b) {
    if (all->firsts[b] == all->firsts[b + 1])
        return (stir_fine_point){0, 0};
    const stir_contour_term *best = &all->terms[all->firsts[b]];
    for (const stir_contour_term *term = best; term < all->terms + all->firsts[b + 1]; term++)
        if (stir_is_on_boundary(*term) && abs_squared(term->step) > abs_squared(best->step))
            best = term;
    return best->fine_point;
}

static stir_status add_circulations(const stir_field *field, const stir_scene *scene,
                                    const stir_contours *all, double *twice) {
    const int64_t count = field->boundary_count;
    stir_fine_point *fine_points = STIR_NEW(stir_fine_point, count);
    double *psi = STIR_NEW(double, count);
    stir_status status = STIR_NO_MEMORY;
    if (fine_points && psi) {
        for (int64_t b = 0; b < count; b++)
            fine_points[b] = plain_point(all, b);
        status = stir_field_evaluate(field, (stir_targets){count, fine_points, NULL}, NULL, psi);
    }
    for (int64_t b = 0; b < scene->body_count && status == STIR_OK; b++) {
        if (scene->bodies[b].circulation == 0)
            continue;
        double rigid[3];
        unit_psi(field, &scene->bodies[b], fine_points[b].at, rigid);
        const double outer = scene->has_vessel ? psi[count - 1] : 0;
        *twice +=
            (psi[b] - weighted_by_motion(&scene->bodies[b], rigid) - outer) * scene->bodies[b].circulation;
    }
    free(fine_points);
    free(psi);
    return status;
}

stir_status stir_field_energy(const stir_field *field, const stir_scene *scene, double *energy) {
    stir_contours all;
    double *impulses = STIR_NEW(double, 3 * scene->body_count), twice = 0;
    stir_status status = stir_contours_init(&all, field) && impulses ? integrate(field, scene, &all, impulses)
                                                                     : STIR_NO_MEMORY;
    for (int64_t b = 0; b < scene->body_count && status == STIR_OK; b++)
        twice += weighted_by_motion(&scene->bodies[b], impulses + 3 * b);
    if (status == STIR_OK && field->has_circulation)
        status = add_circulations(field, scene, &all, &twice);
    *energy = twice / 2;
    stir_contours_clear(&all);
    free(impulses);
    return status;
}
