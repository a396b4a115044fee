/* From the slit domain back to the domain of closed curves. */
#ifndef STIR_CONFORMAL_INVERSE_INVERSE_H
#define STIR_CONFORMAL_INVERSE_INVERSE_H

#include "conformal/discrete/discrete_map.h"

typedef struct stir_inverse stir_inverse;

/* slits holds the map's slits, moved so that its origin lies at origin; they may miss the map's own by
 * uncertainty times their length. The map and the scene outlive the inverse, which threads may share. */
stir_status stir_inverse_create(const stir_discrete_map *map, const stir_scene *slits, cplx origin,
                                double uncertainty, stir_inverse **inverse);
void stir_inverse_free(stir_inverse *inverse);

/* The images lie in the slit scene's fluid; the points are in the map's own coordinates. The arrays may be
 * the same. STIR_INACCURATE, without a message, means that some point was not found, and is NaN. */
stir_status stir_inverse_evaluate(const stir_inverse *inverse, int64_t count, const cplx *images,
                                  cplx *points);

#endif
