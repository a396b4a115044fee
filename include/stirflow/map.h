/* Conformal maps onto slit domains. Body j goes to slit j. With straight slits (section 4 of Nasser and
 * Green, Nonlinearity 31 (2018) 815-837),
 *
 *   the open plane  goes to the plane, with map(z) - z tending to 0 far away;
 *   above a wall    goes above the same wall, with map(z) - z tending to 0 far away;
 *   a vessel        goes above the wall y = 0; stir_map_anchors gives the points sent to i and to infinity.
 *
 * A vessel may also go onto the unit disk or an annulus, with slits along circles about 0.
 *
 * Motions, circulations, streams and vortices play no part. */
#ifndef STIRFLOW_MAP_H
#define STIRFLOW_MAP_H

#include "stirflow/scene.h"

#ifdef __cplusplus
extern "C" {
#endif

/* A map never changes, so threads may share it. */
typedef struct stir_map stir_map;

/* From a scene of closed bodies onto slits at the given angles, in radians: one for each body, or one for
 * all. On STIR_INACCURATE, here and below, the map is the best found. */
STIR_API stir_status stir_map_onto_slits(const stir_scene *scene, int64_t angle_count, const double *angles,
                                         const stir_settings *settings, stir_map **map, stir_error *error);

/* Onto a scene of slits, in the plane or above a wall, from a domain of ellipses that it finds. */
STIR_API stir_status stir_map_preimage(const stir_scene *scene, const stir_settings *settings, stir_map **map,
                                       stir_error *error);
/* Onto a scene of slits above a wall, from the unit disk less quasi-ellipses. i goes to infinity, and 0 to
 * the point 1 above the wall at x = 0 or, if a slit is near that, to the one that stir_map_center gives. */
STIR_API stir_status stir_map_disk_preimage(const stir_scene *scene, const stir_settings *settings,
                                            stir_map **map, stir_error *error);

/* From a vessel with bodies of any shape. center goes to 0, with a positive derivative. If it is NULL, that
 * is the vessel's centroid, or another point if that is not clear of the boundaries. */
STIR_API stir_status stir_map_onto_disk(const stir_scene *scene, const stir_complex *center,
                                        const stir_settings *settings, stir_map **map, stir_error *error);
/* Likewise, with body 0 going to the inner circle, and the vessel's top to i. */
STIR_API stir_status stir_map_onto_annulus(const stir_scene *scene, const stir_settings *settings,
                                           stir_map **map, stir_error *error);
STIR_API void stir_map_free(stir_map *map);

/* Points of the domain to their images, and back; the two arrays may be the same. Points outside the domain
 * give NaN, as do points exactly on a slit, whose two faces have different preimages. */
STIR_API stir_status stir_map_forward(const stir_map *map, int64_t count, const stir_complex *points,
                                      stir_complex *images, stir_error *error);
STIR_API stir_status stir_map_inverse(const stir_map *map, int64_t count, const stir_complex *images,
                                      stir_complex *points, stir_error *error);

/* The two sides, as scenes at rest that live as long as the map. */
STIR_API const stir_scene *stir_map_domain(const stir_map *map);
STIR_API const stir_scene *stir_map_image(const stir_map *map);

/* The ends of a body's slit. */
STIR_API stir_status stir_map_slit(const stir_map *map, int64_t body, stir_complex *from, stir_complex *to,
                                   stir_error *error);
/* A body's image in the disk or the annulus: its radius, and the angles between which it runs
 * counter-clockwise. The inner circle runs from 0 to 2 pi. A body joined to the vessel has radius 1, and NaN
 * for angles. */
STIR_API stir_status stir_map_arc(const stir_map *map, int64_t body, double *radius, double *from, double *to,
                                  stir_error *error);
/* Points that run counter-clockwise round a body of the domain. On an ellipse or a quasi-ellipse they are at
 * equal steps of its smooth parameter, and so suit the trapezoidal rule. */
STIR_API stir_status stir_map_boundary(const stir_map *map, int64_t body, int64_t count, stir_complex *points,
                                       stir_error *error);
/* A body of the domain, if it is an ellipse, in the terms of stir_shape_ellipse. For a quasi-ellipse, the
 * ellipse above the wall whose Moebius image it is. */
STIR_API stir_status stir_map_ellipse(const stir_map *map, int64_t body, stir_complex *center, double *a,
                                      double *b, double *angle, stir_error *error);
/* For a vessel with straight slits: the point inside it that goes to i, and the point on it that goes to
 * infinity. */
STIR_API stir_status stir_map_anchors(const stir_map *map, stir_complex *to_i, stir_complex *to_infinity,
                                      stir_error *error);
/* For a map onto the disk or from it: a point and its image, one of which is 0. */
STIR_API stir_status stir_map_center(const stir_map *map, stir_complex *point, stir_complex *image,
                                     stir_error *error);

STIR_API int64_t stir_map_nodes(const stir_map *map);
/* How many times the integral equation was solved, and the GMRES steps in all of them. */
STIR_API int64_t stir_map_iterations(const stir_map *map);
STIR_API int64_t stir_map_gmres_steps(const stir_map *map);
/* Of any image, the slits' ends included, over the length of the slit nearest to it. Next to a corner it does
 * not hold. In the disk or the annulus it is over the image's distance from 0. */
STIR_API double stir_map_error_estimate(const stir_map *map);

#ifdef __cplusplus
}
#endif
#endif
