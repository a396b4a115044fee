/* From the disk or the annulus back to the vessel. */
#ifndef STIR_MAPS_CIRCULAR_INVERSE_H
#define STIR_MAPS_CIRCULAR_INVERSE_H

#include "maps/circular/trace.h"
#include "maps/map.h"

typedef struct stir_circular_inverse stir_circular_inverse;

/* Of whole, this reads the image, the nodes and the error estimate. It and the map outlive the inverse, which
 * threads may share. The caller frees that, even after a failure. */
stir_status stir_circular_inverse_create(const stir_exponential *map, const stir_trace *trace,
                                         const stir_map *whole, stir_circular_inverse **inverse);
void stir_circular_inverse_free(stir_circular_inverse *inverse);

/* As stir_newton_invert, in place. */
stir_status stir_circular_invert(const stir_circular_inverse *inverse, int64_t count, cplx *points);

#endif
