#include "plot/chart/chart.h"

#include "plot/canvas/frame.h"

static const double panel_width = 620, panel_height = 460, left_margin = 126;

/* One coordinate of a chart. On a logarithmic axis low and high are logarithms. */
typedef struct {
    bool logarithmic;
    double low, high;
} range;

typedef struct {
    const stir_chart *chart;
    range x, y;
} panel;

typedef struct {
    int count, rows, columns;
    const stir_chart *charts;
} chart_table;

/* Not finite where a value cannot be shown. */
static cplx measured(const stir_chart *chart, const stir_chart_series *series, int64_t k) {
    return complex_of(chart->log_x ? log10(series->x[k]) : series->x[k],
                      chart->log_y ? log10(series->y[k]) : series->y[k]);
}

static range padded(range span, double share) {
    if (span.low > span.high)
        return (range){span.logarithmic, 0, 1};
    const double size = larger(fabs(span.low), fabs(span.high)), length = span.high - span.low;
    const double pad = length > 1e-9 * size            ? share * length
                       : span.logarithmic || size == 0 ? 0.5
                                                       : size / 10;
    return (range){span.logarithmic, span.low - pad, span.high + pad};
}

static panel panel_of(const stir_chart *chart) {
    range x = {chart->log_x, INFINITY, -INFINITY}, y = {chart->log_y, INFINITY, -INFINITY};
    for (const stir_chart_series *series = chart->series; series != chart->series + chart->series_count;
         series++)
        for (int64_t k = 0; k < series->count; k++) {
            const cplx point = measured(chart, series, k);
            if (!is_finite_point(point))
                continue;
            x = (range){x.logarithmic, smaller(x.low, creal(point)), larger(x.high, creal(point))};
            y = (range){y.logarithmic, smaller(y.low, cimag(point)), larger(y.high, cimag(point))};
        }
    return (panel){chart, padded(x, 0.03), padded(y, 0.05)};
}

static stir_axis axis_of(const char *name, range span, double labels) {
    name = name ? name : "";
    return span.logarithmic ? stir_logarithmic_axis(name, pow(10, span.low), pow(10, span.high), 1.5 * labels)
                            : stir_linear_axis(name, span.low, span.high, labels);
}

static cplx placed(const panel *plot, const stir_chart_series *series, int64_t k) {
    const cplx point = measured(plot->chart, series, k);
    return complex_of(panel_width * (creal(point) - plot->x.low) / (plot->x.high - plot->x.low),
                      panel_height * (cimag(point) - plot->y.low) / (plot->y.high - plot->y.low));
}

static void draw_rules(cairo_t *cr, const stir_frame *frame) {
    for (int k = 0; k < frame->x.count; k++) {
        const double x = frame->width * frame->x.ticks[k].place;
        if (frame->x.ticks[k].label[0])
            stir_follow_line(cr, x, complex_of(x, frame->height));
    }
    for (int k = 0; k < frame->y.count; k++) {
        const double y = frame->height * frame->y.ticks[k].place;
        if (frame->y.ticks[k].label[0])
            stir_follow_line(cr, complex_of(0, y), complex_of(frame->width, y));
    }
    stir_stroke(cr, stir_faint_ink, 1);
}

static void stroke_series(cairo_t *cr, const stir_chart *chart, int index) {
    cairo_set_dash(cr, (double[]){9, 6}, chart->series[index].dashed ? 2 : 0, 0);
    stir_stroke(cr, stir_series_colour(index), 2.4);
    cairo_set_dash(cr, NULL, 0, 0);
}

static void draw_marker(cairo_t *cr, cplx point) {
    cairo_arc(cr, creal(point), cimag(point), 4.5, 0, 2 * STIR_PI);
    cairo_fill(cr);
}

static void draw_series(cairo_t *cr, const panel *plot, int index) {
    const stir_chart_series *series = &plot->chart->series[index];
    for (int64_t k = 0; k < series->count; k++) {
        const cplx point = placed(plot, series, k);
        if (is_finite_point(point))
            cairo_line_to(cr, creal(point), cimag(point));
        else
            cairo_new_sub_path(cr);
    }
    stroke_series(cr, plot->chart, index);
    for (int64_t k = 0; series->marked && k < series->count; k++)
        if (is_finite_point(placed(plot, series, k)))
            draw_marker(cr, placed(plot, series, k));
}

