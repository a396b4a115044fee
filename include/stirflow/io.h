/* Scenes from JSON. These functions live in a second library, stirflow_io. */
#ifndef STIRFLOW_IO_H
#define STIRFLOW_IO_H

#include "stirflow/scene.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Reads a scene file and checks it as stir_scene_check does. A file that cannot be opened is bad input. */
STIR_API stir_status stir_scene_read(const char *path, stir_scene **scene, stir_error *error);

/* The same from JSON text. Outline files are looked for in folder, or in the working folder if it is NULL. */
STIR_API stir_status stir_scene_parse(const char *json, const char *folder, stir_scene **scene,
                                      stir_error *error);

/* What reading left out of the scene's drawings, a line at a time from 0; NULL past the last. */
STIR_API const char *stir_scene_note(const stir_scene *scene, int64_t index);

#ifdef __cplusplus
}
#endif
#endif
