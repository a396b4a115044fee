/* How well particles of two kinds are mixed. */
#ifndef STIR_MIX_DYE_INDEX_H
#define STIR_MIX_DYE_INDEX_H

#include "mix/dye/dyeing.h"
#include "mix/particles/advect.h"

/* The chance that two particles in one cell differ in kind, over the same chance for any two; NaN without
 * both kinds. */
stir_status stir_unlike_share(const stir_dyeing *dyeing, const stir_particle *particles, double *share);

/* As stir_mix_index. Some cells lie across the first interface, so the share is not quite 0 at the start. */
static inline double stir_mixing_index(double first_share, double share) {
    return isnan(share + first_share) ? NAN
           : share <= first_share     ? 0
                                      : (share - first_share) / (1 - first_share);
}

#endif
