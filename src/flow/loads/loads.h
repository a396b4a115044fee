/* The force and torque of the fluid on each boundary. */
#ifndef STIR_FLOW_LOADS_LOADS_H
#define STIR_FLOW_LOADS_LOADS_H

#include "flow/loads/rate.h"
#include "stirflow/loads.h"

/* Fills a load for each body, and then any vessel. flow_error is the estimate of the flow's solve. */
stir_status stir_find_loads(const stir_rate *rate, double flow_error, stir_load *loads);

#endif
