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

/* The whole numbers m and n. */
typedef struct {
    double column, row;
} stir_cell;

static inline cplx stir_cell_shift(const stir_periods *periods, stir_cell cell) {
    return cell.column * periods->vectors[0] + cell.row * periods->vectors[1];
}

static inline bool stir_same_cell(stir_cell a, stir_cell b) {
    return a.column == b.column && a.row == b.row;
}

static inline bool stir_is_home(stir_cell cell) {
    return cell.column == 0 && cell.row == 0;
}

static inline stir_cell stir_cell_sum(stir_cell a, stir_cell b) {
    return (stir_cell){a.column + b.column, a.row + b.row};
}

/* Infinite unless there are two periods. The height is across the first. */
double stir_cell_area(const stir_periods *periods);
double stir_cell_height(const stir_periods *periods);

/* The cell that holds z. The one about 0 is the strip across one period, or the rectangle as wide as the
 * first of two and as high as the second rises above it. */
stir_cell stir_nearest_cell(const stir_periods *periods, cplx z);

static inline cplx stir_nearest_shift(const stir_periods *periods, cplx z) {
    return stir_cell_shift(periods, stir_nearest_cell(periods, z));
}

/* Takes the cell's shift from the point at + rest, and loses nothing to rounding. */
void stir_unshift(const stir_periods *periods, stir_cell cell, cplx *at, cplx *rest);

/* for (stir_shifts s = stir_shifts_within(...); stir_next_shift(&s);) has each in s.shift. */
typedef struct {
    cplx shift;
    stir_cell cell;
    stir_periods periods;
    cplx low, high;
    int64_t column, last_column, row, last_row;
} stir_shifts;

/* The shifts in the upright box from low to high, which is finite if there are periods. */
stir_shifts stir_shifts_within(const stir_periods *periods, cplx low, cplx high);
bool stir_next_shift(stir_shifts *shifts);

#endif
