/* The terms of the sums when every source has copies.
 *
 * In units of the first period, with z = x + iy and a second period tau of height A,
 *
 *     one period:   G = log |2 sin(pi z)|                             K = pi cot(pi z)
 *     two periods:  G = log |theta_1(pi z)| - pi y^2 / A + constant   K = pi theta_1' / theta_1 + 2 pi i y /
 * A
 *
 * stand for log |z| and 1 / z. Both repeat, and K = 2 dG/dz. The terms in A are those of a uniform charge
 * that makes the cell neutral; without them the two are the real part and the derivative of one analytic
 * function. theta_1 is taken as its product (DLMF 20.5.1), a factor for each row of copies. */
#ifndef STIR_FMM_GREEN_H
#define STIR_FMM_GREEN_H

#include "base/periods.h"

/* From this many periods away a row of copies gives a uniform field, to rounding: exp(-2 pi 6) = 4e-17. */
#define STIR_ROW_REACH 6.0

typedef struct {
    cplx cauchy;
    double log;
} stir_green;

/* K - 1 / z and G - log |z|, in the periods' own units, for z in the cell about 0. */
stir_green stir_green_of_copies(const stir_periods *periods, cplx z);

/* The uniform charge's part of K and G. */
stir_green stir_green_of_background(const stir_periods *periods, cplx z);

/* Adds a copy's 1 / z and log |z|, times the sign. */
static inline stir_green stir_green_plus(stir_green sum, double sign, cplx z) {
    return z == 0
               ? sum
               : (stir_green){sum.cauchy + sign * reciprocal(z), sum.log + 0.5 * sign * log(abs_squared(z))};
}

/* The analytic part of K and G at any z, less the terms of the listed copies. */
stir_green stir_analytic_green(const stir_periods *periods, cplx z, int count, const stir_cell *omitted);

/* K at any z, less the terms of the listed copies. */
cplx stir_cauchy_beyond(const stir_periods *periods, cplx z, stir_shifts omitted);

/* G + i angle, where the angle is the conjugate of G's analytic part. It is cut along each row of copies. */
cplx stir_periodic_log(const stir_periods *periods, cplx z);

/* What the uniform charge adds to that angle, for a source among others that make the cell neutral. */
double stir_background_angle(const stir_periods *periods, cplx target, cplx source);

/* Enough for the tightest tolerance at a ratio of 1/2; for the copies within three periods. */
enum { STIR_MAX_LATTICE_TERMS = 56, STIR_MAX_NEAR_COPIES = 64 };

/* The copies of a source, parted into near and far as seen from an offset z. */
typedef struct {
    int near_count;
    stir_cell near[STIR_MAX_NEAR_COPIES];
    double distance; /* to the nearest far one */
    /* Of (P / (z - shift))^(k + 1) over the far ones, from k = 1, where P is the first period. */
    cplx sums[STIR_MAX_LATTICE_TERMS];
} stir_lattice_sums;

/* For series that reach from z by at most one and a half periods. Far copies are at least twice as far. */
void stir_find_lattice_sums(const stir_periods *periods, cplx z, double reach, stir_lattice_sums *found);

#endif
