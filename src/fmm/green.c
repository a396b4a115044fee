#include "fmm/green.h"

#include <float.h>

#define TWO_PI_I complex_of(0, 2 * STIR_PI)

/* Below this, cot x - 1 / x is better found from six terms of its series than by subtraction. */
#define SMALL_ANGLE 0.15

/* A row's copies are added one by one up to this far on each side, and the rest as in add_tail. */
enum { LISTED_COPIES = 12 };

static stir_green near_own_row(cplx x) {
    static const double series[] = {1.0 / 3,    1.0 / 45,    2.0 / 945,
                                    1.0 / 4725, 2.0 / 93555, 1382.0 / 638512875};
    cplx cot = 0, log_sinc = 0;
    for (int k = 5; k >= 0; k--) {
        cot = cot * x * x - series[k];
        log_sinc = log_sinc * x * x - series[k] / (2 * k + 2);
    }
    return (stir_green){STIR_PI * x * cot, log(2 * STIR_PI) + creal(x * x * log_sinc)};
}

/* For u with y >= 0, and its wave exp(2 pi i u). */
static stir_green own_row(cplx u, cplx wave) {
    if (STIR_PI * magnitude(u) < SMALL_ANGLE)
        return near_own_row(STIR_PI * u);
    return (stir_green){-I * STIR_PI * (1 + wave) * reciprocal(1 - wave) - reciprocal(u),
                        STIR_PI * cimag(u) + 0.5 * log(abs_squared(1 - wave) / abs_squared(u))};
}

/* Their part of K, and their factors of theta_1. */
typedef struct {
    cplx cauchy, product;
} row_terms;

static row_terms other_rows(const stir_periods *periods, cplx u, cplx wave) {
    if (periods->count < 2)
        return (row_terms){0, 1};
    const cplx tau = periods->vectors[1] * reciprocal(periods->vectors[0]);
    const cplx nome = cexp(TWO_PI_I * tau);
    cplx sum = 0, product = 1, below = wave * nome, above = cexp(TWO_PI_I * (tau - u));
    while (abs_squared(above) > DBL_EPSILON * DBL_EPSILON / 100) {
        const cplx factor = (1 - above) * (1 - below);
        sum += (above - below) * reciprocal(factor);
        product *= factor;
        above *= nome;
        below *= nome;
    }
    return (row_terms){TWO_PI_I * sum, product};
}

stir_green stir_green_of_background(const stir_periods *periods, cplx z) {
    if (periods->count < 2)
        return (stir_green){0, 0};
    const cplx inverse = reciprocal(periods->vectors[0]);
    const double y = cimag(z * inverse), height = cimag(periods->vectors[1] * inverse);
    return (stir_green){TWO_PI_I * inverse * (y / height), -STIR_PI * y * y / height};
}

stir_green stir_green_of_copies(const stir_periods *periods, cplx z) {
    const cplx inverse = reciprocal(periods->vectors[0]);
    /* K is odd, and G even. */
    const double side = cimag(z * inverse) < 0 ? -1 : 1;
    const cplx u = side * z * inverse, wave = cexp(TWO_PI_I * u);
    const stir_green own = own_row(u, wave), background = stir_green_of_background(periods, z);
    const row_terms others = other_rows(periods, u, wave);
    return (stir_green){side * (own.cauchy + others.cauchy) * inverse + background.cauchy,
                        own.log + background.log + 0.5 * log(abs_squared(others.product * inverse))};
}

stir_green stir_analytic_green(const stir_periods *periods, cplx z, int count, const stir_cell *omitted) {
    const stir_cell nearest = stir_nearest_cell(periods, z);
    const cplx offset = z - stir_cell_shift(periods, nearest);
    const stir_green copies = stir_green_of_copies(periods, offset),
                     background = stir_green_of_background(periods, z);
    stir_green sum = {copies.cauchy - background.cauchy, copies.log - background.log};
    bool keeps_nearest = true;
    for (int k = 0; k < count; k++)
        if (stir_same_cell(omitted[k], nearest))
            keeps_nearest = false;
        else
            sum = stir_green_plus(sum, -1, z - stir_cell_shift(periods, omitted[k]));
    return keeps_nearest ? stir_green_plus(sum, 1, offset) : sum;
}

cplx stir_cauchy_beyond(const stir_periods *periods, cplx z, stir_shifts omitted) {
    const stir_cell nearest = stir_nearest_cell(periods, z);
    const cplx offset = z - stir_cell_shift(periods, nearest);
    cplx sum = stir_green_of_copies(periods, offset).cauchy;
    bool keeps_nearest = true;
    while (stir_next_shift(&omitted))
        if (stir_same_cell(omitted.cell, nearest))
            keeps_nearest = false;
        else
            sum -= reciprocal(z - omitted.shift);
    return keeps_nearest ? sum + reciprocal(offset) : sum;
}

