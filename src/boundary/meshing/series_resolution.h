/* Predicts how many equispaced nodes a circle, ellipse or slit needs among its neighbours. */
#ifndef STIR_BOUNDARY_MESHING_SERIES_RESOLUTION_H
#define STIR_BOUNDARY_MESHING_SERIES_RESOLUTION_H

#include "boundary/meshing/surroundings.h"

typedef struct {
    double level;      /* its series converges like level^-k */
    double narrowness; /* the length of its tightest gap, over that gap's width */
} stir_series_resolution;

stir_series_resolution stir_predict_resolution(const stir_surroundings *surroundings, int64_t owner);

#endif
