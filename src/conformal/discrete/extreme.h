/* The extremes of a periodic function between its samples. */
#ifndef STIR_CONFORMAL_DISCRETE_EXTREME_H
#define STIR_CONFORMAL_DISCRETE_EXTREME_H

#include "base/fft.h"

typedef struct {
    double t, value;
} stir_extreme;

/* The least and the greatest value of the trigonometric interpolant of the samples' real parts. Sample p is
 * at t = 2 pi p / n. The imaginary parts are 0, and work has room for n. */
void stir_find_extremes(const stir_fft *plan, int64_t n, const cplx *samples, cplx *work, stir_extreme *least,
                        stir_extreme *most);

#endif
