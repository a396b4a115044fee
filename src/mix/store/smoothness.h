/* Whether an interval is short enough to interpolate across. */
#ifndef STIR_MIX_STORE_SMOOTHNESS_H
#define STIR_MIX_STORE_SMOOTHNESS_H

#include "mix/store/interval.h"

/* The longest interval from the obstacles' start in which none could pass another between two instants. */
double stir_longest_interval(const stir_obstacles *obstacles);

/* The errors of interpolating in time. That of the frames needs no solve, and is over each part's size and
 * speed; that of the boundaries' own fields is over the larger of the local speed and the one given. */
double stir_frames_error(const stir_obstacles *obstacles, const stir_instant *instants);
double stir_fields_error(const stir_obstacles *obstacles, const stir_instant *instants, double speed);

#endif
