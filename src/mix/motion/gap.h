/* How far apart two movers are, and for how long they are sure to stay apart. */
#ifndef STIR_MIX_MOTION_GAP_H
#define STIR_MIX_MOTION_GAP_H

#include "mix/motion/motion.h"

/* A mover or STIR_VESSEL, which here may be the walls, at one time. */
typedef struct {
    stir_course course;
    stir_hull hull;
    stir_pose pose;
    const stir_shape *shape; /* at time 0; NULL for a point or the walls */
    bool is_outer;           /* the vessel or the walls */
    double time;
    cplx center;
} stir_party;

/* The copy of it that lies so far off. */
stir_party stir_party_at(const stir_motion *motion, int64_t mover, cplx shift, double time);

/* A lower bound. Only b may be outer, and a has a shape only if b has one or is outer. */
stir_status stir_party_gap(const stir_domain *domain, const stir_party *a, const stir_party *b, double *gap);

/* A time in which they cannot close the gap, if both keep to their courses. */
double stir_safe_leap(const stir_party *a, const stir_party *b, double gap);

#endif
