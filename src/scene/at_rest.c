#include "scene/at_rest.h"

#include "base/status.h"

stir_status stir_scene_at_rest(const stir_scene *scene, cplx shift, stir_scene **shifted) {
    const stir_placement placement = {-shift, 0, 1};
    STIR_TRY(stir_scene_create(shifted, NULL));
    stir_scene *made = *shifted;
    for (int64_t j = 0; j < scene->body_count; j++) {
        stir_shape shape;
        STIR_TRY(stir_shape_place(&scene->bodies[j].shape, placement, &shape));
        const stir_status status = stir_scene_add_body(made, &shape, scene->bodies[j].name, NULL);
        stir_shape_clear(&shape);
        STIR_TRY(status);
        made->bodies[j].attached = scene->bodies[j].attached;
    }
    made->domain = stir_domain_moved(&scene->domain, shift);
    if (scene->has_vessel)
        STIR_TRY(stir_shape_place(&scene->vessel, placement, &made->vessel));
    made->has_vessel = scene->has_vessel;
    return STIR_OK;
}
