/* What every kind of map has. Each kind's own struct opens with this one. */
#ifndef STIR_MAPS_MAP_H
#define STIR_MAPS_MAP_H

#include "scene/locator.h"
#include "stirflow/map.h"

typedef enum { STIR_ONTO_STRAIGHT_SLITS, STIR_FROM_DISK, STIR_ONTO_CIRCULAR_SLITS } stir_map_kind;

/* Carries points that lie in the fluid across, in place; work has room for as many. STIR_INACCURATE, without
 * a message, means that some are left as NaN. */
typedef stir_status (*stir_map_direction)(const stir_map *map, int64_t count, cplx *points, cplx *work);

/* A body's image under a map onto circular slits. */
typedef struct {
    double radius, from, to;
    int64_t body; /* in the image's scene, or -1 if it is part of the unit circle */
} stir_circular_slit;

/* The pointers lead into the kind's own memory. */
struct stir_map {
    stir_map_kind kind;
    stir_map_direction forward, inverse;
    void (*free)(stir_map *map);
    const stir_scene *domain, *image;
    const stir_locator *in_domain, *in_image;
    int64_t nodes, iterations, gmres_steps;
    double error_estimate;
    /* The points that fix the map, where it has them. */
    bool has_anchors, has_center;
    cplx to_i, to_infinity, center, center_image;
    /* From the disk, body j is the image of ellipse j under i (z - p) / (z - conj p), with z and
     * p measured from the wall. ellipses is otherwise the domain. */
    const stir_scene *ellipses;
    cplx p;
    const stir_circular_slit *arcs; /* one for each body, or NULL */
};

/* Checks the arguments that every constructor has, and clears the place for the map. */
stir_status stir_map_check_call(const stir_scene *scene, stir_map **map, stir_error *error);

/* Hands over a map that has a result, and frees any other. made may be NULL. */
stir_status stir_map_deliver(stir_status status, stir_map *made, stir_map **map, stir_error *error);

/* An empty scene in the unit circle. The caller frees it, even after a failure. */
stir_status stir_unit_disk_scene(stir_scene **scene);

/* A point of a map from the disk, given its z above the wall. */
static inline cplx stir_into_disk(const stir_map *map, cplx z) {
    const cplx from_wall = z - complex_of(0, map->ellipses->domain.walls[0].y);
    return times_i(from_wall - map->p) * reciprocal(from_wall - conj(map->p));
}

#endif
