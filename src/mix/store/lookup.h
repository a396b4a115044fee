/* From a point of a part's frame to its leaf, for the velocity kernel. */
#ifndef STIR_MIX_STORE_LOOKUP_H
#define STIR_MIX_STORE_LOOKUP_H

#include "mix/store/velocity.h"

#include <string.h>

typedef struct {
    const stir_term *c; /* NULL in a solid */
    int terms;
    cplx s, rate; /* rate is ds/dy */
    double clearance, reach;
    const stir_sector *sector;
} stir_leaf_point;

/* The point is in a sector, or in a leaf that a slit crosses. */
stir_leaf_point stir_look_in_sector(stir_quadtree *tree, const stir_sector *sector, const stir_query *query,
                                    cplx y);
bool stir_is_behind(const stir_quad *leaf, const stir_query *query, cplx y);

/* NULL if memory runs out. */
static inline const stir_quad *stir_descend(stir_quadtree *tree, const stir_quad *quad, cplx at) {
    while (quad && quad->kind == STIR_BRANCH) {
        const int k = (creal(at) > creal(quad->place.center)) + 2 * (cimag(at) > cimag(quad->place.center));
        const stir_quad *child = atomic_load_explicit(&quad->children[k], memory_order_acquire);
        quad = child ? child : stir_grow_child(tree, quad, k);
    }
    return quad;
}

/* Where s^2 < 2^-e, so many terms reach the tolerance that all were fitted to. */
static inline int stir_far_terms(const stir_quadtree *tree, double s_squared) {
    uint64_t bits;
    memcpy(&bits, &s_squared, sizeof bits);
    const int e = 1022 - (int)(bits >> 52), terms = tree->far->terms;
    return e < 2 ? terms : (int)min_count(tree->far_bits / e + 2, terms);
}

static inline __attribute__((always_inline)) stir_leaf_point stir_look_up(stir_quadtree *tree,
                                                                          const stir_query *query, cplx y) {
    const cplx offset = y - tree->part->hull.center;
    const double squared = abs_squared(offset);
    if (squared > tree->far_radius * tree->far_radius) {
        const cplx inverse = conj(offset) * (1 / squared), s = tree->far_radius * inverse;
        const double distance = sqrt(squared);
        return (stir_leaf_point){tree->far->c, stir_far_terms(tree, abs_squared(s)), s,
                                 -s * inverse, distance - tree->part->hull.radius,   0.75 * distance,
                                 NULL};
    }
    const stir_quad *root = atomic_load_explicit(&tree->root, memory_order_acquire);
    const stir_quad *quad = stir_descend(tree, root ? root : stir_grow_root(tree), y);
    if (!quad || quad->kind == STIR_IN_SOLID)
        return (stir_leaf_point){.clearance = -INFINITY};
    if (quad->kind == STIR_IN_SECTOR)
        return stir_look_in_sector(tree, quad->place.sector, query, y);
    const cplx local = y - quad->place.center;
    return (stir_leaf_point){quad->c + (quad->slit && stir_is_behind(quad, query, y) ? quad->terms : 0),
                             quad->terms,
                             local * quad->scale,
                             quad->scale,
                             quad->clearance + dot(quad->normal, local),
                             quad->reach,
                             NULL};
}

#endif
