/* What the rest of a scene needs to know of attached bodies and curved slits. */
#ifndef STIR_SCENE_ATTACHED_H
#define STIR_SCENE_ATTACHED_H

#include "scene/fixed.h"

stir_status stir_check_attached(const stir_scene *scene, const stir_fixed_boundary *fixed, int64_t index,
                                stir_error *error);

/* A slit's equations are solved as one dense block, which bounds their number. */
stir_status stir_check_slit_detail(const stir_scene *scene, int64_t index, stir_error *error);

/* Around what is not beyond a wall of a shape; an empty box if all is. */
stir_box stir_bounds_within_walls(const stir_domain *domain, const stir_shape *shape);

#endif
