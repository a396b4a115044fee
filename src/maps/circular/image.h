/* The disk or the annulus with its slits, as a scene. */
#ifndef STIR_MAPS_CIRCULAR_IMAGE_H
#define STIR_MAPS_CIRCULAR_IMAGE_H

#include "maps/circular/trace.h"
#include "maps/map.h"

/* From a trace with its ends, and arcs with their radii, whose other members this sets. The caller frees the
 * image, even after a failure. */
stir_status stir_circular_image(const stir_exponential *map, const stir_trace *trace,
                                stir_circular_slit *arcs, stir_scene **image, stir_error *error);

#endif
