/* A series body's circulation adds a multiple of arg zeta to phi.
 *
 * With periods every copy adds its own. log zeta is the mean over t from 0 to pi of log(z - x), where x =
 * center + f cos t runs between the foci, and so differs from the logarithm about the last focus, e, by
 *
 *     -2 log(1 + sqrt(m) / zeta) = -1 / pi integral of t f sin t / (z - x) dt,
 *
 * which has one value. Near copies take the left side, and all the rest the right. */
#include "boundary/series/series.h"

#include "fmm/green.h"

/* In focal lengths. From this far the Gauss rule of the solve does the integral to its tolerance. */
#define NEAR_COPIES 4

static cplx zeta_at(const stir_joukowski *map, stir_fine_point z) {
    return stir_joukowski_invert(map, stir_joukowski_local(map, z)).zeta;
}

static double angle_beyond_focus(const stir_series *series, const stir_periods *periods, cplx focus,
                                 stir_fine_point z) {
    const stir_joukowski *map = &series->map;
    const stir_gauss *gauss = &series->cache->gauss;
    const cplx offset = stir_fine_offset(z, map->center),
               reach = NEAR_COPIES * magnitude(focus) * complex_of(1, 1);
    const stir_shifts near = stir_shifts_within(periods, offset - reach, offset + reach);
    double angle = 0;
    for (stir_shifts copies = near; stir_next_shift(&copies);) {
        stir_fine_point moved = z;
        stir_unshift(periods, copies.cell, &moved.at, &moved.rest);
        angle -= 2 * carg(1 + sqrt(map->m) * reciprocal(zeta_at(map, moved)));
    }
    for (int k = 0; k < gauss->order; k++) {
        const double t = STIR_PI * (1 + gauss->nodes[k]) / 2;
        const cplx to_x = offset - focus * cos(t);
        const cplx far =
            stir_cauchy_beyond(periods, to_x, near) - stir_green_of_background(periods, to_x).cauchy;
        angle -= gauss->weights[k] / 2 * t * sin(t) * cimag(focus * far);
    }
    return angle;
}

double stir_series_angle_term(const stir_boundary *boundary, const stir_periods *periods, stir_fine_point z) {
    const stir_series *series = (const stir_series *)boundary;
    const stir_joukowski *map = &series->map;
    if (series->c[0] == 0)
        return 0;
    if (periods->count == 0)
        return -cimag(series->c[0]) * carg(map->axis * zeta_at(map, z));
    const cplx focus = 2 * map->radius * sqrt(map->m) * map->axis;
    const double angle = cimag(stir_periodic_log(periods, stir_fine_offset(z, map->center) + focus)) +
                         stir_background_angle(periods, z.at, map->center.at) +
                         (focus == 0 ? 0 : angle_beyond_focus(series, periods, focus, z));
    return -cimag(series->c[0]) * angle;
}
