/* Where the flow leaves a body that has the Kutta condition. */
#ifndef STIR_SCENE_TRAILING_EDGE_H
#define STIR_SCENE_TRAILING_EDGE_H

#include "scene/scene.h"

/* A point on each side of a blunt edge, equally far upstream of its base. */
typedef struct {
    double depth;
    cplx points[2], tangents[2]; /* of length 1, and counter-clockwise */
} stir_station;

typedef struct {
    cplx point; /* a corner or a slit's end, or the middle of a blunt edge's base */
    bool is_blunt;
    stir_station stations[2]; /* the nearer first */
} stir_trailing_edge;

/* Refuses, by name, a body that has none or whose edge cannot be told. */
stir_status stir_find_trailing_edge(const stir_scene *scene, int64_t index, stir_trailing_edge *edge,
                                    stir_error *error);

/* The point of a shape with sharp edges that is furthest from z. */
cplx stir_leading_edge(const stir_shape *shape, cplx z);

#endif
