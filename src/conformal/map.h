/* A map as it is built, and as the layers above read it. */
#ifndef STIR_CONFORMAL_MAP_H
#define STIR_CONFORMAL_MAP_H

#include "conformal/inverse.h"
#include "conformal/resolution.h"
#include "scene/locator.h"
#include "stirflow/map.h"

struct stir_map {
    stir_fft_cache transforms;
    stir_curve_domain domain;
    stir_slit_map mesh;
    /* One for each boundary. */
    double *wishes; /* for nodes */
    int64_t *node_counts;
    stir_misfit *misfits;
    double *errors;
    double stiffness;
    int64_t solves, steps;
    double work; /* nodes times GMRES steps */
    /* The rest is in the caller's coordinates, and filled in by stir_map_finish. */
    stir_scene *closed, *slits;
    cplx image_origin;
    stir_locator *in_closed, *in_slits;
    stir_inverse *inverse;
};

/* Starts a map on a moved copy of a valid scene. The caller frees it, even after a failure. */
stir_status stir_map_begin(const stir_scene *scene, const stir_settings *settings, stir_map **map,
                           stir_error *error);

/* Wishes for the nodes that should give the tolerance, and sets the stiffness. */
void stir_map_wish(stir_map *map, const stir_room *rooms, double tolerance);

/* Solves on the nodes wished for, or those that the settings fix. If warm, GMRES starts from the last mesh.
 */
stir_status stir_map_solve(stir_map *map, double tolerance, bool warm, const stir_settings *settings);

/* Whether the work has passed a budget, which bounds the time that a hopeless scene takes. */
bool stir_map_is_spent(const stir_map *map, const stir_settings *settings);

/* Whether there may be another solve, and it would have more nodes than the last. */
bool stir_map_can_grow(stir_map *map, const stir_settings *settings);

/* Sets misfits, and errors to what they and GMRES leave. */
stir_status stir_map_judge(stir_map *map);

/* Makes the map ready for use. asked holds the slits of a preimage, and is otherwise NULL. */
stir_status stir_map_finish(stir_map *map, const stir_scene *asked, stir_error *error);

/* Each of these two fills in the mesh and the errors of a map just begun, as well as it can. */
stir_status stir_resolve_closed(stir_map *map, const stir_settings *settings);
stir_status stir_find_preimage(stir_map *map, const stir_settings *settings, stir_error *error);

/* How far the ends of a body's slit lie from those of the slit asked for, over its length. */
double stir_slit_miss(const stir_slit_image *found, cplx center, double half);

/* Refuses a scene that has no preimage of ellipses, with the reason. */
stir_status stir_check_slit_scene(const stir_scene *scene, stir_error *error);

/* STIR_OK, or STIR_INACCURATE with a message that names the boundary whose error is largest. */
stir_status stir_judge_errors(const stir_scene *scene, const double *errors, double tolerance,
                              stir_error *error);

static inline double stir_largest(int64_t count, const double *values) {
    double largest = 0;
    for (int64_t i = 0; i < count; i++)
        largest = isnan(values[i]) ? INFINITY : larger(values[i], largest);
    return largest;
}

#endif