/* On the side y >= 0, 2 sin(pi u) = i exp(-i pi u) (1 - wave). A step of r rows multiplies theta_1 by
 * (-1)^r exp(-i pi r (r tau + 2 u)). */
cplx stir_periodic_log(const stir_periods *periods, cplx z) {
    const stir_cell cell = stir_nearest_cell(periods, z);
    const cplx inverse = reciprocal(periods->vectors[0]), offset = z - stir_cell_shift(periods, cell);
    const double side = cimag(offset * inverse) < 0 ? -1 : 1, x = creal(offset * inverse) + cell.column;
    const cplx u = side * offset * inverse, wave = cexp(TWO_PI_I * u);
    /* 1 - wave, without losing digits for small u. */
    const double half = sin(STIR_PI * creal(u)), fall = expm1(-2 * STIR_PI * cimag(u));
    const cplx factor = complex_of(2 * half * half * (1 + fall) - fall, -cimag(wave));
    const double angle = side * STIR_PI * (0.5 - x) + carg(factor * other_rows(periods, u, wave).product) +
                         STIR_PI * cell.row * (1 - cell.row * creal(periods->vectors[1] * inverse) - 2 * x);
    return complex_of(stir_green_plus(stir_green_of_copies(periods, offset), 1, offset).log, angle);
}

double stir_background_angle(const stir_periods *periods, cplx target, cplx source) {
    const cplx period = periods->vectors[0];
    return -2 * STIR_PI * dot(period, target) * cross(period, source) /
           (abs_squared(period) * stir_cell_area(periods));
}

/* Lengths are in periods from here on. A term's size is its share of a series that reaches so far. */
static void add_copy(cplx u, double reach, cplx *sums) {
    const cplx inverse = reciprocal(u);
    const double ratio = reach * magnitude(inverse);
    cplx power = inverse;
    double size = 1;
    for (int64_t k = 1; k < STIR_MAX_LATTICE_TERMS && size > DBL_EPSILON; k++) {
        sums[k] += power *= inverse;
        size *= ratio;
    }
}

/* The copies at side (w + 1/2), side (w + 3/2), ..., by the midpoint form of the Euler-Maclaurin formula. For
 * the power s they add up to w^(1 - s) / (s - 1) + sum of B_2j(1/2) / (2j)! s (s + 1) ... w^(1 - s - 2j). */
static void add_tail(cplx w, double side, double reach, cplx *sums) {
    static const double bernoulli[] = {-1.0 / 24,         7.0 / 5760,         -31.0 / 967680,
                                       127.0 / 154828800, -73.0 / 3503554560, 1414477.0 / 2678117105664000};
    const cplx inverse = side * reciprocal(w), square = inverse * inverse;
    cplx power = side;
    const double ratio = reach * magnitude(inverse);
    double size = 1;
    for (int64_t k = 1; k < STIR_MAX_LATTICE_TERMS && size > DBL_EPSILON; k++) {
        cplx correction = 0;
        for (int64_t j = 5; j >= 0; j--)
            correction = square * (bernoulli[j] + (double)((k + 2 * j + 2) * (k + 2 * j + 3)) * correction);
        power *= inverse;
        sums[k] += power * (1.0 / k + (k + 1.0) * correction);
        size *= ratio;
    }
}

static void add_row(const stir_periods *periods, cplx u, double row, double reach, stir_lattice_sums *found) {
    const double middle = nearbyint(creal(u)), near = larger(2 * reach, 0.5);
    for (int k = -LISTED_COPIES; k <= LISTED_COPIES; k++) {
        const cplx offset = u - (middle + k);
        if (magnitude(offset) < near) {
            found->near[found->near_count++] = (stir_cell){middle + k, row};
            continue;
        }
        found->distance = smaller(magnitude(offset) * magnitude(periods->vectors[0]), found->distance);
        add_copy(offset, reach, found->sums);
    }
    add_tail(LISTED_COPIES + 0.5 + (u - middle), 1, reach, found->sums);
    add_tail(LISTED_COPIES + 0.5 - (u - middle), -1, reach, found->sums);
}

void stir_find_lattice_sums(const stir_periods *periods, cplx z, double reach, stir_lattice_sums *found) {
    const cplx inverse = reciprocal(periods->vectors[0]), tau = periods->vectors[1] * inverse,
               u = z * inverse;
    reach *= magnitude(inverse);
    const int first = periods->count > 1 ? (int)ceil((cimag(u) - STIR_ROW_REACH - reach) / cimag(tau)) : 0;
    const int last = periods->count > 1 ? (int)floor((cimag(u) + STIR_ROW_REACH + reach) / cimag(tau)) : 0;
    *found = (stir_lattice_sums){.distance = (STIR_ROW_REACH + reach) * magnitude(periods->vectors[0])};
    for (int row = first; row <= last; row++)
        add_row(periods, u - row * tau, row, reach, found);
}
