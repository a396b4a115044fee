/* Folded straight corners at Chebyshev points of a range of angles, from which any in the range is
 * interpolated. The matrices are analytic in the angle between the arms until that vanishes, so each range is
 * sqrt 2 times sharper than the last, and every point gains more than a digit. */
#ifndef STIR_BOUNDARY_QUADRATURE_ANGLE_TABLE_H
#define STIR_BOUNDARY_QUADRATURE_ANGLE_TABLE_H

#include "boundary/quadrature/straight_corner.h"

/* For corners that turn either way, and for shallow ones that do. */
enum { STIR_ANGLE_RANGES = 12, STIR_ANGLE_TABLES = 4 * STIR_ANGLE_RANGES };

typedef struct {
    stir_wedge wedge; /* any in the range */
    int64_t points, length;
    double *matrices;
} stir_angle_table;

/* Which table holds a wedge that folds, or -1 if it is too sharp for any. */
int stir_angle_table_index(const stir_wedge *wedge);

int64_t stir_angle_table_points(double tolerance);

/* These return false when memory runs out. A table is usable once all its points are filled. */
bool stir_angle_table_init(stir_angle_table *table, const stir_wedge *wedge, int order, double tolerance);
bool stir_angle_table_fill(const stir_angle_table *table, int64_t point, const stir_close_rule *rule,
                           double tolerance);

void stir_interpolate_corner(const stir_angle_table *table, const stir_wedge *wedge, double *matrices);

#endif
