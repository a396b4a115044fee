/* Which points lie in the fluid. */
#ifndef STIR_SCENE_LOCATOR_H
#define STIR_SCENE_LOCATOR_H

#include "scene/scene.h"

typedef struct stir_locator stir_locator;

/* NULL when memory runs out. The scene must outlive the locator, unchanged. */
stir_locator *stir_locator_create(const stir_scene *scene);
void stir_locator_free(stir_locator *locator);

/* Points on a closed boundary or the wall, to within the rounding of their coordinates, are in the fluid;
 * points on a slit, to within the same, are not. O(log n), and threads may share a locator. */
bool stir_in_fluid(const stir_locator *locator, cplx z);

#endif
