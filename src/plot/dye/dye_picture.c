/* Each pixel takes the weighted mean concentration of the tracers near it, and fades to clear where their
 * weights run out. */
#include "plot/dye/dye_page.h"

#include "base/memory.h"
#include "base/status.h"
#include "plot/canvas/frame.h"
#include "plot/scenery/scenery.h"

/* A tracer's reach in spacings: stirred tracers lie as if at random, and leave a hole of radius r with the
 * chance exp(-pi r^2). */
static const double reach_in_spacings = 2.4, faintest_weight = 1e-3;

typedef struct {
    float weight, dye;
} deposit;

typedef struct {
    int columns, rows;
    deposit *cells;
    double reach; /* in cells */
} deposits;

/* at is in cells, from the middle of the first. */
static void spread(deposits *sheet, cplx at, double concentration) {
    const double x = creal(at), y = cimag(at), reach = sheet->reach, falloff = 1 / (reach * reach);
    if (!(x > -reach && x < sheet->columns + reach && y > -reach && y < sheet->rows + reach))
        return;
    const int left = (int)larger(ceil(x - reach), 0), right = (int)smaller(x + reach, sheet->columns - 1);
    const int bottom = (int)larger(ceil(y - reach), 0), top = (int)smaller(y + reach, sheet->rows - 1);
    for (int j = bottom; j <= top; j++) {
        deposit *row = sheet->cells + (int64_t)j * sheet->columns;
        for (int i = left; i <= right; i++) {
            const double nearness = larger(1 - ((i - x) * (i - x) + (j - y) * (j - y)) * falloff, 0);
            const double squared = nearness * nearness, weight = squared * squared * squared * squared;
            row[i].weight += (float)weight;
            row[i].dye += (float)(weight * concentration);
        }
    }
}

static uint32_t pixel_of(deposit cell) {
    if (cell.weight <= 0)
        return stir_pixel_of(stir_paper);
    const double concentration = smaller(larger(cell.dye / cell.weight, 0), 1);
    const stir_colour dye = stir_blend(stir_pale_dye, stir_deep_dye, concentration);
    return stir_pixel_of(stir_blend(stir_paper, dye, smaller(cell.weight / faintest_weight, 1)));
}

static stir_status draw_dye(cairo_t *cr, const stir_dye *dye, const stir_view *view) {
    double pixels = 1, unused = 0;
    cairo_user_to_device_distance(cr, &pixels, &unused);
    /* A cell is a pixel, unless the tracers hold no detail that fine. */
    const double spacing = dye->spacing * view->scale;
    const double density = larger(smaller(smaller(pixels, 3), 5 / spacing), 0.25);
    deposits sheet = {(int)ceil(view->width * density), (int)ceil(view->height * density), NULL,
                      larger(reach_in_spacings * spacing * density, 1.8)};
    const int64_t count = (int64_t)sheet.columns * sheet.rows;
    const stir_raster raster = {sheet.columns, sheet.rows, STIR_NEW(uint32_t, count), 0,
                                complex_of(sheet.columns, sheet.rows) / density};
    sheet.cells = STIR_ZEROS(deposit, count);
    stir_status status = STIR_NO_MEMORY;
    if (sheet.cells && raster.pixels) {
        for (int64_t k = 0; k < dye->tracer_count; k++)
            spread(&sheet, density * stir_to_view(view, from_public(dye->tracers[k])) - complex_of(0.5, 0.5),
                   dye->concentration ? dye->concentration[k] : 1);
        for (int64_t k = 0; k < count; k++)
            raster.pixels[k] = pixel_of(sheet.cells[k]);
        status = stir_draw_raster(cr, &raster);
    }
    free(sheet.cells);
    free(raster.pixels);
    return status;
}

/* A line that has grown long is drawn finer, so that its folds stay apart. */
static stir_status draw_line(cairo_t *cr, const stir_dye *dye, const stir_view *view) {
    stir_paths pieces = {0};
    for (int64_t k = 0; k < dye->line_count; k++) {
        const cplx point = stir_to_view(view, from_public(dye->line[k]));
        if (is_finite_point(point) && stir_view_depth(view, point) > -1e5)
            stir_paths_add(&pieces, point);
        else
            stir_paths_end(&pieces);
    }
    stir_paths_end(&pieces);
    stir_paths simplified = {0};
    double length = 0;
    for (int64_t k = 0; k < pieces.count; k++) {
        length += stir_path_length(stir_paths_at(&pieces, k));
        stir_paths_add_simplified(&simplified, stir_paths_at(&pieces, k), 0.05);
    }
    stir_stroke_paths(cr, &simplified, stir_motion_colour, smaller(larger(200 / sqrt(length + 1), 0.4), 2.2));
    const stir_status status = pieces.failed ? STIR_NO_MEMORY : stir_paths_status(&simplified);
    stir_paths_clear(&pieces);
    stir_paths_clear(&simplified);
    return status;
}

static stir_status draw_contents(cairo_t *cr, const stir_dye *dye, const stir_view *view) {
    if (dye->tracer_count > 0)
        STIR_TRY(draw_dye(cr, dye, view));
    STIR_TRY(draw_line(cr, dye, view));
    stir_outlines outlines;
    const stir_status status = stir_outlines_find(dye->scene, view, &outlines);
    if (status == STIR_OK)
        stir_draw_scenery(cr, &outlines);
    stir_outlines_clear(&outlines);
    return status;
}

static stir_status paint(cairo_t *cr, const void *context) {
    const stir_dye_subject *subject = context;
    const stir_frame frame = stir_frame_of(&subject->view);
    cairo_translate(cr, stir_axis_margin(&frame.y), STIR_BOTTOM_MARGIN);
    stir_clip_to_frame(cr, &frame);
    STIR_TRY(draw_contents(cr, subject->dye, &subject->view));
    cairo_restore(cr);
    stir_draw_frame(cr, &frame);
    char time[64];
    (void)snprintf(time, sizeof time, "t = %s",
                   subject->dye->time > 0 ? stir_numeral_of(subject->dye->time).text : "0");
    stir_draw_text(cr, time, complex_of(0, frame.height + 25), (stir_lettering){.size = STIR_TITLE_SIZE});
    return STIR_OK;
}

stir_page stir_dye_page(const stir_dye_subject *subject) {
    const stir_frame frame = stir_frame_of(&subject->view);
    return (stir_page){stir_axis_margin(&frame.y) + frame.width + STIR_RIGHT_MARGIN,
                       STIR_BOTTOM_MARGIN + frame.height + STIR_HEADING_MARGIN, 1200, paint, subject};
}

stir_status stir_plot_dye(const stir_dye *dye, stir_box window, stir_picture picture, stir_error *error) {
    stir_dye_subject subject = {.dye = dye};
    STIR_TRY(stir_view_of(window, STIR_DYE_FRAME_LENGTH, &subject.view, error));
    return stir_page_write(stir_dye_page(&subject), picture, error);
}
