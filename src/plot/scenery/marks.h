/* The marks that say how bodies move, and the key to them. */
#ifndef STIR_PLOT_SCENERY_MARKS_H
#define STIR_PLOT_SCENERY_MARKS_H

#include "plot/canvas/canvas.h"
#include "plot/scenery/outlines.h"
#include "stirflow/loads.h"

/* A point of a body that is in the frame, and how far the body reaches around it, both in the view. */
typedef struct {
    const stir_body *body;
    cplx point, velocity;
    double depth;
    cplx force;
} stir_anchor;

typedef struct {
    const stir_outlines *outlines;
    stir_anchor *anchors;
    int64_t count;
    double top_speed, top_force, longest_arrow;
    bool any_spin, any_circulation, any_vortex, any_source, any_sink, has_forces;
} stir_marks;

/* The caller frees the anchors, whatever the status. */
stir_status stir_marks_place(const stir_outlines *outlines, stir_marks *marks);
/* From a load for each body. */
void stir_marks_add_forces(stir_marks *marks, const stir_load *loads);
void stir_draw_marks(cairo_t *cr, const stir_marks *marks);
/* Each body's name, or else its number. */
void stir_draw_names(cairo_t *cr, const stir_marks *marks);

bool stir_marks_need_key(const stir_marks *marks);
/* In a row from start, shrunk if it needs more than the room. */
void stir_draw_key(cairo_t *cr, const stir_marks *marks, cplx start, double room);

#endif
