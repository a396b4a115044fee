#include "flow/capacity/potentials.h"

#include "base/memory.h"
#include "base/status.h"
#include "flow/field/evaluate.h"
#include "scene/at_rest.h"
#include "scene/fixed.h"

static stir_status list_conductors(stir_conductors *conductors) {
    stir_scene *scene = conductors->scene;
    stir_fixed_boundary fixed;
    const stir_status status = stir_fixed_boundary_create(scene, &fixed, NULL);
    for (int64_t body = 0; body < scene->body_count && status == STIR_OK; body++) {
        conductors->places[body] = stir_is_joined(&fixed, body) ? -1 : conductors->count;
        if (conductors->places[body] < 0)
            continue;
        conductors->bodies[conductors->count++] = body;
        scene->bodies[body].circulation = 1;
    }
    stir_fixed_boundary_clear(&fixed);
    return status;
}

stir_status stir_conductors_create(const stir_scene *scene, stir_conductors *conductors) {
    *conductors = (stir_conductors){.bodies = STIR_NEW(int64_t, scene->body_count),
                                    .places = STIR_NEW(int64_t, scene->body_count)};
    if (!conductors->bodies || !conductors->places)
        return STIR_NO_MEMORY;
    STIR_TRY(stir_scene_at_rest(scene, 0, &conductors->scene));
    STIR_TRY(list_conductors(conductors));
    conductors->speed = stir_driving_speed(conductors->scene);
    /* Any circle that holds the bodies keeps P positive definite. */
    if (!stir_has_ground(scene))
        conductors->far_radius = stir_box_diagonal(stir_scene_bounds(scene));
    return STIR_OK;
}

void stir_conductors_clear(stir_conductors *conductors) {
    stir_scene_free(conductors->scene);
    free(conductors->bodies);
    free(conductors->places);
    *conductors = (stir_conductors){0};
}

/* psi at the check points of each boundary in turn. The caller frees it. */
static stir_status psi_on_boundaries(const stir_field *field, double **psi) {
    int64_t count = 0;
    for (int64_t b = 0; b < field->boundary_count; b++)
        count += field->boundaries[b]->check_count;
    stir_fine_point *points = STIR_NEW(stir_fine_point, count);
    cplx *normals = STIR_NEW(cplx, count);
    *psi = STIR_NEW(double, count);
    stir_status status = STIR_NO_MEMORY;
    if (points && normals && *psi) {
        for (int64_t b = 0, first = 0; b < field->boundary_count;
             first += field->boundaries[b++]->check_count)
            field->boundaries[b]->kind->place_checks(field->boundaries[b], points + first, normals + first);
        status = stir_field_evaluate(field, (stir_targets){count, points, NULL}, NULL, *psi);
    }
    free(points);
    free(normals);
    return status;
}

/* Summed as differences, which loses no digits to a large count. */
static double mean_of(int64_t count, const double *values) {
    double sum = 0;
    for (int64_t i = 0; i < count; i++)
        sum += values[i] - values[0];
    return values[0] + sum / count;
}

static double ground_of(const stir_conductors *conductors, const stir_field *field, const double *psi,
                        double total) {
    if (conductors->far_radius > 0)
        return -total * log(conductors->far_radius) / (2 * STIR_PI);
    if (!conductors->scene->has_vessel)
        return 0;
    for (int64_t b = 0; b + 1 < field->boundary_count; b++)
        psi += field->boundaries[b]->check_count;
    return mean_of(field->boundaries[field->boundary_count - 1]->check_count, psi);
}

stir_status stir_read_potentials(const stir_conductors *conductors, const stir_field *field, double total,
                                 double *potentials, double *spread) {
    double *psi;
    const stir_status status = psi_on_boundaries(field, &psi);
    const double ground = status == STIR_OK ? ground_of(conductors, field, psi, total) : 0, *own = psi;
    *spread = 0;
    for (int64_t b = 0; b < field->boundary_count && status == STIR_OK;
         own += field->boundaries[b++]->check_count) {
        const int64_t count = field->boundaries[b]->check_count;
        const int64_t place = b < conductors->scene->body_count ? conductors->places[b] : -1;
        const double level = place < 0 ? ground : mean_of(count, own);
        if (place >= 0)
            potentials[place] = level - ground;
        for (int64_t i = 0; i < count; i++)
            *spread = isnan(own[i]) ? INFINITY : larger(fabs(own[i] - level), *spread);
    }
    free(psi);
    return status;
}
