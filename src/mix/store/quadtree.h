/* A rigid part's own field over an interval of time, as polynomials on a quadtree in the part's frame.
 *
 * There the field is analytic off the part whatever else passes by, and smooth in time. A leaf holds
 * W = sum of c[k][j] s^k tau^j, with W in the axes of the plane and s about the unit disk:
 *
 *     s = (y - center) scale     in a square of the frame;
 *     s = (w - center) scale     in a rectangle of a sector's strip;
 *     s = far_radius / (y - c)   beyond that radius from the hull's centre c.
 *
 * A quad is made when a particle first enters it. What it holds does not depend on which one that is, so
 * threads may share a tree. */
#ifndef STIR_MIX_STORE_QUADTREE_H
#define STIR_MIX_STORE_QUADTREE_H

#include "flow/field/field.h"
#include "mix/obstacles/obstacles.h"
#include "mix/store/chebyshev.h"

#include <stdatomic.h>

/* A sector's strip is cut into bands of this width in Re w. Nearer the apex the flow is that of the last. */
enum { STIR_BANDS = 10 };
#define STIR_BAND_WIDTH 2.5

/* The coefficients of the powers of tau. */
typedef struct {
    _Alignas(64) double re[STIR_INSTANTS], im[STIR_INSTANTS];
} stir_term;

/* From its values at the instants, or at the one of a steady flow. */
stir_term stir_term_through(int instants, const cplx *values);

typedef struct {
    const stir_sector *sector; /* whose strip it is in, or NULL */
    cplx center, half;         /* its corners are center + half and the like */
} stir_quad_place;

typedef enum { STIR_BRANCH, STIR_LEAF, STIR_IN_SECTOR, STIR_IN_SOLID } stir_quad_kind;

typedef struct stir_quad stir_quad;
typedef _Atomic(stir_quad *) stir_quad_slot;

struct stir_quad {
    stir_quad_slot children[4]; /* child 1 is on the right, and 2 above */
    stir_quad_place place;      /* STIR_IN_SECTOR: the square lies within place.sector */
    stir_quad_kind kind;
    int terms;
    double scale, misfit;
    /* In a square, the height of y over the part is at least clearance + dot(normal, y - center). */
    double clearance;
    cplx normal;
    double reach; /* how far a particle may go in a step */
    /* If a slit crosses the leaf, the terms for the face toward normal come first, and then the other's. */
    const stir_shape *slit;
    stir_term c[];
};

/* What all the trees of an interval share. */
typedef struct {
    int instant_count; /* 1 if the flow is steady */
    double times[STIR_INSTANTS];
    stir_field *fields[STIR_INSTANTS];
    double speed, tolerance;
    atomic_bool out_of_memory;
    atomic_bool inaccurate; /* whether any leaf is far from the tolerance */
    atomic_int_least64_t bytes;
} stir_solved_instants;

typedef struct {
    const stir_rigid_part *part;
    stir_solved_instants *solved;
    stir_pose poses[STIR_INSTANTS];
    double far_radius; /* INFINITY in a vessel */
    stir_quad *far;
    int far_bits; /* -2 log2 of the tolerance, with a margin */
    stir_quad_slot root;
    stir_quad_slot (*bands)[STIR_BANDS]; /* of each sector */
} stir_quadtree;

/* The part has a shape. Clear the tree whatever the status. */
stir_status stir_quadtree_init(stir_quadtree *tree, const stir_rigid_part *part,
                               stir_solved_instants *solved);
void stir_quadtree_clear(stir_quadtree *tree);

/* Each fills an empty slot. When memory runs out they note that, and return NULL. */
const stir_quad *stir_grow_root(stir_quadtree *tree);
const stir_quad *stir_grow_child(stir_quadtree *tree, const stir_quad *parent, int child);
const stir_quad *stir_grow_band(stir_quadtree *tree, const stir_sector *sector, int band);

/* The least distance from its apex at which a sector's flow is known. */
static inline double stir_sector_floor(const stir_sector *sector) {
    return larger(sector->radius * 1.4e-11, 2e3 * sector->shape->rounding);
}

#endif
