/* A scene with the copies of its bodies, vortices and sources written out, for code that knows nothing of
 * periods. It has none, and borrows from the original, which must outlast it. */
#ifndef STIR_SCENE_UNFOLDED_H
#define STIR_SCENE_UNFOLDED_H

#include "scene/scene.h"

/* One of each part comes first, under its own number and brought near the others unless it is attached. Then
 * come the copies within the margin of those. Clear the result whatever the status. */
stir_status stir_unfold_around(const stir_scene *scene, double margin, stir_scene *unfolded);

/* The copies that meet a window, in no promised order. */
stir_status stir_unfold_within(const stir_scene *scene, stir_box window, stir_scene *unfolded);

/* All zeros is safe. */
void stir_unfolded_clear(stir_scene *unfolded);

#endif
