/* Line charts, one or several, up to three side by side. */
#ifndef STIR_PLOT_CHART_CHART_H
#define STIR_PLOT_CHART_CHART_H

#include "plot/canvas/picture.h"

/* The line breaks at a point that is not finite, or not positive on a logarithmic axis. */
typedef struct {
    const char *name; /* in the legend, or NULL */
    int64_t count;
    const double *x, *y;
    bool marked, dashed;
} stir_chart_series;

typedef struct {
    const char *title, *x_label, *y_label; /* any may be NULL */
    bool log_x, log_y;
    int series_count;
    const stir_chart_series *series;
} stir_chart;

stir_status stir_plot_charts(int count, const stir_chart *charts, stir_picture picture, stir_error *error);

#endif
