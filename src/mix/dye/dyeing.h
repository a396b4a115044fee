/* The fluid that is dyed at time 0, and the particles that sample it. */
#ifndef STIR_MIX_DYE_DYEING_H
#define STIR_MIX_DYE_DYEING_H

#include "scene/locator.h"

/* The part of the box on the left, as one looks from `from` toward `to`. */
typedef struct {
    stir_box box;
    cplx from, to;
} stir_dyed_region;

typedef struct {
    stir_dyed_region region;
    int64_t count;
    cplx *starts;
    uint8_t *dyed;
} stir_dyeing;

/* As stir_mix_set_dye. It needs clearing even after a failure. */
stir_status stir_dyeing_init(stir_dyeing *dyeing, const stir_scene *scene, int64_t count,
                             stir_dyed_region region);
void stir_dyeing_clear(stir_dyeing *dyeing);

#endif
