/* A map onto straight slits, through its stages: begin; then choose nodes, solve and estimate errors, as
 * often as conformal/search asks; then finish. */
#ifndef STIR_CONFORMAL_SLIT_MAP_H
#define STIR_CONFORMAL_SLIT_MAP_H

#include "conformal/inverse/inverse.h"
#include "conformal/meshing/resolution.h"
#include "scene/locator.h"

typedef struct {
    stir_fft_cache transforms;
    stir_curve_domain domain;
    stir_discrete_map discrete; /* on the latest mesh */
    /* One for each boundary. */
    double *wanted_nodes; /* before the limits on a solve's size */
    int64_t *node_counts;
    stir_misfit *misfits;
    double *errors;
    double condition; /* a bound on the equation's condition number */
    int64_t solves, steps;
    double work; /* nodes times GMRES steps */
    /* The rest is in the caller's coordinates, and filled in by stir_slit_map_finish. */
    stir_scene *closed, *slits;
    cplx image_origin;
    stir_locator *in_closed, *in_slits;
    stir_inverse *inverse;
} stir_slit_map;

/* Starts a map on a moved copy of a valid scene. The caller frees it, even after a failure. */
stir_status stir_slit_map_begin(const stir_scene *scene, const stir_settings *settings, stir_slit_map **map,
                                stir_error *error);
void stir_slit_map_free(stir_slit_map *map);

/* Sets wanted_nodes to what should give the tolerance, and the condition. */
void stir_slit_map_choose_nodes(stir_slit_map *map, const stir_separation *separations, double tolerance);

/* Solves on the nodes wanted, or those that the settings fix. If warm, GMRES starts from the last solution.
 */
stir_status stir_slit_map_solve(stir_slit_map *map, double tolerance, bool warm,
                                const stir_settings *settings);

/* Whether the work has passed a budget, which bounds the time that a hopeless scene takes. */
bool stir_slit_map_is_over_budget(const stir_slit_map *map, const stir_settings *settings);

/* Whether there may be another solve, and it would have more nodes than the last. */
bool stir_slit_map_can_grow(stir_slit_map *map, const stir_settings *settings);

/* Sets misfits, and errors to what they and GMRES leave. */
stir_status stir_slit_map_estimate_errors(stir_slit_map *map);

/* Makes the map ready for use. asked holds the slits of a preimage, and is otherwise NULL. */
stir_status stir_slit_map_finish(stir_slit_map *map, const stir_scene *asked, stir_error *error);

/* Points of the domain to their images, and back, in place and in the caller's coordinates. work has room for
 * as many. The inverse gives NaN where it fails, and STIR_INACCURATE without a message. */
stir_status stir_slit_map_forward(const stir_slit_map *map, int64_t count, cplx *points, cplx *work);
stir_status stir_slit_map_inverse(const stir_slit_map *map, int64_t count, cplx *points, cplx *work);

/* How far the ends of a body's slit lie from those of the slit asked for, over its length. */
double stir_slit_miss(const stir_slit_image *found, cplx center, double half);

/* STIR_OK, or STIR_INACCURATE with a message that names the boundary whose error is largest. */
stir_status stir_verdict_on_errors(const stir_scene *scene, const double *errors, double tolerance,
                                   stir_error *error);

static inline double stir_largest(int64_t count, const double *values) {
    double largest = 0;
    for (int64_t i = 0; i < count; i++)
        largest = isnan(values[i]) ? INFINITY : larger(values[i], largest);
    return largest;
}

#endif
