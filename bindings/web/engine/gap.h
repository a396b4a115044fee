/* How much room a body or a point has. */
#ifndef STIR_WEB_GAP_H
#define STIR_WEB_GAP_H

#include "scene/scene.h"

typedef struct {
    double distance;
    cplx away; /* a unit vector, from what is nearest */
} web_gap;

/* To the other bodies, the vessel and the walls. Nothing beyond reach is looked for. */
web_gap web_gap_of_body(const stir_scene *scene, int body, double reach);
/* To any boundary, from either side of it. */
web_gap web_gap_of_point(const stir_scene *scene, cplx z, double reach);

#endif
