/* Shapes, and the scene that places them. Angles are in radians; they, spin and circulation are positive
 * counter-clockwise. */
#ifndef STIRFLOW_SCENE_H
#define STIRFLOW_SCENE_H

#include "stirflow/base.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct stir_shape stir_shape;

STIR_API stir_status stir_shape_circle(stir_complex center, double radius, stir_shape **shape,
                                       stir_error *error);
/* The semi-axis a lies at the given angle. */
STIR_API stir_status stir_shape_ellipse(stir_complex center, double a, double b, double angle,
                                        stir_shape **shape, stir_error *error);
STIR_API stir_status stir_shape_slit(stir_complex from, stir_complex to, stir_shape **shape,
                                     stir_error *error);
/* The circular arc that turns by angle on its way. */
STIR_API stir_status stir_shape_arc_slit(stir_complex from, stir_complex to, double angle, stir_shape **shape,
                                         stir_error *error);
/* A smooth open curve through the points. */
STIR_API stir_status stir_shape_curved_slit(int64_t count, const stir_complex *points, stir_shape **shape,
                                            stir_error *error);
/* The vertices run in either direction, closed or not. */
STIR_API stir_status stir_shape_polygon(int64_t count, const stir_complex *vertices, stir_shape **shape,
                                        stir_error *error);
/* Edge k, from vertex k to the next, is a circular arc that turns by arc_angles[k], and the corner at vertex
 * k is rounded with the radius fillets[k]. Either array may be NULL, and 0 leaves an edge straight or a
 * corner sharp. */
STIR_API stir_status stir_shape_rounded_polygon(int64_t count, const stir_complex *vertices,
                                                const double *arc_angles, const double *fillets,
                                                stir_shape **shape, stir_error *error);
/* A smooth curve through the points, with a corner wherever they turn by more than corner_angle. Zero gives a
 * polygon; a negative angle selects the default. */
STIR_API stir_status stir_shape_outline(int64_t count, const stir_complex *points, double corner_angle,
                                        stir_shape **shape, stir_error *error);

/* A closed curve for t from 0 to 2 pi, in either direction. */
typedef stir_complex (*stir_curve)(void *context, double t);
/* The curve is smooth except at the increasing parameters in corners. It is sampled during this call only. */
STIR_API stir_status stir_shape_curve(stir_curve curve, void *context, int64_t corner_count,
                                      const double *corners, stir_shape **shape, stir_error *error);
/* Closed shapes that overlap or abut, as one with no holes. The parts are read during this call only. */
STIR_API stir_status stir_shape_union(int64_t count, const stir_shape *const *parts, stir_shape **shape,
                                      stir_error *error);
STIR_API void stir_shape_free(stir_shape *shape);

/* Bodies are numbered from 0 in the order added. */
typedef struct stir_scene stir_scene;

/* Stands for the vessel where a body's number is asked for. */
#define STIR_VESSEL (-1)

STIR_API stir_status stir_scene_create(stir_scene **scene, stir_error *error);
STIR_API void stir_scene_free(stir_scene *scene);

/* Shapes and names are copied. The name may be NULL. */
STIR_API stir_status stir_scene_add_body(stir_scene *scene, const stir_shape *shape, const char *name,
                                         stir_error *error);
STIR_API stir_status stir_scene_set_vessel(stir_scene *scene, const stir_shape *shape, stir_error *error);
STIR_API stir_status stir_scene_set_wall(stir_scene *scene, double y, stir_error *error);
/* The fluid lies between walls at two heights. This replaces a wall, as a wall replaces this. */
STIR_API stir_status stir_scene_set_channel(stir_scene *scene, double low, double high, stir_error *error);
/* Everything repeats by each of up to two vectors. A wall or a channel allows one, along x. */
STIR_API stir_status stir_scene_set_periods(stir_scene *scene, int64_t count, const stir_complex *periods,
                                            stir_error *error);
STIR_API stir_status stir_scene_set_stream(stir_scene *scene, stir_complex velocity, stir_error *error);
STIR_API stir_status stir_scene_add_vortex(stir_scene *scene, stir_complex position, double circulation,
                                           stir_error *error);
/* w = flux log(z - position) / (2 pi), so a sink has a negative flux. In a vessel the fluxes add up to 0. */
STIR_API stir_status stir_scene_add_source(stir_scene *scene, stir_complex position, double flux,
                                           stir_error *error);
