/* The field of many point vortices, by the fast sum. */
#ifndef STIR_FLOW_PREIMAGE_VORTEX_SET_H
#define STIR_FLOW_PREIMAGE_VORTEX_SET_H

#include "base/number.h"

/* Each has the stream function strength * log(distance). All zeros is empty. */
typedef struct {
    int64_t count;
    cplx *points;
    double *strengths;
} stir_vortex_set;

/* Empties the set, and makes room for count vortices. */
stir_status stir_vortex_set_reserve(stir_vortex_set *set, int64_t count);
void stir_vortex_set_clear(stir_vortex_set *set);

/* If mirrored, an image of the opposite sign goes across the real line. */
void stir_vortex_set_add(stir_vortex_set *set, cplx point, double circulation, bool mirrored);

/* Adds the stream function to psi and the potential's derivative to slopes; either may be NULL. */
stir_status stir_vortex_set_apply(const stir_vortex_set *set, int64_t count, const cplx *targets, double *psi,
                                  cplx *slopes);

#endif
