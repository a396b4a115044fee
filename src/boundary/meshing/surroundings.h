/* What lies near a boundary, and so decides how finely it must be resolved. Boundaries are named by a body's
 * number or STIR_VESSEL, and points are in the scene's own coordinates. */
#ifndef STIR_BOUNDARY_MESHING_SURROUNDINGS_H
#define STIR_BOUNDARY_MESHING_SURROUNDINGS_H

#include "scene/fixed.h"

/* A point where the flow, or its continuation into a body, is singular: a corner, a slit's end, an ellipse's
 * focus, the middle of a smooth body, a vortex or a source. */
typedef struct {
    cplx point;
    int64_t owner;  /* for the last two, no boundary's name */
    bool is_corner; /* any other matters only to other boundaries */
    bool is_weak;   /* a joint where only the curvature jumps */
} stir_feature;

typedef struct {
    const stir_scene *scene; /* the one below */
    stir_scene unfolded;     /* has the copies that lie near, after the scene's own bodies */
    stir_fixed_boundary fixed;
    stir_box_tree *body_tree, *feature_tree;
    stir_feature *features;
    int64_t feature_count, feature_capacity;
} stir_surroundings;

/* Clear it whatever the status. */
stir_status stir_surroundings_init(stir_surroundings *surroundings, const stir_scene *scene);
void stir_surroundings_clear(stir_surroundings *surroundings);

static inline const stir_shape *stir_boundary_shape(const stir_scene *scene, int64_t owner) {
    return owner == STIR_VESSEL ? &scene->vessel : &scene->bodies[owner].shape;
}

/* The distance from z to any other boundary, or to z's image in the wall, if less than limit; else limit. To
 * the fixed boundary the walls are no neighbours. */
double stir_neighbour_distance(const stir_surroundings *surroundings, int64_t owner, cplx z, double limit);

/* The distance from a corner to a chain's pieces, up to limit. Left out are those that meet there, and if
 * asked those that carry them on smoothly. */
double stir_self_distance(const stir_shape *chain, cplx apex, bool skips_smooth, double limit);

/* The distance from z to any feature that is elsewhere, up to limit. */
double stir_feature_distance(const stir_surroundings *surroundings, cplx z, double limit);

/* The least angle between the two sides of any corner in the scene, or pi. */
double stir_sharpest_corner(const stir_surroundings *surroundings);

#endif
