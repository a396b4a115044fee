/* Twice the energy is the integral of psi dphi round the bodies, less that round the vessel. On a boundary
 * psi is that of its rigid motion plus a constant, which multiplies the circulation. On a wall it is 0. */
#include "flow/integrals/energy.h"

#include "base/memory.h"
#include "base/status.h"
#include "flow/field/boundary_points.h"
#include "flow/integrals/ellipse_impulses.h"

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

static bool needs_contour(const stir_field *field, const stir_scene *scene, int64_t body) {
    return !scene->bodies[body].attached && !stir_is_whole_ellipse(field, scene, body);
}

static void add_contour(const stir_field *field, const stir_body *body, int64_t count,
                        const stir_contour_term *terms, const cplx *velocities, double *impulses) {
    for (int64_t i = 0; i < count; i++) {
        double psi[3];
        unit_psi(field, body, terms[i].anchor, psi);
        for (int k = 0; k < 3; k++)
            impulses[k] += psi[k] * dot(velocities[i], terms[i].step);
    }
}

static stir_status integrate(const stir_field *field, const stir_scene *scene, const stir_contours *all,
                             double *impulses) {
    stir_fine_point *fine_points = STIR_NEW(stir_fine_point, all->firsts[scene->body_count]);
    int64_t count = 0;
    for (int64_t b = 0; fine_points && b < scene->body_count; b++)
        for (int64_t i = all->firsts[b]; i < all->firsts[b + 1] && needs_contour(field, scene, b); i++)
            fine_points[count++] = all->terms[i].fine_point;
    cplx *velocities = STIR_NEW(cplx, count);
    const stir_status status =
        fine_points && velocities
            ? stir_field_evaluate(field, (stir_targets){count, fine_points, NULL}, velocities, NULL)
            : STIR_NO_MEMORY;
    for (int64_t b = 0, done = 0; b < scene->body_count && status == STIR_OK; b++) {
        const int64_t terms = needs_contour(field, scene, b) ? all->firsts[b + 1] - all->firsts[b] : 0;
        add_contour(field, &scene->bodies[b], terms, all->terms + all->firsts[b], velocities + done,
                    impulses + 3 * b);
        done += terms;
    }
    free(fine_points);
    free(velocities);
    return status;
}

stir_status stir_field_impulses(const stir_field *field, const stir_scene *scene, const stir_problem *problem,
                                double *impulses) {
    bool any_contour = false;
    for (int64_t b = 0; b < scene->body_count; b++) {
        impulses[3 * b] = impulses[3 * b + 1] = impulses[3 * b + 2] = 0;
        if (stir_is_whole_ellipse(field, scene, b))
            stir_ellipse_impulses(field, scene, problem, b, impulses + 3 * b);
        any_contour = any_contour || needs_contour(field, scene, b);
    }
    if (!any_contour)
        return STIR_OK;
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
    const stir_problem problem = stir_scene_problem(scene);
    stir_contours all = {0};
    double *impulses = STIR_NEW(double, 3 * scene->body_count), twice = 0;
    stir_status status = impulses ? stir_field_impulses(field, scene, &problem, impulses) : STIR_NO_MEMORY;
    for (int64_t b = 0; b < scene->body_count && status == STIR_OK; b++)
        twice += weighted_by_motion(&scene->bodies[b], impulses + 3 * b);
    if (status == STIR_OK && field->has_circulation)
        status =
            stir_contours_init(&all, field) ? add_circulations(field, scene, &all, &twice) : STIR_NO_MEMORY;
    *energy = twice / 2;
    stir_contours_clear(&all);
    free(impulses);
    return status;
}
