/* Vortices move with the fluid, so their tracks must be found before any flow in a slab is known. */
#ifndef STIR_MIX_VORTICES_H
#define STIR_MIX_VORTICES_H

#include "mix/slab.h"

/* Carried from slab to slab. All zeros to start. */
typedef struct {
    double next_length;
    double wasted; /* attempts beyond those that the time gained has paid for */
} stir_vortex_pace;

/* Fills the open slab's tracks from their starts, and shortens it if they need that. STIR_INACCURATE, with a
 * message, means that they can be followed no further. */
stir_status stir_track_vortices(stir_slab *slab, stir_vortex_pace *pace, stir_error *error);

#endif
