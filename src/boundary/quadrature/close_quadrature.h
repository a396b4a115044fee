/* Weights for the integral of f(u) du / (z - eta(u)) over one panel, right up to the panel. */
#ifndef STIR_BOUNDARY_QUADRATURE_CLOSE_QUADRATURE_H
#define STIR_BOUNDARY_QUADRATURE_CLOSE_QUADRATURE_H

#include "boundary/quadrature/gauss.h"
#include "boundary/quadrature/joukowski.h"
#include "boundary/quadrature/panel_arc.h"

typedef struct {
    const stir_gauss *gauss;
    double level; /* beyond this the plain rule serves; see stir_within_level */
    double side;  /* 1 if the fluid lies left of the arc, -1 if right */
    double slop;  /* a target this near the arc is on it, and gets the limit from the fluid */
} stir_close_rule;

/* A target as offsets from an arc's own origin and from its two ends. Neighbours must give the same offset
 * for the end that they share: their logarithms then cancel however near it the target is. */
typedef struct {
    cplx from_origin, from_start, from_end;
} stir_arc_target;

/* A cheap test that never misses a close target. */
bool stir_arc_may_be_close(const stir_arc *arc, cplx from_origin, double level);
stir_box stir_arc_zone(const stir_arc *arc, cplx origin, double level);

/* Returns the panel's half-length over the gap to a target that faces it, negative behind it, or else 0. */
double stir_arc_weights(const stir_close_rule *rule, const stir_arc *arc, stir_arc_target target,
                        cplx *weights);

/* The same for many targets, at a fraction of the cost. The weights follow one another; tightness may be
 * NULL. */
void stir_arc_weights_at(const stir_close_rule *rule, const stir_arc *arc, int64_t count,
                         const stir_arc_target *targets, cplx *weights, double *tightness);

/* The angle s with cos s = local / a and real part in [0, pi], for a point in a slit's own axes. On the slit
 * the sign of its imaginary part still tells the face. */
cplx stir_slit_angle(const stir_joukowski *slit, cplx local);

/* stir_arc_weights, less the sign, for the part of a slit between two angles in [0, pi]. */
double stir_slit_weights(const stir_close_rule *rule, const stir_joukowski *slit, double from, double to,
                         stir_wide_complex local, cplx *weights);

#endif
