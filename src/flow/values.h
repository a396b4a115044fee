/* Any of a flow's quantities at the caller's points, or along a boundary. */
#ifndef STIR_FLOW_VALUES_H
#define STIR_FLOW_VALUES_H

#include "flow/flow.h"

typedef struct {
    /* At points of the fluid. Fills those outputs that are not NULL. */
    stir_status (*evaluate)(const void *context, int64_t count, const cplx *points, cplx *vectors,
                            double *scalars);
    const void *context;
    cplx *vectors;
    double *scalars;
} stir_flow_quantity;

/* As stir_flow_evaluate and stir_flow_boundary, whose checks these make. */
stir_status stir_flow_at_points(const stir_flow *flow, stir_flow_quantity quantity, int64_t count,
                                const stir_complex *points, stir_error *error);
stir_status stir_flow_along(const stir_flow *flow, stir_flow_quantity quantity, int64_t body, int64_t count,
                            stir_complex *points, stir_error *error);

/* Refuses a flow that was solved in a preimage, which has only its velocity and psi. */
stir_status stir_check_direct(const stir_flow *flow, const char *wanted, stir_error *error);

#endif
