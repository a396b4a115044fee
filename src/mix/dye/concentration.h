/* The dye as its mean in each cell of a grid, for filaments too many to follow. */
#ifndef STIR_MIX_DYE_CONCENTRATION_H
#define STIR_MIX_DYE_CONCENTRATION_H

#include "mix/dye/interface.h"

typedef struct {
    cplx corner; /* the lower left one of the grid */
    double cell;
    int columns, rows;
    float *values; /* row by row, from 0 to 1; NaN where a cell's centre is not in the fluid */
    double time;
} stir_concentration;

/* From the interface, at its time. The caller frees the values, whatever the status. */
stir_status stir_concentration_init(stir_concentration *dye, stir_store *store,
                                    const stir_dye_interface *interface, stir_box box, double cell,
                                    stir_error *error);
/* Fluid that comes from beyond the grid is clear. */
stir_status stir_concentration_advance(stir_concentration *dye, stir_store *store, double time,
                                       stir_error *error);

/* A cell's value or, in a solid, the mean of its neighbours in the fluid. */
double stir_concentration_near(const stir_concentration *dye, int64_t cell);

#endif
