/* A solved flow as this layer holds it. */
#ifndef STIR_FLOW_FLOW_H
#define STIR_FLOW_FLOW_H

#include "flow/field/field.h"
#include "flow/preimage/preimage_flow.h"
#include "scene/locator.h"
#include "stirflow/flow.h"

struct stir_flow {
    stir_scene *scene;
    stir_locator *locator;
    stir_cell_tree singularities; /* all zeros if there are none */
    stir_flow_summary summary;
    /* Either a field and its cache, or a preimage. */
    stir_field *field;
    stir_solve_cache *cache;
    stir_preimage_flow *preimage;
};

#endif
