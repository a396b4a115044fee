/* Which curves of a drawing the fluid would touch. */
#ifndef STIR_IO_DRAWINGS_NESTING_H
#define STIR_IO_DRAWINGS_NESTING_H

#include "io/drawings/curves.h"

typedef struct {
    stir_shape **shapes; /* for each curve, in the drawing's own coordinates; NULL if it is left out */
    int64_t count;
    int64_t inner, outer; /* how many were left out as inside a chosen one, and as outside the vessel */
} stir_choice;

/* Clear the choice whatever the status. Curves that only repeat a chosen one, or the vessel, are not
 * counted. */

/* The one that encloses the rest. */
stir_status stir_choose_vessel(const stir_drawn_curves *curves, stir_choice *choice, stir_error *error);
/* The outermost. Given a vessel, those outside it are left out, unless no other is there. */
stir_status stir_choose_bodies(const stir_drawn_curves *curves, const stir_shape *vessel, stir_choice *choice,
                               stir_error *error);
void stir_choice_clear(stir_choice *choice);

#endif
