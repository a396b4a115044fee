/* The compression of a corner with straight arms: its descent, S over T, followed by its R.
 *
 * Two like arms of sources are each other's mirror image. Even and odd densities then part, and each is a
 * problem on one arm, at an eighth of the cost. Such a corner's matrices are folded: the even ones, then the
 * odd. */
#ifndef STIR_BOUNDARY_QUADRATURE_STRAIGHT_CORNER_H
#define STIR_BOUNDARY_QUADRATURE_STRAIGHT_CORNER_H

#include "boundary/quadrature/corner_step.h"

enum { STIR_MAX_FOLDED_LENGTH = 20 * STIR_MAX_GAUSS_ORDER * STIR_MAX_GAUSS_ORDER };

/* For a wedge whose first arm has slope 1. */
bool stir_wedge_folds(const stir_wedge *wedge, double tolerance);

int64_t stir_straight_length(stir_corner_sizes sizes, bool is_folded);

/* Ignores the arms' curvature. False when memory runs out. */
bool stir_compress_straight(const stir_wedge *wedge, bool is_folded, const stir_close_rule *rule,
                            double tolerance, double *matrices);

typedef struct {
    stir_corner_sizes sizes;
    bool is_folded;
    const double *matrices;
} stir_straight_corner;

/* S x over T x, and R x. */
void stir_straight_descend(stir_straight_corner corner, const double *x, double *split);
void stir_straight_densities(stir_straight_corner corner, const double *x, double *densities);

/* Entry (i, j) of R goes to (places[i], places[j]). */
void stir_straight_map(stir_straight_corner corner, const int64_t *places, double *map);

void stir_straight_descent(stir_straight_corner corner, double *descent);

#endif
