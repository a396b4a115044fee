/* Where each body is at any time. */
#ifndef STIR_MIX_MOTION_H
#define STIR_MIX_MOTION_H

#include "scene/scene.h"

/* Times that agree to this share of their size count as one, so that 0.1 + 0.2 meets 0.3. */
#define STIR_TIME_SLACK 1e-13

/* A body's frame has the coordinates of time 0. Its point `from` now lies at `to`, and moves at velocity. */
typedef struct {
    cplx from, to, rotation, velocity;
    double spin;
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

/* One leg as it is run, or the endless motion of a body without a path. */
typedef struct {
    double start, end;
    cplx origin; /* the pivot at time 0 */
    cplx pivot;  /* and at the start */
    cplx drift;
    cplx arm; /* from the orbit's centre to the pivot at the start */
    double orbit_rate;
    double angle, spin;
} stir_course;

stir_pose stir_course_pose(const stir_course *course, double time);

/* A disk around a shape. Only the sweep is moved by a spin about its centre: that is 0 for a circle. */
typedef struct {
    cplx center;
    double radius, sweep;
} stir_hull;

stir_hull stir_hull_of(const stir_shape *shape);

/* Bounds over a course: for the hull's centre, and for the speed at which the shape pushes the fluid. */
double stir_center_speed(const stir_course *course, const stir_hull *hull);
double stir_center_acceleration(const stir_course *course, const stir_hull *hull);
double stir_boundary_speed(const stir_course *course, const stir_hull *hull);

typedef struct stir_motion stir_motion;

/* NULL when memory runs out. The scene must outlive the motion. */
stir_motion *stir_motion_create(const stir_scene *scene);
void stir_motion_free(stir_motion *motion);

/* The course in force just after the time, in O(log legs). STIR_VESSEL stays at rest. */
stir_course stir_motion_course(const stir_motion *motion, int64_t body, double time);

/* How many legs the body starts before the time, to within a period's worth. */
double stir_motion_legs(const stir_motion *motion, int64_t body, double time);

/* The fastest boundary in the first and last periods before the time; others differ only if orbits drift. */
double stir_motion_top_speed(const stir_motion *motion, double time);

/* Around the places that the bodies are seen to visit before the time, and the rest of the scene. */
stir_box stir_motion_bounds(const stir_motion *motion, double time);

#endif
