/* What the files that compress corners share. Here every arm runs outward, and a ring is one panel of each
 * arm: ring 0 has v from 1 to 2, ring 1 from 1/2 to 1, and ring 2 the rest. A corner's data and densities go
 * ring by ring, from the outside in. */
#ifndef STIR_BOUNDARY_QUADRATURE_COMPRESSION_H
#define STIR_BOUNDARY_QUADRATURE_COMPRESSION_H

#include "boundary/quadrature/corner.h"

typedef struct {
    int64_t order, ring; /* nodes on a panel, and on a ring */
    int64_t nodes, data; /* of the corner */
    int64_t unknowns;    /* of one step: a ring's densities, and the smaller corner's free datum */
} stir_corner_sizes;

struct stir_corner {
    stir_wedge wedge; /* turned and scaled so that its first arm has slope 1 */
    stir_corner_sizes sizes;
    int64_t curved_levels;
    double *descents;       /* S over T for each curved level, then for straight arms */
    double *straight, *map; /* R for straight arms; R for the whole, in the boundary's order */
    double *adjoint;        /* Q */
};

static inline int64_t stir_descent_length(stir_corner_sizes sizes) {
    return (sizes.unknowns + sizes.data) * sizes.data;
}

/* Where entry i, of so many rings, stands in the boundary's order. */
int64_t stir_corner_place(const stir_corner *corner, int64_t rings, int64_t i);

/* The matrices of one step, named as in corner.c. */
typedef struct {
    stir_corner_sizes sizes;
    double *d, *u, *v, *g, *p, *q, *r, *vr, *schur, *qr, *next;
} stir_corner_step;

/* Fills G, P and Q, which start as zeros. */
void stir_fill_transfers(const stir_gauss *gauss, const stir_wedge *wedge, const stir_corner_step *step);

/* Fills D, U and V for the wedge magnified 2^level times. */
void stir_fill_interactions(const stir_close_rule *rule, const stir_wedge *wedge, int64_t level,
                            const stir_corner_step *step);

/* False when memory runs out. */
bool stir_compress_corner(stir_corner *corner, const stir_close_rule *rule, double tolerance);

#endif
