/* A finished field's values anywhere in the fluid. */
#ifndef STIR_FLOW_FIELD_EVALUATE_H
#define STIR_FLOW_FIELD_EVALUATE_H

#include "flow/field/field.h"

/* Where to evaluate: at fine points if they are given, and otherwise at points in the scene's own
 * coordinates. */
typedef struct {
    int64_t count;
    const stir_fine_point *fine_points;
    const cplx *points;
} stir_targets;

static inline stir_fine_point stir_target_at(const stir_field *field, stir_targets targets, int64_t i) {
    if (targets.fine_points)
        return targets.fine_points[i];
    return field->origin == 0 ? (stir_fine_point){targets.points[i], 0}
                              : stir_fine_point_at(targets.points[i], -field->origin);
}

/* The velocity u + iv and the stream function; either may be NULL. */
stir_status stir_field_evaluate(const stir_field *field, stir_targets targets, cplx *velocity, double *psi);

/* The drift, G = sum of V q / (z - node), is how fast the potential falls because each charge q moves with a
 * velocity V. */
typedef struct {
    const stir_rigid_motion *motions; /* of each boundary */
    const cplx *charges;              /* V q, at each node and point */
} stir_drift;

/* What a point's own boundary adds, where that will cancel and need not be exact. If it is one series, it may
 * add nothing at all. */
typedef enum {
    STIR_OWN_PLAIN_SUM, /* its charges, however near */
    STIR_OWN_FAR_PART,  /* only those of the patches that are not close */
} stir_own_field;

/* Any member may be NULL. */
typedef struct {
    cplx *velocity;
    cplx *potential; /* phi + i psi, less the terms of field/angles.h */
    double *phi, *psi;
    const stir_drift *drift; /* makes the potential the drift; needs the velocity too */
    const int64_t *owners;   /* the boundary that each target belongs to, or -1; needs the velocity too */
    stir_own_field own;
} stir_field_request;

/* With two periods, what the boundaries add to the mean gradient of phi when psi repeats. */
cplx stir_mean_slope(const stir_field *field);

stir_status stir_field_sum(const stir_field *field, stir_targets targets, stir_field_request request);

#endif
