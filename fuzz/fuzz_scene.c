/* Any bytes as a scene, whose outline files are the outline seeds. */
#include "target.h"

#include "stirflow/io.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *json = strndup((const char *)data, size);
    require(json);
    /* Without a slash, plain or escaped, no path leaves the folder. */
    if (!strchr(json, '/') && !strstr(json, "002f") && !strstr(json, "002F")) {
        stir_error error = {0};
        stir_scene *scene;
        const bool read = succeeded(stir_scene_parse(json, STIR_SEEDS "/outline", &scene, &error), &error);
        require(read == (scene != NULL));
        stir_scene_free(scene);
    }
    free(json);
    return 0;
}
