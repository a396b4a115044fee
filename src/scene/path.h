/* Paths: the legs that a body, a vortex or a source follows, and where they take it. */
#ifndef STIR_SCENE_PATH_H
#define STIR_SCENE_PATH_H

#include "base/number.h"

/* The pivot moves by the shift, along the orbit or through the points; the other two are 0. */
typedef struct {
    double duration;
    cplx shift;
    cplx orbit_center;
    double orbit_angle;
    cplx *points;
    int64_t point_count;
    double turn;
    bool eased;
    double strength; /* of a vortex or a source, or NaN to leave it its own */
} stir_leg;

/* All zeros is no path. It owns its legs, and they their points. */
typedef struct {
    stir_leg *legs;
    int64_t count, capacity;
    double own_strength;
} stir_legs;

/* These copy the points, and return false when memory runs out. A failed copy is no path. */
bool stir_legs_append(stir_legs *path, stir_leg leg);
bool stir_legs_copy(const stir_legs *path, stir_legs *copy);
void stir_legs_clear(stir_legs *path);

static inline double stir_legs_strength(const stir_legs *legs, int64_t leg) {
    return isnan(legs->legs[leg].strength) ? legs->own_strength : legs->legs[leg].strength;
}

/* What moves a vortex or a source. All zeros leaves a vortex to the fluid, and a source in place. */
typedef struct {
    bool held; /* if so it moves at the velocity, which with a path is that at its start */
    cplx velocity;
    stir_legs path;
} stir_drive;

/* A body's frame has the coordinates of time 0. Its point `from` now lies at `to`, and moves at velocity. */
typedef struct {
    cplx from, to, rotation, velocity;
    double spin;
    cplx acceleration;
    double angular_acceleration;
} stir_pose;

static inline stir_pose stir_pose_at_rest(void) {
    return (stir_pose){.rotation = 1};
}

static inline cplx stir_from_frame(const stir_pose *pose, cplx z) {
    return pose->to + pose->rotation * (z - pose->from);
}

static inline cplx stir_to_frame(const stir_pose *pose, cplx z) {
    return pose->from + conj(pose->rotation) * (z - pose->to);
}

/* The velocity of the frame where it now covers z. */
static inline cplx stir_pose_velocity(const stir_pose *pose, cplx z) {
    return pose->velocity + pose->spin * times_i(z - pose->to);
}

/* A stretch of analytic motion: a leg as it is run, its part between two points, or the endless motion of
 * something without a path. With s the progress since its start, which is the time unless the leg is eased,
 *
 *     pivot(s) = pivot + drift s + bend s^2 + twist s^3 + arm (exp(i orbit_rate s) - 1),
 *     angle(s) = angle + spin s. */
typedef struct {
    double start, end;
    cplx origin; /* the pivot at time 0 */
    cplx pivot, drift, bend, twist;
    cplx arm; /* from the orbit's centre to the pivot at the start */
    double orbit_rate;
    double angle, spin;
    double strength;
    double progress, span;    /* of the leg before the course, and within it */
    double leg_start, easing; /* easing is the leg's duration if it is eased, and otherwise 0 */
} stir_course;

/* Where a leg finds the pivot and the body. */
typedef struct {
    double time;
    cplx origin, offset; /* the pivot stood at origin at time 0, and has since moved by offset */
    double angle;
} stir_leg_start;

/* The course in force just after the time. Its strength is left at 0. */
stir_course stir_leg_course(const stir_leg *leg, stir_leg_start start, double time);
stir_pose stir_course_pose(const stir_course *course, double time);

/* Bounds over a course for the point of the frame that is so far from the pivot, and for the frame's turning.
 */
typedef struct {
    double speed, acceleration, spin, angular_acceleration;
} stir_course_limits;
stir_course_limits stir_course_limits_at(const stir_course *course, double distance);

#endif