/* 1 by default. It scales energy, added mass, pressure and loads. */
STIR_API stir_status stir_scene_set_density(stir_scene *scene, double density, stir_error *error);

STIR_API stir_status stir_scene_set_motion(stir_scene *scene, int64_t body, stir_complex velocity,
                                           double angular_velocity, stir_error *error);
/* An attached body is at rest. It may touch or cross the vessel, a wall or a closed attached body, and
 * becomes part of it. */
STIR_API stir_status stir_scene_attach(stir_scene *scene, int64_t body, stir_error *error);
/* Of the pivot, and about it. They change only the pressure and the loads. */
STIR_API stir_status stir_scene_set_acceleration(stir_scene *scene, int64_t body, stir_complex acceleration,
                                                 double angular_acceleration, stir_error *error);
/* The default is the centroid of its area, or of a slit's length. */
STIR_API stir_status stir_scene_set_pivot(stir_scene *scene, int64_t body, stir_complex pivot,
                                          stir_error *error);
STIR_API stir_status stir_scene_set_circulation(stir_scene *scene, int64_t body, double circulation,
                                                stir_error *error);
/* In place of a given circulation, the one that keeps the speed finite at the trailing edge: the sharp edge
 * nearest to the given point, or if that is NULL, the one furthest downstream. */
STIR_API stir_status stir_scene_set_kutta(stir_scene *scene, int64_t body, const stir_complex *trailing_edge,
                                          stir_error *error);

/* These stand for a vortex or a source, numbered from 0, where a leg is added or changed. */
#define STIR_VORTEX(number) (((int64_t)1 << 40) + (number))
#define STIR_SOURCE(number) (((int64_t)2 << 40) + (number))

/* Each adds a leg to the body's path, which repeats and replaces its motion. During the leg the pivot moves
 * steadily, by shift or along an orbit, while the body turns about it by turn. A vortex with a path follows
 * that and not the fluid. */
STIR_API stir_status stir_scene_add_shift(stir_scene *scene, int64_t body, double duration,
                                          stir_complex shift, double turn, stir_error *error);
STIR_API stir_status stir_scene_add_orbit(stir_scene *scene, int64_t body, double duration,
                                          stir_complex center, double angle, double turn, stir_error *error);
/* Here it passes the points at equal steps of time, on a smooth curve from where it stands. */
STIR_API stir_status stir_scene_add_through(stir_scene *scene, int64_t body, double duration, int64_t count,
                                            const stir_complex *points, double turn, stir_error *error);
/* These two change the leg last added: it starts and ends at rest; it has its own circulation or flux. */
STIR_API stir_status stir_scene_ease_leg(stir_scene *scene, int64_t body, stir_error *error);
STIR_API stir_status stir_scene_set_leg_strength(stir_scene *scene, int64_t point, double strength,
                                                 stir_error *error);

/* Refuses, by name, bodies that overlap, touch, nest or leave the fluid, and vortices or sources outside it.
 * Solving does this too. */
STIR_API stir_status stir_scene_check(const stir_scene *scene, stir_error *error);

STIR_API int64_t stir_scene_body_count(const stir_scene *scene);
/* NULL if the body has none. */
STIR_API const char *stir_scene_body_name(const stir_scene *scene, int64_t body);
/* Whether there is a wall; if so and y is not NULL, its height. */
STIR_API int stir_scene_wall(const stir_scene *scene, double *y);
/* How a body moves at this instant, by its path if it has one. Any output may be NULL. */
STIR_API stir_status stir_scene_motion(const stir_scene *scene, int64_t body, stir_complex *pivot,
                                       stir_complex *velocity, double *angular_velocity, stir_error *error);
/* Writes up to capacity of the vortices' positions, and returns how many there are. */
STIR_API int64_t stir_scene_vortices(const stir_scene *scene, int64_t capacity, stir_complex *positions);
/* The same for the sources. */
STIR_API int64_t stir_scene_sources(const stir_scene *scene, int64_t capacity, stir_complex *positions);

/* Writes up to capacity points of a closed polyline along a body or STIR_VESSEL, fine enough to draw, and
 * returns how many it has in all: 0 if there is no such boundary. A slit's is open, and a straight one's
 * has 2. */
STIR_API int64_t stir_scene_outline(const stir_scene *scene, int64_t body, int64_t capacity,
                                    stir_complex *points);

#ifdef __cplusplus
}
#endif
#endif
