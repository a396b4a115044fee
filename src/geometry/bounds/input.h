/* Checks on the numbers that callers give. Each message begins with what, such as "the radius". */
#ifndef STIR_GEOMETRY_BOUNDS_INPUT_H
#define STIR_GEOMETRY_BOUNDS_INPUT_H

#include "base/status.h"
#include "geometry/bounds/box.h"

/* Finite, and within STIR_MAX_MAGNITUDE. */
bool stir_in_range(cplx value);
stir_status stir_check_range(cplx value, const char *what, stir_error *error);
/* Also positive, and at least the reciprocal of that limit. */
stir_status stir_check_positive(double value, const char *what, stir_error *error);

/* Lengths up to this are lost in the coordinates of a shape with the given bounds. */
double stir_rounding_within(stir_box bounds);

/* A point as messages show it, (x, y), with enough digits to place it on something of the given size. */
typedef struct {
    char text[64];
} stir_point_text;
stir_point_text stir_show_point(cplx z, double size);

#endif
