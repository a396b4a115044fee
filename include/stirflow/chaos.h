/* For studying chaotic advection: the period of a scene's motion, the braid that its stirrers make in that
 * time, and tracers for a Poincare section, which is where a mix has them after each period. */
#ifndef STIRFLOW_CHAOS_H
#define STIRFLOW_CHAOS_H

#include "stirflow/scene.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct stir_braid stir_braid;

/* No flow is solved. A motion without a period or a braid is no failure. Of the settings, which may be NULL,
 * only the progress callback is used. */
STIR_API stir_status stir_braid_create(const stir_scene *scene, const stir_settings *settings,
                                       stir_braid **braid, stir_error *error);
STIR_API void stir_braid_free(stir_braid *braid);

/* The time after which the motion repeats, though like bodies may have changed places. It is NaN if nothing
 * changes, if something drifts, and with free vortices. */
STIR_API double stir_braid_period(const stir_braid *braid);

/* Writes up to capacity generators, and returns how many there are; or -1 if there is no braid. The stirrers
 * are counted from the left, from 1. Generator k swaps those in places k and k + 1 clockwise, and -k the
 * other way. */
STIR_API int64_t stir_braid_word(const stir_braid *braid, int64_t capacity, int64_t *generators);

/* The topological entropy for one period; NaN if there is no braid. */
STIR_API double stir_braid_entropy(const stir_braid *braid);

/* Spreads count points evenly over the fluid in the box from low to high. */
STIR_API stir_status stir_scene_spread(const stir_scene *scene, stir_complex low, stir_complex high,
                                       int64_t count, stir_complex *points, stir_error *error);

#ifdef __cplusplus
}
#endif
#endif
