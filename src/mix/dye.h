/* Particles of two kinds, and how well they are mixed. */
#ifndef STIR_MIX_DYE_H
#define STIR_MIX_DYE_H

#include "mix/interval.h"
#include "scene/locator.h"

typedef struct {
    int64_t count;
    cplx *starts;
    uint8_t *dyed;
    cplx corner; /* of one of the cells in which the index counts particles */
    double cell, spacing;
} stir_dyeing;

/* As stir_mix_set_dye. It needs clearing even after a failure. */
stir_status stir_dyeing_init(stir_dyeing *dyeing, const stir_scene *scene, int64_t count, stir_box box,
                             cplx from, cplx to);
void stir_dyeing_clear(stir_dyeing *dyeing);

/* As stir_mix_index, for the dye's particles where they now are. */
stir_status stir_mixing_index(const stir_dyeing *dyeing, const stir_particle *particles, double *index);

#endif
