/* Where everything that does not drift with the fluid is at any time.
 *
 * Movers are numbered through the scene's bodies, vortices and sources. A free vortex has a number, but no
 * motion that is known here. STIR_VESSEL stays at rest. */
#ifndef STIR_MIX_MOTION_MOTION_H
#define STIR_MIX_MOTION_MOTION_H

#include "base/status.h"
#include "scene/scene.h"

/* Times that agree to this share of their size count as one, so that 0.1 + 0.2 meets 0.3. */
#define STIR_TIME_SLACK 1e-13

/* A disk around a shape. Only the sweep is moved by a spin about its centre: that is 0 for a circle. */
typedef struct {
    cplx center;
    double radius, sweep;
} stir_hull;

stir_hull stir_hull_of(const stir_shape *shape);

/* Bounds over a course: for the hull's centre, and for the speed at which the shape pushes the fluid. */
stir_course_limits stir_center_limits(const stir_course *course, const stir_hull *hull);
double stir_boundary_speed(const stir_course *course, const stir_hull *hull);

/* As it is at time 0. */
typedef struct {
    const stir_shape *shape; /* NULL for a point */
    stir_hull hull;
    const stir_legs *path;
    cplx pivot, velocity;
    double spin, strength; /* a body's strength is its circulation */
    bool free;
} stir_mover;

int64_t stir_mover_count(const stir_scene *scene);
stir_mover stir_mover_of(const stir_scene *scene, int64_t mover);
stir_label stir_mover_label(const stir_scene *scene, int64_t mover);

typedef struct stir_motion stir_motion;

/* NULL when memory runs out. The scene must outlive the motion. */
stir_motion *stir_motion_create(const stir_scene *scene);
void stir_motion_free(stir_motion *motion);
const stir_scene *stir_motion_scene(const stir_motion *motion);

/* The course in force just after the time, in O(log legs). */
stir_course stir_motion_course(const stir_motion *motion, int64_t mover, double time);
stir_pose stir_motion_pose(const stir_motion *motion, int64_t mover, double time);

/* The first time after this at which a course ends, or INFINITY. Between such times all is analytic. */
double stir_motion_next_break(const stir_motion *motion, double time);

/* Moves all but the free vortices, in a copy of the scene, to the time, on the courses in force just after
 * `within`. The copy loses its paths, which no longer start there. */
stir_status stir_motion_place(const stir_motion *motion, double time, double within, stir_scene *posed);

/* One pass along a path, or along its first legs. It moves the pivot from q to exp(i orbit) q + offset, with
 * q measured from its place at time 0; or, once it has passed through given points, to offset from anywhere.
 */
typedef struct {
    double time, orbit, turn;
    cplx offset;
    bool anchored;
    int64_t courses;
} stir_pass;

/* All zeros without a path. */
stir_pass stir_motion_pass(const stir_motion *motion, int64_t mover);

/* The fastest boundary or held point in the first and last passes before the time; others differ only if
 * orbits drift. */
double stir_motion_top_speed(const stir_motion *motion, double time);

/* Around the places that the movers are seen to visit before the time, and the rest of the scene. */
stir_box stir_motion_bounds(const stir_motion *motion, double time);

#endif
