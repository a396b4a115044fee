/* Section 4 of Nasser and Green. With zeta = Phi(z) the map from the ellipses onto the slits, the potential
 * is
 *
 *     w = conj(stream) zeta + vortices(zeta) + cores(z) + i F(z),
 *
 * where F is analytic outside the ellipses and solves Re F = gamma + h on them. The cores carry the
 * circulations. The paper puts one at each ellipse's centre, which a thin ellipse would need four times the
 * nodes to resolve; here they are spread over the Chebyshev points between its foci, which makes their stream
 * function constant on it. Above a wall every part has a mirror image of the opposite sign. */
#ifndef STIR_FLOW_PREIMAGE_POTENTIAL_H
#define STIR_FLOW_PREIMAGE_POTENTIAL_H

#include "conformal/slit_map.h"
#include "flow/preimage/preimage_flow.h"
#include "flow/preimage/vortex_set.h"

/* The tolerance holds from this share of a slit's length beyond its ends. A velocity there errs by the ends'
 * own error over twice that. */
#define STIR_SLIT_END_ZONE 1e-3

struct stir_preimage_flow {
    const stir_scene *scene;
    stir_slit_map *map;
    stir_vortex_set vortices, images; /* in the plane of the slits; the images lie under the wall */
    stir_vortex_set given; /* the vortices in the caller's coordinates, where distances from them are exact */
    stir_vortex_set cores; /* in the plane of the ellipses */
    cplx *values, *rates;  /* F at the nodes, and its derivative in t */
    double driving_speed;  /* the speed that errors are measured against */
    double residual;       /* what GMRES left, as a speed over that */
    double energy;
};

/* At an offset from the middle of the body's slit. */
static inline cplx stir_slit_velocity(const stir_body *body, cplx offset) {
    return body->velocity + body->angular_velocity * times_i(body->shape.center - body->pivot + offset);
}

static inline cplx stir_slit_center(const stir_preimage_flow *flow, int64_t j) {
    return flow->scene->bodies[j].shape.center - flow->map->domain.origin;
}

stir_status stir_preimage_place_vortices(stir_preimage_flow *flow);

/* Finds F on the map's present mesh. */
stir_status stir_preimage_solve(stir_preimage_flow *flow, const stir_settings *settings);

/* The flow at points z whose images are zeta. given is NULL, or the same images in the caller's coordinates.
 * Either output may be NULL, and work has room for 3 count. */
stir_status stir_preimage_field(const stir_preimage_flow *flow, int64_t count, const cplx *z,
                                const cplx *zeta, const cplx *given, cplx *work, cplx *velocity, double *psi);

#endif
