/* The kernel behind stir_arc_weights_at. */
#ifndef STIR_BOUNDARY_QUADRATURE_ARC_WEIGHTS_H
#define STIR_BOUNDARY_QUADRATURE_ARC_WEIGHTS_H

#include "base/isa.h"
#include "boundary/quadrature/close_quadrature.h"

typedef struct {
    void (*weigh)(const stir_close_rule *rule, const stir_arc *arc, int64_t count,
                  const stir_arc_target *targets, cplx *weights, double *tightness);
} stir_arc_kernel;

const stir_arc_kernel *stir_arc_kernel_for(stir_isa isa);

/* The integral of du / (u - s) from -1 to 1, given s + 1 and s - 1. */
static inline cplx stir_interval_logarithm(cplx past_start, cplx past_finish) {
    const cplx turn = past_finish * conj(past_start);
    return complex_of(log(abs_squared(past_finish) / abs_squared(past_start)) / 2,
                      atan2(cimag(turn), creal(turn)));
}

#endif
