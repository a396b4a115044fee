/* Circles, ellipses and slits on n equispaced nodes.
 *
 * In the plane of boundary/quadrature/joukowski.h a body's own potential w has zeta dw/dzeta = G, the sum of
 * c_k zeta^-k for k below n / 2, with c_0 = circulation / (2 pi i). The unknown at a node is Re G / radius,
 * the flux that the body must add to everything else's. One transform gives c_k, so a body alone is solved
 * exactly, however thin, and the whole system is the identity plus a compact part. The charges are G / n.
 *
 * A vessel has G = sum of conj(c_k) (zeta^k - (m / zeta)^k), which is analytic inside it. */
#ifndef STIR_BOUNDARY_SERIES_SERIES_H
#define STIR_BOUNDARY_SERIES_SERIES_H

#include "base/periods.h"
#include "boundary/boundary.h"

typedef struct {
    stir_boundary base;
    stir_solve_cache *cache;
    const stir_unit_circle *circle;
    stir_joukowski map;
    bool is_vessel;

    double level;  /* |zeta| at the edge of the close zone */
    int64_t terms; /* of those below, in use */
    cplx *c;
    cplx *velocity_series, *potential_series; /* in the form that the kernel sums */
} stir_series;

stir_box stir_series_zone(const stir_boundary *boundary, int64_t patch);
bool stir_series_is_close(const stir_boundary *boundary, int64_t patch, cplx z, bool solving);
void stir_series_evaluate(const stir_boundary *boundary, int64_t patch, int64_t count,
                          const stir_fine_point *fine_points, cplx *velocities, cplx *potentials);
/* The term of phi that the circulation gives. Its cut runs toward -x. */
double stir_series_angle_term(const stir_boundary *boundary, const stir_periods *periods, stir_fine_point z);
bool stir_series_weigh_edge(const stir_boundary *boundary, cplx edge, double distance,
                            stir_edge_weights *weights);

#endif
