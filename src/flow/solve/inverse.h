/* The direct solver, for an operator. */
#ifndef STIR_FLOW_SOLVE_INVERSE_H
#define STIR_FLOW_SOLVE_INVERSE_H

#include "flow/direct/direct.h"
#include "flow/solve/operator.h"

/* As stir_direct_create; the request's field and close rows are filled in here. Periods leave NULL too. */
stir_status stir_invert_operator(const stir_operator *system, stir_direct_request request,
                                 stir_direct **direct);

#endif
