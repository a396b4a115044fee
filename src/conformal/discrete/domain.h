/* A domain of closed curves, and what fixes its map onto slits. */
#ifndef STIR_CONFORMAL_DISCRETE_DOMAIN_H
#define STIR_CONFORMAL_DISCRETE_DOMAIN_H

#include "scene/scene.h"

/* The scene lies about the origin, so that no digits go to its position, and its wall, if any, is y = 0. Its
 * boundaries are numbered as its bodies are, with the vessel last. */
typedef struct {
    stir_scene *scene;
    cplx origin; /* where the scene's origin lies for the caller */
    cplx *axes;  /* the direction of each body's slit */
    /* In a vessel: the zero of A, the points that go to i and to infinity, and the tangent at the last. */
    cplx alpha, to_i, pole, pole_tangent;
} stir_curve_domain;

/* Moves a copy of a valid scene, and leaves the axes to the caller. */
stir_status stir_curve_domain_create(const stir_scene *scene, stir_curve_domain *domain, stir_error *error);
/* All zeros is safe, and so is what a failed call left. */
void stir_curve_domain_clear(stir_curve_domain *domain);

static inline int64_t stir_curve_domain_size(const stir_curve_domain *domain) {
    return domain->scene->body_count + domain->scene->has_vessel;
}

static inline const stir_shape *stir_curve_domain_shape(const stir_curve_domain *domain, int64_t j) {
    return j < domain->scene->body_count ? &domain->scene->bodies[j].shape : &domain->scene->vessel;
}

typedef struct {
    int64_t body; /* -1 if there is none */
    double distance;
} stir_neighbour;

/* The body nearest to z, other than the one to skip, by the scene's tree of bodies. */
stir_neighbour stir_nearest_body(const stir_scene *scene, const stir_box_tree *tree, cplx z, int64_t skip);

#endif
