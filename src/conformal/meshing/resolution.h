/* How many nodes each boundary of a domain needs, judged before a solve and after it. */
#ifndef STIR_CONFORMAL_MESHING_RESOLUTION_H
#define STIR_CONFORMAL_MESHING_RESOLUTION_H

#include "conformal/discrete/discrete_map.h"
#include "conformal/meshing/separation.h"

/* The nodes that should give the tolerance, whether or not they can be afforded. */
double stir_nodes_needed(const stir_shape *shape, stir_separation separation, double tolerance);

/* Turns the nodes wanted into even counts that transform quickly, within a budget that bounds the time of a
 * solve. */
void stir_limit_nodes(const stir_curve_domain *domain, const double *wanted_nodes, int64_t *counts);

/* By what factor n nodes that gave this error should grow to reach the target. */
double stir_growth(const stir_shape *shape, double error, double target);

/* The points of each boundary that lie a share of the way from each node to the next. */
void stir_sample_between(const stir_discrete_map *map, double share, cplx *points);

static inline int64_t stir_own_nodes(const stir_discrete_map *map) {
    return map->curves.first[map->path_count];
}

typedef struct {
    double smooth; /* away from corners */
    double worst;
} stir_misfit;

/* For each boundary, the error of the map half-way between its nodes, over the length of its slit. */
stir_status stir_measure_misfits(const stir_discrete_map *map, stir_misfit *misfits);

#endif
