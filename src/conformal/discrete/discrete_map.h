/* The map of one domain onto slits, on one mesh (Theorems 2 and 3 of the paper). */
#ifndef STIR_CONFORMAL_DISCRETE_DISCRETE_MAP_H
#define STIR_CONFORMAL_DISCRETE_DISCRETE_MAP_H

#include "conformal/discrete/domain.h"
#include "geometry/query/parametrisation.h"
#include "rh/equation.h"

/* Positions along the slit run from center - half axis, reached at t_least, to center + half axis. */
typedef struct {
    cplx center;
    double half;
    double t_least, t_most;
} stir_slit_image;

/* The map is shift + scale (P + R). P is z, or in a vessel has a simple pole on it; R is bounded. */
typedef struct {
    const stir_curve_domain *domain;
    stir_parametrisation *paths; /* one for each boundary */
    int64_t path_count;
    double pole_t;      /* on the vessel's path */
    stir_curves curves; /* the boundaries, then above a wall their mirror images */
    cplx *coefficient;  /* A */
    double *mu;
    cplx *remainder, *rates; /* R at the nodes, and its derivative in t */
    cplx shift;
    double scale;
    stir_slit_image *slits;
    int64_t steps;
    double residual; /* of GMRES, in the terms of the tolerance */
} stir_discrete_map;

typedef struct {
    const int64_t *node_counts; /* one for each boundary */
    double tolerance;           /* over a slit's length */
    double condition;           /* the error that a unit of GMRES's residual may stand for */
    const stir_discrete_map
        *guess; /* a map of as many curves to start from, or NULL; its domain is not read */
    stir_fft_cache *transforms;
    const stir_settings *settings;
} stir_discrete_request;

/* The domain and the transforms outlive the map. */
stir_status stir_discrete_map_solve(const stir_curve_domain *domain, stir_discrete_request request,
                                    stir_discrete_map *map);
/* All zeros is safe, and so is what a failed call left. */
void stir_discrete_map_clear(stir_discrete_map *map);

/* GMRES's limits on such a mesh, and a target that leaves the given error at a node. */
stir_stopping stir_slit_stopping(const stir_curves *curves, double error, const stir_settings *settings);

/* The point of boundary j, and its derivative or NULL, where t is 2 pi p / n at node p. */
cplx stir_discrete_map_boundary(const stir_discrete_map *map, int64_t j, double t, cplx *derivative);
/* The parameter of the boundary's path there. */
double stir_discrete_map_parameter(const stir_discrete_map *map, int64_t j, double t);

/* The image of z where R is as given, and likewise the derivative along a direction in which R changes at the
 * given rate. */
cplx stir_discrete_map_value(const stir_discrete_map *map, cplx z, cplx remainder);
cplx stir_discrete_map_rate(const stir_discrete_map *map, cplx z, cplx direction, cplx rate);

/* The map, and its derivative unless slopes is NULL, at points of the domain. */
stir_status stir_discrete_map_evaluate(const stir_discrete_map *map, int64_t count, const cplx *points,
                                       cplx *images, cplx *slopes);

/* Above a wall: the node whose mirror image is node p of boundary j. */
static inline int64_t stir_mirror_node(const stir_curves *curves, int64_t j, int64_t p) {
    return curves->first[curves->count / 2 + j + 1] - 1 - p;
}

#endif
