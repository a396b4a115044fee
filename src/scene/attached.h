/* The checks of a scene that concern attached bodies and curved slits. */
#ifndef STIR_SCENE_ATTACHED_H
#define STIR_SCENE_ATTACHED_H

#include "scene/fixed.h"

stir_status stir_check_attached(const stir_scene *scene, const stir_fixed_boundary *fixed, int64_t index,
                                stir_error *error);

/* A slit's equations are solved as one dense block, which bounds their number. */
stir_status stir_check_slit_detail(const stir_scene *scene, int64_t index, stir_error *error);

#endif
