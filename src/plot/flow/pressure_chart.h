/* The chart of the pressure coefficient along bodies, with suction upward. */
#ifndef STIR_PLOT_FLOW_PRESSURE_CHART_H
#define STIR_PLOT_FLOW_PRESSURE_CHART_H

#include "plot/canvas/picture.h"
#include "scene/scene.h"
#include "stirflow/loads.h"

/* Refuses the bodies from first to end if they are too many, or give no speed to measure against. */
stir_status stir_check_pressure_chart(const stir_scene *scene, int64_t first, int64_t end, stir_error *error);

stir_status stir_plot_pressure_chart(const stir_scene *scene, const stir_flow *flow,
                                     const stir_pressure *pressure, int64_t first, int64_t end,
                                     stir_picture picture, stir_error *error);

#endif
