/* What a compressed corner holds. */
#ifndef STIR_BOUNDARY_QUADRATURE_COMPRESSION_H
#define STIR_BOUNDARY_QUADRATURE_COMPRESSION_H

#include "boundary/quadrature/angle_table.h"

struct stir_corner {
    stir_wedge wedge; /* turned and scaled so that its first arm has slope 1 */
    stir_corner_sizes sizes;
    double tolerance;
    stir_corner *next; /* in its bucket of the cache */

    double *map;           /* R for the whole, in the boundary's order */
    const double *adjoint; /* Q for one arm */
    bool is_folded;
    const stir_angle_table *table; /* that its straight arms come from, or NULL if it has its own */
    double *straight;

    /* So many levels are curved, and the first few of them keep their descents. */
    int64_t curved_levels, kept_levels;
    double bend;
    double *descents;
};

/* Where entry i, of so many rings, stands in the boundary's order. */
int64_t stir_corner_place(const stir_corner *corner, int64_t rings, int64_t i);

/* S over T at a level. Those from curved_levels on are straight. */
void stir_corner_descent(const stir_corner *corner, int64_t level, double *descent);

/* The first needs all of the corner up to its table. Both return false when memory runs out. */
bool stir_allocate_compression(stir_corner *corner, stir_pool *pool);
bool stir_compress_corner(const stir_corner *corner, const stir_close_rule *rule);

#endif
