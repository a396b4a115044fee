/* Groups the panels that face each other across a narrow gap or a thin body. */
#ifndef STIR_FLOW_SOLVE_CLUSTERS_H
#define STIR_FLOW_SOLVE_CLUSTERS_H

#include "flow/solve/operator.h"

/* Looser gaps cost GMRES only a few steps. */
#define STIR_TIGHT 1.5

/* Cluster k has the patches from firsts[k] to firsts[k + 1], in increasing order. A block is never divided.
 */
typedef struct {
    int64_t count;
    int64_t *firsts, *patches;
} stir_clusters;

/* Clear them whatever the status. */
stir_status stir_find_clusters(const stir_operator *system, stir_clusters *clusters);
void stir_clusters_clear(stir_clusters *clusters);

#endif
