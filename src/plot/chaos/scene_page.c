#include "plot/chaos/scene_page.h"

#include "base/status.h"
#include "plot/scenery/scenery.h"

enum { DEFAULT_SIZE = 1400 };

static stir_status paint(cairo_t *cr, const void *subject) {
    const stir_scene_sheet *sheet = subject;
    const stir_frame frame = stir_frame_of(&sheet->view);
    cairo_translate(cr, stir_axis_margin(&frame.y), STIR_BOTTOM_MARGIN);
    stir_clip_to_frame(cr, &frame);
    STIR_TRY(sheet->paint(cr, &sheet->view, sheet->contents));
    stir_outlines outlines;
    const stir_status status = stir_outlines_find(sheet->scene, &sheet->view, &outlines);
    if (status == STIR_OK)
        stir_draw_scenery(cr, &outlines);
    stir_outlines_clear(&outlines);
    cairo_restore(cr);
    stir_draw_frame(cr, &frame);
    stir_draw_heading(cr, &frame, sheet->heading);
    if (sheet->scale)
        stir_draw_colour_bar(cr, sheet->scale, &frame);
    return status;
}

stir_page stir_scene_page(const stir_scene_sheet *sheet) {
    const stir_frame frame = stir_frame_of(&sheet->view);
    const double right = sheet->scale ? stir_colour_bar_margin(sheet->scale) : STIR_RIGHT_MARGIN;
    return (stir_page){stir_axis_margin(&frame.y) + frame.width + right,
                       STIR_BOTTOM_MARGIN + frame.height + STIR_HEADING_MARGIN, DEFAULT_SIZE, paint, sheet};
}

/* Hues step by the golden angle, from blue, and are dark enough to show on white. */
stir_colour stir_numbered_colour(int64_t number) {
    const double hue = 3.9 + 2.39996322972865 * (double)number, third = 2 * STIR_PI / 3;
    return (stir_colour){0.46 + 0.40 * cos(hue), 0.38 + 0.24 * cos(hue - third),
                         0.42 + 0.36 * cos(hue + third)};
}
