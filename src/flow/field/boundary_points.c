#include "flow/field/boundary_points.h"

#include "base/memory.h"
#include "base/parallel.h"

bool stir_boundary_points_init(stir_boundary_points *points, int64_t count) {
    *points = (stir_boundary_points){count, STIR_NEW(stir_fine_point, count), STIR_NEW(int64_t, count)};
    return points->fine_points && points->owners;
}

void stir_boundary_points_clear(stir_boundary_points *points) {
    free(points->fine_points);
    free(points->owners);
    *points = (stir_boundary_points){0};
}

void stir_place_nodes(const stir_field *field, stir_boundary_points points) {
    for (int64_t b = 0; b < field->boundary_count; b++)
        for (int64_t i = field->first_nodes[b]; i < field->first_nodes[b + 1]; i++) {
            points.fine_points[i] = (stir_fine_point){field->nodes.points[i], field->nodes.rests[i]};
            points.owners[i] = b;
        }
}

static bool place_contour(void *context, int64_t b, int thread) {
    (void)thread;
    const stir_contours *all = context;
    all->field->boundaries[b]->kind->place_contour(all->field->boundaries[b], all->terms + all->firsts[b]);
    return true;
}

bool stir_contours_init(stir_contours *contours, const stir_field *field) {
    int64_t *firsts = STIR_ZEROS(int64_t, field->boundary_count + 1);
    *contours = (stir_contours){field, firsts, NULL};
    if (!firsts)
        return false;
    for (int64_t b = 0; b < field->boundary_count; b++)
        firsts[b + 1] = firsts[b] + field->boundaries[b]->contour_count;
    contours->terms = STIR_NEW(stir_contour_term, firsts[field->boundary_count]);
    return contours->terms &&
           stir_parallel_each(stir_field_threads(field), field->boundary_count, place_contour, contours);
}

void stir_contours_clear(stir_contours *contours) {
    free(contours->firsts);
    free(contours->terms);
    *contours = (stir_contours){0};
}

bool stir_rule_init(stir_rule *rule, const stir_field *field, int64_t first, int64_t end,
                    stir_integrand integrand) {
    int64_t count = 0;
    for (int64_t b = first; b < end; b++)
        count += field->boundaries[b]->contour_count;
    rule->terms = STIR_NEW(stir_contour_term, count);
    if (!stir_boundary_points_init(&rule->points, count) || !rule->terms)
        return false;
    count = 0;
    for (int64_t b = first; b < end; b++) {
        const stir_boundary *boundary = field->boundaries[b];
        stir_contour_term *own = rule->terms + count;
        boundary->kind->place_contour(boundary, own);
        for (int64_t i = 0; i < boundary->contour_count; i++)
            if (integrand == STIR_FOR_BOUNDED ? stir_is_on_boundary(own[i]) : !own[i].skips_square) {
                rule->points.fine_points[count] = own[i].fine_point;
                rule->points.owners[count] = b;
                rule->terms[count++] = own[i];
            }
    }
    rule->points.count = count;
    return true;
}

void stir_rule_clear(stir_rule *rule) {
    stir_boundary_points_clear(&rule->points);
    free(rule->terms);
}
