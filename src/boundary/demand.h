/* Predicts how many equispaced nodes a circle, ellipse or slit needs among its neighbours. */
#ifndef STIR_BOUNDARY_DEMAND_H
#define STIR_BOUNDARY_DEMAND_H

#include "boundary/surroundings.h"

typedef struct {
    double level;      /* its series converges like level^-k */
    double narrowness; /* the length of its tightest gap, over that gap's width */
} stir_demand;

stir_demand stir_series_demand(const stir_surroundings *surroundings, int64_t owner);

#endif
