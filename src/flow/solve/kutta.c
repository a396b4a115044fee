#include "flow/solve/kutta.h"

#include "base/dense.h"
#include "base/memory.h"
#include "base/status.h"
#include "flow/field/evaluate.h"
#include "scene/trailing_edge.h"

enum { SIDE_POINTS = 4 };

struct stir_kutta_condition {
    int64_t body;
    double size;
    stir_edge_weights weights; /* of a sharp edge; those of the unknowns are NULL at a blunt one */
    int64_t first_side;
    cplx tangents[SIDE_POINTS]; /* scaled */
};

void stir_kutta_clear(stir_kutta *kutta) {
    for (int64_t k = 0; k < kutta->count; k++)
        free(kutta->conditions[k].weights.unknowns);
    free(kutta->conditions);
    free(kutta->sides);
    *kutta = (stir_kutta){0};
}

/* The weights take the difference of speeds, times the root of the depth, along a straight line to depth 0.
 */
static void add_sides(stir_kutta *kutta, stir_kutta_condition *condition, const stir_station *stations) {
    for (int k = 0; k < SIDE_POINTS; k++) {
        const stir_station *own = &stations[k / 2], *other = &stations[1 - k / 2];
        const double weight = sqrt(own->depth / condition->size) * other->depth / (other->depth - own->depth);
        kutta->sides[kutta->side_count++] = own->points[k % 2];
        condition->tangents[k] = weight * own->tangents[k % 2];
    }
}

static stir_status add_condition(stir_kutta *kutta, const stir_field *field, const stir_scene *scene,
                                 int64_t body) {
    stir_trailing_edge edge;
    STIR_TRY(stir_find_trailing_edge(scene, body, &edge, NULL));
    stir_kutta_condition *condition = &kutta->conditions[kutta->count++];
    *condition = (stir_kutta_condition){.body = body,
                                        .size = stir_box_diagonal(scene->bodies[body].shape.bounds) / 4,
                                        .first_side = kutta->side_count};
    if (edge.is_blunt) {
        add_sides(kutta, condition, edge.stations);
        return STIR_OK;
    }
    const stir_boundary *boundary = field->boundaries[body];
    condition->weights.unknowns = STIR_ZEROS(double, boundary->node_count);
    const bool ok =
        condition->weights.unknowns && boundary->kind->weigh_edge(boundary, edge.point - field->origin,
                                                                  condition->size, &condition->weights);
    return ok ? STIR_OK : STIR_NO_MEMORY;
}

stir_status stir_kutta_init(stir_kutta *kutta, const stir_field *field, const stir_scene *scene) {
    const int64_t count = stir_kutta_count(scene);
    *kutta = (stir_kutta){0};
    if (count == 0)
        return STIR_OK;
    kutta->conditions = STIR_NEW(stir_kutta_condition, count);
    kutta->sides = STIR_NEW(cplx, 2 * count * SIDE_POINTS);
    if (!kutta->conditions || !kutta->sides)
        return STIR_NO_MEMORY;
    kutta->velocities = kutta->sides + count * SIDE_POINTS;
    for (int64_t body = 0; body < scene->body_count; body++)
        if (scene->bodies[body].has_kutta)
            STIR_TRY(add_condition(kutta, field, scene, body));
    return STIR_OK;
}

void stir_kutta_to_unknowns(const stir_kutta *kutta, const double *circulations, double *unknowns) {
    for (int64_t k = 0; k < kutta->count; k++)
        unknowns[k] = circulations[kutta->conditions[k].body] / (2 * STIR_PI * kutta->conditions[k].size);
}

void stir_kutta_to_circulations(const stir_kutta *kutta, const double *unknowns, double *circulations) {
    for (int64_t k = 0; k < kutta->count; k++)
        circulations[kutta->conditions[k].body] =
            unknowns ? 2 * STIR_PI * kutta->conditions[k].size * unknowns[k] : 0;
}

static double speed_round_base(const stir_kutta *kutta, const stir_kutta_condition *condition,
                               const stir_field *field, const stir_problem *problem) {
    double speed = 0;
    for (int side = 0; side < SIDE_POINTS; side++) {
        const int64_t i = condition->first_side + side;
        const cplx own = problem ? stir_prescribed_velocity(problem, field, condition->body,
                                                            kutta->sides[i] - field->origin)
                                 : 0;
        speed += dot(condition->tangents[side], kutta->velocities[i] - own);
    }
    return speed;
}

stir_status stir_kutta_apply(const stir_kutta *kutta, stir_field *field, const double *x,
                             stir_known_part known, const stir_problem *problem, double *speeds) {
    if (kutta->side_count > 0) {
        STIR_TRY(stir_field_finish(field, x, known, 0));
        STIR_TRY(stir_field_evaluate(field,
                                     (stir_targets){.count = kutta->side_count, .points = kutta->sides},
                                     kutta->velocities, NULL));
    }
    for (int64_t k = 0; k < kutta->count; k++) {
        const stir_kutta_condition *condition = &kutta->conditions[k];
        const int64_t b = condition->body;
        if (!condition->weights.unknowns)
            speeds[k] = speed_round_base(kutta, condition, field, problem);
        else
            speeds[k] = condition->weights.circulation * known.circulations[b] +
                        stir_dense()->dot(field->boundaries[b]->node_count, condition->weights.unknowns,
                                          x + field->first_nodes[b]);
    }
    return STIR_OK;
}
