/* Given closed curves and the directions of their slits, finds the slits. */
#ifndef STIR_CONFORMAL_SEARCH_SLITS_H
#define STIR_CONFORMAL_SEARCH_SLITS_H

#include "conformal/slit_map.h"

/* Fills in the solution and the errors of a map just begun, whose axes are set, as well as it can. */
stir_status stir_find_slits(stir_slit_map *map, const stir_settings *settings);

#endif
