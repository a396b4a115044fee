/* The periods of something that repeats, and the shifts m P0 + n P1 that they make. */
#ifndef STIR_BASE_PERIODS_H
#define STIR_BASE_PERIODS_H

#include "base/number.h"

/* With none, the only shift is 0. Two are reduced: the first is the shortest shift, and the second the
 * shortest to its left. */
typedef struct {
    int count;
    cplx vectors[2];
} stir_periods;

/* The same shifts as the vectors make. These are not 0, and not parallel. */
stir_periods stir_periods_of(int count, const cplx *vectors);

/* The shift that is nearest to z, in the sense that z less it lies in the cell about 0: the strip across one
 * period, or the rectangle as wide as the first of two and as high as the second rises above it. */
cplx stir_nearest_shift(const stir_periods *periods, cplx z);

/* for (stir_shifts s = stir_shifts_within(...); stir_next_shift(&s);) has each in s.shift. */
typedef struct {
    cplx shift;
    stir_periods periods;
    cplx low, high;
    int64_t column, last_column, row, last_row;
} stir_shifts;

/* The shifts in the upright box from low to high, which is finite if there are periods. */
stir_shifts stir_shifts_within(const stir_periods *periods, cplx low, cplx high);
bool stir_next_shift(stir_shifts *shifts);

#endif
