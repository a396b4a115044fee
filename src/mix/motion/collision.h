/* Whether a motion can be run. */
#ifndef STIR_MIX_MOTION_COLLISION_H
#define STIR_MIX_MOTION_COLLISION_H

#include "base/settings.h"
#include "mix/motion/motion.h"

/* Refuses a duration past the limits, and the first collision within it, however brief, with the movers and
 * the time. The scene must be valid at time 0. */
stir_status stir_refuse_motion(const stir_motion *motion, double duration, const stir_settings *settings,
                               stir_error *error);

#endif
