#include "fmm/periodic.h"

#include "base/memory.h"

cplx stir_middle_of(stir_fine_points points) {
    cplx low = points.count > 0 ? points.at[0] : 0, high = low;
    for (int64_t i = 1; i < points.count; i++) {
        low = complex_of(smaller(creal(points.at[i]), creal(low)), smaller(cimag(points.at[i]), cimag(low)));
        high = complex_of(larger(creal(points.at[i]), creal(high)), larger(cimag(points.at[i]), cimag(high)));
    }
    return (low + high) / 2;
}

/* Bodies may overhang their cell without being cut, which would make the sum heed rests. */
static bool strays(const stir_periods *periods, double area, cplx offset) {
    const cplx period = periods->vectors[0];
    return fabs(dot(period, offset)) > abs_squared(period) || fabs(cross(period, offset)) > area;
}

bool stir_wrap_points(const stir_periods *periods, cplx middle, stir_fine_points points,
                      stir_wrapped_points *wrapped) {
    const double area = stir_cell_area(periods);
    *wrapped = (stir_wrapped_points){points, NULL};
    int64_t first = 0;
    while (first < points.count && !strays(periods, area, points.at[first] - middle))
        first++;
    if (first == points.count)
        return true;
    cplx *at = wrapped->block = STIR_NEW(cplx, 2 * points.count);
    if (!at)
        return false;
    cplx *rests = at + points.count;
    for (int64_t i = 0; i < points.count; i++) {
        at[i] = points.at[i];
        rests[i] = points.rests ? points.rests[i] : 0;
        if (strays(periods, area, at[i] - middle))
            stir_unshift(periods, stir_nearest_cell(periods, at[i] - middle), &at[i], &rests[i]);
    }
    wrapped->points = (stir_fine_points){points.count, at, rests};
    return true;
}

/* The terms depend on y = Im((t - s) / P) alone, as y and y^2, so three moments of the charges give them. */
void stir_job_add_background(const stir_job *job) {
    const stir_sum *sum = job->sum;
    const cplx period = sum->copies.periods.vectors[0], inverse = reciprocal(period);
    const cplx middle = sum->sources.nodes[0].centre;
    const stir_green unit = stir_green_of_background(&sum->copies.periods, times_i(period));
    cplx total = 0, first = 0;
    double second = 0;
    for (int64_t j = 0; j < sum->sources.count; j++) {
        const double y = cimag((split_get(sum->sources.at, j) - middle) * inverse);
        total += split_get(sum->charges, j);
        first += y * split_get(sum->charges, j);
        second += y * y * sum->charges.re[j];
    }
    const cplx rate = unit.cauchy * total, base = unit.cauchy * first;
    for (int64_t i = 0; i < sum->targets->count; i++) {
        const double y = cimag((split_get(sum->targets->at, i) - middle) * inverse);
        if (job->logarithmic)
            job->values[sum->targets->order[i]] +=
                unit.log * (y * (y * creal(total) - 2 * creal(first)) + second);
        else
            ((cplx *)job->values)[sum->targets->order[i]] += y * rate - base;
    }
}
