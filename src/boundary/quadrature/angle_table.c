#include "boundary/quadrature/angle_table.h"

#include "base/dense.h"
#include "base/memory.h"

#include <string.h>

/* The angle 0 lies on the Bernstein ellipse of this size about each range. */
#define LEVEL 11.5

enum { MOST_POINTS = 16 };

static int range_of(const stir_wedge *wedge) {
    return (int)smaller(2 * log2(STIR_PI / stir_wedge_opening(wedge)), STIR_ANGLE_RANGES);
}

/* A corner's mirror image has the fluid on the other side, and the same matrices. */
static double turn_sign(const stir_wedge *wedge) {
    return cimag(wedge->arms[1].arc.c[1]) < 0 ? -1 : 1;
}

int stir_angle_table_index(const stir_wedge *wedge) {
    const int range = range_of(wedge),
              family = 2 * wedge->is_shallow + (turn_sign(wedge) * wedge->fluid_side > 0);
    return range < STIR_ANGLE_RANGES ? family * STIR_ANGLE_RANGES + range : -1;
}

/* As exact as the fixed point itself. */
int64_t stir_angle_table_points(double tolerance) {
    return min_count((int64_t)ceil(log(1e3 / tolerance) / log(LEVEL)) + 1, MOST_POINTS);
}

bool stir_angle_table_init(stir_angle_table *table, const stir_wedge *wedge, int order, double tolerance) {
    *table = (stir_angle_table){*wedge, stir_angle_table_points(tolerance),
                                stir_straight_length(stir_sizes_of(wedge, order), true), NULL};
    table->matrices = STIR_NEW(double, table->points * table->length);
    return table->matrices;
}

static double phase_at(const stir_angle_table *table, int64_t point) {
    return STIR_PI * ((double)point + 0.5) / (double)table->points;
}

static double opening_at(const stir_angle_table *table, int range, int64_t point) {
    const double widest = STIR_PI * exp2(-0.5 * range), sharpest = widest * sqrt(0.5);
    return (widest + sharpest) / 2 + (widest - sharpest) / 2 * cos(phase_at(table, point));
}

bool stir_angle_table_fill(const stir_angle_table *table, int64_t point, const stir_close_rule *rule,
                           double tolerance) {
    stir_wedge wedge = table->wedge;
    wedge.arms[1].arc.c[1] = -unit_at(-turn_sign(&wedge) * opening_at(table, range_of(&wedge), point));
    return stir_compress_straight(&wedge, true, rule, tolerance, table->matrices + point * table->length);
}

/* By the barycentric formula. */
void stir_interpolate_corner(const stir_angle_table *table, const stir_wedge *wedge, double *matrices) {
    const double opening = stir_wedge_opening(wedge), tiny = 1e-150; /* in place of no distance */
    const int range = range_of(wedge);
    double weights[MOST_POINTS], sum = 0;
    for (int64_t k = 0; k < table->points; k++) {
        const double distance = opening - opening_at(table, range, k);
        weights[k] = (k % 2 ? -1 : 1) * sin(phase_at(table, k)) / (distance == 0 ? tiny : distance);
        sum += weights[k];
    }
    memset(matrices, 0, (size_t)table->length * sizeof *matrices);
    stir_dense()->add_product(1, table->length, table->points, 1 / sum, (stir_matrix){weights, table->points},
                              (stir_matrix){table->matrices, table->length},
                              (stir_matrix){matrices, table->length});
}
