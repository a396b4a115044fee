/* A scene's geometry alone, for what does not depend on the flow in it. */
#ifndef STIR_SCENE_AT_REST_H
#define STIR_SCENE_AT_REST_H

#include "scene/scene.h"

/* A scene with the shapes, names and domain of another, all shifted, and nothing that moves the fluid. The
 * caller frees it, even after a failure. */
stir_status stir_scene_at_rest(const stir_scene *scene, cplx shift, stir_scene **shifted);

#endif
