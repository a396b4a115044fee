/* The field of a series boundary near it. */
#include "boundary/series/clenshaw.h"
#include "boundary/series/series.h"

stir_box stir_series_zone(const stir_boundary *boundary, int64_t patch) {
    (void)patch;
    const stir_series *series = (const stir_series *)boundary;
    return stir_joukowski_box(&series->map, series->is_vessel ? 1.01 : series->level);
}

bool stir_series_is_close(const stir_boundary *boundary, int64_t patch, cplx z, bool solving) {
    (void)patch;
    (void)solving;
    const stir_series *series = (const stir_series *)boundary;
    const stir_joukowski *map = &series->map;
    const double inner = map->m / series->level, a = series->level + inner, b = series->level - inner;
    const cplx local = (z - map->center.at) * conj(map->axis) * (1 / map->radius);
    const bool inside = b > 0 && abs_squared(complex_of(creal(local) * b, cimag(local) * a)) < a * a * b * b;
    return inside != series->is_vessel;
}

static void put(stir_batch *batch, int64_t i, cplx value) {
    batch->re[i] = creal(value);
    batch->im[i] = cimag(value);
}

static cplx get(const stir_batch *batch, int64_t i) {
    return complex_of(batch->re[i], batch->im[i]);
}

void stir_series_evaluate(const stir_boundary *boundary, int64_t patch, int64_t count,
                          const stir_fine_point *fine_points, cplx *velocities, cplx *potentials) {
    (void)patch;
    const stir_series *series = (const stir_series *)boundary;
    const stir_joukowski *map = &series->map;
    const stir_clenshaw_kernels *kernels = stir_clenshaw_for(stir_best_isa());
    const double m = series->is_vessel ? map->m : 0;
    const cplx scale = conj(map->axis) / map->radius;
    stir_batch xi, sums;
    cplx factors[STIR_BATCH];
    for (int64_t i = 0; i < count; i++) {
        if (series->is_vessel) {
            put(&xi, i, stir_fine_offset(fine_points[i], map->center) * scale);
            factors[i] = scale;
            continue;
        }
        const stir_preimage_point point =
            stir_joukowski_invert(map, stir_joukowski_local(map, fine_points[i]));
        const cplx inverse = reciprocal(point.zeta);
        put(&xi, i, inverse);
        factors[i] = scale * (map->m == 0 ? inverse : reciprocal(point.stretch));
    }
    for (int64_t i = count; i % STIR_BATCH_STEP != 0; i++)
        put(&xi, i, 0);
    if (velocities) {
        kernels->sum(series->terms, series->velocity_series, m, count, &xi, &sums);
        for (int64_t i = 0; i < count; i++)
            velocities[i] = factors[i] * get(&sums, i);
    }
    if (!potentials)
        return;
    kernels->sum(series->terms, series->potential_series, m, count, &xi, &sums);
    const double strength = cimag(series->c[0]);
    for (int64_t i = 0; i < count; i++)
        potentials[i] = complex_of(
            sums.re[i],
            sums.im[i] + (strength == 0 ? 0 : strength * log(map->radius / magnitude(get(&xi, i)))));
}
