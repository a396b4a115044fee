/* One step of a corner's compression. Here every arm runs outward, and a ring is one panel of each
 * arm: ring 0 has v from 1 to 2, ring 1 from 1/2 to 1, and ring 2 the rest. A corner's data and densities go
 * ring by ring, from the outside in. */
#ifndef STIR_BOUNDARY_QUADRATURE_CORNER_STEP_H
#define STIR_BOUNDARY_QUADRATURE_CORNER_STEP_H

#include "boundary/quadrature/corner.h"

typedef struct {
    int64_t order, ring; /* nodes on a panel, and on a ring */
    int64_t nodes, data; /* of the corner */
    int64_t unknowns;    /* of one step: a ring's densities, and the smaller corner's free datum */
} stir_corner_sizes;

enum { STIR_MAX_RING = STIR_MAX_ARMS * STIR_MAX_GAUSS_ORDER, STIR_MAX_CORNER_DATA = 2 * STIR_MAX_RING + 1 };

static inline stir_corner_sizes stir_sizes_of(const stir_wedge *wedge, int64_t order) {
    const int64_t ring = wedge->count * order, nodes = stir_panels_an_arm(wedge) * ring;
    return (stir_corner_sizes){order, ring, nodes, nodes + stir_wedge_is_free(wedge),
                               ring + stir_wedge_is_free(wedge)};
}

/* The distance between the arms, a unit length from the corner: their shape matters in proportion to it. */
static inline double stir_wedge_width(const stir_wedge *wedge) {
    return 2 * sin(stir_wedge_opening(wedge) / 2);
}

/* A change in the arms' coefficients that the tolerance cannot see. */
static inline double stir_wedge_precision(const stir_wedge *wedge, double tolerance) {
    return larger(2e-3 * tolerance * stir_wedge_width(wedge), 1e-15);
}

/* S over T. */
static inline int64_t stir_descent_length(stir_corner_sizes sizes) {
    return (sizes.unknowns + sizes.data) * sizes.data;
}

/* The matrices of one step, named as in corner_step.c. */
typedef struct {
    stir_corner_sizes sizes;
    double *d, *u, *v, *g, *p, *q, *r, *vr, *schur, *qr, *next;
} stir_corner_step;

/* As zeros. False when memory runs out; free it in either case. */
bool stir_allocate_step(stir_corner_sizes sizes, stir_corner_step *step);
void stir_free_step(stir_corner_step *step);

/* Q for one arm: a row for each node of a panel, from the nodes of its outer half and then its inner. */
void stir_fill_adjoint(const stir_gauss *gauss, double *adjoint);

/* Fills G, P and Q, which start as zeros. */
void stir_fill_transfers(const stir_gauss *gauss, const stir_wedge *wedge, const stir_corner_step *step);

/* Fills D, U and V for the wedge magnified 2^level times. */
void stir_fill_interactions(const stir_close_rule *rule, const stir_wedge *wedge, int64_t level,
                            const stir_corner_step *step);

/* Fills the descent, and replaces r by the larger corner's R. Returns the relative change in R. */
double stir_step_up(const stir_corner_step *step, double *descent);

/* Entry (i, j) of r goes to (places[i], places[j]). */
void stir_place_map(stir_corner_sizes sizes, const double *r, const int64_t *places, double *map);

#endif
