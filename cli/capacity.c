#include "capacity.h"

#include "base/memory.h"
#include "flow/capacity/potentials.h"
#include "stirflow/capacity.h"
#include "stirflow/limits.h"

#include <inttypes.h>

stir_status cli_find_capacity(cli_call *call, cli_capacity *capacity, double *error_estimate) {
    const stir_scene *scene = call->scene;
    double estimate;
    if (stir_has_ground(scene)) {
        if (scene->body_count > STIR_MAX_CAPACITY_BODIES)
            return STIR_REFUSE(call->error,
                               "the capacity matrix has a limit of %d bodies, and %s has %" PRId64,
                               STIR_MAX_CAPACITY_BODIES, call->operands[0], scene->body_count);
        capacity->matrix = STIR_NEW(double, scene->body_count * scene->body_count);
        if (!capacity->matrix)
            return STIR_NO_MEMORY;
    }
    STIR_TRY(cli_accept(
        call,
        capacity->matrix
            ? stir_capacity(scene, call->settings, &capacity->value, capacity->matrix, &estimate, call->error)
            : stir_logarithmic_capacity(scene, call->settings, &capacity->value, &estimate, call->error)));
    capacity->is_found = true;
    *error_estimate = larger(estimate, *error_estimate);
    return STIR_OK;
}

void cli_capacity_json(stir_json_writer *json, const stir_scene *scene, const cli_capacity *capacity) {
    if (capacity->is_found)
        stir_json_number(json, capacity->matrix ? "capacity" : "logarithmic_capacity", capacity->value);
    if (capacity->matrix)
        stir_json_matrix(json, "capacity_matrix", scene->body_count, scene->body_count, capacity->matrix);
}

void cli_capacity_text(FILE *file, const stir_scene *scene, const cli_capacity *capacity) {
    if (capacity->is_found)
        (void)fprintf(file, "capacity        %.10g%s\n", capacity->value,
                      capacity->matrix ? "" : " (logarithmic)");
    if (!capacity->matrix || scene->body_count < 2)
        return;
    (void)fputs("capacity matrix columns in the order of the rows\n", file);
    for (int64_t row = 0; row < scene->body_count; row++) {
        (void)fprintf(file, "%-15s", stir_scene_label(scene, row).text);
        for (int64_t column = 0; column < scene->body_count; column++)
            (void)fprintf(file, " %17.10g", capacity->matrix[row * scene->body_count + column]);
        (void)fputs("\n", file);
    }
}
