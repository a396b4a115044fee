/* The linear system: from the unknowns to the normal velocity at every node. */
#ifndef STIR_FLOW_SOLVE_OPERATOR_H
#define STIR_FLOW_SOLVE_OPERATOR_H

#include "flow/field/close.h"
#include "stirflow/sum.h"

/* The corrections for one batch of nodes, or of their mirror images. */
typedef struct {
    stir_close_run *runs;
    int64_t run_count, run_capacity;
    double *rows; /* for each member of each run whose patch has weights */
    int64_t row_length, row_capacity;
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
