#include "bridge.h"

#include "scene/scene.h"

stir_status stir_python_scene_parse(const char *bytes, int64_t size, const char *folder, int64_t curve_count,
                                    void *const *watchers, int64_t file_count, const stir_host_file *files,
                                    stir_scene **scene, stir_error *error) {
    const stir_scene_host host = {stir_python_curve, watchers, curve_count, files, file_count};
    return stir_scene_parse_for(&host, bytes, size, folder, scene, error);
}

const char *stir_python_scene_file(const stir_scene *scene, int64_t index) {
    return index < scene->origin.files.count ? scene->origin.files.items[index] : NULL;
}
