/* Weights for integrals with a logarithm over one panel, right up to the panel. */
#ifndef STIR_BOUNDARY_QUADRATURE_LOG_QUADRATURE_H
#define STIR_BOUNDARY_QUADRATURE_LOG_QUADRATURE_H

#include "boundary/quadrature/close_quadrature.h"

/* For the real part, or else the imaginary part, of the integral of f(u) log((b - eta) / (a - eta)) du. The
 * two targets are a step apart, and neither is an end of the arc. */
void stir_arc_log_weights(const stir_close_rule *rule, const stir_arc *arc, const stir_arc_target *targets,
                          cplx step, bool real_part, double *weights);

#endif
