#ifndef STIR_IO_SCENE_PATH_READER_H
#define STIR_IO_SCENE_PATH_READER_H

#include "io/scene/fields.h"
#include "stirflow/scene.h"

/* Adds the legs of the object's "path", if it has one, to a body, a STIR_VORTEX or a STIR_SOURCE. For those
 * two, strength is the key by which a leg sets it; the object must have that key unless every leg does. For a
 * body it is NULL. */
stir_status stir_legs_read(stir_fields *fields, const stir_json *object, const char *strength,
                           stir_scene *scene, int64_t mover);

#endif
