/* The impulses of a circle, an ellipse or a straight slit, from its own charges alone. */
#ifndef STIR_FLOW_INTEGRALS_ELLIPSE_IMPULSES_H
#define STIR_FLOW_INTEGRALS_ELLIPSE_IMPULSES_H

#include "flow/solve/problem.h"

/* Whether the body is one of those, and one series. */
bool stir_is_whole_ellipse(const stir_field *field, const stir_scene *scene, int64_t body);

/* The three of stir_field_impulses. */
void stir_ellipse_impulses(const stir_field *field, const stir_scene *scene, const stir_problem *problem,
                           int64_t body, double *impulses);

#endif
