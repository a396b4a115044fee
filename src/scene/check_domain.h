/* The part of stir_scene_check that concerns walls and periods. */
#ifndef STIR_SCENE_CHECK_DOMAIN_H
#define STIR_SCENE_CHECK_DOMAIN_H

#include "scene/scene.h"

/* Whether the vessel, walls, periods and stream go together, and a cell can hold what is in it. */
stir_status stir_check_domain(const stir_scene *scene, stir_error *error);

#endif
