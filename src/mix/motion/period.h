/* After what time a motion repeats. */
#ifndef STIR_MIX_MOTION_PERIOD_H
#define STIR_MIX_MOTION_PERIOD_H

#include "mix/motion/motion.h"

/* The least time after which the movers, and so the flow, repeat as a set: like ones may have changed places,
 * and a symmetric shape may have made part of a turn. Shapes agree if within the tolerance times their size.
 * It is 0 with free vortices, if something drifts, and if nothing changes. */
double stir_motion_period(const stir_motion *motion, double tolerance);

/* The period as one would name it: the least multiple of that one in which each rotor makes whole turns and
 * no leg is broken off. For a cross that spins, it is one turn and not a quarter. */
double stir_motion_cycle(const stir_motion *motion, double tolerance);

/* Says why a motion has no period. */
stir_status stir_refuse_unrepeated(const stir_motion *motion, double tolerance, stir_error *error);

/* The mover that stands where this one started, a period later; -1 if there is none. */
int64_t stir_motion_successor(const stir_motion *motion, int64_t mover, double period, double tolerance);

#endif
