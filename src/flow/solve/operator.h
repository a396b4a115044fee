/* The matrix A of the boundary integral equation, applied without being formed. The unknowns x give charges q
 * at the nodes z, and at node i, with normal n_i,
 *
 *     (A x)_i = Re(n_i (sum over j != i of q_j / (z_i - z_j) + close_i)) + own_i + weight * net charge.
 *
 * The sum is the fast multipole sum. close_i is, for each patch too near z_i for its plain rule, its exact
 * field less its terms in the sum; on panels that is a stored row. own_i does the same for the block that
 * holds node i, and adds the jump across the boundary. The last term, on a vessel only, removes A's null
 * space. A wall adds conj(W(conj z_i)) to the field W, so the mirrored nodes are targets too, but never
 * sources. */
#ifndef STIR_FLOW_SOLVE_OPERATOR_H
#define STIR_FLOW_SOLVE_OPERATOR_H

#include "base/pool.h"
#include "flow/field/close.h"
#include "stirflow/sum.h"

/* The corrections for one batch of nodes, or of their mirror images. */
typedef struct {
    stir_close_run *runs;
    int64_t run_count, run_capacity;
    double *rows; /* for each member of each run whose patch has weights */
    int64_t row_length;
} stir_batch_corrections;

/* For each node, the panel that it faces most tightly. */
typedef struct {
    double *tightness; /* that panel's half-length over the gap; 0 if there is none */
    int64_t *patches;
    double tightest;
} stir_facing;

enum { STIR_ACROSS_FLUID, STIR_THROUGH_BODY };

typedef struct {
    stir_field *field;
    stir_sum *sum;
    cplx *values;
    int64_t batch_count;
    stir_batch_corrections *corrections; /* batch by batch, each followed by its image's if there is a wall */
    stir_facing facing[2];               /* NULL without panels */
    stir_pool *pools;                    /* of the rows, one for each thread */
    int threads;
} stir_operator;

/* Finds the close corrections. Free the operator whatever the status. */
stir_status stir_operator_init(stir_operator *system, stir_field *field);
void stir_operator_clear(stir_operator *system);

/* Plans the fast sum, at the field's sum_tolerance. */
stir_status stir_operator_plan(stir_operator *system);

/* The known part's stream is left out. The sum may be slack times looser than planned. */
stir_status stir_operator_apply(const stir_operator *system, const double *x, stir_known_part known,
                                double slack, double *normal_velocity);

static inline stir_fine_point stir_node_point(const stir_field *field, int64_t node, bool mirrored) {
    const stir_fine_point fine_point = {field->nodes.points[node], field->nodes.rests[node]};
    return mirrored ? stir_fine_mirrored(fine_point) : fine_point;
}

/* An image adds the conjugate of W, so its normal is conjugated too. */
static inline cplx stir_node_normal(const stir_field *field, int64_t node, bool mirrored) {
    return mirrored ? conj(field->nodes.normals[node]) : field->nodes.normals[node];
}

#endif
