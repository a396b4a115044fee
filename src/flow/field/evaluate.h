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

/* The velocity u + iv and the stream function; either may be NULL. */
stir_status stir_field_evaluate(const stir_field *field, stir_targets targets, cplx *velocity, double *psi);

#endif
