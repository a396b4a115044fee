/* Measures a solved field against the boundary condition, at points that the solve did not use. */
#ifndef STIR_FLOW_SOLVE_CHECK_H
#define STIR_FLOW_SOLVE_CHECK_H

#include "flow/solve/problem.h"

typedef struct {
    int64_t *firsts; /* of each boundary's check points */
    double *misfits; /* see stir_findings */
} stir_check;

/* Clear the check whatever the status. */
stir_status stir_check_field(const stir_field *field, const stir_problem *problem, stir_check *check);
void stir_check_clear(stir_check *check);

#endif