/* How much of the lines a box would cover. */
static int64_t covered(const panel *plot, stir_box box) {
    enum { PARTS = 8 };
    int64_t count = 0;
    for (int index = 0; index < plot->chart->series_count; index++) {
        const stir_chart_series *series = &plot->chart->series[index];
        for (int64_t k = 0; k < PARTS * (series->count - 1); k++) {
            const cplx from = placed(plot, series, k / PARTS), to = placed(plot, series, k / PARTS + 1);
            count +=
                stir_boxes_meet(box, stir_box_around(from + (to - from) * (double)(k % PARTS) / PARTS, 6));
        }
    }
    return count;
}

static stir_box emptiest_corner(const panel *plot, double width, double height) {
    stir_box best = {0};
    int64_t least = INT64_MAX;
    for (int corner = 0; corner < 4; corner++) {
        const double x = corner % 2 ? panel_width - 10 - width : 10;
        const double y = corner < 2 ? panel_height - 10 - height : 10;
        const stir_box box = {x, y, x + width, y + height};
        const int64_t count = covered(plot, box);
        if (count < least) {
            least = count;
            best = box;
        }
    }
    return best;
}

static void draw_legend(cairo_t *cr, const panel *plot) {
    const stir_chart *chart = plot->chart;
    const double size = 17, pitch = 25;
    double width = 0, height = 0;
    for (int index = 0; index < chart->series_count; index++)
        if (chart->series[index].name) {
            width = larger(width, stir_text_width(cr, chart->series[index].name, size));
            height += pitch;
        }
    if (height == 0)
        return;
    const stir_box box = emptiest_corner(plot, width + 64, height + 8);
    cairo_rectangle(cr, box.x0, box.y0, box.x1 - box.x0, box.y1 - box.y0);
    cairo_set_source_rgba(cr, 1, 1, 1, 0.85);
    cairo_fill(cr);
    cplx at = complex_of(box.x0 + 8, box.y1 - 4 + pitch / 2);
    for (int index = 0; index < chart->series_count; index++) {
        if (!chart->series[index].name)
            continue;
        at -= complex_of(0, pitch);
        stir_follow_line(cr, at, at + 39);
        stroke_series(cr, chart, index);
        if (chart->series[index].marked)
            draw_marker(cr, at + 19.5);
        stir_draw_text(cr, chart->series[index].name, at + 48, (stir_lettering){.size = size});
    }
}

static void draw_chart(cairo_t *cr, const stir_chart *chart) {
    const panel plot = panel_of(chart);
    const stir_frame frame = {panel_width, panel_height, axis_of(chart->x_label, plot.x, 6),
                              axis_of(chart->y_label, plot.y, 6)};
    draw_rules(cr, &frame);
    for (int index = 0; index < chart->series_count; index++)
        draw_series(cr, &plot, index);
    draw_legend(cr, &plot);
    stir_draw_frame(cr, &frame);
    if (chart->title)
        stir_draw_heading(cr, &frame, chart->title);
}

static double cell_width(void) {
    return left_margin + panel_width + STIR_RIGHT_MARGIN;
}

static double cell_height(void) {
    return STIR_BOTTOM_MARGIN + panel_height + STIR_HEADING_MARGIN;
}

static stir_status paint(cairo_t *cr, const void *subject) {
    const chart_table *table = subject;
    cairo_translate(cr, left_margin, STIR_BOTTOM_MARGIN);
    for (int k = 0; k < table->count; k++) {
        const int rows_below = table->rows - 1 - k / table->columns;
        cairo_save(cr);
        cairo_translate(cr, k % table->columns * cell_width(), rows_below * cell_height());
        draw_chart(cr, &table->charts[k]);
        cairo_restore(cr);
    }
    return STIR_OK;
}

stir_status stir_plot_charts(int count, const stir_chart *charts, stir_picture picture, stir_error *error) {
    const int rows = (count + 2) / 3, columns = (count + rows - 1) / rows;
    const chart_table table = {count, rows, columns, charts};
    const stir_page page = {columns * cell_width(), rows * cell_height(), 400 + 600 * columns, paint, &table};
    return stir_page_write(page, picture, error);
}
