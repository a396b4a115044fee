/* Reads each quantity off a series for the Cauchy sum, whose derivative and integral they are. */
#ifndef STIR_FMM_READOUT_H
#define STIR_FMM_READOUT_H

#include "fmm/kernels.h"

/* These add to values. For the logarithm, level is its sum at the local series' centre. */
void stir_read_local(const stir_sum_kernels *kernels, stir_quantity quantity, const stir_expansion *local,
                     double level, const stir_split_points *targets, stir_split values);
void stir_read_multipole(const stir_sum_kernels *kernels, stir_quantity quantity,
                         const stir_expansion *multipole, const stir_split_points *targets,
                         stir_split values);

/* The logarithmic sum at one point; for a local series, less that at its centre. */
double stir_local_rise(const stir_expansion *local, cplx z);
double stir_multipole_level(const stir_expansion *multipole, cplx z);

#endif
