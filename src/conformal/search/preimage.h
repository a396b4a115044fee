/* Given slits, finds ellipses that map onto them. */
#ifndef STIR_CONFORMAL_SEARCH_PREIMAGE_H
#define STIR_CONFORMAL_SEARCH_PREIMAGE_H

#include "conformal/slit_map.h"

/* Refuses a scene that has no preimage of ellipses, with the reason. */
stir_status stir_check_slit_scene(const stir_scene *scene, stir_error *error);

/* Fills in the ellipses, the solution and the errors of a map just begun, as well as it can. */
stir_status stir_find_preimage(stir_slit_map *map, const stir_settings *settings, stir_error *error);

#endif
