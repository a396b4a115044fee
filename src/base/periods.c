#include "base/periods.h"

#include "base/wide.h"

/* Lagrange's reduction: take the shorter from the longer until that no longer shortens it. */
stir_periods stir_periods_of(int count, const cplx *vectors) {
    if (count < 2)
        return (stir_periods){count, {count > 0 ? vectors[0] : 0, 0}};
    const bool swapped = abs_squared(vectors[1]) < abs_squared(vectors[0]);
    cplx first = vectors[swapped], second = vectors[!swapped];
    for (;;) {
        second -= nearbyint(dot(first, second) / abs_squared(first)) * first;
        if (!(abs_squared(second) < abs_squared(first)))
            return (stir_periods){2, {first, cross(first, second) > 0 ? second : -second}};
        const cplx held = first;
        first = second;
        second = held;
    }
}

/* How many second periods z lies to the left of the first. */
static double row_of(const stir_periods *periods, cplx z) {
    return cross(periods->vectors[0], z) / cross(periods->vectors[0], periods->vectors[1]);
}

double stir_cell_area(const stir_periods *periods) {
    return periods->count < 2 ? INFINITY : cross(periods->vectors[0], periods->vectors[1]);
}

double stir_cell_height(const stir_periods *periods) {
    return stir_cell_area(periods) / magnitude(periods->vectors[0]);
}

stir_cell stir_nearest_cell(const stir_periods *periods, cplx z) {
    if (periods->count == 0)
        return (stir_cell){0, 0};
    const cplx along = periods->vectors[0];
    const double row = periods->count > 1 ? nearbyint(row_of(periods, z)) : 0;
    return (stir_cell){nearbyint(dot(along, z - row * periods->vectors[1]) / abs_squared(along)), row};
}

static stir_wide unshifted(stir_wide x, stir_cell cell, double first, double second) {
    return wide_difference(x, wide_sum(exact_product(cell.column, first), exact_product(cell.row, second)));
}

void stir_unshift(const stir_periods *periods, stir_cell cell, cplx *at, cplx *rest) {
    if (stir_is_home(cell))
        return;
    const cplx first = periods->vectors[0], second = periods->vectors[1];
    const stir_wide x = unshifted((stir_wide){creal(*at), creal(*rest)}, cell, creal(first), creal(second));
    const stir_wide y = unshifted((stir_wide){cimag(*at), cimag(*rest)}, cell, cimag(first), cimag(second));
    *at = complex_of(x.at, y.at);
    *rest = complex_of(x.rest, y.rest);
}

/* Beyond 2^53 whole numbers are no longer apart. */
static int64_t whole(double x) {
    return (int64_t)smaller(larger(x, -0x1p53), 0x1p53);
}

stir_shifts stir_shifts_within(const stir_periods *periods, cplx low, cplx high) {
    stir_shifts shifts = {.periods = *periods, .low = low, .high = high, .last_column = -1, .row = -1};
    if (periods->count < 2)
        return shifts;
    const cplx corners[] = {low, high, complex_of(creal(low), cimag(high)),
                            complex_of(creal(high), cimag(low))};
    double least = INFINITY, most = -INFINITY;
    for (int k = 0; k < 4; k++) {
        least = smaller(row_of(periods, corners[k]), least);
        most = larger(row_of(periods, corners[k]), most);
    }
    shifts.row = whole(ceil(least)) - 1;
    shifts.last_row = whole(floor(most));
    return shifts;
}

/* Narrows the range of t to where low <= t step <= high. */
static void clip(double step, double low, double high, double range[2]) {
    if (step == 0) {
        range[1] = low <= 0 && high >= 0 ? range[1] : -INFINITY;
        return;
    }
    range[0] = larger((step > 0 ? low : high) / step, range[0]);
    range[1] = smaller((step > 0 ? high : low) / step, range[1]);
}

static void open_row(stir_shifts *shifts) {
    const cplx step = shifts->periods.vectors[0], start = (double)shifts->row * shifts->periods.vectors[1];
    const double most = shifts->periods.count > 0 ? INFINITY : 0;
    double range[2] = {-most, most};
    clip(creal(step), creal(shifts->low - start), creal(shifts->high - start), range);
    clip(cimag(step), cimag(shifts->low - start), cimag(shifts->high - start), range);
    shifts->column = whole(ceil(range[0]));
    shifts->last_column = whole(floor(range[1]));
}

bool stir_next_shift(stir_shifts *shifts) {
    while (shifts->column > shifts->last_column) {
        if (shifts->row >= shifts->last_row)
            return false;
        shifts->row++;
        open_row(shifts);
    }
    shifts->cell = (stir_cell){(double)shifts->column++, (double)shifts->row};
    shifts->shift = stir_cell_shift(&shifts->periods, shifts->cell);
    return true;
}
