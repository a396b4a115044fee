/* What a problem's boundaries prescribe, at the nodes. */
#ifndef STIR_FLOW_SOLVE_RIGHT_SIDE_H
#define STIR_FLOW_SOLVE_RIGHT_SIDE_H

#include "flow/solve/problem.h"

/* Replaces the normal velocity of the known singularities by what the unknowns must add to it. */
stir_status stir_complete_right_side(const stir_field *field, const stir_problem *problem, double *rhs);

#endif
