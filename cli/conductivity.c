#include "conductivity.h"

#include "base/settings.h"
#include "scene/scene.h"

/* The tensor takes two more solves. Unasked, they must not treble the time of a large scene, so there they
 * are rough. The tensor is a mean over the cell, and errs far less than the worst velocity does. */
enum { MOST_NODES_UNASKED = 20000 };
#define ROUGH_TOLERANCE 1e-2

stir_status cli_find_conductivity(cli_call *call, int64_t nodes, cli_conductivity *conductivity) {
    const bool asked = cli_has(call, "--conductivity");
    conductivity->found = asked || call->scene->domain.periods.count > 1;
    if (!conductivity->found)
        return STIR_OK;
    stir_settings settings = stir_settings_resolve(call->settings, STIR_DEFAULT_TOLERANCE);
    if (!asked && nodes > MOST_NODES_UNASKED) {
        settings.tolerance = larger(settings.tolerance, ROUGH_TOLERANCE);
        settings.nodes = 0;
    }
    return cli_accept(call, stir_conductivity(call->scene, &settings, conductivity->tensor,
                                              &conductivity->error_estimate, call->error));
}

void cli_conductivity_json(stir_json_writer *json, const cli_conductivity *conductivity) {
    if (!conductivity->found)
        return;
    stir_json_matrix(json, "conductivity", 2, 2, conductivity->tensor);
    stir_json_number(json, "conductivity_error_estimate", conductivity->error_estimate);
}

void cli_conductivity_text(FILE *file, const cli_conductivity *conductivity) {
    const double *tensor = conductivity->tensor;
    if (conductivity->found)
        (void)fprintf(
            file, "conductivity    to within about %.1e\n  x    %17.10g %17.10g\n  y    %17.10g %17.10g\n",
            conductivity->error_estimate, tensor[0], tensor[1], tensor[2], tensor[3]);
}
