/* The fluid's density, and its sources. */
#include "base/memory.h"
#include "geometry/bounds/input.h"
#include "scene/scene.h"
#include "stirflow/limits.h"

stir_status stir_scene_set_density(stir_scene *scene, double density, stir_error *error) {
    if (!scene)
        return STIR_REFUSE(error, "the scene is NULL");
    STIR_TRY(stir_check_positive(density, "the density", error));
    scene->density = density;
    return STIR_OK;
}

stir_status stir_scene_add_source(stir_scene *scene, stir_complex position, double flux, stir_error *error) {
    if (!scene)
        return STIR_REFUSE(error, "the scene is NULL");
    STIR_TRY(stir_check_range(from_public(position), "the source's position", error));
    STIR_TRY(stir_check_range(flux, "the source's flux", error));
    if (scene->source_count >= STIR_MAX_SOURCES)
        return STIR_REFUSE(error, "the scene has more sources than the limit of %d", STIR_MAX_SOURCES);
    if (!STIR_RESERVE(scene->sources, scene->source_capacity, scene->source_count + 1))
        return stir_explained(STIR_NO_MEMORY, error);
    scene->sources[scene->source_count++] = (stir_source){.position = from_public(position), .flux = flux};
    return STIR_OK;
}

int64_t stir_scene_sources(const stir_scene *scene, int64_t capacity, stir_complex *positions) {
    const int64_t count = scene ? scene->source_count : 0;
    for (int64_t i = 0; positions && i < min_count(count, capacity); i++)
        positions[i] = to_public(scene->sources[i].position);
    return count;
}

bool stir_has_flux(const stir_scene *scene) {
    for (int64_t k = 0; k < scene->source_count; k++)
        if (scene->sources[k].flux != 0)
            return true;
    return false;
}
