/* Whether a motion can be run. */
#ifndef STIR_MIX_MOTION_COLLISION_H
#define STIR_MIX_MOTION_COLLISION_H

#include "base/settings.h"
#include "mix/motion/motion.h"

/* Refuses a duration past the limits, strengths that come out of balance, and the first collision, however
 * brief, with the movers and the time. The scene must be valid at time 0. */
stir_status stir_refuse_motion(const stir_motion *motion, double duration, const stir_settings *settings,
                               stir_error *error);

/* The collisions alone. The fastest mover takes about crossing_time to cross the scene. */
stir_status stir_refuse_collisions(const stir_motion *motion, double duration, double crossing_time,
                                   const stir_settings *settings, stir_error *error);

#endif
